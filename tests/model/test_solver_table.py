"""The table of what each solver honours is whole, and says what the solvers really do."""

import runpy
from pathlib import Path

import pytest

import slipline
from slipline.model.inputs.quantities import keys_of
from slipline.model.solver_table import SOLVERS, TABLE, refusals, screen

DOCS = Path(__file__).parents[2] / "docs"
SCRIPT = runpy.run_path(str(DOCS / "write_keys.py"))
ENTRIES = {key: entry for entry in TABLE for key in SCRIPT["keys_in"](entry)}
SLOPE = slipline.Model(
    materials={"clay": {"unit_weight": 20, "cohesion": 10, "friction_angle": 20, "youngs_modulus": 3e4}},
    regions=[{"material": "clay", "polygon": [[0, -3], [40, -3], [40, 0], [32, 0], [12, 10], [0, 10]]}],
    water={"table": [[0, 2], [40, 2]]},
    drawdown={"table": [[0, 0], [40, 0]]},
    surfaces=[{"circle": {"center": [27, 22], "radius": 23}}],
)
BAR = {"along": [[22, 5], [8, 2]], "tensile_capacity": 50, "bond": 20, "anchored": "start"}
ANALYSES = {
    "slices": lambda model: slipline.limit_equilibrium(model, methods=["bishop"]),
    "drawdown": lambda model: slipline.rapid_drawdown(model, method="bishop"),
    "reduction": slipline.strength_reduction,
    "bounds": slipline.bounds,
    "yield": lambda model: slipline.yield_coefficient(model, method="fem"),
    "deformation": slipline.deformation,
}
CHANGES = {
    "materials.clay.anisotropy": [[-45, 0.6], [45, 1.0]],
    "materials.clay.bedding": {"angle": -15, "cohesion": 0, "friction_angle": 12},
    "materials.clay.ru": 0.3,
    "materials.clay.pore_pressure": False,
    "materials.clay.dilation_angle": 5,
    "materials.clay.tensile_strength": 0,
    "materials.clay.poissons_ratio": 0.45,
    "materials.clay.r_envelope": {"cohesion": 5, "friction_angle": 10},
    "materials.clay.after_earthquake": {"factor": 0.5},
    "piles": [{"along": [[26, 3], [26, -2.5]], "shear_capacity": 80}],
    "seismic.kh": 0.1,
    "seismic.pga": 0.3,
    "tension_crack": {"depth": 2},
    "srf.excluded": [{"polygon": [[0, 0], [30, 0], [0, 10]]}],
    "mesh.size": 2,
}


def entry_of(key):
    return ENTRIES[key.replace(".clay", "")]


def test_every_key_has_exactly_one_entry():
    entered = [key for entry in TABLE for key in SCRIPT["keys_in"](entry)]
    assert sorted(entered) == sorted(key for key, _ in keys_of(slipline.Model))


def test_the_manual_has_todays_keys():
    assert (DOCS / "keys.md").read_text(encoding="utf-8") == SCRIPT["page"](), "run python docs/write_keys.py"


@pytest.mark.parametrize("solver", ["slices", "drawdown"])
@pytest.mark.parametrize("key", CHANGES)
def test_a_key_changes_the_factor_by_slices_just_where_it_is_said_to_be_honoured(key, solver):
    changed = SLOPE.replace({key: CHANGES[key]})
    if refusals(changed, solver):
        assert solver not in entry_of(key).honoured
    else:
        before, after = (ANALYSES[solver](model).factor_of_safety for model in (SLOPE, changed))
        assert (before != after) == (solver in entry_of(key).honoured)


@pytest.mark.parametrize(
    ("changes", "key", "solvers"),
    [
        *(
            ({key: CHANGES[key]}, key, "deformation")
            for key in ("materials.clay.anisotropy", "materials.clay.bedding", "piles")
        ),
        ({"reinforcement": [BAR | {"free_length": 3, "prestress": 1}]}, "reinforcement.0.prestress", "deformation"),
        ({"seismic.kv": 0.1}, "seismic.kv", "drawdown"),
        ({"materials.clay.ru": 0}, "materials.clay.ru", "drawdown"),
    ],
)
def test_each_solver_refuses_by_name_what_the_table_says(changes, key, solvers):
    model = SLOPE.replace(changes)
    assert [solver for solver in SOLVERS if refusals(model, solver)] == solvers.split()
    for solver in solvers.split():
        with pytest.raises(slipline.InputError) as refused:
            ANALYSES[solver](model)
        assert [problem.partition(":")[0] for problem in refused.value.problems] == [key]


def test_a_material_that_the_section_lacks_and_a_zero_are_not_refused():
    spare = {"unit_weight": 20, "cohesion": 5, "friction_angle": 20, "anisotropy": [[0, 1], [9, 2]], "ru": 0.2}
    model = SLOPE.replace({"materials.spare": spare, "search.min_depth": 0, "materials.clay.b_bar": 0})
    assert [solver for solver in SOLVERS if refusals(model, solver)] == []


def test_many_keys_with_one_cause_give_one_finding():
    model = SLOPE.replace({"reinforcement": [BAR | {"direction": "tangent"}] * 3 + [BAR]})
    (finding,) = screen(model, "reduction")
    assert (finding.code, finding.place) == ("no-part", "reinforcement.0.direction")
    assert finding.startswith("reinforcement.0.direction and 2 more: ")
    assert screen(model, "slices") == []
