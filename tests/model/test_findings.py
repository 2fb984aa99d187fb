"""A finding is a string that keeps its code wherever it goes."""

import copy
import json
import pickle
import re
from pathlib import Path
from typing import get_args

import pytest

import slipline
from slipline.model.findings import Code, grouped, headed
from slipline.report.saved import restored

ROOT = Path(__file__).parents[2]
SLIP = slipline.Finding("unit-doubt", "materials.No. 2 fill.cohesion: is it in Pa?")


@pytest.fixture
def doubtful(cases):
    return cases.load("acads_1a", {"materials.spare": {}})


def test_it_is_a_string_with_a_code_and_a_place():
    assert json.dumps(SLIP) == '"materials.No. 2 fill.cohesion: is it in Pa?"'
    assert (SLIP.code, SLIP.severity, SLIP.place) == ("unit-doubt", "warning", "materials.No. 2 fill.cohesion")
    assert slipline.Finding("not-admissible", "not admissible: tension").place == ""
    for same in (copy.deepcopy(SLIP), pickle.loads(pickle.dumps(SLIP))):
        assert same.to_dict() == SLIP.to_dict()


def test_a_larger_analysis_keeps_the_code_and_the_place():
    (under,), (shared,) = headed("bounds", [SLIP]), grouped([("bishop", [SLIP]), ("spencer", [SLIP])])
    assert (under, shared) == (f"bounds: {SLIP}", f"bishop, spencer: {SLIP}")
    assert {(each.code, each.place) for each in (under, shared)} == {(SLIP.code, SLIP.place)}


def test_the_manual_explains_each_code():
    manual = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8").partition("## Codes")[2]
    assert sorted(re.findall(r"^\| `([a-z-]+)` \|", manual, re.MULTILINE)) == sorted(get_args(Code))


def test_json_has_a_finding_for_each_warning_at_every_depth(doubtful):
    values = slipline.limit_equilibrium(doubtful.replace({"materials.soil.cohesion": 0}), methods="bishop").to_dict()
    for part in (values, *values["results"], *values["results"][0]["minima"]):
        assert [finding["text"] for finding in part["findings"]] == part["warnings"]
    assert {"no-part", "surface-slide"} <= {finding["code"] for finding in values["findings"]}


def test_codes_pass_through_workers_a_checkpoint_and_a_saved_result(doubtful, tmp_path):
    def study():
        vary = {"materials.soil.cohesion": [0, 3]}
        return slipline.sweep(doubtful, vary, method="bishop", workers=2, checkpoint=tmp_path / "kept")

    fresh, resumed = study(), study()
    assert [each.code for each in fresh.rows[0].warnings] == ["no-part", "surface-slide"]
    assert resumed.to_dict() == fresh.to_dict()
    fresh.save(tmp_path / "out")
    assert restored(slipline.load_result(tmp_path / "out")).result.to_dict() == fresh.to_dict()


def test_a_record_takes_plain_warnings_from_a_user():
    (warning,) = slipline.Record([0, 1], [0, 0.1], warnings=("mine",)).warnings
    assert (warning, warning.code) == ("mine", "uncoded")
