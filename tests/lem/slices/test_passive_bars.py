"""A bar gives a force only where that helps, and no more than its head and its bond can hold."""

import numpy as np
import pytest

import slipline
from slipline.model.site.site import Site

FACE = [[-20, 0], [0, 0], [0, 8], [30, 8]]


def nail(y, dip, capacity=60, **keys):
    tail = [9 * np.cos(np.radians(dip)), y - 9 * np.sin(np.radians(dip))]
    return {"along": [[0, y], tail], "tensile_capacity": capacity, **keys}


def plane_factor(angle, cohesion, pulls):
    """Of the wedge behind the face on a plane through its foot, under some (force, dip)."""
    alpha = np.radians(angle)
    weight = 20 * 32 / np.tan(alpha)
    normal = weight * np.cos(alpha) + sum(force * np.sin(alpha + np.radians(dip)) for force, dip in pulls)
    driving = weight * np.sin(alpha) - sum(force * np.cos(alpha + np.radians(dip)) for force, dip in pulls)
    return (cohesion * 8 / np.sin(alpha) + normal * np.tan(np.radians(30))) / driving


@pytest.mark.parametrize("level", [0, 30])
def test_a_nail_that_would_drive_a_wedge_is_slack_while_another_holds_it(slope, solve, level):
    """At a factor over 2, the friction that the steep nail adds is less than its push down the plane."""
    bars = [nail(4, 40), nail(6, 0, level)]
    model = slope(60, 30, top=FACE, reinforcement=bars, surfaces=[{"polyline": [[0, 0], [8 / np.tan(1.25), 8]]}])
    found, angle = solve(model, "janbu"), np.degrees(1.25)
    assert plane_factor(angle, 60, [(60, 40), (level, 0)]) < 0.98 * found.factor_of_safety
    assert found.factor_of_safety == pytest.approx(plane_factor(angle, 60, [(level, 0)]))
    assert found.slices.load_x.sum() == pytest.approx(level, abs=1e-9)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "spencer"])
@pytest.mark.parametrize(("capacity", "factored"), [(100, False), (3, False), (3, True)])
def test_no_nail_lowers_the_factor_of_a_small_circle_about_its_head(slope, method, capacity, factored):
    top, head = [[-20, 0], [0, 0], [15, 10], [40, 10]], np.array([7.5, 5.0])
    ends = [head + np.outer([-below, above], [1.5, 1]) for below in (0.3, 0.8, 1.5) for above in (0.005, 0.3)]
    circles = [
        {"circle": {"center": pair.mean(axis=0) + away * size * np.array([-1, 1.5]), "radius": radius}}
        for pair in ends
        for size in np.diff(pair[:, 1])
        for away in (0.8, 2)
        for radius in [size * np.hypot(1, 1.5) * np.hypot(0.5, away)]
    ]
    bar = {"along": [head, [13.5, -2]], "tensile_capacity": capacity, "factored": factored}
    bare, nailed = (
        slipline.limit_equilibrium(slope(3, 30, top=top, reinforcement=bars, surfaces=circles), methods=[method])
        for bars in ([], [bar])
    )
    pairs = [(a.factor_of_safety, b.factor_of_safety) for a, b in zip(bare.results, nailed.results, strict=True)]
    assert capacity > 3 or any(all(pair) for pair in pairs)
    assert all(held >= alone * (1 - 1e-6) for alone, held in pairs if alone and held)


@pytest.mark.slow
def test_the_critical_mass_of_a_nailed_wall_is_no_speck(slope):
    bars = [nail(y, 18, 80, bond=48, anchored="start") for y in (1, 3, 5, 7)]
    for row in slipline.limit_equilibrium(slope(15, 22, top=FACE, reinforcement=bars)).results:
        assert row.surface.area > 1


@pytest.mark.parametrize("head", ["start", "end"])
def test_a_head_holds_what_it_can_and_the_bond_behind_it_adds_to_that(slope, solve, head):
    bar = nail(4, 0, 120, bond=15, anchored=head, head_capacity=40)
    bar["along"] = bar["along"][:: 1 if head == "start" else -1]
    model = slope(10, 30, top=FACE, reinforcement=[bar], surfaces=[{"polyline": [[0, 0], [2, 8]]}])
    expected = plane_factor(np.degrees(np.arctan(4)), 10, [(40 + 15, 0)])
    assert solve(model, "janbu").factor_of_safety == pytest.approx(expected)
    behind = np.array([0.0, 3, 8])
    assert Site(model).bars[0].capacity.at(behind if head == "start" else 9 - behind) == pytest.approx([40, 85, 15])


def test_a_head_capacity_needs_a_head(slope):
    with pytest.raises(slipline.InputError, match="which end is the head"):
        slope(top=FACE, reinforcement=[nail(4, 0, head_capacity=40)])


@pytest.mark.slow
def test_to_finite_elements_a_head_that_holds_nothing_is_no_head(slope):
    def factor(**keys):
        model = slope(15, 25, top=FACE, reinforcement=[nail(y, 10, 150, bond=15, **keys) for y in (2, 5)])
        return slipline.strength_reduction(model, size=2, adapt=False, tolerance=0.05).factor_of_safety

    loose, weak, sound = factor(), factor(anchored="start", head_capacity=0), factor(anchored="start")
    assert weak == pytest.approx(loose, rel=0.02)
    assert sound > 1.05 * weak
