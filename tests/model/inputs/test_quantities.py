"""One declaration of a key's unit serves the schema, the report and the studies."""

import pytest

import slipline
from slipline.model.changes.varying import unit_of
from slipline.report.page.inputs import input_tables


@pytest.fixture
def model():
    """Its material is named as a key is."""
    soil = {"unit_weight": 120, "cohesion": 200, "friction_angle": 20, "cohesion_gradient": 9, "cohesion_datum": 5}
    bar = {"along": [[22, 5], [8, 2]], "tensile_capacity": 5000, "bond": 700}
    return slipline.Model(
        units="US",
        materials={"cohesion": soil},
        regions=[{"material": "cohesion", "polygon": [[0, 0], [32, 0], [12, 10], [0, 10]]}],
        reinforcement=[bar, bar | {"spacing": 4}],
        water={"grid": [[0, 0, 90], [32, 0, 0], [0, 10, 0]]},
        scenarios=[{"name": "weaker", "set": {"materials.cohesion.cohesion": 150}}],
    )


@pytest.mark.parametrize(
    ("key", "unit"),
    [
        ("materials.cohesion.friction_angle", "°"),
        ("materials.*.cohesion_gradient", "psf per ft"),
        ("materials.cohesion.ru", ""),
        ("reinforcement.0.tensile_capacity", "lbf/ft"),
        ("reinforcement.1.tensile_capacity", "lbf each"),
        ("water.grid.0.1", "ft"),
        ("water.grid.0.2", "psf"),
        ("water.rise", "ft"),
        ("no.such.key", ""),
    ],
)
def test_a_study_labels_a_key_in_the_models_units(model, key, unit):
    assert unit_of(model, key) == unit


def test_the_report_and_the_schema_give_the_same_units(model):
    text = " | ".join(cell for table in input_tables(model) for row in (table.heads, *table.rows) for cell in row)
    for words in (
        "Cohesion (psf)",
        "cohesion gradient 9 psf per ft",
        "capacity 5000 lbf/ft",
        "capacity 5000 lbf;",
        "150 psf",
    ):
        assert words in text
    soil = slipline.model_schema()["properties"]["materials"]["additionalProperties"]["properties"]
    assert soil["cohesion_gradient"]["description"].endswith("(kPa per m or psf per ft).")
