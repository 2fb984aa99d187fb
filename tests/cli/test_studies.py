import csv
from pathlib import Path

import pytest

import slipline

MODEL = Path(__file__).parents[1] / "studies" / "parallel" / "stored" / "slope.toml"
STRONGER = '{name = "Lime", set.materials.soil.cohesion = 60}'


def test_compare_prints_one_table(command, tmp_path):
    done = command(
        "compare", MODEL, "--set", f"scenarios=[{STRONGER}]", "--method", "Bishop", "--json", "--out", tmp_path
    )
    assert done.json["scenarios"][0]["change"] == pytest.approx(done.json["before"]["factor_of_safety"] / 2, rel=1e-3)
    assert "Lime" in slipline.load_result(tmp_path)._repr_html_()


def test_check_finds_a_fault_in_a_scenario(command):
    done = command("check", MODEL, "--set", f"scenarios=[{STRONGER.replace('cohesion', 'cohesoin')}]")
    assert (done.status, "Lime" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("options", "figure"),
    [(["--samples", 50], "factors"), (["--approach", "taylor"], "factors"), (["--approach", "form"], "importance")],
)
def test_each_approach_to_reliability_writes_its_figure(command, tmp_path, options, figure):
    done = command("reliability", MODEL, *options, "--json", "--out", tmp_path)
    assert 0.03 < done.json["probability_of_failure"] < 0.12
    assert done.json["importance"] == {"materials.soil.cohesion": pytest.approx(1)}
    assert (tmp_path / f"{figure}.png").is_file()


@pytest.mark.parametrize(
    ("arguments", "text"),
    [
        (["compare"], "[[scenarios]]"),
        (["reliability", "--set", "uncertain=[]"], "[[uncertain]]"),
        (["reliability", "--set", "uncertain.0.parameter=materials.soil.cohesoin"], "cohesoin"),
        (["check", "--set", "uncertain.0.parameter=materials.soil.cohesoin"], "cohesoin"),
        (["reliability", "--samples", 10**9], "10,000,000"),
        (["reliability", "--approach", "form", "--samples", 10], "monte-carlo alone"),
        (["reliability", "--approach", "taylor", "--set", "uncertain.0.correlation_length=[9, 3]"], "random field"),
        (["reliability", "--checkpoint", MODEL], "not a checkpoint"),
    ],
)
def test_wrong_input_is_named(command, arguments, text):
    done = command(arguments[0], MODEL, *arguments[1:])
    assert (done.status, text in done.err) == (2, True)


@pytest.mark.parametrize(
    "name", ["sweep", "back-analyse", "reliability", "compare", "yield", "pseudostatic", "drawdown", "lem"]
)
def test_every_command_that_finds_a_factor_takes_the_same_options(command, name):
    assert {"--method", "--search", "--slices"} <= set(command(name, "--help").out.split())


@pytest.mark.slow
def test_compare_shows_every_scenario_with_its_verdict_though_some_fail(command, cases, tmp_path):
    def compared(*scenarios, more=()):
        keys = "--set", "required_factor=1.2", "--set", f"scenarios=[{', '.join(scenarios)}]"
        return command("compare", cases.path("acads_1a"), *keys, "--method", "bishop", *more)

    mistyped = '{name = "Slip", set.materials.soil.cohesoin = 9}'
    own = '{name = "Temporary", set.materials.soil.cohesion = 5, set.required_factor = 1.05}'
    done = compared(mistyped, own, more=("--json", "--out", tmp_path))
    slip, temporary = done.json["scenarios"]
    assert (done.status, slip["refused"], "cohesoin" in slip["reason"], "cohesoin" in done.err) == (2, True, True, True)
    assert [done.json["before"]["required"]["verdict"], temporary["required"]["verdict"]] == ["fail", "pass"]
    table = csv.DictReader((tmp_path / "scenarios.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(row["required.factor"], row["required.verdict"]) for row in table] == [("", ""), ("1.05", "pass")]
    page = slipline.load_result(tmp_path)._repr_html_()
    assert all(word in page for word in ("PASS", "FAIL", "cohesoin"))

    weightless = '{name = "Air", set.materials.soil.unit_weight = 0}'
    done = compared(mistyped, weightless, more=("--scenario", "Air"))
    assert (done.status, "no answer" in done.out, "FAIL" in done.out, "Slip" in done.out) == (3, True, True, False)
