"""A pond on a clay liner, over sand whose water comes from inland and does not fall with the pond."""

import numpy as np
import pytest

import slipline
from slipline.analyses.lasting_flow import lasting_flow
from slipline.analyses.stability import site_of
from slipline.model import silent

SOILS = {
    "clay": {"unit_weight": 19, "cohesion": 15, "friction_angle": 26, "permeability": 1e-8},
    "sand": {"unit_weight": 20, "cohesion": 0, "friction_angle": 34, "permeability": 1e-4},
}
LAYERS = [
    {"material": "clay", "top": [[0, 0], [20, 0], [38, 6], [60, 6]]},
    {"material": "sand", "top": [[0, -2], [60, -2]]},
]
INLAND = {"along": [[60, -8], [60, -2]], "head": 4.0}


def pond(level, others=(INLAND,), **keys):
    lines = [{"along": [[0, 0], [20, 0], [20 + 3 * level, level]], "head": level}, *others]
    return slipline.Model(materials=SOILS, layers=LAYERS, base=-8, seepage={"boundaries": lines}, **keys)


@pytest.mark.slow
def test_soil_that_drains_freely_has_the_factor_of_the_steady_lower_pond():
    after = slipline.rapid_drawdown(pond(4.0, drawdown={"level": 3.0}), search="circular")
    steady = slipline.limit_equilibrium(pond(3.0), methods=["spencer"], search="circular")
    assert after.factor_of_safety == pytest.approx(steady.factor_of_safety, rel=0.01)


@pytest.mark.slow
def test_an_emptied_pond_fails_by_the_uplift_of_its_floor():
    case = {"name": "Emptied", "required_factor": 1.2, "set": {"drawdown.level": 0.0}}
    (emptied,) = slipline.run(pond(4.0, load_cases=[case])).load_cases
    assert emptied.run.drawdown.uplift.factor == pytest.approx(2 * 19 / (6 * 9.81), rel=0.02)
    assert (emptied.verdict, "water lifts the ground" in emptied.reason) == ("fail", True)


def test_only_a_line_that_joins_the_pond_falls_with_it():
    def after(*others):
        return lasting_flow(site_of(pond(4.0, others, drawdown={"level": 1.0}), silent)[0], silent)

    assert after({"along": [[0, -8], [0, 0]], "head": 4.0}) is None
    floor = after(INLAND).pressure(np.array([5.0, 5.0]), np.array([0.0, -2.0]))
    assert floor / 9.81 == pytest.approx([1, 6], rel=0.02)


@pytest.mark.parametrize(("excess", "is_warned"), [(0, False), (40, True)])
def test_confined_pressure_in_a_grid_is_not_dropped_in_silence(excess, is_warned):
    grid = [[x, y, 9.81 * (4 - y) + excess * (y < -1)] for x in (0, 60) for y in (-8, -2, 0, 6)]
    model = slipline.Model(materials=SOILS, layers=LAYERS, base=-8, water={"grid": grid}, drawdown={"level": 3.0})
    found = slipline.rapid_drawdown(model, method="bishop", search="circular")
    assert any("confined pressure" in each for each in found.warnings) == is_warned


def canal(**keys):
    """A reservoir at 7, and behind the crest a canal that is a little lower."""
    top = [[0, 0], [15, 0], [31, 8], [34, 8], [37, 3], [42, 3], [45, 8], [60, 8]]
    return slipline.Model(
        materials=SOILS, layers=[{"material": "sand", "top": top}], base=-3, drawdown={"level": 0.5}, **keys
    )


@pytest.mark.parametrize("reservoir", [{"head": 7}, {"heads": [7, 7]}])
def test_the_reservoir_falls_and_a_canal_behind_it_stays_full(reservoir):
    lines = [
        {"along": [[0, 0], [15, 0], [29, 7]], **reservoir},
        {"along": [[34, 8], [37, 3], [42, 3], [45, 8]], "head": 6.95},
    ]
    after = lasting_flow(site_of(canal(seepage={"boundaries": lines}), silent)[0], silent)
    assert after.pressure(np.array([5.0, 40]), np.array([0.0, 3])) / 9.81 == pytest.approx([0.5, 3.95], abs=0.01)


def test_a_level_that_would_empty_both_of_them_is_in_doubt():
    found = slipline.rapid_drawdown(canal(water={"table": [[0, 7], [60, 7]]}), method="bishop", search="circular")
    assert [each.code for each in found.warnings if "separate waters" in each] == ["drawdown-doubt"]


def test_a_pond_can_be_emptied_while_rain_feeds_the_ground():
    rain = {"along": [[38, 6], [60, 6]], "rain": 2e-9}
    after = lasting_flow(site_of(pond(4.0, [rain], drawdown={"level": -1.0}), silent)[0], silent)
    assert after.ponds()[1].max(initial=0) < 0.02 * 9.81
