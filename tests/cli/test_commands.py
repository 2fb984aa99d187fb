import re
from pathlib import Path

import pytest

import slipline

LEVEE = Path(__file__).parents[2] / "examples" / "levee.toml"


def test_the_example_prints_the_whole_answer(command):
    done = command("run", LEVEE)
    assert done.status == 0
    assert all(line.startswith("note: ") for line in done.err.splitlines())
    assert re.match(r"Factor of safety +F = 1\.3\d\d ± 0\.00\d +slides right", done.out.splitlines()[2])
    assert re.search(r"^Bounds +1\.3\d\d ≤ F ≤ 1\.3\d\d .*\nProven for +Collapse", done.out, re.MULTILINE)
    assert re.search(r"^With no dilation +F = 1\.\d{3} ± \S+ +-\d", done.out, re.MULTILINE)
    assert re.search(r"^Seepage discharge +\d\.\d+e-\d+ m³/s per m$", done.out, re.MULTILINE)
    assert re.search(r"^Finite elements +F = \d\.\d{3} ± 0\.00\d", done.out, re.MULTILINE)
    assert len(re.findall(r"^(Bishop|Spencer), circle +F = .* critical circle", done.out, re.MULTILINE)) == 2
    assert re.search(r"^Cross-check +they agree", done.out, re.MULTILINE)


def test_srf_gives_its_keys_and_keeps_to_the_first_mesh_when_told(command, cases):
    result = command("srf", cases.path("srf_griffiths_lane_1"), "--size", 2, "--no-adapt", "--json").json
    assert result["factor_of_safety"] == pytest.approx(1.378, rel=0.06)
    assert result["elements"] == pytest.approx(220 / (0.433 * 2**2), rel=0.3)
    assert {"error_estimate", "dofs", "warnings"} <= set(result)


def test_srf_takes_a_tolerance_and_describes_the_mechanism(command, cases):
    path = cases.path("srf_griffiths_lane_1")
    shown = command("srf", path, "--tolerance", 0.1).out
    dip = re.search(r"^Mechanism +deep +\S+ m deep, area \S+ m²; moves right, (\d+)° below", shown, re.MULTILINE)
    assert 4 < int(dip[1]) < 14, "a chord that dips about 23°, less the reduced friction angle of 15°"
    assert "tolerance: should be" in command("srf", path, "--tolerance", 5).err


def test_bounds_enclose_the_published_factor_and_are_printed_rounded_outwards(command, cases):
    arguments = "bounds", cases.path("srf_dawson"), "--gap", 0.1
    result, shown = command(*arguments, "--json").json, command(*arguments).out
    lower, upper = map(float, re.search(r"(\S+) ≤ F ≤ (\S+)", shown).groups())
    assert result["lower"] - 0.001 < lower <= result["lower"] < 1 < result["upper"] <= upper < result["upper"] + 0.001
    assert 0.015 < result["gap"] <= 0.1
    assert result["proven"] in shown


def test_seep_gives_its_probes_in_order(command, cases):
    path = cases.path("seep_rectangular_dam")
    result = command("seep", path, "--probe", "0,0", "--probe", "0.25, 0", "--json").json
    upstream = max(boundary.head or 0 for boundary in slipline.load(path).seepage.boundaries)
    assert [probe["x"] for probe in result["probes"]] == [0, 0.25]
    assert result["probes"][0]["head"] == pytest.approx(upstream, rel=1e-3)
    assert {"discharge", "inflow", "outflow", "phreatic_line", "exit_point", "warnings"} <= set(result)


def test_lem_runs_the_methods_as_asked_and_obeys_set(command, cases):
    arguments = "lem", cases.path("fredlund_krahn_1"), "--method", "Spencer", "--method", "bishop", "--json"
    (name,) = cases.load("fredlund_krahn_1").materials
    clay = "--set", f"materials.{name}.friction_angle=0", "--set"
    weak, strong = (command(*arguments, *clay, f"materials.{name}.cohesion={c}").json["results"] for c in (600, 1200))
    assert [row["method"] for row in weak] == ["spencer", "bishop"]
    assert strong[1]["factor_of_safety"] == pytest.approx(2 * weak[1]["factor_of_safety"])


def test_warnings_go_to_standard_error_and_into_the_json(command):
    done = command("check", LEVEE, "--set", "materials.core.friction_angle=0.44", "--json")
    (warning,) = (finding["text"] for finding in done.json["findings"] if finding["severity"] == "warning")
    assert (done.status, done.json["ok"], done.err.splitlines()[0]) == (0, True, f"warning: {warning}")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "--set", "materials.core.cohesion=-1"], "materials.core.cohesion: should be greater"),
        (["check", "--set", "cohesion"], "expected KEY=VALUE"),
        (["check", "--set", "materials.core={permeability = 1e-7}"], "materials.core.unit_weight"),
        (["check", "--set", "materials.core={unit_weight=1, cohesion=1, friction_angle=9}"], "core.permeability"),
        (["check", "--set", "seismic.records=['lost.AT2']"], "seismic.records.0: there is no file"),
        (["seep", "--probe", "1;2"], "expected X,Y"),
        (["seep", "--size", "0.0001"], "limit"),
        (["bounds", "--gap", "2"], "gap: should be"),
        (["lem", "--method", "bishops"], "'bishop'"),
    ],
)
def test_wrong_input_gives_status_2_with_file_place_and_cause(command, arguments, words):
    done = command(*arguments, LEVEE, "--json")
    assert (done.status, done.json["ok"]) == (2, False)
    assert f"error: {LEVEE}: " in done.err
    assert words in done.err
    assert words in " ".join(done.json["errors"])


@pytest.mark.parametrize(
    "arguments", [["srf"], ["srf", LEVEE, "--size", "nan"], ["run", LEVEE, "--nonsense"], ["check", "lost.toml"]]
)
def test_wrong_usage_gives_status_2_and_still_one_object(command, arguments):
    done = command(*arguments, "--json")
    assert (done.status, done.json["warnings"]) == (2, [])
    assert done.err.startswith("error: ")


def test_no_answer_gives_status_3(command, cases):
    level = "regions.0.polygon=[[0, 0], [30, 0], [30, 10], [0, 10]]"
    done = command("lem", cases.path("srf_griffiths_lane_1"), "--set", level)
    assert done.status == 3
    assert "srf_griffiths_lane_1.toml: " in done.err


def test_run_shows_the_parts_that_it_could_do(command, cases):
    changes = "--set", "materials.soil={permeability = 1e-5}", "--set", "seismic.records=['motion.AT2']"
    done = command("run", cases.path("seep_rectangular_dam"), *changes)
    assert done.status == 2
    assert "Seepage discharge" in done.out
    assert "seismic.records" in done.out
    assert "seismic.records" in done.err


def test_a_users_text_is_shown_as_written_and_cannot_steer_the_terminal(command):
    assert command("check", LEVEE, "--set", r'title="[/b] :ok: \u001b[2J"').out.startswith("[/b] :ok:  [2J\n")


def test_version_and_help(command):
    assert command("--version").out == f"slipline {slipline.__version__}\n"
    assert all(f"\n  {name} " in command().out for name in ("run", "check", "srf", "bounds", "deform", "seep", "lem"))


def test_check_refuses_a_key_that_run_would(command, cases):
    soil = "materials.soil={unit_weight=20, envelope=[[0, 5], [50, 10], [100, 60]]}"
    done = command("check", cases.path("acads_1a"), "--set", soil, "--json")
    assert (done.status, done.json["ok"]) == (2, False)
    assert "materials.soil.envelope: finite elements need a concave envelope" in done.json["errors"][0]


def test_a_note_is_printed_as_one_and_has_its_code(command, cases):
    outcome = command(
        "lem", cases.path("acads_1a"), "--set", "tension_crack.depth=auto", "--method", "bishop", "--json"
    )
    assert "note: tension_crack.depth: taken as" in outcome.err
    assert ("default-taken", "note") in [(each["code"], each["severity"]) for each in outcome.json["findings"]]
