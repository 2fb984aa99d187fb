"""Failure at the edge of a wide load on clay. It has no size of its own, and Prandtl's factor at any size."""

import math

import numpy as np
import pytest

import slipline
from slipline.fem.bounds import analysis, proof
from slipline.fem.bounds.lower_bound import static_problem
from slipline.fem.bounds.upper_bound import kinematic_problem
from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic.elements import Elements
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.plastic.sizing import first_mesh
from slipline.fem.plastic.trials import find_collapse
from slipline.meshing.generate import SizeField, generate
from slipline.model.site.site import Site

PRANDTL = (2 + math.pi) * 18 / 75


def yard(crust, side=1, units="SI"):
    """75 kPa over 24 m of clay with su = 18 kPa, which is `crust` thick and lies on gravel."""
    length, stress = (1.0, 1.0) if units == "SI" else (3.28084, 20.8854)

    def line(*points):
        return sorted([side * x * length, y * length] for x, y in points)

    return slipline.Model(
        units=units,
        base=-30 * length,
        materials={
            "clay": {"unit_weight": 16 * stress / length, "cohesion": 18 * stress, "friction_angle": 0},
            "gravel": {"unit_weight": 21 * stress / length, "cohesion": 30 * stress, "friction_angle": 36},
        },
        layers=[
            {"material": "clay", "top": line((0, 0), (120, 0))},
            {"material": "gravel", "top": line((0, -crust), (120, -crust))},
        ],
        loads=[{"along": line((40, 0), (64, 0)), "pressure": 75 * stress}],
    )


@pytest.fixture(scope="module")
def graded():
    """Elements that shrink to 2 cm at one edge of the load, in a section 120 m wide."""
    site = Site(yard(0.5))
    layout = layout_for(site)
    mesh = first_mesh(site, layout)
    for _ in range(3):
        sizes = np.clip(0.3 * np.linalg.norm(mesh.points - [40, 0], axis=1), 0.02, 8)
        mesh = generate(layout, SizeField(mesh, sizes))
    return MeshedSite(site, mesh)


@pytest.mark.slow
@pytest.mark.parametrize(("crust", "side", "units"), [(0.4, -1, "US"), (28, 1, "SI")])
def test_the_bounds_close_on_prandtls_factor(crust, side, units):
    result = slipline.bounds(yard(crust, side, units))
    assert result.lower <= PRANDTL <= result.upper
    assert result.gap < 0.012


@pytest.mark.slow
def test_a_blinding_of_sand_does_not_let_the_clays_failure_pass_for_a_speck():
    model = yard(1.1)
    sand, clay = ({"material": name, "top": [[0, y], [120, y]]} for name, y in (("sand", 0), ("clay", -0.1)))
    soil = {"unit_weight": 18, "cohesion": 0, "friction_angle": 34}
    model = model.replace({"materials.sand": soil, "layers": [sand, clay, model.layers[1]]})
    assert slipline.strength_reduction(model, tolerance=0.02).factor_of_safety < 1.1 * PRANDTL
    assert slipline.limit_equilibrium(model, methods="bishop").factor_of_safety < 1.2 * PRANDTL


def test_rounding_does_no_work_on_a_tiny_mechanism(graded):
    problem = kinematic_problem(Elements(graded), "associated")
    collapse = find_collapse(problem, PRANDTL, 1e-4, 0.01)
    unbalanced = problem.load - problem.operator.force(collapse.state.x)
    assert abs(unbalanced @ collapse.state.u) < 1e-5  # the loads do unit work
    assert PRANDTL < collapse.factor < 1.05 * PRANDTL


def test_no_tiny_mechanism_proves_less_than_the_exact_factor(graded):
    problem = kinematic_problem(Elements(graded), "associated")
    assert proof.prove_collapse(problem, 1.05 * PRANDTL)
    assert not proof.prove_collapse(problem, 0.9999 * PRANDTL)


def test_a_proof_that_makes_no_headway_is_given_up(graded, monkeypatch):
    steps = []
    monkeypatch.setattr(proof, "advance", lambda _, state, **__: steps.append(state) or state)
    assert proof.prove_standing(static_problem(graded, "associated"), "associated", 1.0) is None
    assert 0 < len(steps) < 20


@pytest.mark.parametrize("name", ["prove_collapse", "prove_standing"])
def test_a_coarser_mesh_gives_the_bound_when_the_best_fails_its_check(name, monkeypatch):
    prove, tried = getattr(analysis, name), []

    def failing_the_first_mesh(problem, *rest):
        tried.append(problem)
        return None if problem is tried[0] else prove(problem, *rest)

    monkeypatch.setattr(analysis, name, failing_the_first_mesh)
    result = slipline.bounds(yard(28), gap=0.04)
    assert 0.8 * PRANDTL < result.lower <= PRANDTL <= result.upper < 1.2 * PRANDTL
    assert sum(problem is tried[0] for problem in tried) <= 3
