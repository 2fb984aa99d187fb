"""The wet area and the ponds of a grid follow its readings, however fine their detail."""

import numpy as np
import pytest

from slipline.model.model import Model
from slipline.model.site.site import Site


def level_ground(grid):
    soil = {"unit_weight": 18, "cohesion": 5, "friction_angle": 30}
    region = {"material": "soil", "polygon": [[0, -10], [100, -10], [100, 0], [0, 0]]}
    return Site(Model(materials={"soil": soil}, regions=[region], water={"grid": grid}))


def test_a_thin_wet_band_is_found_within_and_beyond_the_readings():
    rows = [(-9, -5), (-4.04, -5), (-4.02, 5), (-4, -5), (-1, -5)]
    site = level_ground([[x, y, u] for x in (20, 70) for y, u in rows])
    assert (site.water.wet_area() & site.section.outline).area == pytest.approx(100 * 0.02)


def test_a_narrow_pond_has_its_whole_weight():
    site = level_ground([[x, y, 30 * (x == 41)] for x in (0, 40.5, 41, 41.7, 100) for y in (-10, 0)])
    widths = np.abs(np.diff(site.ponds.segments[..., 0])).ravel()
    assert widths @ site.ponds.pressures.mean(axis=1) == pytest.approx(30 * 1.2 / 2)
