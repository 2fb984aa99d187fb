import csv
import json
import math
from types import SimpleNamespace as Stub

import numpy as np
import pytest
from typer.testing import CliRunner

import slipline
from slipline.analyses.judging.verdict import Evidence, verdict_on
from slipline.cli.app import app
from slipline.lem.methods.definitions import METHODS

WATER = 9.81
CLAY = {
    "unit_weight": 20,
    "cohesion": 5,
    "friction_angle": 30,
    "r_envelope": {"cohesion": 12, "friction_angle": 14},
}
SAND = {"unit_weight": 18, "saturated_unit_weight": 21, "cohesion": 2, "friction_angle": 34}
OUTLINE = np.array([[0, -5], [60, -5], [60, 10], [35, 10], [10, 0], [0, 0]])
CIRCLE = [{"circle": {"center": [18, 24], "radius": 26}}]


def level(y):
    return {"table": [[0, y], [60, y]]}


def bank(soil=CLAY, **keys):
    given = {"water": level(9), "drawdown": level(1), "surfaces": CIRCLE} | keys
    regions = [{"material": "soil", "polygon": OUTLINE.tolist()}]
    return slipline.Model(**{"materials": {"soil": soil}, "regions": regions} | given)


def factor(model, **options):
    return slipline.rapid_drawdown(model, **options).factor_of_safety


@pytest.mark.parametrize("name", ["pilarcitos", "usace"])
def test_published_cases(cases, name):
    check = cases.checks("drawdown")[name]
    check.verify(slipline.rapid_drawdown(cases.load(check.args[1])).to_dict())


@pytest.mark.parametrize("method", ["spencer", "janbu", "morgenstern-price"])
@pytest.mark.parametrize(("c", "c_r", "drains"), [(0, 4, False), (3, 8, False), (3, 90, True)])
def test_a_submerged_infinite_slope_that_is_drawn_right_down(method, c, c_r, drains):
    """By the manual's own form of the equations. The soil stays saturated, so its moist weight plays no part."""
    depth, run, weight = 4, 30_000, 20
    slope, phi, phi_r = math.atan(1 / 3), math.radians(32), math.radians(15)
    sin, cos = math.sin(phi), math.cos(phi)
    on_plane = depth * math.cos(slope) * np.array([math.cos(slope), math.sin(slope)])
    (normal, shear), (normal_after, shear_after) = (weight - WATER) * on_plane, weight * on_plane
    k_1 = (normal + shear * (sin + 1) / cos) / (normal + shear * (sin - 1) / cos)
    k_f = (normal + c * cos) * (1 + sin) / ((normal - c * cos) * (1 - sin))
    isotropic = (c_r * math.cos(phi_r) + normal * math.sin(phi_r)) * cos / (1 - math.sin(phi_r))
    failing = c + normal * math.tan(phi)
    second = ((k_f - k_1) * isotropic + (k_1 - 1) * failing) / (k_f - 1) / shear_after
    drained = (c + normal_after * math.tan(phi)) / shear_after
    assert (drained < second) == drains

    soil = {"unit_weight": 16, "saturated_unit_weight": weight, "cohesion": c, "friction_angle": 32}
    rise = run / 3
    model = slipline.Model(
        materials={"soil": soil | {"r_envelope": {"cohesion": c_r, "friction_angle": 15}}},
        regions=[{"material": "soil", "polygon": [[-90, -90], [run, -90], [run, rise], [-90, -30]]}],
        water={"table": [[-90, rise + 9], [run, rise + 9]]},
        drawdown={"table": [[-90, -80], [run, -80]]},
        surfaces=[{"polyline": [[0, 0], [30, 10 - depth], [run - 60, rise - 20 - depth], [run - 30, rise - 10]]}],
    )
    found = slipline.rapid_drawdown(model, method=method)
    expected = [failing / shear, second, min(second, drained)]
    assert [stage.factor_of_safety for stage in found.stages] == pytest.approx(expected, rel=3e-3)
    assert found.factor_of_safety == pytest.approx(expected[2], rel=3e-3)


@pytest.mark.parametrize("method", METHODS)
def test_free_draining_soil_has_the_drained_factor_under_each_water(method):
    found = slipline.rapid_drawdown(bank(SAND), method=method)
    before, after = (
        slipline.limit_equilibrium(bank(SAND, water=level(y)), methods=method).factor_of_safety for y in (9, 1)
    )
    assert found.stages[0].factor_of_safety == pytest.approx(before, rel=2e-3)
    assert found.factor_of_safety == pytest.approx(after, rel=2e-3)
    assert any("drain freely" in text for text in found.warnings)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_near_spencer_on_a_circle(method):
    assert factor(bank(), method=method) == pytest.approx(factor(bank()), rel=0.1)


def test_with_no_drawdown_a_strong_r_envelope_leaves_the_drained_factor():
    model = bank(CLAY | {"cohesion": 0, "r_envelope": {"cohesion": 300, "friction_angle": 20}}, drawdown=level(9))
    found = slipline.rapid_drawdown(model)
    drained = slipline.limit_equilibrium(model, methods="spencer").factor_of_safety
    assert found.factor_of_safety == pytest.approx(drained, rel=1e-6)
    assert any("hardly below" in text for text in found.warnings)


def test_only_the_zone_with_an_r_envelope_is_undrained():
    layers = [
        {"material": "sand", "top": [[0, 0], [10, 0], [35, 10], [60, 10]]},
        {"material": "clay", "top": [[0, 0], [60, 0]]},
    ]
    model = bank(materials={"sand": SAND, "clay": CLAY}, regions=[], layers=layers, base=-5)
    found = slipline.rapid_drawdown(model).critical
    in_clay = np.array(found.slices.material) == "clay"
    assert 0 < in_clay.sum() == found.stages[1].undrained_slices < len(in_clay)
    assert np.array_equal(np.isfinite(found.strengths.undrained_strength), in_clay)
    assert found.slices.friction_angle[~in_clay] == pytest.approx(34)


def test_mirrored_and_moved_to_survey_coordinates():
    def far(y):
        return {"table": [[5e6 - 60, y], [5e6, y]]}

    model = bank(
        regions=[{"material": "soil", "polygon": (OUTLINE * [-1, 1] + [5e6, 0]).tolist()}],
        water=far(9),
        drawdown=far(1),
        surfaces=[{"circle": {"center": [5e6 - 18, 24], "radius": 26}}],
    )
    assert factor(model) == pytest.approx(factor(bank()), rel=1e-6)


def test_the_search_minimises_the_three_stage_factor():
    found = slipline.rapid_drawdown(bank(surfaces=[]), method="bishop")
    static = slipline.limit_equilibrium(bank(surfaces=[]), methods="bishop").results[0].surface
    again, on_static = (
        factor(bank(surfaces=[{"circle": {"center": each.center, "radius": each.radius}}]), method="bishop")
        for each in (found.critical.surface, static)
    )
    assert found.factor_of_safety == pytest.approx(again, rel=1e-4)
    assert found.factor_of_safety < 0.995 * on_static


@pytest.mark.slow
def test_a_noncircular_search_follows_the_model_and_finds_less():
    found = slipline.rapid_drawdown(bank(surfaces=[], search={"shape": "noncircular"}))
    circular = factor(bank(surfaces=[]))
    assert found.critical.surface.center is None
    assert 0.9 * circular < found.factor_of_safety < circular


def test_still_water_from_seepage_is_as_from_a_table():
    wetted = [[0, 0], [10, 0], [35, 10], [60, 10]]
    flow = bank(CLAY | {"permeability": 1e-8}, water={}, seepage={"boundaries": [{"along": wetted, "head": 11}]})
    assert factor(flow) == pytest.approx(factor(bank(water=level(11))), rel=1e-3)


def test_a_slope_that_fails_beforehand_is_said_to():
    found = slipline.rapid_drawdown(bank(CLAY | {"cohesion": 0, "friction_angle": 12}))
    assert found.stages[0].factor_of_safety < 1
    assert found.factor_of_safety < 1
    assert any("does not stand even then" in text for text in found.warnings)


def test_a_mass_that_only_the_drawdown_drives_has_consolidated_without_shear():
    model = bank(
        regions=[{"material": "soil", "polygon": [[0, -20], [60, -20], [60, 0], [0, 0]]}],
        drawdown={"table": [[0, 0], [29, 0], [31, 9], [60, 9]]},
        surfaces=[{"circle": {"center": [30, 6], "radius": 14}}],
    )
    found = slipline.rapid_drawdown(model, method="bishop")
    strengths = found.critical.strengths
    assert found.stages[0].factor_of_safety is None
    assert not strengths.consolidation_shear_stress.any()
    assert strengths.consolidation_normal_stress == pytest.approx(-(20 - WATER) * found.critical.slices.y, abs=0.5)


def test_a_rise_of_the_water_is_warned_of():
    assert any("above the earlier water" in text for text in slipline.rapid_drawdown(bank(drawdown=level(10))).warnings)


@pytest.mark.parametrize(
    ("keys", "options", "named"),
    [
        ({}, {"method": "fem"}, "method: fem"),
        ({}, {"method": "spenser"}, "method: 'spenser'"),
        ({}, {"method": "bishop", "search": "noncircular"}, "method: bishop"),
        ({"drawdown": None}, {}, "drawdown.table"),
        ({"water": {}}, {}, "water: "),
        ({"seismic": {"kh": 0.1}}, {}, "seismic.kh"),
        ({"soil": CLAY | {"ru": 0.2}}, {}, "materials.soil.ru"),
        ({"soil": CLAY | {"b_bar": 0.5}}, {}, "materials.soil.b_bar"),
        ({"soil": CLAY | {"suction_angle": 15}}, {}, "materials.soil.suction_angle"),
        ({"soil": CLAY | {"pore_pressure": False}}, {}, "materials.soil.pore_pressure"),
        ({"soil": {"unit_weight": 18, "shansep": {"ratio": 0.25}}}, {}, "materials.soil.shansep"),
    ],
)
def test_what_cannot_be_honoured_is_refused_by_name(keys, options, named):
    with pytest.raises(slipline.InputError, match=named):
        slipline.rapid_drawdown(bank(**keys), **options)


def test_no_factor_on_any_surface_is_no_answer():
    with pytest.raises(slipline.NoAnswerError, match="circle's centre"):
        factor(bank(surfaces=[{"polyline": [[10, 0], [30, 2], [40, 10]]}]), method="bishop")


@pytest.mark.parametrize(
    ("drawn_down", "uplift", "verdict", "words"),
    [(1.2, 1.4, "pass", "is not judged"), (0.9, 1.4, "undecided", "fails"), (1.2, 0.9, "undecided", "water lifts")],
)
def test_the_required_factor_is_not_asked_of_drawdown_but_a_failure_bars_a_pass(drawn_down, uplift, verdict, words):
    row = Stub(method="spencer", factor_of_safety=1.8, surface=Stub(name=None, center=None), warnings=())
    lem = Stub(results=[row], warnings=())
    drawdown = Stub(factor_of_safety=drawn_down, uplift=Stub(factor=uplift), warnings=())
    found = verdict_on(bank(required_factor=1.5), Evidence(lem=lem, drawdown=drawdown))
    assert found.verdict == verdict
    assert words in found.reason


def test_the_command_writes_its_figures_tables_and_page(cases, tmp_path):
    done = CliRunner().invoke(app, ["drawdown", str(cases.path("drawdown_usace")), "--json", "--out", str(tmp_path)])
    values = json.loads(done.stdout)
    with (tmp_path / "stages.csv").open(encoding="utf-8-sig") as file:
        written = [float(row["factor_of_safety"]) for row in csv.DictReader(file)]
    assert written == [stage["factor_of_safety"] for stage in values["stages"]]
    assert {"surfaces.png", "strengths.png", "results-0-strengths.csv"} <= {path.name for path in tmp_path.iterdir()}
    assert f"F = {values['factor_of_safety']:.3f}" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_a_run_searches_for_the_drawdown_factor_and_reports_it(tmp_path):
    found = slipline.run(bank())
    given, critical = found.drawdown.results
    assert given.factor_of_safety == pytest.approx(factor(bank()))
    assert found.to_dict()["drawdown"]["factor_of_safety"] == critical.factor_of_safety < given.factor_of_safety
    assert not any("plays no part" in text for text in found.warnings)
    assert "Strengths on the critical surface" in found.save(tmp_path).read_text(encoding="utf-8")
