"""Every way of changing a model takes the same keys, and a key in other words is met with the right one."""

import pytest

import slipline
from slipline.model import with_values
from slipline.studies.reliability.variables import variables_of

GROUND = [[0, 0], [10, 0], [20, 5], [35, 5]]
SOIL = {"unit_weight": 19.0, "cohesion": 8.0, "friction_angle": 26.0}
KEYS = {
    "base": -5.0,
    "materials": {"fill": SOIL, "No. 2 clay": SOIL | {"friction_angle": 22.0}},
    "layers": [{"material": "fill", "top": GROUND}, {"material": "No. 2 clay", "top": [[0, -1], [35, -1]]}],
    "water": {"table": [[0, -2], [35, -2]]},
    "loads": [{"along": [[x, 5], [x + 2, 5]], "pressure": 10.0} for x in (22, 26)],
}
CHANGES = {"water.level": 1.5, "water.rise": 0.5, "materials.*.cohesion": 3.0, "loads.*.pressure": 25.0}


def model(**more):
    return slipline.Model(**KEYS | more)


def by_file(tmp_path):
    (file := tmp_path / "slope.toml").write_text(slipline.to_toml(model()), encoding="utf-8")
    return slipline.load(file, CHANGES)


WAYS = {
    "vary": lambda _: with_values(model(), CHANGES),
    "set": by_file,
    "replace": lambda _: model().replace(CHANGES),
    "scenario": lambda _: slipline.with_scenario(model(scenarios=[{"name": "wet", "set": CHANGES}]), "wet"),
}


@pytest.mark.parametrize("way", WAYS)
def test_wildcards_and_the_water_level_are_taken_everywhere(way, tmp_path):
    changed = WAYS[way](tmp_path)
    assert changed.water.table == ((0, 2), (35, 2))
    assert [soil.cohesion for soil in changed.materials.values()] == [3, 3]
    assert [load.pressure for load in changed.loads] == [(25, 25)] * 2


def test_a_scenario_takes_the_level_as_a_table_and_removes_by_wildcard():
    scenario = {"name": "bare", "set": {"water": {"level": 3}}, "remove": ["loads.*"]}
    changed = slipline.with_scenario(model(scenarios=[scenario]), "bare")
    assert (changed.water.table, changed.loads) == (((0, 3), (35, 3)), ())


def test_a_load_case_is_found_by_name_and_brings_its_required_factor():
    cases = [{"name": "flood", "required_factor": 1.2, "set": {"water.rise": 3}}, {"name": "usual"}]
    whole = model(load_cases=cases, required_factor=1.5)
    flood, usual = (slipline.with_scenario(whole, name) for name in ("flood", "usual"))
    assert (flood.required_factor, flood.water.table[0][1], flood.load_cases) == (1.2, 1, ())
    assert usual == model(required_factor=1.5)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"water.level": "high"}, "water.level: expected a number"),
        ({"piles.*.spacing": 2}, "no items there for"),
        ({"water.table": [[0, -2], [35, 1]], "water.level": 1}, "is not level"),
    ],
)
def test_a_key_that_cannot_act_is_refused(changes, message):
    with pytest.raises(slipline.InputError, match=message):
        slipline.with_scenario(model(scenarios=[{"name": "x", "set": changes}]), "x")


def uncertain(*keys):
    return variables_of(model(uncertain=[{"parameter": key, "std": 0.5} for key in keys]))


def test_uncertain_values_take_them_too():
    assert [variable.mean for variable in uncertain(*CHANGES)] == [-2, 0, 8, 10]
    with pytest.raises(slipline.InputError, match="must have the same value"):
        uncertain("materials.*.friction_angle")
    with pytest.raises(slipline.InputError, match="sets the same value as"):
        uncertain("materials.*.cohesion", "materials.fill.cohesion")
    with pytest.raises(slipline.InputError, match=r"uncertain\.0\.parameter: .* is 'friction_angle'"):
        uncertain("materials.fill.phi")


def test_an_uncertain_water_level_scatters_the_factor_as_moving_it_does():
    circle = [{"circle": {"center": [13, 11], "radius": 14}}]
    slope = model(surfaces=circle, uncertain=[{"parameter": "water.level", "std": 0.5}])
    low, high = (
        slipline.limit_equilibrium(slope.replace({"water.level": level}), methods=["bishop"]).factor_of_safety
        for level in (-1.5, -2.5)
    )
    found = slipline.reliability(slope, approach="taylor")
    assert found.std == pytest.approx((high - low) / 2, rel=1e-3)


@pytest.mark.parametrize(
    ("key", "meant"),
    [
        ("materials.fill.phi", "'friction_angle'"),
        ("materials.fill.Phi′", "'friction_angle'"),
        ("materials.fill.su", "'cohesion', with friction_angle = 0"),
        ("materials.fill.c_u", "'cohesion', with friction_angle = 0"),
        ("materials.fill.c", "'cohesion'"),
        ("materials.fill.gamma", "'unit_weight'"),
        ("materials.fill.gamma_sat", "'saturated_unit_weight'"),
        ("materials.fill.density", "'unit_weight', which is a weight and not a mass"),
        ("materials.fill.k", "'permeability'"),
        ("materials.fill.hydraulic_conductivty", "'permeability'"),
        ("materials.fill.cohesoin", "'cohesion'"),
        ("seismic.k", "'kh'"),
        ("kh", "'seismic.kh'"),
        ("surcharge", "'loads'"),
        ("loads.0.surcharge", "'pressure'"),
        ("nails", "'reinforcement'"),
        ("piezometric_line", "'water.table'"),
        ("water.piezometric_line", "'table'"),
    ],
)
def test_a_synonym_is_refused_with_the_key_that_was_meant(key, meant):
    with pytest.raises(slipline.InputError) as raised:
        model().replace({key: 1.0})
    assert f"(the nearest known key is {meant})" in str(raised.value)
