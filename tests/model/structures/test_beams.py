"""The soil's limit on a pile, the force that a beam gives a slide, and where beams and interfaces may lie."""

import numpy as np
import pytest
from scipy.optimize import linprog

import slipline
from slipline import InputError
from slipline.model.site.site import Site
from slipline.model.structures.beam_force import pile_force, wall_force
from slipline.model.structures.limit_pressure import broms, ito_matsui


@pytest.mark.parametrize(
    ("tip", "moment", "force", "limit"),
    [(-6, 300, 576.5, "bending"), (-6, 1500, 981.4, "bending"), (-2.5, 5000, 763.2, "rotation"),
     (-8, 8000, 1600, "soil flow"), (-0.5, 5000, 450, "embedment")],
)  # fmt: skip
def test_viggianis_mechanisms(cases, tip, moment, force, limit):
    model = cases.load("block_on_piles", {"piles.0.along": [[20, tip], [20, 4]], "piles.0.moment_capacity": moment})
    found = pile_force(Site(model).piles[0], 1, 1)
    assert (4 * found.at(4.0)[0], found.limit_at(4.0)) == (pytest.approx(force, rel=1e-3), limit)


def greatest_shear(limits, step, cut, pile):
    """By linear programming, over the pressures on short lengths and the moment at the head."""
    count = len(limits)
    ends, middles = step * np.arange(1, count + 1)[:, None], step * (np.arange(count) + 0.5)
    shear = np.column_stack([step * (middles < ends), np.zeros(count)])
    moment = np.column_stack([step * np.maximum(ends - middles, 0), np.ones(count)])
    rows, most = np.vstack([shear, moment]), np.repeat([pile["shear_capacity"], pile["moment_capacity"]], count)
    at_head = pile["moment_capacity"] * (pile["head"] == "fixed")
    free = {"A_eq": [shear[-1], moment[-1]], "b_eq": [0, 0]} if pile["tip"] == "free" else {}
    bounds = [*zip(-limits, limits, strict=True), (-at_head, at_head)]
    return -linprog(-shear[cut - 1], np.vstack([rows, -rows]), np.tile(most, 2), bounds=bounds, **free).fun


@pytest.mark.parametrize("seed", range(10))
def test_a_piles_force_is_the_greatest_that_statics_allows(cases, seed):
    chance = np.random.default_rng(seed)
    tip, pressures = chance.choice([-3, -12]), chance.uniform(50, 600, 2)
    pile = {
        "along": [[20, 4], [20, tip]], "limit_pressure": dict(zip(("block", "ground"), pressures, strict=True)),
        "moment_capacity": chance.uniform(100, 3000), "shear_capacity": chance.uniform(200, 1500),
        "head": str(chance.choice(["free", "fixed"])), "tip": "fixed" if tip == -12 else "free",
    }  # fmt: skip
    found, depth = (
        pile_force(Site(cases.load("block_on_piles", {"piles": [pile]})).piles[0], 1, 1),
        chance.choice([2, 4, 6]),
    )
    limits = np.repeat(pressures, [40, -10 * tip])
    assert found.at(depth)[0] == pytest.approx(greatest_shear(limits, 0.1, 10 * depth, pile), rel=0.01)


def test_a_cantilever_gives_the_thrust_that_bends_it(cases):
    wall = Site(cases.load("cantilever_wall", {"loads": []})).walls[0]
    assert wall_force(wall, 1, 1.0).at(5.0) == pytest.approx((190 / (5 / 3), 190), rel=0.01)


def test_limit_pressures():
    one, tan = np.ones(1), np.tan(np.radians([30.0]))
    assert broms(0 * one, tan, 50 * one, 3 * one, 0.5) == pytest.approx(3 * 3 * 50 * 0.5)
    assert broms(20 * one, 0 * one, 500 * one, 3 * one, 0.5) == pytest.approx(9 * 20 * 0.5)
    # Ito and Matsui's own expression for clay, which the general one must tend to.
    in_clay = 20 * (2 * (3 * np.log(2 / 1.5) + 0.5 / 1.5 * np.tan(np.pi / 8)) - 2 * 0.5) + 90 * 0.5
    assert ito_matsui(20 * one, 0 * one, 90 * one, 0.5, 2.0) == pytest.approx(in_clay, rel=2e-3)
    # Corresponding states: cohesion acts as an all-round pressure c cot φ, less its push on the pile's own width.
    shift = 10 / tan
    as_sand = ito_matsui(0 * one, tan, 90 + shift, 0.5, 2.0) - 0.5 * shift
    assert ito_matsui(10 * one, tan, 90 * one, 0.5, 2.0) == pytest.approx(as_sand, rel=0.1)


WALL = {"along": [[20, 4], [20, -6]]}


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"piles.0.along": [[20, 6], [20, -6]]}, "piles.0.along: .* outside the section"),
        ({"piles.0.limit_pressure": {"block": 400}}, "passes through 'ground'"),
        ({"piles.0.limit_pressure.grund": 5}, "no material 'grund'"),
        ({"piles.0.limit_pressure": None}, "give limit_pressure or diameter"),
        ({"piles.0.diameter": 1}, "not both"),
        ({"piles.0.limit_pressure": None, "piles.0.diameter": 4}, "leaves no gap"),
        ({"piles.0.tip": "fixed"}, "piles.0.tip: a fixed tip must reach the base"),
        ({"walls": [WALL]}, "piles.0.along: it lies along walls.0"),
        ({"walls": [{"along": [[0, -1], [0, -9]]}]}, "walls.0.along: it lies along an end"),
        ({"interfaces.0.along": [[5, 0], [30, 0]]}, "interfaces.0.along: part of it lies on the ground's surface"),
        ({"interfaces": [{"along": [[10, 0], [30, 0]]}]}, "give adhesion and friction_angle"),
        (
            {"walls": [{"along": [[10, 4], [10, -3]], "friction_angle": 0}],
             "reinforcement": [{"head": [10, 3], "length": 6, "inclination": 15, "tensile_capacity": 50, "bond": 9}]},
            "reinforcement.0: it pulls along walls.0, which is smooth",
        ),
    ],
)  # fmt: skip
def test_a_structure_that_cannot_act_is_refused_by_name(cases, changes, words):
    with pytest.raises(InputError, match=words):
        cases.load("block_on_piles", changes)


def test_a_joint_that_stops_just_short_of_the_face_is_doubted(cases):
    (doubt,) = cases.load("anchored_joint", {"interfaces.0.along": [[0, 0], [17.07, 11.95]]}).warnings
    assert (doubt.code, doubt.place) == ("geometry-doubt", "interfaces.0")


def test_a_new_ground_line_cuts_an_interface_with_the_soil(cases):
    lower = {"name": "lower", "ground": [[3, 9], [40, 9]]}
    model = slipline.with_scenario(cases.load("anchored_joint", {"scenarios": [lower]}), "lower")
    assert np.array(model.interfaces[0].along) == pytest.approx(np.array([[0, 0], [0.75 * 17.138, 9]]), abs=0.005)
