import inspect
import json
import pickle
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import slipline
from slipline.model.inputs.part import Part
from slipline.model.inputs.structures import Contact
from slipline.model.inputs.tables import ModelTables

ROOT = Path(__file__).parents[2]


def test_importing_loads_nothing_heavy():
    script = "import slipline, sys; sys.exit(bool({'numpy', 'pydantic'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    assert [name for name in slipline.__all__ if not re.search(rf"`{name}\b", manual)] == []
    assert [name for name in slipline.__all__ if inspect.ismodule(getattr(slipline, name))] == ["hand"]
    assert not hasattr(slipline, "Site")
    assert [name for name in slipline.hand.__all__ if not re.search(rf"`{name}\b", manual)] == []


def test_every_part_of_a_model_is_public():
    assert issubclass(slipline.Model, Part)
    every = [*Part.__subclasses__(), *Contact.__subclasses__()]
    parts = [slipline.Model, *(part for part in every if part not in (ModelTables, Contact))]
    assert [part.__name__ for part in parts if part.__name__ not in slipline.__all__] == []


@pytest.mark.parametrize("name", ["run", "seepage", "strength_reduction", "bounds", "deformation", "limit_equilibrium"])
def test_a_path_in_place_of_a_model_is_told_what_to_do(name):
    with pytest.raises(TypeError, match=r"slipline\.load"):
        getattr(slipline, name)("levee.toml")


def test_seepage_needs_boundaries(cases):
    with pytest.raises(slipline.InputError, match=r"seepage\.boundaries"):
        slipline.seepage(cases.load("acads_1a"))


@pytest.mark.parametrize(
    "analyse",
    [
        slipline.seepage,
        lambda model: slipline.strength_reduction(model, tolerance=0.1),
        lambda model: slipline.bounds(model, gap=0.2),
        lambda model: slipline.limit_equilibrium(model, methods="bishop"),
    ],
    ids=["seepage", "srf", "bounds", "lem"],
)
def test_a_result_carries_the_models_warnings_and_can_be_stored(cases, analyse):
    model = cases.load("srf_dam_seepage", {"materials.spare": {}})
    result = analyse(model)
    assert result.warnings.count("materials.spare: no part of the section is made of it") == 1
    assert json.loads(json.dumps(result.to_dict())) == pickle.loads(pickle.dumps(result)).to_dict()


def test_the_python_example_shows_water_weakening_a_slope(capsys):
    runpy.run_path(str(ROOT / "examples" / "in_python.py"))
    dry, damp, wet = map(float, re.findall(r"F = (\S+)", capsys.readouterr().out))
    assert dry > damp > wet


@pytest.mark.parametrize("module", [slipline, slipline.hand], ids=["slipline", "hand"])
def test_every_public_function_describes_each_argument_and_its_result(module):
    functions = [thing for name in module.__all__ if inspect.isfunction(thing := getattr(module, name))]
    assert len(functions) > 15
    for function in functions:
        above, returns, _ = inspect.getdoc(function).partition("\nReturns\n-------\n")
        described = re.findall(r"^(\w[\w, ]*)\n    \S", above.partition("\nParameters\n")[2], re.MULTILINE)
        assert returns, function.__name__
        assert {name for line in described for name in line.split(", ")} == set(inspect.signature(function).parameters)
