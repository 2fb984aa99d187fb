"""Load cases, on a bank of sand whose faces have the closed form of an infinite slope."""

import json
import math

import pytest

import slipline
from slipline.report.kind import Shown
from slipline.studies.run.load_cases import check_load_cases, models_of_load_cases
from slipline.studies.run.triage import across_load_cases

TAN_PHI = math.tan(math.radians(36))


def bank(*load_cases, **keys):
    return slipline.Model(
        materials={"sand": {"unit_weight": 20, "cohesion": 0, "friction_angle": 36}},
        regions=[{"material": "sand", "polygon": [[0, 0], [25, 0], [17, 4], [12, 4]]}],
        srf={"flow": "associated"},
        load_cases=load_cases,
        **keys,
    )


@pytest.fixture(scope="module")
def result():
    return slipline.run(
        bank(
            {"name": "As built"},
            {"name": "Left", "required_factor": 2.0, "set": {"search.facing": "left"}},
            {"name": "Earthquake", "required_factor": 1.1, "set": {"seismic.kh": 0.2}},
            required_factor=1.3,
        )
    )


@pytest.mark.slow
def test_each_case_has_its_own_factor_and_verdict(result):
    shaken = TAN_PHI * (1 - 0.2 / 2) / (0.5 + 0.2)
    factors = [case.factor_of_safety for case in result.load_cases]
    assert factors == pytest.approx([2 * TAN_PHI, 3 * TAN_PHI, shaken], rel=0.015)
    listed = result.to_dict()["load_cases"]
    assert [(case["name"], case["required_factor"], case["verdict"]) for case in listed] == [
        ("As built", 1.3, "pass"),
        ("Left", 2.0, "pass"),
        ("Earthquake", 1.1, "fail"),
    ]


@pytest.mark.slow
def test_a_run_does_not_pass_while_a_load_case_fails(result):
    assert result.factor_of_safety > 1.3
    assert (result.required.verdict, "Earthquake" in result.required.reason) == ("fail", True)
    first, *rows = Shown(result, result.model).printed_rows()
    assert "NO PASS in 1 of 3 load cases" in first[-1]
    assert any("pseudostatic, with kh = 0.2" in row[-1] for row in rows)


@pytest.mark.slow
def test_the_cases_and_notes_are_saved_and_drawn_again(result, tmp_path):
    result.save(tmp_path / "first")
    slipline.load_result(tmp_path / "first").save(tmp_path / "again")
    assert (tmp_path / "again" / "load-cases.png").exists()
    assert "<caption>Load cases" in (tmp_path / "again" / "report.html").read_text(encoding="utf-8")
    saved = json.loads((tmp_path / "again" / "result.json").read_text(encoding="utf-8"))["values"]
    assert [note["code"] for note in saved["notes"]] == [note.code for note in result.notes] != []


@pytest.mark.slow
def test_a_case_with_a_drawdown_is_judged_by_it(cases):
    model = cases.load("drawdown_usace")
    lowered = {"drawdown.table": model.drawdown.table}
    own = {"drawdown": None, "load_cases": [{"name": "Drawdown", "required_factor": 1.6, "set": lowered}]}
    (case,) = slipline.run(model.replace(own)).load_cases
    assert (case.governed_by, case.verdict) == ("drawdown", "fail")
    assert case.factor_of_safety <= slipline.rapid_drawdown(model).factor_of_safety


@pytest.mark.parametrize(
    ("load_cases", "words"),
    [
        ([{"name": "A"}, {"name": "A"}], "load_cases.1.name"),
        ([{"name": "A", "set": {"seismic.pga": 0.6}}], r"load_cases.0 \(A\): seismic.pga: it would play no part"),
        ([{"name": "A", "set": {"materials.sand.after_earthquake.factor": 0.4}}], "after_earthquake: it would play no"),
        ([{"name": "A", "set": {"seismic.khh": 0.1}}], r"load_cases.0 \(A\): seismic: unknown key"),
    ],
)
@pytest.mark.parametrize("call", [slipline.run, check_load_cases])
def test_a_faulty_case_is_refused_before_any_solving(load_cases, words, call):
    with pytest.raises(slipline.InputError, match=words):
        call(bank(*load_cases))


def test_what_a_solver_would_refuse_in_a_case_is_found_by_the_check():
    with pytest.raises(slipline.InputError, match=r"load_cases.0 \(Dry\): water: rapid drawdown needs"):
        check_load_cases(bank({"name": "Dry", "set": {"drawdown.table": [[0, 1], [25, 1]]}}))


def test_a_cause_that_several_cases_share_is_told_once_and_any_other_for_each():
    def findings(number):
        return [slipline.Finding(code, f"{code}: {number}") for code in ("dilation", "uplift")]

    assert across_load_cases(findings(1), [("Same", findings(1)), ("Flood", findings(2))]) == [
        "dilation: 1 (likewise in 'Flood')",
        "uplift: 1",
        "load case 'Flood': uplift: 2",
    ]


def test_the_local_failures_of_one_case_do_not_stand_for_those_of_another():
    speck, toe = (slipline.Finding("local-failure", text) for text in ("a speck by the track", "a slide at the toe"))
    assert across_load_cases([speck], [("Flood", [toe])]) == [speck, "load case 'Flood': a slide at the toe"]


def test_a_scenario_keeps_the_load_cases_and_a_pass_without_them_says_so():
    denser = {"name": "Denser", "set": {"materials.sand.friction_angle": 40}}
    model = bank({"name": "Earthquake", "set": {"seismic.kh": 0.3}}, scenarios=[denser], required_factor=1.3)
    repaired = slipline.with_scenario(model, "Denser")
    (case,) = models_of_load_cases(repaired).values()
    assert (case.seismic.kh, case.materials["sand"].friction_angle) == (0.3, 40)
    required = slipline.strength_reduction(repaired, tolerance=0.05).required
    assert (required.verdict, "load cases are not judged" in required.reason) == ("pass", True)


def dam(case, **keys):
    return bank(
        {"name": "Drawdown", "required_factor": 1.2, **case},
        water={"table": [[0, 3], [9, 3], [20, 0], [25, 0]]},
        **keys,
    )


@pytest.mark.slow
def test_a_drawdown_that_is_kept_to_the_dry_face_does_not_pass():
    (case,) = slipline.run(dam({"set": {"drawdown.level": 1.0, "search.facing": "right"}})).load_cases
    assert (case.factor_of_safety > 1.2, case.verdict) == (True, "undecided")
    assert any("off the face that the water leaves" in each for each in case.run.warnings)


def test_the_required_factor_of_a_drawdown_is_never_asked_of_the_slope_before_it():
    alone = slipline.with_scenario(dam({"set": {"drawdown.level": 1.0}}, required_factor=1.4), "Drawdown")
    (case,) = models_of_load_cases(alone).values()
    assert (alone.required_factor, case.required_factor, case.drawdown.level) == (1.4, 1.2, 1.0)


def test_the_check_tries_the_surfaces_of_a_drawdown():
    circle = {"name": "In the air", "circle": {"center": [100, 100], "radius": 5}}
    with pytest.raises(slipline.InputError, match=r"load_cases.0 \(Drawdown\): surfaces.0"):
        check_load_cases(dam({"set": {"drawdown.level": 1.0}, "add": {"surfaces": [circle]}}))
