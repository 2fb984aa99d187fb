"""Uplift, flotation and heave against sums by hand, and the slips that can be made with free water."""

import numpy as np
import pytest

import slipline
from slipline.analyses.stability import site_of
from slipline.model import silent
from slipline.model.site.uplift import uplift_row

WATER = 9.81


def soil(weight, cohesion=0.0, **more):
    return {"unit_weight": weight, "cohesion": cohesion, "friction_angle": 30.0, **more}


def layered(base, *layers, **more):
    """Each layer is its name, its soil, and its top as a line or a level."""
    tops = [(name, [[-20, top], [20, top]] if np.isscalar(top) else top) for name, _, top in layers]
    materials = {name: keys for name, keys, _ in layers}
    return {"base": base, "materials": materials, "layers": [{"material": n, "top": t} for n, t in tops], **more}


def site(keys):
    return site_of(slipline.Model(**keys), silent)[0]


def told(keys, code="uplift"):
    return [finding for finding in site_of(slipline.Model(**keys), silent)[1] if finding.code == code]


def moved(value, scale, key=None):
    """The keys with each x and y times `scale`, which mirrors them if its x is negative."""
    if isinstance(value, dict):
        return {name: moved(each, scale, name) for name, each in value.items()}
    if key in ("top", "along", "table", "polygon"):
        return np.multiply(value, scale).tolist()
    return [moved(each, scale) for each in value] if isinstance(value, list) else value


def blanket(head, pond=0.0, cover=None, thick=2.0, **more):
    """Clay over a sand whose head is given at the base."""
    clay, sand = cover or soil(18.0, 40.0, permeability=1e-10), soil(20.0, permeability=1e-4)
    lines = [{"along": [[-20, -8], [20, -8]], "head": head}, {"along": [[-20, 0], [20, 0]], "head": pond}]
    return layered(-8, ("cover", clay, 0), ("sand", sand, -thick), seepage={"boundaries": lines}, **more)


def raft(level, **more):
    """A block of foam, 8 wide and 2 high, under a slab 0.5 thick."""
    regions = [
        ("slab", [[-4, 2], [4, 2], [4, 2.5], [-4, 2.5]]),
        ("foam", [[-4, 0], [4, 0], [4, 2], [-4, 2]]),
        ("clay", [[-20, -6], [20, -6], [20, 0], [-20, 0]]),
    ]
    return {
        "materials": {"slab": soil(24.0, 50.0), "foam": soil(0.2, 30.0, **more), "clay": soil(17.0, 20.0, **more)},
        "regions": [{"material": name, "polygon": points} for name, points in regions],
        "water": {"table": [[-20, level], [20, level]]},
    }


@pytest.mark.parametrize(("head", "severity"), [(2.5, "warning"), (1.5, "warning"), (1.1, "note"), (0.5, None)])
def test_a_clay_floor_over_an_aquifer_has_its_weight_over_the_pressure(head, severity):
    assert [finding.severity for finding in told(blanket(head))] == [severity] * bool(severity)
    if severity:
        check = site(blanket(head)).uplift
        assert (check.kind, check.material, check.y) == ("uplift", "cover", pytest.approx(-2, abs=1e-3))
        assert check.factor == pytest.approx(36 / (WATER * (head + 2)), rel=1e-3)


def test_deep_still_water_over_the_floor_changes_nothing():
    assert site(blanket(102.5, pond=100)).uplift.factor == pytest.approx(36 / (WATER * 4.5), rel=1e-3)


def test_a_slab_thinner_than_the_exit_length_is_checked_at_its_underside():
    slab = {"unit_weight": 24.0, "impenetrable": True, "permeability": 1e-11}
    check = site(blanket(0.5, cover=slab, thick=0.2)).uplift
    assert (check.kind, check.factor) == ("uplift", pytest.approx(4.8 / (WATER * 0.7), rel=2e-3))


def test_sand_with_upward_flow_heaves_at_the_critical_gradient():
    check = site(blanket(10.0, cover=soil(20.0, permeability=1e-4))).uplift
    assert (check.kind, check.factor) == ("heave", pytest.approx((20 / WATER - 1) / (10 / 8), rel=1e-3))


def test_heave_at_a_toe_is_the_factor_of_seep():
    keys = layered(
        -10, ("bank", soil(19.0, permeability=1e-7), [[-8, 0], [-1, 4], [1, 4], [8, 0]]),
        ("silt", soil(18.0, permeability=1e-7), 0), ("sand", soil(20.0, permeability=1e-4), -1.5),
        seepage={"left_level": 3.8, "right_level": 0.0},
    )  # fmt: skip
    flow = slipline.seepage(slipline.Model(**keys))
    [in_silt] = [each for each in flow.exit_gradients(length=4 / 10) if each.material == "silt"]
    check = slipline.model.Site(flow.model, flow.field).uplift
    assert (check.kind, check.material) == ("heave", "silt")
    assert check.factor == pytest.approx(in_silt.heave_factor, rel=0.03)
    assert check.x == pytest.approx(8, abs=0.5)


@pytest.mark.parametrize("more", [{}, {"pore_pressure": False}, {"ru": 0.0}])
@pytest.mark.parametrize(("level", "displaced"), [(1.5, 1.5), (2.5, 2.5), (30.0, 2.5)])
def test_light_fill_floats_by_archimedes(level, displaced, more):
    check = site(raft(level, **more)).uplift
    assert (check.kind, check.material) == ("flotation", "foam")
    assert check.factor == pytest.approx(12.4 / (WATER * displaced), rel=1e-3)


def test_light_fill_is_judged_as_one_body_and_not_by_its_thin_edge():
    cover, foam = [[-6, 0], [-3, 3], [3, 3], [6, 0]], [[-5.8, 0], [-3.8, 2], [3.8, 2], [5.8, 0]]
    layers = ("cover", soil(20.0, 5.0), cover), ("foam", soil(0.2, 30.0), foam), ("clay", soil(17.0, 20.0), 0)
    keys = layered(-6, *layers, water={"table": [[-20, 0.8], [20, 0.8]]})
    weight, displaced = 20 * (27 - 0.04 - 19.2) + 0.2 * 19.2, WATER * (0.8 * 11.2 - 0.04)
    assert site(keys).uplift.factor == pytest.approx(weight / displaced, rel=5e-3)
    assert not slipline.Model(**keys).warnings
    assert not told(keys)


@pytest.mark.parametrize("scale", [(-1, 1), (0.01, 0.01), (1000, 1000)])
def test_the_factor_is_the_same_mirrored_and_scaled(scale):
    assert site(moved(raft(1.5), scale)).uplift.factor == pytest.approx(site(raft(1.5)).uplift.factor, rel=1e-4)


def test_only_a_permanent_load_holds_the_ground_down_and_it_is_not_factored():
    load = {"along": [[-4, 2.5], [4, 2.5]], "pressure": 20.0}
    held = raft(1.5) | {"loads": [load], "partial_factors": {"permanent_load": 1.35}}
    assert site(held).uplift.factor == pytest.approx(32.4 / (WATER * 1.5), rel=1e-3)
    [note] = told(held)
    assert (note.severity, note.place) == ("note", "loads")
    [warning] = told(raft(1.5) | {"loads": [load | {"variable": True}]})
    assert warning.severity == "warning"
    assert "0.84" in warning


def test_a_single_high_reading_of_a_grid_is_found():
    grid = [[x, y, -WATER * y] for x in (-20, 3, 3.4, 20) for y in (0, -3, -3.4, -8)] + [[3.2, -3.2, 80.0]]
    check = site(layered(-8, ("sand", soil(20.0), 0), water={"grid": grid})).uplift
    assert (check.x, check.y) == pytest.approx((3.2, -3.2))
    assert check.factor == pytest.approx((64 - 3.2 * WATER) / (80 - 3.2 * WATER))


def test_ru_gives_its_reciprocal():
    assert site(layered(-8, ("silt", soil(20.0, ru=0.95), 0))).uplift.factor == pytest.approx(1 / 0.95)
    assert not told(layered(-8, ("silt", soil(20.0, ru=0.5), 0)))


SLOPE = [[-20, 0], [0, 0], [12, 6], [20, 6]]


@pytest.mark.parametrize("table", [SLOPE, [[-20, 3], [6, 3], [20, 5]], [[-20, 500], [20, 500]]])
@pytest.mark.parametrize("weight", [10.2, 20.0])
def test_saturated_and_submerged_ground_draws_no_finding(table, weight):
    assert not site(layered(-6, ("soil", soil(weight), SLOPE), water={"table": table})).warnings


def test_an_artesian_head_within_one_clay_lifts_what_lies_over_it():
    lines = [{"along": [[-5, -1.1], [5, -1.1]], "head": 1.5}, {"along": [[-20, 0], [20, 0]], "head": 0.0}]
    check = site(layered(-8, ("clay", soil(18.0, 60.0, permeability=1e-9), 0), seepage={"boundaries": lines})).uplift
    assert (check.kind, check.factor) == ("uplift", pytest.approx(18 * 1.1 / (WATER * 2.6), rel=0.01))


@pytest.mark.parametrize(("cohesion", "heaves"), [(0.0, True), (60.0, False)])
def test_the_crowded_flow_at_the_foot_of_a_cut_lifts_sand_but_not_stiff_clay(cohesion, heaves):
    ground = ("soil", soil(17.0, cohesion, permeability=1e-7), [[-20, 0], [0, 0], [0, 8], [20, 8]])
    findings = told(layered(-6, ground, seepage={"left_level": 0.0, "right_level": 8.0}))
    assert any(finding.severity == "warning" for finding in findings) == heaves


def test_soil_on_a_buried_liner_is_lifted():
    lines = [{"along": [[-20, -2], [20, -2]], "head": 1.0}, {"along": [[-20, 0], [20, 0]], "head": 0.0}]
    flow = {"boundaries": lines, "barriers": [{"along": [[-18, -0.3], [18, -0.3]]}]}
    check = site(layered(-2, ("sand", soil(20.0, permeability=1e-5), 0), seepage=flow)).uplift
    assert (check.kind, check.factor) == ("uplift", pytest.approx(6 / (WATER * 1.3), rel=0.02))


def test_ground_that_was_left_sealed_is_given_as_the_cause():
    flow = {"boundaries": [{"along": [[-20, -8], [20, -8]], "head": 3.0}]}
    [finding] = told(layered(-8, ("sand", soil(20.0, permeability=1e-5), 0), seepage=flow))
    assert "give it a seepage face" in finding
    assert "seepage face" not in told(blanket(2.5))[0]


def test_the_pore_pressure_under_new_fill_is_not_uplift():
    fill = ("fill", soil(20.0, undrained_load=True), [[-15, 0], [-5, 9], [5, 9], [15, 0]])
    assert not told(layered(-4, fill, ("clay", soil(15.0, b_bar=1.0), 0), water={"table": [[-20, 0], [20, 0]]}))


def test_the_row_gives_the_factor_the_place_and_both_pressures():
    ground = site(raft(1.5))
    assert uplift_row(ground.uplift, ground.model.unit_names) == (
        "Factor against flotation",
        "0.84 under 'foam' at (0, 0): 12.4 kPa of weight on 14.7 kPa of water pressure",
    )


def test_slices_name_it_once():
    keys = raft(1.5) | {"surfaces": [{"circle": {"center": [4, 6], "radius": 7.5}}]}
    assert [finding.code for finding in slipline.limit_equilibrium(slipline.Model(**keys)).warnings].count(
        "uplift"
    ) == 1


def reservoir(*loads, **more):
    water = more or {"water": {"table": [[-20, 4], [20, 4]]}}
    return layered(-6, ("clay", soil(20.0, 10.0, permeability=1e-7), SLOPE), loads=list(loads), **water)


BED, FACE = {"along": SLOPE[:2], "pressure": 40.0}, {"along": [[0, 0], [8, 4]], "pressure": [40.0, 0.0]}


@pytest.mark.parametrize(
    "keys",
    [
        reservoir(BED, FACE),
        moved(reservoir(BED, FACE), (-1, 1)),
        reservoir(BED, FACE, seepage={"left_level": 4.0, "right_level": 4.5}),
        reservoir(BED, FACE | {"pressure": 20.0}),
        reservoir(BED, {"along": [[0, 0], [10, 5]], "pressure": [49.0, 0.0]}),
        reservoir(BED, FACE) | {"partial_factors": {"permanent_load": 1.35}},
    ],
)
def test_water_that_is_also_a_load_is_named_once(keys):
    [finding] = told(keys, "water-twice")
    assert finding.startswith("loads.0, loads.1: ")


def test_water_on_a_vertical_face_that_is_also_a_load_is_named():
    keys = layered(-6, ("clay", soil(20.0, 40.0), [[-20, 0], [0, 0], [0, 6], [20, 6]]))
    load = {"along": [[0, 0], [0, 4]], "pressure": [39.24, 0.0]}
    assert told(keys | {"loads": [load], "water": {"table": [[-20, 4], [20, 4]]}}, "water-twice")


def test_other_loads_are_not_taken_for_water():
    assert not told(reservoir(BED | {"pressure": 10.0}, {"along": SLOPE[2:], "pressure": 40.0}), "water-twice")
    assert not told(reservoir(BED, FACE, water={"table": [[-20, 0], [0, 0], [8, 4], [20, 4]]}), "water-twice")


@pytest.mark.parametrize("scale", [(1, 1), (-1, 1)])
def test_a_pond_that_is_not_level_is_named(scale):
    [finding] = told(moved(reservoir(water={"table": [[-20, 1], [20, 5]]}), scale), "water-doubt")
    assert "from elevation 1 to 3.75" in finding


def test_two_level_ponds_and_a_table_drawn_a_hair_too_high_are_not():
    bank = ("bank", soil(20.0, 10.0), [[-20, 0], [-9, 0], [0, 6], [9, 0], [20, 0]])
    assert not site(layered(-6, bank, water={"table": [[-20, 4], [-3, 4], [7.5, 1], [20, 1]]})).warnings
    assert not site(reservoir(water={"table": np.add(SLOPE, [0, 0.03]).tolist()})).warnings


def test_rock_that_is_drawn_deeper_does_not_change_the_factor_against_heave():
    def heave(base):
        solid = {"unit_weight": 24, "impenetrable": True, "permeability": 1e-11}
        sand = {"unit_weight": 19, "cohesion": 0, "friction_angle": 35, "permeability": 1e-4}
        regions = [
            {"material": "solid", "polygon": [[30, 0], [36, 0], [36, 5], [30, 5]]},
            {"material": "sand", "polygon": [[0, 0], [70, 0], [70, -6], [0, -6]]},
            {"material": "solid", "polygon": [[0, -6], [70, -6], [70, base], [0, base]]},
        ]
        levels = {"left_level": 4.5, "right_level": 0}
        model = slipline.Model(materials={"solid": solid, "sand": sand}, regions=regions, seepage=levels)
        return site_of(model, silent)[0].uplift.factor

    assert heave(-60) == pytest.approx(heave(-8), rel=0.03)


@pytest.mark.parametrize("base", [-20, -5])
def test_the_cover_under_a_ditch_of_any_shape_is_checked(base):
    ground = [[-20, 6], [-12, 0], [-4, 0], [0, -2.6], [4, 0], [20, 0]]
    clay, sand = soil(18.0, 25.0, permeability=1e-8), soil(20.0, permeability=1e-4)
    lines = [{"along": ground, "seepage_face": True}, {"along": [[-20, base], [-20, -3]], "head": -2.15}]
    check = site(layered(base, ("cover", clay, ground), ("sand", sand, -3), seepage={"boundaries": lines})).uplift
    assert (check.kind, check.factor) == ("uplift", pytest.approx(0.4 * 18 / (0.85 * WATER), rel=0.03))
