from dataclasses import replace

import pytest

import slipline
from slipline.analyses.judging.assumptions import dilation_is_assumed
from slipline.model.site.site import Site
from slipline.report.kind import Shown
from slipline.studies.run import mechanism_surface as traced
from slipline.studies.run.answer import governing
from slipline.studies.run.by_slices import BySlices
from slipline.studies.run.checking import require_data


@pytest.fixture(scope="module")
def result(cases):
    trial = {"name": "trial", "circle": {"center": [22, 25], "radius": 24}}
    return slipline.run(cases.load("srf_griffiths_lane_1", {"surfaces": [trial]}))


@pytest.fixture
def rerun(monkeypatch, cases, result):
    """`run` again without solving, as if strength reduction gave this factor, `davis` with no dilation, and so on."""

    def find_bounds(site, **_):
        if site.model.search.min_depth:
            raise slipline.InputError("search.min_depth: a proof cannot pass over shallow slides")
        return result.bounds

    def call(factor, davis=1.35, changes=None, cracked=None):
        def reduce_strength(site, **_):
            found = davis if site.model.srf.flow == "davis" else factor
            if site.model.materials["soil"].tensile_strength == 0:
                found = factor if cracked is None else cracked
            if not found:
                raise slipline.NoAnswerError("it stalled")
            return replace(result.srf, factor_of_safety=found)

        monkeypatch.setattr("slipline.studies.run.by_elements.reduce_strength", reduce_strength)
        monkeypatch.setattr("slipline.studies.run.by_elements.find_bounds", find_bounds)
        monkeypatch.setattr("slipline.studies.run.sliding.by_slices", lambda *_: BySlices(result.lem))
        return slipline.run(cases.load("srf_griffiths_lane_1", changes))

    return call


def test_the_bounds_enclose_the_factor_and_it_falls_a_little_without_dilation(result):
    shown = result.to_dict()
    assert shown["bounds"]["lower"] < 1.378 < shown["bounds"]["upper"] < 1.016 * shown["bounds"]["lower"]
    assert shown["within_bounds"]
    # With no dilation Davis divides by sqrt(F^2 + tan^2 phi) in place of F.
    assert shown["no_dilation"]["factor_of_safety"] == pytest.approx((1.378**2 - 0.364**2) ** 0.5, rel=0.01)
    assert shown["no_dilation"]["fall"] == pytest.approx(0.0355, abs=0.01)


@pytest.mark.parametrize(("edge", "sign", "words"), [("upper", 1, "above"), ("lower", -1, "below")])
def test_the_bounds_rule_when_the_estimate_does_not_reach_them(result, rerun, edge, sign, words):
    near, far = (rerun(getattr(result.bounds, edge) + sign * k * result.srf.error_estimate) for k in (0.9, 1.1))
    assert (near.within_bounds, far.within_bounds) == (True, False)
    assert [sum("THE BOUNDS RULE" in w and words in w for w in each.warnings) for each in (near, far)] == [0, 1]
    assert "THE BOUNDS RULE" in [cell for row in Shown(far, far.model).printed_rows() for cell in row]


def test_min_depth_costs_the_bounds_but_is_no_failure(rerun):
    done = rerun(1.378, changes={"search.min_depth": 1})
    assert (done.bounds, done.within_bounds, done.omissions) == (None, None, ())
    assert [note.code for note in done.notes].count("no-lower-bound") == 1


@pytest.mark.parametrize(
    ("factor", "lower", "required", "warned"),
    [
        (1.378, 1.27, None, False),
        (1.378, 1.2, None, True),
        (1.378, 1.27, 1.3, True),
        (1.378, 1.27, 1.5, False),
        (1.01, 0.99, None, True),
        (1.378, 0, None, True),
    ],
)
@pytest.mark.parametrize(("code", "argument"), [("dilation", "davis"), ("tension", "cracked")])
def test_a_fall_is_a_warning_only_when_it_matters(rerun, code, argument, factor, lower, required, warned):
    done = rerun(factor, changes={"required_factor": required} if required else {}, **{argument: lower})
    assert [sum(each.code == code for each in told) for told in (done.warnings, done.notes)] == [warned, not warned]
    assert all(each.severity == "warning" for each in done.warnings)


@pytest.mark.parametrize(("cracked", "verdict"), [(1.37, "pass"), (1.1, "undecided"), (0, "undecided")])
def test_a_pass_does_not_rest_on_tension(rerun, cracked, verdict):
    assert rerun(1.378, cracked=cracked, changes={"required_factor": 1.3}).required.verdict == verdict


def test_the_run_opens_with_the_one_factor_and_no_two_rows_look_alike(result):
    rows = Shown(result, result.model).printed_rows()
    assert rows[0][:2] == (
        "Factor of safety",
        f"F = {result.factor_of_safety:.3f} ± {result.error_estimate + 5e-4:.3f}",
    )
    assert (result.governed_by, result.to_dict()["factor_of_safety"]) == ("srf", pytest.approx(1.378, rel=0.005))
    labels = [row[0] for row in rows]
    assert len(set(labels)) == len(labels)
    assert [finding.code for finding in result.warnings] == ["reaches-base"]


def test_bounds_that_hold_a_local_failure_do_not_overrule_lower_slices(result):
    toe = slipline.LocalFailure((0.0, 0.0), "toe", depth=0.1, factor_of_safety=0.5, radius=1.0, lent_cohesion=5.0)
    lem = replace(result.lem, results=(replace(result.lem.results[2], factor_of_safety=1.25),))
    assert governing(result.model, result.srf, replace(result.bounds, local_failures=(toe,)), lem).governed_by == "lem"


def test_the_bounds_give_the_answer_when_they_rule(result, rerun):
    done, bounds = rerun(1.6), result.bounds
    assert done.governed_by == "bounds"
    assert done.factor_of_safety - done.error_estimate == pytest.approx(bounds.lower)
    assert done.factor_of_safety + done.error_estimate == pytest.approx(bounds.upper)


@pytest.mark.parametrize(
    ("slices", "has_bounds", "changes", "governs"),
    [
        (1.36, False, {}, "srf"),
        (1.3, False, {}, "lem"),
        (1.3, True, {}, "srf"),
        (1.3, True, {"tension_crack.depth": 2}, "lem"),
        (1.4, True, {"tension_crack.depth": 2}, "srf"),
    ],
)
def test_slices_govern_where_they_are_lower_and_may_be_right(cases, result, slices, has_bounds, changes, governs):
    lem = replace(result.lem, results=(replace(result.lem.results[2], factor_of_safety=slices),))
    answer = governing(cases.load("srf_griffiths_lane_1", changes), result.srf, has_bounds and result.bounds, lem)
    assert answer.governed_by == governs
    assert answer.factor_of_safety == (slices if governs == "lem" else result.factor_of_safety)


@pytest.mark.parametrize(
    "changes", [{"srf.flow": "associated"}, {"materials.soil.dilation_angle": 5}, {"materials.soil.friction_angle": 0}]
)
def test_dilation_is_not_questioned_where_it_is_stated_or_plays_no_part(cases, changes):
    assert not dilation_is_assumed(Site(cases.load("srf_griffiths_lane_1", changes)))


def test_given_surfaces_are_shown_but_the_critical_circle_is_compared(result):
    assert [row.surface.name for row in result.lem.results] == ["trial", "trial", None, None, None, traced.NAME]
    assert result.lem.results[0].factor_of_safety > 1.1 * result.srf.factor_of_safety
    assert result.cross_check.agree
    assert result.cross_check.differences == pytest.approx(
        {"bishop": 0, "spencer": 0, "noncircular": 0, "mechanism": 0}, abs=0.015
    )
    assert result.cross_check.causes == ()
    assert (result.seepage, result.omissions) == (None, ())


def test_a_model_of_seepage_alone_is_whole_without_stability(cases):
    result = slipline.run(cases.load("seep_rectangular_dam", {"materials.soil": {"permeability": 1e-5}})).to_dict()
    assert result["seepage"]["discharge"] > 0
    assert [result[key] for key in ("srf", "bounds", "lem", "seismic", "cross_check", "omissions")] == [None] * 5 + [[]]


def test_a_forgotten_strength_is_refused_and_seepage_still_shown(cases):
    result = slipline.run(cases.load("srf_dam_seepage", {"materials.fill.cohesion": None}))
    assert result.seepage.discharge > 0
    assert [(gap.part, gap.refused) for gap in result.omissions] == [("srf", True), ("bounds", True), ("lem", True)]
    assert "materials.fill" in result.omissions[0].reason


def test_a_rocks_strength_alone_asks_for_stability(cases):
    rock = {"permeability": 1e-5, "hoek_brown": {"intact_strength": 3e4, "gsi": 40, "mi": 10}}
    with pytest.raises(slipline.InputError, match="unit_weight"):
        require_data(cases.load("seep_rectangular_dam", {"materials.soil": rock}))


def test_a_dam_is_never_analysed_dry_because_its_seepage_failed(cases):
    result = slipline.run(cases.load("srf_dam_seepage", {"materials.fill.permeability": None}))
    assert (result.seepage, result.srf, result.lem) == (None, None, None)
    assert [gap.part for gap in result.omissions] == ["seepage", "srf", "bounds", "lem"]
