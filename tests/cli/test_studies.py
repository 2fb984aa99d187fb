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
