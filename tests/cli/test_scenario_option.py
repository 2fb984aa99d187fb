"""`--scenario`, the keys of `--set`, and the order in which findings are told."""

import pytest

from slipline.cli.terminal import print_findings
from slipline.model import Finding, NoAnswerError

SLOPE = """
title = "Cut"
base = -5.0
surfaces = [{ circle = { center = [13, 11], radius = 12 } }]
layers = [{ material = "clay", top = [[0, 0], [10, 0], [20, 5], [35, 5]] }]
materials.clay = { unit_weight = 19.0, cohesion = 8.0, friction_angle = 26.0 }
materials.spare = { unit_weight = 19.0, cohesion = 0.0, friction_angle = 0.3 }
scenarios = [{ name = "wet", set = { "water.level" = 0.0, "materials.*.cohesion" = 4.0 } }]
"""


@pytest.fixture
def slope(tmp_path):
    (file := tmp_path / "cut.toml").write_text(SLOPE, encoding="utf-8")
    return file


def factor(outcome):
    return outcome.json["results"][0]["factor_of_safety"]


def test_a_scenario_gives_what_its_changes_give_by_set(command, slope):
    chosen = command("lem", slope, "--scenario", "wet", "--json")
    by_set = command("lem", slope, "--set", "water.level=0", "--set", "materials.*.cohesion=4", "--json")
    assert factor(chosen) == factor(by_set) < factor(command("lem", slope, "--json"))
    assert chosen.json["scenario"] == "wet"
    assert command("lem", slope, "--scenario", "wet").out.startswith("Cut, scenario: wet\n")


def test_set_has_the_last_word(command, slope):
    again = command("lem", slope, "--scenario", "wet", "--set", "materials.clay.cohesion=8", "--json")
    assert factor(again) == factor(command("lem", slope, "--set", "water.level=0", "--json"))


def test_a_wrong_name_is_refused_with_the_nearest(command, slope):
    done = command("srf", slope, "--scenario", "Wet weather")
    assert (done.status, "the nearest is 'wet'" in done.err) == (2, True)


def test_uplift_is_named_when_there_is_no_answer(command, slope, monkeypatch):
    def stall(*_, **__):
        raise NoAnswerError("it stalled")

    monkeypatch.setattr("slipline.fem.reduction.reduce_strength", stall)
    done = command("srf", slope, "--set", "materials.clay.ru=1", "--json")
    assert done.status == 3
    assert "uplift" in [finding["code"] for finding in done.json["findings"]]


def test_notes_come_after_warnings(capsys):
    print_findings([Finding("no-part", "usual", "note"), Finding("uplift", "grave")])
    assert capsys.readouterr().err == "warning: grave\nnote: usual\n"
