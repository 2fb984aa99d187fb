"""Mirroring, moving, scaling, reversing every line and changing units leave every solver's answer alone."""

from functools import cache

import numpy as np
import pytest

import slipline

FOOT, PSF = 0.3048, 0.04788025898

CHANGES = {
    "mirrored": {"side": -1},
    "at survey coordinates": {"origin": (5e6, 2400)},
    "a thousand times larger": {"length": 1e3, "stress": 1e3},
    "reversed": {"order": -1},
    "in US units": {"length": 1 / FOOT, "stress": 1 / PSF, "units": "US"},
}


def levee(seed, side=1, origin=(0, 0), length=1.0, stress=1.0, order=1, units="SI"):
    """A random levee on two layers, with seepage, a load and a nail. Lengths and stresses are multiplied as given."""
    rng = np.random.default_rng(seed)
    height, run, crest = rng.uniform([5, 10, 4], [9, 16, 7])
    edge = crest + run

    def line(*points):
        return (np.array(points[::order], dtype=float) * [side, 1] * length + origin).tolist()

    def soil():
        c, phi, weight, k = rng.uniform([4, 22, 18, -7], [12, 32, 20, -5])
        return {
            "unit_weight": weight * stress / length,
            "saturated_unit_weight": (weight + 1) * stress / length,
            "cohesion": c * stress,
            "friction_angle": phi,
            "permeability": [3 * 10**k * length, 10**k * length],
            "permeability_angle": 15 * side,
            "youngs_modulus": 3e4 * stress,
        }

    ground = [(-35, 0), (-20, 0), (0, height), (crest, height), (edge, 0), (edge + 20, 0)]
    level = 0.7 * height
    return slipline.Model(
        units=units,
        materials={name: soil() for name in ("fill", "upper", "lower")},
        base=-9 * length + origin[1],
        layers=[
            {"material": "fill", "top": line(*ground)},
            {"material": "upper", "top": line((-35, 0), (edge + 20, 0))},
            {"material": "lower", "top": line((-35, -3), (edge + 20, -4))},
        ],
        water={"unit_weight": 9.81 * stress / length},
        seepage={
            "boundaries": [
                {"along": line(*ground[:2], (-6, level)), "head": level * length + origin[1]},
                {"along": line(*ground[3:]), "seepage_face": True},
            ]
        },
        loads=[{"along": line((1, height), (3, height)), "pressure": [10 * stress, 25 * stress][::order]}],
        reinforcement=[
            {
                "along": line((crest + run / 2, height / 2), (0, 1)),
                "tensile_capacity": 30 * stress * length,
                "bond": 8 * stress,
            }
        ],
    )


def middle(proven):
    return (proven.lower + proven.upper) / 2


# Each solver's answer, its power of length, and how far another mesh or search path may move it.
SOLVERS = {
    "seepage": (lambda model: slipline.seepage(model).discharge, 2, 0.005),
    "circles": (lambda model: slipline.limit_equilibrium(model).factor_of_safety, 0, 0.002),
    "polylines": (
        lambda model: slipline.limit_equilibrium(model, methods=["spencer"], search="noncircular").factor_of_safety,
        0,
        0.003,
    ),
    "srf": (lambda model: slipline.strength_reduction(model).factor_of_safety, 0, 0.005),
    "bounds": (lambda model: middle(slipline.bounds(model, gap=0.03)), 0, 0.015),
    "yield": (lambda model: 1 + slipline.yield_coefficient(model).yield_coefficient, 0, 0.002),
    "yield by fem": (lambda model: 1 + slipline.yield_coefficient(model, method="fem").yield_coefficient, 0, 0.003),
    "deformation": (lambda model: slipline.deformation(model, curve=False, steps=1).max_settlement, 1, 0.01),
}


@cache
def plain(solver, seed):
    return SOLVERS[solver][0](levee(seed))


def check(solver, seed, change):
    solve, power, tolerance = SOLVERS[solver]
    found = solve(levee(seed, **change)) / change.get("length", 1) ** power
    assert found == pytest.approx(plain(solver, seed), rel=tolerance)


@pytest.mark.parametrize("change", CHANGES)
def test_each_change_alone(change):
    check("circles", 0, CHANGES[change])


@pytest.mark.slow
@pytest.mark.parametrize("solver", SOLVERS)
def test_all_changes_at_once(solver):
    """Errors of sign, origin, order and unit do not cancel, so one model with them all tests each."""
    seed = 1 + list(SOLVERS).index(solver)
    check(solver, seed, {"side": -1, "origin": (5e6, 2400), "order": -1, **CHANGES["in US units"]})
    check(solver, seed, CHANGES["a thousand times larger"])
