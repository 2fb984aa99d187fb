import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
EXAMPLE = EXAMPLES / "earthquake.toml"


def test_yield_prints_its_verdict(command, cases):
    done = command("yield", cases.path("loukidis_dry"), "--method", "bishop", "--set", "seismic.pga=0.6")
    assert done.status == 0
    assert "ky = 0.4" in done.out
    assert "minor damage" in done.out


@pytest.mark.slow
def test_yield_takes_the_seam_that_circles_miss(command):
    result = command("yield", EXAMPLE, "--json").json
    assert result["pga_g"] == pytest.approx(0.45)
    # Finite elements give 0.188, and circles 0.347.
    assert (result["yield_coefficient"], result["search"]) == (pytest.approx(0.187, abs=0.012), "noncircular")


def test_a_static_failure_has_no_number(command, cases):
    done = command("yield", cases.path("acads_1a"), "--json")
    assert done.status == 3
    assert "yield_coefficient" not in done.json
    assert "fails statically" in done.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["yield", "--method", "spenser"], "'spencer'"),
        (["yield", "--method", "fem", "--search", "circular"], "search: it belongs"),
        (["yield", "--method", "bishop", "--search", "noncircular"], "circle's centre"),
        (["yield", "--set", "seismic.records=[{file='a', scale=2, pga=0.3}]"], "scale or pga"),
        (["yield", "--set", "seismic.records=['loukidis_dry.toml']"], "seismic.records.0"),
        (["pseudostatic", "--kh", "-0.1"], "kh: expected"),
    ],
)
def test_wrong_input_is_named(command, cases, arguments, words):
    done = command(arguments[0], cases.path("loukidis_dry"), *arguments[1:])
    assert done.status == 2
    assert words in done.err


def test_the_curve_passes_through_one_at_the_published_coefficient(command, cases):
    result = command("pseudostatic", cases.path("loukidis_dry"), "--kh", 0.2, "--kh", 0.432, "--json").json
    assert result["factor_of_safety"][0] > result["factor_of_safety"][1] == pytest.approx(1, abs=0.005)


def test_the_synthetic_motion_is_what_its_script_makes(capsys):
    runpy.run_path(str(EXAMPLES / "synthetic_motion.py"))
    assert capsys.readouterr().out == (EXAMPLES / "synthetic_motion.csv").read_text(encoding="utf-8")


@pytest.mark.slow
def test_run_slides_each_record_at_the_coefficient_of_the_seam(command, tmp_path):
    pulse = tmp_path / "pulse.txt"
    pulse.write_text("3.0\n" * 501 + "0.0\n" * 2000)
    entry = f"seismic.records.2={{file='{pulse}', units='m/s2', dt=0.001, scale=2}}"
    done = command("run", EXAMPLE, "--set", entry, "--json")
    assert done.status == 0
    seismic = done.json["seismic"]
    found = {each["source"]: each["yield_coefficient"] for each in seismic["yields"]}
    assert found["spencer on polylines"] == pytest.approx(found["finite elements"], rel=0.05)
    assert seismic["yield_coefficient"] == found[seismic["source"]] < 0.6 * found["spencer on circles"]
    weak, strong, square = seismic["records"]
    assert 0 < weak["displacement_m"] < strong["displacement_m"]
    at_yield = 9.80665 * seismic["yield_coefficient"]  # Newmark's closed form for 6 m/s² over 0.5 s
    assert square["normal_displacement_m"] == pytest.approx(9 / (2 * at_yield) * (1 - at_yield / 6), rel=0.01)
    assert square["inverse_displacement_m"] == 0
    assert 1 < done.json["after_earthquake"]["srf"]["factor_of_safety"] < 0.9 * done.json["srf"]["factor_of_safety"]
