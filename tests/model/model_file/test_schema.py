import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

import slipline

ROOT = Path(__file__).parents[3]
VALIDATOR = Draft7Validator(slipline.model_schema())


def test_every_model_file_fits_the_schema():
    Draft7Validator.check_schema(VALIDATOR.schema)
    files = [f for folder in ("tests/cases", "examples", "model/starters") for f in (ROOT / folder).glob("*.toml")]
    assert len(files) > 60
    for file in files:
        if ".checks" not in file.name:
            VALIDATOR.validate(tomllib.loads(file.read_text(encoding="utf-8")))


@pytest.mark.parametrize(
    ("text", "valid"),
    [
        ("cohesoin = 5", False),
        ("friction_angle = 90", False),
        ("cohesion = -1", False),
        ("cohesion = true", False),
        ("permeability = 1e-6", True),
        ("permeability = 0", False),
        ("permeability = [1, 2, 3]", False),
        ("envelope = 'tests.csv'", True),
        ("[water]\ntable = 'water.csv'", True),
        ("[water]\ntable = [[1], [2]]", False),
        ("[tension_crack]\ndepth = 'auto'", True),
        ("[tension_crack]\ndepth = 'deep'", False),
        ("[tension_crack]", False),
        ("[seismic]\nrecords = ['a.AT2', { file = 'b.csv', dt = 0.01 }]", True),
        ("[serach]", False),
    ],
)
def test_shorthands_pass_and_slips_do_not(text, valid):
    assert VALIDATOR.is_valid(tomllib.loads("[materials.a]\n" + text)) is valid
