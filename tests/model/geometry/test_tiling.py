import re

import numpy as np
import pytest

from slipline import InputError, Model

SOIL = {"unit_weight": 20, "cohesion": 10, "friction_angle": 20}
FOUNDATION = [[0, -5], [40, -5], [40, 0], [0, 0]]
SLOPE = [[0, 0], [32, 0], [12, 10], [0, 10]]


def regions(*polygons, **keys):
    parts = [{"material": f"m{i}", "polygon": polygon} for i, polygon in enumerate(polygons)]
    return Model(materials={part["material"]: SOIL for part in parts}, regions=parts, **keys)


def layers(*tops, base=-5):
    parts = [{"material": f"m{i}", "top": top} for i, top in enumerate(tops)]
    return Model(materials={part["material"]: SOIL for part in parts}, layers=parts, base=base)


def box(left, bottom, right, top):
    return [[left, bottom], [right, bottom], [right, top], [left, top]]


def areas(model):
    zones = model.section.zones
    return np.bincount([zone.material for zone in zones], [zone.polygon.area for zone in zones])


def refusal(build, *parts, **keys):
    with pytest.raises(InputError) as caught:
        build(*parts, **keys)
    return str(caught.value)


def point_in(message):
    return [float(value) for value in re.search(r"\((-?[\d.]+), (-?[\d.]+)\)", message).groups()]


@pytest.mark.parametrize("miss", [1e-6, 1e-3, -1e-3])
def test_regions_that_miss_by_rounding_are_joined_with_a_note(miss):
    model = regions(FOUNDATION, np.add(SLOPE, [0, miss]))
    assert model.section.outline.area == pytest.approx(420, rel=2e-4)
    assert [warning for warning in model.warnings if "were joined" in warning] == list(model.warnings) != []


def test_a_corner_may_lie_on_another_regions_edge():
    model = regions(SLOPE, [[32, 0], [38, 0], [32, 3], [26, 3]])
    assert areas(model) == pytest.approx([220, 18])
    assert model.warnings == ()


@pytest.mark.parametrize("shift", [0, 5e6])
@pytest.mark.parametrize(
    ("polygons", "words", "within"),
    [
        ([box(0, 0, 10, 5), box(9, 0, 20, 5)], "regions.0 and regions.1: they overlap", (9, 0, 10, 5)),
        ([box(0, 0, 20, 9), box(4, 2, 6, 3)], "they overlap", (4, 2, 6, 3)),
        ([box(0, 0, 10, 5), box(10.5, 0, 20, 5)], "gap of 0.5", (10, 0, 10.5, 5)),
        ([box(0, 0, 10, 5), box(10, 5, 20, 9)], "touch only", (10, 5, 10, 5)),
        ([FOUNDATION, [[0, 0], [10, 0], [15, 1], [20, 0], [20, 5], [0, 5]]], "gap", (10, 0, 20, 1)),
        ([[[0, 0], [10, 10], [10, 0], [0, 10]]], "regions.0.polygon: the polygon crosses", (5, 5, 5, 5)),
        ([FOUNDATION, box(0, 0, 20, 5), box(20.05, 0, 40, 5)], "gap of 0.05", (20, 0, 20.05, 5)),
        ([FOUNDATION, [[0, 0], [10, 0], [40, 0.1], [40, 5], [0, 5]]], "gap", (10, 0, 40, 0.1)),
    ],
    ids=["overlap", "lens", "apart", "corner", "hole", "crossing", "open slot", "open wedge"],
)
def test_faults_are_refused_with_their_place(polygons, words, within, shift):
    message = refusal(regions, *(np.add(polygon, [shift, 0]) for polygon in polygons))
    assert words in message
    x, y = point_in(message)
    assert within[0] <= x - shift <= within[2]
    assert within[1] <= y <= within[3]


def test_a_trench_is_kept_and_mentioned():
    model = regions([[0, 0], [40, 0], [40, 9], [20.5, 9], [20.5, 3], [20, 3], [20, 9], [0, 9]])
    assert model.section.outline.area == pytest.approx(357)
    assert model.warnings == ("geometry: the slot 0.5 wide around (20.25, 6) is taken as open air",)


def test_an_overhang_is_mentioned_since_it_is_held():
    (warning,) = regions(FOUNDATION, [[0, 0], [20, 0], [22, 8], [0, 8]]).warnings
    assert "overhang at (21, 4)" in warning


@pytest.mark.parametrize("thickness", [0.1, 0.003, 1e-4])
def test_a_seam_thinner_than_rounding_survives(thickness):
    model = regions(FOUNDATION, box(0, 0, 40, thickness), box(0, thickness, 40, 5))
    assert areas(model)[1] == pytest.approx(40 * thickness)


def test_layers_fill_what_later_ones_leave():
    model = layers([[0, 0], [20, 10], [40, 10]], [[40, 4], [0, 4]])
    assert areas(model) == pytest.approx([6 * (20 + 32) / 2, 40 * 9])
    assert model.section.ground.tolist() == [[0, 4], [8, 4], [20, 10], [40, 10]]
    assert model.warnings == ()


def test_an_embankment_layer_may_end_on_the_ground():
    model = layers([[10, 0], [18, 4], [22, 4], [30, 0]], [[0, 0], [40, 0]])
    assert areas(model) == pytest.approx([48, 200])
    assert model.warnings == ()


def test_a_layer_that_stops_short_is_mentioned():
    (warning,) = layers([[0, 10], [40, 10]], [[0, 4], [39, 4]]).warnings
    assert "layers.1.top: it stops at (39, 4)" in warning


@pytest.mark.parametrize(
    ("tops", "words"),
    [
        ([[[0, 2], [40, 2]], [[0, 9], [40, 9]]], "from the top down"),
        ([[[0, 2], [30, 2], [20, 4], [40, 4]]], "turns back on itself at (30, 2)"),
        ([[[0, 2], [40, -6]]], "(40, -6) lies below the base"),
        ([[[0, -5], [40, -5]]], "nothing is left"),
    ],
)
def test_wrong_layers_are_refused(tops, words):
    assert words in refusal(layers, *tops)


@pytest.mark.parametrize("seed", range(10))
def test_crossing_layers_tile_alike_wherever_they_stand(seed):
    random = np.random.default_rng(seed)
    x = np.linspace(0, 50, 7)
    tops = [np.column_stack([x, level + random.uniform(-2.5, 2.5, 7)]) for level in (9, 6, 3)]
    fine = np.linspace(0, 50, 20001)
    heights = [np.interp(fine, *top.T) for top in tops]
    under = [np.trapezoid(np.max(heights[i:], axis=0) + 5, fine) for i in range(3)]
    expected = -np.diff([*under, 0])
    for scale, shift in [((1, 1), 0), ((-1, 1), 5e6), ((1e3, 1e3), 0), ((1e-3, 1e-3), 0)]:
        model = layers(*(top * scale + [shift, 0] for top in tops), base=-5 * scale[1])
        assert areas(model) / scale[1] ** 2 == pytest.approx(expected, rel=1e-3)


def test_the_ends_are_cuts_unless_declared_free():
    assert regions(SLOPE).section.ground.tolist() == [[0, 10], [12, 10], [32, 0]]
    assert regions(SLOPE, supports={"left": "free"}).section.ground.tolist() == [[0, 0], [0, 10], [12, 10], [32, 0]]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"loads": [{"along": [[2, 11], [8, 11]], "pressure": 5}]}, "lies 1 off the ground"),
        ({"loads": [{"along": [[2, 10], [32, 0]], "pressure": 5}]}, "off the ground"),
        ({"loads": [{"along": [[2, 10], [8, 10], [3, 10]], "pressure": 5}]}, "loads.0.along: the line turns back"),
        ({"loads": [{"at": [5, 5], "force": [0, -1]}]}, "loads.0.at: (5, 5) lies 5 off the ground"),
        ({"reinforcement": [{"along": [[5, 5], [30, 5]], "tensile_capacity": 9}]}, "outside the section"),
        ({"water": {"table": [[5, 5], [32, 0]]}}, "must span 0 to 32"),
    ],
)
def test_lines_that_cannot_act_are_refused(keys, words):
    assert words in refusal(regions, SLOPE, **keys)


def test_rounding_at_a_polygons_last_point_or_in_a_step_is_forgiven():
    assert regions([*SLOPE, [1e-4, -1e-4]]).section.outline.area == 220
    assert layers([[0, 10], [10, 10], [9.9999, 5], [30, 5]], base=0).section.outline.area == pytest.approx(200)


@pytest.mark.parametrize(
    ("bottom", "top", "held"), [(0, 0.05, "a free face"), (0.05, 0.05, "a free face"), (0, -0.05, "fixed")]
)
def test_an_end_that_just_misses_being_a_cut_is_mentioned(bottom, top, held):
    warnings = regions(FOUNDATION, [[bottom, 0], [32, 0], [12, 10], [top, 10]]).warnings
    assert any(f"is {held}; to be a cut on rollers" in warning for warning in warnings)
