"""Every study finds the seam that circles miss.

A strong block rests on a thin seam of friction angle φ, which dips at β and crops out at both ends. On it
F = tan φ / tan β, and the yield coefficient is tan(φ - β). With a strong seam, a circle in a bank nearby governs.
"""

import json
import math
from statistics import NormalDist

import numpy as np
import pytest

import slipline
from slipline.analyses import factor
from slipline.analyses.causes import once_each
from slipline.analyses.factor import Factor
from slipline.analyses.shapes import spread
from slipline.model import Finding

SEAM = "materials.seam.friction_angle"
DIP = math.degrees(math.atan(0.25))
BANK = [(-45, -8), (-30, -8), (-18, 0), (0, 0)]


def block(angle, sign=1, **more):
    strengths = {"block": (80, 35), "seam": (0, angle), "bed": (8, 30)}
    lines = {
        "block": [(0, 0), (30, 11), (60, 15)],
        "seam": [*BANK, (60, 15), (80, 15)],
        "bed": [*BANK, (1, 0.2), (59, 14.7), (60, 15), (80, 15)],
    }
    return slipline.Model(
        materials={
            name: {"unit_weight": 20, "cohesion": c, "friction_angle": phi} for name, (c, phi) in strengths.items()
        },
        layers=[{"material": name, "top": sorted((sign * x, y) for x, y in top)} for name, top in lines.items()],
        base=-14,
        **more,
    )


def sliding(angle, kh=0.0):
    return math.tan(math.radians(angle)) / math.tan(math.radians(DIP) + math.atan(kh))


def warned(result):
    return [finding.code for finding in result.warnings if finding.severity == "warning"]


def scatter(std, **more):
    return [{"parameter": SEAM, "std": std, **more}]


@pytest.mark.slow
def test_a_seam_that_governs_at_one_end_of_a_sweep():
    found = slipline.sweep(block(40), {SEAM: [16, 40]}, method="bishop", workers=1)
    weak, strong = found.rows
    assert (weak.factor_of_safety, weak.search) == (pytest.approx(sliding(16), rel=0.005), "noncircular")
    circle = slipline.limit_equilibrium(block(40), methods="bishop").factor_of_safety
    assert strong.factor_of_safety == pytest.approx(circle, rel=0.03)
    assert (found.method, found.search, warned(found)) == ("spencer", "noncircular", [])


@pytest.mark.slow
def test_a_seam_that_governs_only_in_the_weak_tail():
    model, exact = block(30, -1, uncertain=scatter(8)), NormalDist(30, 8).cdf(DIP)
    found = slipline.reliability(model, samples=200, workers=1)
    assert found.probability_of_failure == pytest.approx(exact, abs=0.005)
    weak = found.values[SEAM] < 18
    assert found.factors[weak] == pytest.approx([sliding(angle) for angle in found.values[SEAM][weak]], rel=0.005)
    assert (found.search, found.noncircular_samples >= weak.sum()) == ("noncircular", True)
    assert slipline.reliability(model, approach="form").probability_of_failure == pytest.approx(exact, rel=0.03)
    with pytest.raises(slipline.NoAnswerError, match="the Taylor series misses a non-circular surface"):
        slipline.reliability(model, approach="taylor")


@pytest.mark.slow
def test_polylines_in_a_checkpoint_follow_the_circles_and_resume_anywhere(tmp_path):
    def sampled(**where):
        return slipline.reliability(block(16, uncertain=scatter(2)), samples=60, **where).factors

    whole = sampled(workers=1, checkpoint=(file := tmp_path / "study"))
    lines = file.read_text().splitlines(keepends=True)
    assert [json.loads(line)[0] for line in lines[1:]] == [0, 50, 60, 110]
    file.write_text("".join(lines[:2]))  # all that a release which tried only circles would have left
    assert np.array_equal(sampled(workers=2, checkpoint=file), whole)
    assert (whole < 1).mean() == pytest.approx(NormalDist(16, 2).cdf(DIP), abs=0.02)


@pytest.mark.slow
def test_a_seam_that_governs_only_at_the_value_that_is_sought():
    found = slipline.back_analyse(block(40), SEAM, between=(10, 40))
    assert (found.value, found.search) == (pytest.approx(DIP, abs=0.1), "noncircular")


@pytest.mark.slow
def test_a_seam_that_governs_under_the_yield_acceleration():
    found = slipline.yield_coefficient(block(22))
    assert (found.yield_coefficient, found.search) == (
        pytest.approx(math.tan(math.radians(22 - DIP)), rel=0.03),
        "noncircular",
    )
    curve = slipline.pseudostatic_curve(block(22), kh=[0.3])
    assert (curve.factor_of_safety[0], curve.search) == (pytest.approx(sliding(22, 0.3), rel=0.03), ("noncircular",))


@pytest.mark.slow
def test_a_seam_that_governs_in_one_scenario():
    model = block(40, required_factor=1.3, scenarios=[{"name": "wet", "set": {SEAM: 16}}])
    found = slipline.compare(model, method="bishop")
    assert found.scenarios[0].factor_of_safety == pytest.approx(sliding(16), rel=0.005)
    assert [row.required.verdict for row in (found.before, *found.scenarios)] == ["pass", "fail"]


KEPT = {
    "sweep": lambda model: slipline.sweep(model, {"seismic.kh": [0]}, workers=1),
    "reliability": lambda model: slipline.reliability(model, samples=2, workers=1),
    "compare": slipline.compare,
    "pseudostatic": lambda model: slipline.pseudostatic_curve(model, kh=[0]),
}


@pytest.mark.slow
@pytest.mark.parametrize("study", KEPT)
def test_a_study_kept_to_circles_says_once_what_that_misses(study):
    more = {"uncertain": scatter(1), "scenarios": [{"name": "lighter", "set": {"materials.block.unit_weight": 19}}]}
    found = KEPT[study](block(16, search={"shape": "circular"}, **more))
    (finding,) = (finding for finding in found.warnings if finding.code == "circles-only")
    assert (finding.severity, f"F = {sliding(16):.3f}"[:-1] in finding) == ("warning", True)
    assert found.search in ("circular", ("circular",))


@pytest.mark.slow
def test_a_value_that_is_kept_to_circles_says_what_that_misses():
    assert "circles-only" in warned(slipline.yield_coefficient(block(18), search="circular"))
    with pytest.raises(slipline.NoAnswerError, match="only circles were asked for"):
        slipline.back_analyse(block(16), SEAM, between=(12, 20), search="circular")


def test_a_uniform_slope_keeps_its_circles_and_pays_for_no_polyline(cases, monkeypatch):
    shapes, solve = set(), factor.solve_factor
    monkeypatch.setattr(
        factor, "solve_factor", lambda site, by, **more: shapes.add(by.search) or solve(site, by, **more)
    )
    key = "materials.soil.cohesion"
    model = cases.load("acads_1a", {"uncertain": [{"parameter": key, "cov": 0.2}]})
    (row,) = slipline.sweep(model, {key: [3]}, method="bishop", workers=1).rows
    assert (row.factor_of_safety, row.search) == (pytest.approx(0.985, abs=0.003), "circular")
    assert slipline.reliability(model, samples=10, workers=1).search == "circular"
    assert shapes == {None}


def test_the_cases_that_are_checked_hold_the_corners_and_the_middle_of_a_grid():
    grid = np.array([(x, 1000.0 * y) for x in range(5) for y in range(5)])
    assert set(spread(grid, 5)) == {0, 4, 12, 20, 24}


def test_one_cause_is_said_once_as_gravely_as_any_case_has_it():
    def case(value, text, severity):
        return Factor(
            1.0, uplift=value, warnings=(Finding("uplift", text, severity), Finding("default-taken", "held", "note"))
        )

    rows = [
        ("1", case(1.0, "nearly", "note")),
        ("2", case(1.5, "in sand", "warning")),
        ("3", case(1.2, "in clay", "warning")),
    ]
    said = once_each(rows, [Finding("uplift", "far off", "note")], "case ")
    assert [(note.text, note.severity) for note in said] == [
        ("held", "note"),
        ("case 3 (likewise 2): in clay", "warning"),
    ]


def test_uplift_is_told_once_for_the_worst_case_and_sample():
    """A slab of light fill floats in a rising pool. Its weight over the water's pressure is 2 x 4 / (9.81 x level)."""
    soils = {"foam": {"unit_weight": 4, "cohesion": 50, "friction_angle": 0}}
    soils["clay"] = soils["foam"] | {"unit_weight": 18}
    tops = {"foam": [(0, 0), (0, 2), (10, 2), (10, 0)], "clay": [(-20, 0), (30, 0)]}
    model = slipline.Model(
        materials=soils,
        layers=[{"material": name, "top": top} for name, top in tops.items()],
        base=-8,
        water={"table": [(-20, 1), (30, 1)]},
        surfaces=[{"circle": {"center": (0, 5), "radius": 8}}],
        uncertain=[{"parameter": "water.level", "std": 0.2}],
    )
    swept = slipline.sweep(model, {"water.level": [1.0, 1.6, 1.2]}, workers=1)
    sampled = slipline.reliability(model.replace({"seismic.kh": 0.2}), samples=6, workers=1)
    for found, level in ((swept, 1.6), (sampled, sampled.values["water.level"].max())):
        (finding,) = (finding for finding in found.warnings if finding.code == "uplift")
        assert f"is {8 / (9.81 * level):.2f} " in finding
