import numpy as np
import pytest

from slipline import InputError, Model
from slipline.model.site.site import Site

LEVEE = [[0, -5], [60, -5], [60, 0], [50, 0], [32, 9], [28, 9], [10, 0], [0, 0]]


def site(soil=None, polygon=LEVEE, **keys):
    material = {"unit_weight": 18, "cohesion": 10, "friction_angle": 20, **(soil or {})}
    return Site(Model(materials={"soil": material}, regions=[{"material": "soil", "polygon": polygon}], **keys))


def at(method, x, y):
    return method(np.array([float(x)]), np.array([float(y)]), np.array([0]))[0]


def resultant(tractions):
    """The force on the soil, which lies to the left of each segment."""
    run = tractions.segments[:, 1] - tractions.segments[:, 0]
    return tractions.pressures.mean(axis=1) @ (run[:, ::-1] * [-1, 1])


@pytest.mark.parametrize("way", [1, -1])
def test_a_vertical_step_in_the_table_is_kept(way):
    ground = site(water={"table": [[-200, -3], [30, -3], [30, -1], [200, -1]][::way]})
    assert [at(ground.pore_pressure, x, -5) for x in (29.9, 30.1)] == pytest.approx([2 * 9.81, 4 * 9.81])


@pytest.mark.parametrize("shift", [0, 5e6])
def test_each_face_of_a_levee_carries_its_own_water(shift):
    table = np.add([[0, 8], [26, 8], [46, 2], [60, 2]], [shift, 0])
    ponds = site(polygon=np.add(LEVEE, [shift, 0]), water={"table": table}).ponds
    weight = (10 * 8 + 16 * 8 / 2) + (10 * 2 + 4 * 2 / 2)
    assert resultant(ponds) == pytest.approx([9.81 * (8**2 - 2**2) / 2, -9.81 * weight])


@pytest.mark.parametrize("level", [14, 109])
def test_under_still_water_the_effective_stress_is_the_buoyant_weight(level):
    ground = site({"saturated_unit_weight": 20}, water={"table": [[0, level], [60, level]]})
    total = ground.vertical_stress(np.array([20.0]), np.array([-2.0]))[0]
    assert total - at(ground.pore_pressure, 20, -2) == pytest.approx(7 * (20 - 9.81))


def test_soil_is_heavier_only_below_the_table():
    ground = site({"saturated_unit_weight": 20}, water={"table": [[0, -1], [60, -1]]})
    assert [at(ground.unit_weight, 30, y) for y in (0, -2)] == [18, 20]
    assert ground.vertical_stress(np.array([30.0]), np.array([-4.0])) == pytest.approx(10 * 18 + 3 * 20)


def test_ru_and_total_stress_materials_ignore_the_table():
    water = {"table": [[0, -1], [60, -1]]}
    assert at(site({"ru": 0.3}, water=water).pore_pressure, 30, -4) == pytest.approx(0.3 * 13 * 18)
    assert at(site({"pore_pressure": False}, water=water).pore_pressure, 30, -4) == 0


def test_a_phreatic_line_is_corrected_for_its_inclination():
    ground = site(water={"table": [[0, 0], [60, -6]], "phreatic": True})
    assert at(ground.pore_pressure, 10, -4) == pytest.approx(3 * 9.81 * np.cos(np.arctan(0.1)) ** 2)


def test_us_units_bring_their_own_water():
    ground = site({"unit_weight": 120}, units="US", water={"table": [[0, 0], [60, 0]]})
    assert at(ground.pore_pressure, 30, -2) == pytest.approx(124.8)


def test_a_grid_of_still_water_equals_the_table():
    grid = site(water={"grid": [[x, y, 9.81 * (4 - y)] for x in (0, 25, 60) for y in (-5, 2, 9)]})
    table = site(water={"table": [[0, 4], [60, 4]]})
    assert at(grid.pore_pressure, 17, -3) == pytest.approx(at(table.pore_pressure, 17, -3))
    assert resultant(grid.ponds) == pytest.approx(resultant(table.ponds), abs=1e-6)
    assert grid.water.wet_area().intersection(grid.section.outline).area == pytest.approx(300 + 4 * 32, rel=1e-3)


def test_a_grid_needs_an_area():
    with pytest.raises(InputError, match="not in one line"):
        site(water={"grid": [[0, 0, 1], [1, 1, 2], [2, 2, 3]]})


@pytest.mark.parametrize("way", [1, -1])
def test_a_load_follows_the_ground_round_a_corner(way):
    load = {"along": [[30, 9], [32, 9], [36, 7.002]][::way], "pressure": 10}
    assert resultant(site(loads=[load]).surcharges) == pytest.approx([-20, -60], rel=1e-3)


def test_a_varying_load_starts_at_the_start_of_its_line():
    loads = site(loads=[{"along": [[32, 9], [28, 9]], "pressure": [0, 40]}]).surcharges
    assert loads.pressure_at(np.array([27.0, 29.0, 31.0])) == pytest.approx([0, 30, 10])


def _cut(face, table, side):
    outline = [[0, -5], [30, -5], [30, 5], [face, 5], [10, 0], [0, 0]]
    return Site(
        Model(
            materials={"clay": {"unit_weight": 18, "cohesion": 20, "friction_angle": 25}},
            regions=[{"material": "clay", "polygon": [[side * x, y] for x, y in outline]}],
            water={"table": [[side * x, y] for x, y in [[0, 1], *table, [30, 4]]]},
        )
    )


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("face", "low", "high"), [(10, 10, 10), (10, 9.999, 9.999), (10, 9.999, 10), (10.002, 10, 10)])
def test_a_step_that_misses_a_face_by_rounding_does_not_prop_it(face, low, high, side):
    site = _cut(face, [[low, 1], [high, 4]], side)
    upright = np.ptp(site.ponds.segments[:, :, 1], axis=1) > 0
    assert site.ponds.pressures[upright].max() == pytest.approx(9.81)
    assert not site.warnings


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("face", "low", "high"), [(10, 9.99, 10), (10, 9.9, 9.9), (10.05, 10, 10)])
def test_a_sliver_of_water_against_a_face_draws_a_warning(face, low, high, side):
    assert "sliver of water" in _cut(face, [[low, 1], [high, 4]], side).warnings[0]


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("step", [19.98, 20, 20.02])
def test_a_step_in_the_base_is_no_open_face(step, side):
    benched = np.array([[0, 0], [20, 0], [step, 4], [40, 4], [40, 10], [18, 10]]) * [side, 1]
    ground = site(polygon=benched, water={"table": np.array([[0, 0], [15, 6], [40, 6]]) * [side, 1]})
    assert ground.section.ground[::side].tolist() == benched[[0, 5, 4]].tolist()
    assert not len(ground.ponds.segments)
    assert not ground.model.warnings
