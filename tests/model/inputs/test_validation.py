import copy
import pickle

import numpy as np
import pytest

from slipline import InputError, Load, Material, Model, Region
from slipline.model.inputs.dotted_keys import parse_override

SLOPE = [[0, 0], [32, 0], [12, 10], [0, 10]]


@pytest.fixture
def model():
    return Model(
        materials={"soil": Material(unit_weight=20, cohesion=10, friction_angle=20)},
        regions=[Region(material="soil", polygon=SLOPE)],
        loads=[Load(along=[[2, 10], [8, 10]], pressure=5)],
    )


def test_parts_dicts_and_arrays_build_the_same_model(model):
    same = Model(
        materials={"soil": {"unit_weight": np.int64(20), "cohesion": 10, "friction_angle": 20}},
        regions=[{"material": "soil", "polygon": np.array(SLOPE)}],
        loads=[{"along": ((2, 10), (8, 10)), "pressure": np.array([5, 5])}],
    )
    assert same == model
    assert hash(same) == hash(model)


def test_nothing_in_a_model_can_be_changed(model):
    for part, name in [(model, "title"), (model, "warnings"), (model.materials["soil"], "cohesion")]:
        with pytest.raises(TypeError, match="frozen"):
            setattr(part, name, 1)
    with pytest.raises(TypeError, match="frozen"):
        model.materials["other"] = Material()
    with pytest.raises(TypeError):
        model.regions[0].polygon[0][0] = 1
    with pytest.raises(ValueError, match="read-only"):
        model.section.ground[0, 0] = 1


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_model_survives_copying_and_pickling(model, clone):
    assert model.warnings == ()
    twin = clone(model)
    assert twin == model
    assert twin.replace({"title": "twin"}).section.outline.area == twin.section.outline.area == 220


def test_an_error_survives_pickling():
    assert str(pickle.loads(pickle.dumps(InputError(["a: b", "c: d"], "m.toml")))) == "m.toml: a: b\nm.toml: c: d"


def test_pydantics_copy_does_not_keep_stale_geometry(model):
    wider = Region(material="soil", polygon=[[0, 0], [42, 0], [12, 10], [0, 10]])
    assert model.model_copy(update={"regions": [wider]}).section.outline.area == 270


def test_replace_changes_adds_and_removes(model):
    changed = model.replace({"materials.soil.cohesion": 8, "seismic.kh": 0.1, "loads[0].pressure.1": 9})
    assert (changed.materials["soil"].cohesion, changed.seismic.kh, changed.loads[0].pressure) == (8, 0.1, (5, 9))
    assert model.replace({"loads.0": None}).loads == ()
    assert model.materials["soil"].cohesion == 10


def test_a_name_with_a_dot_is_quoted(model):
    named = model.replace({'materials."No. 2"': {"cohesion": 1}}).replace({'materials."No. 2".cohesion': 2})
    assert named.materials["No. 2"].cohesion == 2


def test_a_value_on_the_command_line_is_toml_or_else_text():
    texts = ["a.b = 8", "a=[[0, 1]]", "a=true", "a=US", "a=x=1"]
    assert [parse_override(text)[1] for text in texts] == [8, [[0, 1]], True, "US", "x=1"]


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("materials.soil.cohesoin", 1, "materials.soil: unknown key 'cohesoin' (the nearest known key is 'cohesion')"),
        ("materials.sand.cohesion", 1, "no material 'sand'"),
        ("materials.soil.cohesion", float("nan"), "materials.soil.cohesion: should be a finite number"),
        ("materials.soil.cohesion", True, "expected a number, not true"),
        ("materials.soil.cohesion", "8,5", "not '8,5'"),
        ("materials.soil.friction_angle", 90, "less than 90"),
        ("materials.soil.permeability", -1, "greater than 0"),
        ("materials.soil.cohesion.x", 1, "single value"),
        ("materials..cohesion", 1, "names joined by dots"),
        ("regions.0.material", "Soil", "the nearest is 'soil'"),
        ("regions.0.polygon.1", [1, 2, 3], "regions.0.polygon.1: expected 2 values"),
        ("regions.5.material", "soil", "not a position in a list of 1"),
        ("base", 0, "have no use for it"),
        ("units", "metric", "'SI' or 'US'"),
        ("format", 2, "upgrade slipline"),
    ],
)
def test_a_wrong_value_is_named(model, key, value, words):
    with pytest.raises(InputError) as caught:
        model.replace({key: value})
    assert words in str(caught.value)


def test_all_wrong_values_are_named_at_once():
    with pytest.raises(InputError) as caught:
        Material(unit_weight=-1, cohesion=-1)
    assert [problem.split(":")[0] for problem in caught.value.problems] == ["unit_weight", "cohesion"]


@pytest.mark.parametrize(
    ("key", "value", "unit"),
    [
        ("materials.soil.friction_angle", 0.35, "radians"),
        ("materials.soil.cohesion", 10_000, "Pa"),
        ("materials.soil.unit_weight", 2000, "kg/m³"),
        ("materials.soil.unit_weight", 120, "pcf"),
        ("materials.soil.unit_weight", 1.9, "t/m³"),
        ("units", "US", "kN/m³"),
        ("seismic.kh", 1.5, "m/s²"),
    ],
)
def test_a_likely_slip_of_unit_is_named(model, key, value, unit):
    (warning,) = model.replace({key: value}).warnings
    assert f"is it in {unit}" in warning
