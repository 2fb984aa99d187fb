"""Bars as they are specified: where they lie, and what they hold."""

import numpy as np
import pytest

import slipline
from slipline import InputError, Model
from slipline.model.site.site import Site
from slipline.model.structures.profile import Profile

SOIL = {"soil": {"unit_weight": 20, "cohesion": 10, "friction_angle": 30}}
NAIL = {"head": [1, 2], "length": 6, "inclination": 30, "tensile_capacity": 100, "bond": 20}
GRID = {"along": [[1, 2], [15, 2]], "tensile_capacity": 60}


def cutting(*bars, sign=1, base=-8, **keys):
    top = [[sign * x, y] for x, y in ([-20, 0], [0, 0], [5, 10], [30, 10])]
    return Model(materials=SOIL, layers=[{"material": "soil", "top": top}], base=base, reinforcement=bars, **keys)


@pytest.mark.parametrize("sign", [1, -1])
def test_rows_of_nails_follow_the_face_and_lead_into_it(sign):
    bars = Site(cutting(NAIL | {"head": [sign * 1.02, 2], "rows": 3, "row_spacing": 3}, sign=sign)).bars
    heads, tails = np.array([bar.line for bar in bars]).transpose(1, 0, 2)
    assert heads[:, 1] == pytest.approx(sign * 2 * heads[:, 0])
    assert np.diff(heads[:, 1]) == pytest.approx([3, 3])
    assert tails - heads == pytest.approx(np.tile([sign * 6 * np.sqrt(0.75), -3], (3, 1)))


def test_rows_do_not_jump_a_ditch():
    top = [[-20, 10], [-4, 10], [-1.5, 0], [0, 0], [15, 10], [40, 10]]
    bar = NAIL | {"head": [0.3, 0.2], "rows": 4, "row_spacing": 2}
    model = Model(materials=SOIL, layers=[{"material": "soil", "top": top}], base=-8, reinforcement=[bar])
    assert [bar.line[0, 0] for bar in Site(model).bars] == pytest.approx([0.3, 3.3, 6.3, 9.3])


def test_a_sheet_on_an_interface_must_say_which_face_slips():
    with pytest.raises(InputError, match=r"reinforcement.0: it lies along interfaces.0"):
        cutting(GRID, interfaces=[{"along": GRID["along"], "friction_angle": 20}])


def test_a_nails_three_limits():
    keys = {"hole_diameter": 0.1, "bond_stress": 100, "spacing": 2, "head_capacity": 40, "bond": None}
    (bar,) = Site(cutting(NAIL | keys)).bars
    bond = np.pi * 0.1 * 100
    assert 2 * bar.capacity.at(np.array([0, 1, 2.3, 5])) == pytest.approx([40, 40 + bond, 100, bond])
    assert [bar.limit_at(at) for at in (1, 2.3, 5)] == ["head", "tension", "pull-out"]


@pytest.mark.parametrize(("level", "stress"), [(-5, 160), (6, 160 - 4 * 9.81)])
def test_pull_out_grows_with_the_effective_overburden(level, stress):
    water = {"table": [[-20, -5], [6, -5], [7, level], [30, level]]}
    sheet = GRID | {"tensile_capacity": 900, "pullout_factor": 0.5, "anchored": "start"}
    assert Site(cutting(sheet, water=water)).bars[0].capacity.at(11.0) == pytest.approx(2 * 0.5 * stress * 3)


def test_reduction_and_partial_factors_divide_each_capacity():
    grid = GRID | {
        "reduction_factors": {"creep": 1.5, "durability": 1.25},
        "bond": 9,
        "anchored": "start",
        "head_capacity": 6,
    }
    site = Site(cutting(grid, partial_factors={"tensile": 1.6, "pullout": 1.5, "head": 2}))
    assert site.bars[0].capacity.at(np.array([0, 7, 13])) == pytest.approx([3, 20, 6])


@pytest.mark.parametrize("base", [-3, -30])
@pytest.mark.parametrize(("keys", "width"), [({}, 0.6), ({"rows": 2, "row_spacing": 2}, np.sqrt(5))])
def test_a_default_plate_depends_on_the_bars_alone(base, keys, width):
    assert Site(cutting(NAIL | keys, base=base)).bars[0].plate_widths == (pytest.approx(width), None)


@pytest.mark.slow
def test_a_default_facing_is_told_and_gives_no_pass():
    model = cutting(
        NAIL | {"bond": 40, "length": 9, "rows": 4, "row_spacing": 2}, required_factor=1, srf={"flow": "associated"}
    )
    assumed, stated = (
        slipline.strength_reduction(each, tolerance=0.05)
        for each in (model, model.replace({"reinforcement.0.plate_width": 2.2}))
    )
    assert any(each.severity == "warning" and "plate 2.24 m wide" in each for each in assumed.warnings)
    assert (assumed.required.verdict, stated.required.verdict) == ("undecided", "pass")


@pytest.mark.parametrize(
    ("bar", "words"),
    [
        (NAIL | {"head": [9, 2]}, "reinforcement.0.head: .* off the ground's surface"),
        (NAIL | {"length": 40}, "reinforcement.0.length: .* outside the section"),
        (NAIL | {"rows": 6, "row_spacing": 2}, "rows: row 6 would lie at a level of 12"),
        (NAIL | {"bond": None}, "give bond"),
        (NAIL | {"rows": 2}, "rows needs row_spacing"),
        (NAIL | {"along": GRID["along"]}, "exactly one of along, head"),
        (NAIL | {"bond": 5, "bond_stress": 80}, "bond or bond_stress"),
        (NAIL | {"bond": None, "bond_stress": 80, "spacing": 2}, "give hole_diameter or strip_width"),
        (NAIL | {"bond": None, "bond_stress": 80, "hole_diameter": 100, "spacing": 2}, "check its unit"),
        (NAIL | {"bond": 30, "free_length": 4, "prestress": 70}, "prestress is more than the 60"),
        (NAIL | {"bond": 30, "prestress": 10}, "prestress needs a free_length"),
        (
            GRID | {"along": [[1, 2], [5, 2], [9, 4]], "bond": 5, "anchored": "start", "free_length": 1},
            "must be straight",
        ),
    ],
)
def test_contradictions_are_refused_by_name(bar, words):
    with pytest.raises(InputError, match=words):
        cutting(bar)


@pytest.mark.parametrize("seed", range(5))
def test_a_profile_is_never_overrated_for_a_stress_field_and_does_exact_work_on_a_mechanism(seed):
    chance = np.random.default_rng(seed)
    profile = Profile(np.linspace(0, 10, 14), chance.uniform(0, 5, 14))
    ends, share = np.sort(np.append([0, 10], chance.uniform(0, 10, 4))), np.linspace(0, 1, 2001)
    true = profile.at(ends[:-1, None] + np.diff(ends)[:, None] * share)
    below = profile.from_below(ends, 0.0)
    assert np.all(below[:, :1] + np.diff(below) * share <= true + 1e-12)
    middle = np.trapezoid(true * 6 * share * (1 - share), share)
    assert profile.weighted_means(ends, 0.0, degree=2)[:, 1] == pytest.approx(middle, rel=1e-4)
