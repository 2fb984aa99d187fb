"""The factor of a mass that slides as rigid blocks, against the closed forms of limit analysis."""

import numpy as np
import pytest

from slipline.lem.search.circular.circles import CircleFamily
from slipline.lem.search.noncircular.objectives import BlockFactor
from slipline.lem.slices import Frame, Polylines
from slipline.model.site.site import Site

LEVEL = [[-30, 0], [30, 0]]
WEDGES = [[-4, 0], [1, -3], [14, -1], [26, 10]]


def blocks(model, points):
    frame = Frame(Site(model), "left")
    with np.errstate(all="ignore"):
        return BlockFactor(CircleFamily(frame))(Polylines.through(frame.local(np.array([points], float))), False)[0]


def prandtl(friction_angle):
    """The slip line under a strip from x = 0 to 2, and its bearing capacity over the cohesion."""
    phi = np.radians(friction_angle)
    active, turn = np.pi / 4 + phi / 2, np.linspace(np.pi / 2, 0, 13)
    radius = np.exp(turn * np.tan(phi)) / np.cos(active)
    fan = np.column_stack([radius * np.cos(active + turn), -radius * np.sin(active + turn)])
    capacity = (np.exp(np.pi * np.tan(phi)) * np.tan(active) ** 2 - 1) / np.tan(phi) if phi else 2 + np.pi
    return [[2 * fan[0, 0], 0], *fan, [2, 0]], capacity


@pytest.mark.parametrize("friction_angle", [0, 15])
@pytest.mark.parametrize("spread", [False, True])
def test_prandtls_mechanism_gives_his_bearing_capacity(slope, friction_angle, spread):
    line, capacity = prandtl(friction_angle)
    load = {"along": [[0, 0], [2, 0]], "pressure": 10 * capacity}
    if spread:
        load = {"at": [1, 0], "force": [0, -20 * capacity], "width": 2}
    model = slope(10, friction_angle, top=LEVEL, soil={"unit_weight": 1e-3}, loads=[load])
    assert blocks(model, line) == pytest.approx(1, abs=0.005)


def test_one_block_is_culmanns_wedge(slope):
    weight, angle = 20 * 50, np.arctan(1 / 3)
    resisting = 10 * np.hypot(30, 10) + weight * np.cos(angle) * np.tan(np.radians(20))
    assert blocks(slope(), [[0, 0], [30, 10]]) == pytest.approx(resisting / (weight * np.sin(angle)), rel=1e-3)


def test_a_drowned_slope_is_a_buoyant_one(slope):
    drowned = slope(water={"table": [[-20, 25], [50, 25]]})
    buoyant = slope(soil={"unit_weight": 20 - drowned.water_unit_weight})
    assert blocks(drowned, WEDGES) == pytest.approx(blocks(buoyant, WEDGES), rel=0.02)


def test_a_bar_between_two_blocks_holds_them_together(slope):
    bar = {"along": [[6, 1.5], [20, 6]], "tensile_capacity": 300, "bond": 300}
    assert blocks(slope(reinforcement=[bar]), WEDGES) > 1.003 * blocks(slope(), WEDGES)
