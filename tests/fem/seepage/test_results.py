"""What is read from a solution, against closed forms and the conservation of water."""

import numpy as np
import pytest
import shapely
from scipy.integrate import quad
from scipy.special import ellipk

from slipline import InputError, Model, seepage

from .dams import block, random_dam

K = 1e-5
WEST, EAST, TOP, BASE = [[0, 0], [0, 10]], [[20, 0], [20, 10]], [[0, 10], [20, 10]], [[0, 0], [20, 0]]


@pytest.fixture(scope="module")
def pile(cases):
    return seepage(cases.load("seep_sheet_pile_half"))


@pytest.fixture(scope="module")
def weir(cases):
    return seepage(cases.load("seep_flat_weir"))


@pytest.fixture(scope="module")
def kozeny(cases):
    return seepage(cases.load("seep_kozeny"))


@pytest.mark.parametrize("shift", [0, 5e6])
def test_uniform_flow_in_tilted_soil_is_exact_everywhere(shift):
    ring = np.array([[0, 0], [20, 0], [20, 10], [0, 10], [0, 0]])
    model = Model(
        materials={"soil": {"permeability": [3 * K, K], "permeability_angle": 45}},
        regions=[{"material": "soil", "polygon": np.add(ring[:-1], [shift, 0])}],
        seepage={"boundaries": [{"along": np.add(ring, [shift, 0]), "heads": (30 - ring @ [0.2, 0.1]).tolist()}]},
    )
    result, velocity = seepage(model), K * np.array([0.5, 0.4])
    for x, y in [(0, 0), (7, 10), (20, 3), (11.1, 4.2)]:
        assert result.probe(x + shift, y).gradient == pytest.approx((0.2, 0.1), rel=1e-5)
        assert result.probe(x + shift, y).velocity == pytest.approx(velocity, rel=1e-5)
    assert result.flow_across([[shift + 3, 2], [shift + 9, 8], [shift + 5, 7]]) == pytest.approx(1.7 * K, rel=1e-5)
    assert np.allclose(result.flow_net().velocity, velocity, rtol=1e-5, atol=0)


def test_kozenys_velocity_and_stream_function(kozeny):
    # (h + i psi / k)² = -2 y0 z, with y0 = 2 and the focus at the origin.
    for x, y in [(-10, 3), (-15, 0), (-3, 1), (-24.75, 5)]:
        slope = -2 / np.sqrt(-4 * complex(x, y))
        assert kozeny.probe(x, y).gradient == pytest.approx((-slope.real, slope.imag), abs=0.02 * abs(slope))
    assert kozeny.probe(0, 10).velocity == kozeny.probe(0, 10).gradient == (0, 0)
    net = kozeny.flow_net()
    exact = np.minimum(np.abs(np.sqrt(-4 * (net.points @ [1, 1j])).imag), 2)
    assert np.abs(net.stream_function / 1e-6 - exact).mean() < 0.02
    assert np.ptp(net.stream_function) == pytest.approx(kozeny.discharge, rel=0.002)


def test_exit_gradient_at_a_sheet_pile(pile):
    # pi H / (4 T K(m) sqrt(m)), with m = sin²(pi s / 2T), from the conformal map.
    exact = np.pi * 4 / (4 * 10 * ellipk(0.5) * np.sqrt(0.5))
    (worst,) = pile.exit_gradients()
    assert (worst.boundary, worst.length, worst.y) == pytest.approx((1, 0.5, 0))
    assert 0 < worst.x < 1
    assert worst.gradient == pytest.approx(exact, rel=0.01)
    assert worst.heave_factor == pytest.approx((20 / 9.81 - 1) / exact, rel=0.01)
    assert pile.probe(0.01, 0).gradient == pytest.approx((0, exact), abs=0.02 * exact)
    # By symmetry half of the head is lost between the tip and the ground.
    assert pile.exit_gradients(length=5)[0].gradient == pytest.approx(2 / 5, rel=0.04)


def test_a_thin_blanket_is_judged_by_itself():
    model = Model(
        materials={
            "clay": {"permeability": K / 1000, "unit_weight": 15, "saturated_unit_weight": 18},
            "sand": {"permeability": K},
        },
        regions=[
            {"material": "clay", "polygon": [[0, 9.8], [20, 9.8], [20, 10], [0, 10]]},
            {"material": "sand", "polygon": [[0, 0], [20, 0], [20, 9.8], [0, 9.8]]},
        ],
        seepage={"boundaries": [{"along": BASE, "head": 10.3}, {"along": TOP, "head": 10}]},
    )
    (worst,) = seepage(model).exit_gradients()
    assert (worst.material, worst.length) == ("clay", pytest.approx(0.2))
    assert worst.heave_factor == pytest.approx((18 / 9.81 - 1) / (0.3 / 0.2098))


def test_no_weight_gives_no_factor_and_says_so():
    model = Model(
        materials={"sand": {"permeability": K}},
        regions=[{"material": "sand", "polygon": [*BASE, *TOP[::-1]]}],
        seepage={"boundaries": [{"along": BASE, "head": 13}, {"along": TOP, "head": 10}]},
    )
    (worst,) = seepage(model).exit_gradients()
    assert (worst.gradient, worst.heave_factor) == (pytest.approx(0.3), None)
    assert "unit_weight" in worst.reason


def test_uplift_under_a_weir(weir):
    def pressure(x):  # along the base, dh/dx is in proportion to 1 / sqrt(cosh(pi b / T) - cosh(pi x / T))
        def lost(x):
            return quad(lambda s: (np.cosh(np.pi) - np.cosh(np.pi * s / 10)) ** -0.5, 0, x)[0]

        return 9.81 * (3.5 - 2.5 * lost(x) / lost(10))

    found = weir.uplift([[-10, 0], [10, 0]])
    assert (found.force, found.vertical, found.horizontal) == pytest.approx((686.7, 686.7, 0), rel=1e-3)
    assert found.at == pytest.approx((quad(lambda x: x * pressure(x), -10, 10)[0] / 686.7, 0), abs=0.02)
    for same in ([[10, 0], [-10, 0]], [[-10, 1e-3], [3, 1e-3], [10, 1e-3]]):
        assert weir.uplift(same).force == pytest.approx(found.force, rel=1e-4)


def test_each_side_of_a_pile_has_its_own_water(pile):
    upstream, downstream = pile.uplift([[0, 0], [0, -5]]), pile.uplift([[0, -5], [0, 0]])
    assert upstream.force + downstream.force == pytest.approx(2 * 9.81 * (3 * 5 + 12.5), rel=2e-3)
    assert upstream.force > 1.3 * downstream.force
    assert abs(pile.flow_across([[0, -5], [0, 0]])) < 1e-6 * pile.discharge


def test_still_water_thrusts_as_in_hydrostatics():
    result = seepage(block(20, 10, [{"along": WEST, "head": 6}]))
    wall = result.uplift([[7, 0], [7, 10]])
    assert (wall.force, *wall.at) == pytest.approx((9.81 * 18, 7, 2))
    hull = result.uplift([[2, 8], [2, 3], [12, 3], [12, 8]])
    assert (hull.force, hull.vertical, hull.at[0]) == pytest.approx((9.81 * 30, 9.81 * 30, 7))
    assert result.uplift([[2, 8], [9, 8]]).at is None
    assert result.exit_gradients() == ()
    assert result.flow_across(WEST) == 0
    assert not result.flow_net().stream_function.any()


@pytest.mark.parametrize("line", [[[0, -10], [0, 0]], [[-60, -30], [-3, -7], [0, -2]], [[0, 0], [50, 0]][::-1]])
def test_a_line_right_across_gives_the_discharge(pile, line):
    assert pile.flow_across(line) == pytest.approx(pile.discharge, rel=1e-6)
    assert pile.flow_across(line[::-1]) == pytest.approx(-pile.discharge, rel=1e-6)


def test_the_pile_and_the_base_are_streamlines(pile):
    net = pile.flow_net()
    x, y = net.points.T
    share = net.stream_function / pile.discharge
    assert share[y < -9.999] == pytest.approx(0, abs=1e-6)
    assert share[(np.abs(x) < 1e-9) & (y > -5)] == pytest.approx(1, abs=1e-6)
    assert net.pore_pressure == pytest.approx(9.81 * (net.head - y))


@pytest.mark.parametrize("name", ["zoned_dam", "clement"])
def test_every_section_of_a_dam_carries_the_discharge(cases, name):
    result = seepage(cases.load(f"seep_{name}"))
    for x in np.linspace(0, result.field.section.upper_right[0], 7):
        assert result.flow_across([[x, -1], [x, 99]]) == pytest.approx(result.discharge, rel=1e-5)
    assert result.exit_points == ((result.exit_point,) if result.exit_point else ())


def test_rain_divides_between_two_faces():
    faces = [{"along": side, "head": 1} for side in (WEST, EAST)]
    result = seepage(block(20, 10, [*faces, {"along": TOP, "flux": K / 5}]))
    flows = [(flow.inflow / K, flow.outflow / K) for flow in result.boundary_flows]
    assert np.allclose(flows, [(0, 2), (0, 2), (4, 0)], atol=0.01)
    assert sorted(x for x, _ in result.exit_points) == pytest.approx([0, 20])
    assert result.flow_across([[15, 0], [15, 10]]) == pytest.approx(K, rel=0.005)
    assert result.probe(8, 9).velocity == pytest.approx((0, -K / 5), abs=0.05 * K)
    net = result.flow_net()
    top = net.points[:, 1] > 10 - 1e-9
    assert np.ptp(net.stream_function[top] - K / 5 * net.points[top, 0]) < 1e-5 * K


def test_an_inner_drain_takes_what_crosses_a_ring_round_it():
    sides = [{"along": WEST, "head": 20}, {"along": EAST, "head": 20}]
    result = seepage(block(20, 10, [*sides, {"along": [[9, 5], [11, 5]], "head": 12}]))
    assert result.boundary_flows[2].outflow == pytest.approx(result.discharge)
    assert result.flow_across([[7, 3], [7, 8], [14, 8], [12, 2], [7, 3]]) == pytest.approx(result.discharge, rel=1e-6)
    net = result.flow_net()
    assert np.ptp(net.stream_function[net.triangles], axis=1).max() < 0.1 * result.discharge
    steps = np.ptp(net.stream_function[net.triangles] - result._velocities.stream, axis=1)
    assert steps.max() < 1e-5 * result.discharge


def test_rain_that_runs_off_crosses_no_boundary():
    result = seepage(
        block(20, 10, [{"along": WEST, "head": 10}, {"along": EAST, "head": 2}, {"along": TOP, "rain": 3 * K}])
    )
    assert sum(flow.inflow for flow in result.boundary_flows) == pytest.approx(result.inflow, rel=1e-3)
    assert result.boundary_flows[2].inflow < 20 * K
    assert result.flow_across(TOP) == pytest.approx(result.boundary_flows[2].inflow, rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_dams_conserve_water(seed):
    result = seepage(random_dam(seed, curves=0.5))
    assert sum(flow.inflow for flow in result.boundary_flows) == pytest.approx(result.inflow, rel=2e-3)
    mesh, drains = result.field.mesh, shapely.MultiLineString([flow.along for flow in result.boundary_flows])
    for centre in mesh.corners.mean(axis=1)[:: len(mesh.triangles) // 40]:
        point = shapely.Point(centre)
        radius = 0.9 * min(point.distance(drains), point.distance(result.field.section.outline.boundary))
        ring = centre + radius * np.array([[1, 0], [0, 1], [-0.6, -0.7], [1, 0]])
        assert abs(result.flow_across(ring)) < 1e-5 * result.discharge
    assert np.isfinite(result.flow_net().stream_function).all()


@pytest.mark.parametrize("line", [[[0, 5], [9, 5]], [[0, 0]], [[1, -1], [1, -1]], [[0, np.nan], [1, 1]], "base"])
def test_a_bad_line_is_refused(pile, line):
    for read in (pile.uplift, pile.flow_across):
        with pytest.raises(InputError):
            read(line)
