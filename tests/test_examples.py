"""Each study in examples/ shows what it says. The levee and in_python.py are run by other tests."""

import runpy
from pathlib import Path

import pytest

import slipline

EXAMPLES = Path(__file__).parents[1] / "examples"

pytestmark = pytest.mark.slow


def run(name):
    result = slipline.run(slipline.load(EXAMPLES / name))
    assert (result.omissions, result.warnings) == ((), ())
    assert result.within_bounds
    return result


def test_circles_miss_the_weak_seam_and_the_cross_check_says_so():
    check = run("weak_seam.toml").to_dict()["cross_check"]
    assert check["differences"]["spencer"] > 0.1
    assert abs(check["differences"]["noncircular"]) < 0.04
    assert "seam" in [cause["kind"] for cause in check["causes"]]


def test_the_dam_fails_downstream_and_passes_about_dupuits_flow():
    result = run("dam.toml")
    assert result.cross_check.agree
    assert result.srf.mechanism.facing == "right"
    downstream, upstream, drawdown, earthquake = result.load_cases
    assert earthquake.factor_of_safety < downstream.factor_of_safety == result.factor_of_safety
    assert drawdown.factor_of_safety < upstream.factor_of_safety
    assert {case.verdict for case in result.load_cases} == {"pass"}
    assert [case.answer.facing for case in result.load_cases] == ["right", "left", "left", "right"]
    # k (h1^2 - h2^2) / 2L, with L from the upstream toe, and from the upstream waterline, to the tailwater.
    assert 1e-6 * 99 / (2 * 68.5) < result.seepage.discharge < 1e-6 * 99 / (2 * 38.5)


def test_the_wall_needs_its_nails():
    result = run("reinforced_wall.toml")
    assert result.bounds.lower > 1.3
    assert "below-bound" in [cause.kind for cause in result.cross_check.causes]
    bare = slipline.load(EXAMPLES / "reinforced_wall.toml", {"reinforcement": []})
    assert slipline.bounds(bare, gap=0.05).upper < 1


@pytest.mark.parametrize("name", ["earthquake.toml", "repairs.toml"])
def test_the_others_draw_no_warning_either(name):
    assert run(name).governed_by == "srf"


def test_slow_drawdown_is_worst_part_way_down():
    factors = runpy.run_path(str(EXAMPLES / "slow_drawdown.py"))["factors"]
    # As reported for Griffiths and Lane (1999): about 1.3, with the water 0.7 of the height below the crest.
    assert min(factors, key=factors.get) == 3
    assert factors[3] == pytest.approx(1.3, abs=0.02)


@pytest.mark.parametrize(
    ("name", "limit"),
    [
        ("nailed_cutting", "pull-out"),
        ("reinforced_earth", "pull-out"),
        ("piled_landslide", "bending"),
        ("landfill_liner", "slip"),
    ],
)
def test_each_structure_passes_with_close_bounds_and_slices_near_them(name, limit):
    result = slipline.run(slipline.load(EXAMPLES / f"{name}.toml"))
    assert (result.omissions, result.within_bounds, result.required.verdict) == ((), True, "pass")
    assert result.bounds.gap < 0.03
    tips = "overturning" in {cause.kind for cause in result.cross_check.causes}
    assert tips == (name == "reinforced_earth")
    assert abs(min(result.cross_check.differences.values())) < (0.15 if tips else 0.1)
    assert limit in {each.limit for each in result.srf.supports}
