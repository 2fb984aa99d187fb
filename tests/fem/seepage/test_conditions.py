"""Retention curves, varying heads, rain, drains, and ground that is hard to solve."""

import numpy as np
import pytest

from slipline.fem.seepage import solve_seepage
from slipline.model.errors import InputError
from slipline.model.model import Model
from slipline.model.site.site import Site

from .dams import block
from .test_seepage import BASE, EAST, TOP, WEST, K, levee, zones


@pytest.mark.parametrize("tabulated", [False, True])
@pytest.mark.parametrize(("a", "rain"), [(1, 0.1), (20, 1e-3), (0.3, -0.1)])
def test_column_follows_gardners_closed_form(a, rain, tabulated):
    curve = {"table": [[s, np.exp(-a * s)] for s in (0.5, 2, 9)]} if tabulated else {"gardner": a}
    boundaries = [{"along": [[0, 0], [1, 0]], "head": 0}, {"along": [[0, 4], [1, 4]], "flux": rain * K}]
    field, y = solve_seepage(block(1, 4, boundaries, unsaturated=curve)).field, np.array([0.2, 1, 2, 4])
    exact = np.log(rain + (1 - rain) * np.exp(-a * y)) / a
    assert field.pressure(np.full(4, 0.5), y) / 9.81 == pytest.approx(exact, rel=5e-3, abs=0.01)


@pytest.mark.parametrize("curve", [{"gardner": 200}, {"alpha": 100, "n": 12}, {"table": [[0.01, 1], [0.02, 1e-9]]}])
def test_steep_curves_tend_to_the_sharp_surface(curve):
    boundaries = [
        {"along": [[0, 0], [0, 9]], "head": 9},
        {"along": [[20, 0], [20, 1]], "head": 1},
        {"along": EAST, "seepage_face": True},
    ]
    assert solve_seepage(block(20, 10, boundaries, unsaturated=curve)).discharge == pytest.approx(2 * K, rel=0.01)


@pytest.mark.parametrize("contrast", [1e2, 1e6])
def test_core_a_four_hundredth_of_the_section_thick(contrast):
    model = zones([K, K / contrast, K], [0, 9, 9.05, 20], [{"along": WEST, "head": 9}, {"along": EAST, "head": 1}])
    assert solve_seepage(model).discharge == pytest.approx(K * 40 / (19.95 + 0.05 * contrast), rel=0.01)


def test_rain_perches_on_a_layer_a_million_times_tighter():
    boundaries = [{"along": BASE, "head": 1}, {"along": TOP, "rain": 3e-6 * K}]
    result = solve_seepage(zones([K, 1e-6 * K, K], [0, 4, 5, 10], boundaries, upright=False, across=20))
    assert [result.probe(9, y).head for y in (0.5, 3, 5.5, 9)] == pytest.approx([1, 3, 7, 9], abs=5e-3)


def test_head_that_varies_along_the_top_gives_toths_flow():
    x = np.linspace(0, 20, 41)
    top = {"along": np.column_stack([x, np.full(41, 10)]), "heads": (13 + np.cos(np.pi * x / 20)).tolist()}
    result = solve_seepage(block(20, 10, [top]))
    assert result.discharge == pytest.approx(K * np.tanh(np.pi / 2), rel=0.01)
    assert result.probe(0, 0).head == pytest.approx(13 + 1 / np.cosh(np.pi / 2), abs=3e-3)


def test_varying_head_weighs_on_the_ground_where_it_is_above_it():
    model = block(
        20,
        10,
        [{"along": [[20, 10], [15, 10], [0, 10]], "heads": [8, 16]}],
        unit_weight=20,
        cohesion=5,
        friction_angle=30,
    )
    ponds = Site(model, solve_seepage(model).field).ponds
    assert ponds.pressure_at(np.array([1, 10, 14, 18.0])) / 9.81 == pytest.approx([5.6, 2, 0.4, 0])


def test_head_that_follows_sloping_ground_gives_flow_parallel_to_it():
    corners = [[0, 0], [30, 7], [30, 12], [0, 5]]
    fall = 7**2 / (30**2 + 7**2)  # of head, for each unit of height on a vertical
    lines = [[corners[3], corners[2]], [corners[3], corners[0]], [corners[2], corners[1]]]
    heads = [[5, 12], [5, 5 - 5 * fall], [12, 12 - 5 * fall]]
    model = Model(
        materials={"soil": {"permeability": K}},
        regions=[{"material": "soil", "polygon": corners}],
        seepage={"boundaries": [{"along": line, "heads": ends} for line, ends in zip(lines, heads, strict=True)]},
    )
    result = solve_seepage(model)
    assert result.probe(15, 4.5).pore_pressure == pytest.approx(9.81 * 4 * (1 - fall))
    assert result.warnings == ()


@pytest.mark.parametrize("soil", [{}, {"unsaturated": {"gardner": 2}}])
@pytest.mark.parametrize("rain", [0.2, 3])
def test_rain_enters_only_as_fast_as_the_soil_takes_it(rain, soil):
    result = solve_seepage(block(20, 10, [{"along": BASE, "head": 0}, {"along": TOP, "rain": rain * K}], **soil))
    assert result.inflow == pytest.approx(20 * K * min(rain, 1))
    assert result.probe(10, 10).pore_pressure < 1e-9
    assert (result.warnings, result.exit_point) == ((), None)


def test_rain_is_measured_on_the_horizontal():
    still = levee(0, 0)
    rain = {"along": [[19, 4.5], [28, 9], [32, 9]], "rain": 1e-3 * K}
    result = solve_seepage(still.replace({"seepage.boundaries": [*still.seepage.boundaries, rain]}))
    assert result.inflow == pytest.approx(13e-3 * K, rel=1e-4)


@pytest.mark.parametrize("soil", [{}, {"unsaturated": {"gardner": 50}}])
def test_head_drain_inside_the_section_gives_a_free_surface(soil):
    def solved(**drain):
        pool = {"along": [[0, 0], [0, 8]], "head": 8}
        return solve_seepage(block(20, 10, [pool, {"along": [[14, 1], [18, 1]], **drain}], **soil))

    head, face = solved(head=1), solved(seepage_face=True)
    assert head.discharge == pytest.approx(face.discharge, rel=3e-3)
    assert head.phreatic_line[0] == pytest.approx((0, 8), abs=0.05)
    assert head.probe(16, 5).pore_pressure <= 0 < head.probe(5, 5).pore_pressure


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ({"along": TOP, "heads": [1, 2, 3]}, "heads needs a value for each end"),
        ({"along": TOP, "rain": -1}, "rain: should be greater"),
        ({"along": TOP, "rain": 1, "flux": 1}, "not flux and rain"),
        ({"along": [[0, 5], [20, 5]], "rain": 1}, r"boundaries.1.along: .* lies 5 off the ground"),
        ({"along": [[0, 12], [20, 12]], "head": 1}, r"boundaries.1.along: .* lies 2 outside the section"),
        ({"along": WEST, "heads": [5, 6]}, "boundaries.1: it overlaps 0"),
    ],
)
def test_faulty_lines_are_refused(line, message):
    with pytest.raises(InputError, match=message):
        solve_seepage(block(20, 10, [{"along": WEST, "head": 5}, line]))


@pytest.mark.parametrize(
    ("curve", "message"),
    [
        ({"alpha": 1}, "both alpha and n"),
        ({"alpha": 1, "n": 2, "gardner": 1}, "exactly one"),
        ({"table": []}, "needs a row"),
        ({"table": [[0, 1e-5], [1, 1e-7]]}, "must give 1"),
        ({"table": [[2, 0.1], [1, 0.01]]}, "must rise"),
        ({"table": [[1, 0.1], [2, 0.5]]}, "must rise"),
        ({"table": [[1, 0]]}, "greater than 0"),
    ],
)
def test_faulty_curves_are_refused(curve, message):
    with pytest.raises(InputError, match=f"unsaturated.*{message}"):
        block(20, 10, [{"along": WEST, "head": 5}], unsaturated=curve)
