import numpy as np
import pytest

import slipline
from slipline.lem.methods.definitions import METHODS

GROUND = np.array([[-20.0, 0], [0, 0], [20, 10], [45, 10]])
PLANE = {"name": "plane", "polyline": [[0, 0], [30, 10]]}


def slope(cohesion=10, friction=30, *, ground=GROUND, soil=None, **keys):
    material = {"unit_weight": 20, "cohesion": cohesion, "friction_angle": friction, **(soil or {})}
    layers = [{"material": "soil", "top": ground}]
    return slipline.Model(materials={"soil": material}, layers=layers, base=-5, **keys)


def wedge(cohesion, tan_phi, kv=0.0):
    """Forces along and across PLANE, whose wedge weighs 1000."""
    length = np.hypot(30, 10)
    sin, cos = 10 / length, 30 / length
    return (cohesion * length / 1000 + (1 - kv) * (cos * tan_phi - sin)) / (cos + sin * tan_phi)


def ky(model, **options):
    return slipline.yield_coefficient(model, **options).yield_coefficient


@pytest.mark.parametrize("method", ["janbu", "corps", "lowe-karafiath", "spencer"])
def test_a_wedge_yields_as_its_closed_form_whatever_the_models_kh(method):
    model = slope(3, surfaces=[PLANE], seismic={"kh": 0.9, "kv": 0.1})
    assert ky(model, method=method) == pytest.approx(wedge(3, np.tan(np.pi / 6), 0.1), abs=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_factor_of_one_at_its_coefficient(method):
    model = slope(surfaces=[{"circle": {"center": [4, 26], "radius": 27}}])
    at_yield = model.replace({"seismic.kh": ky(model, method=method)})
    assert slipline.limit_equilibrium(at_yield, methods=method).factor_of_safety == pytest.approx(1, abs=1e-5)


def test_each_given_surface_has_its_own_coefficient():
    result = slipline.yield_coefficient(slope(surfaces=[{"polyline": [[0, 0], [40, 10]]}, PLANE]), method="janbu")
    assert [name for name, _ in result.surfaces] == ["surface 1", "plane"]
    assert result.surfaces[1][1] == pytest.approx(wedge(10, np.tan(np.pi / 6)), abs=1e-5)
    assert result.yield_coefficient == result.surfaces[0][1] < result.surfaces[1][1]


@pytest.mark.parametrize("sign", [1, -1])
def test_sand_yields_as_an_infinite_slope_facing_either_way(sign):
    result = slipline.yield_coefficient(slope(0, 35, ground=GROUND * [sign, 1] + [5e6, 0]), method="bishop")
    assert result.yield_coefficient == pytest.approx(np.tan(np.radians(35) - np.arctan(0.5)), abs=5e-4)
    assert result.critical.surface.facing == ("left" if sign > 0 else "right")
    assert "surface slide" in " ".join(result.warnings)


def test_the_search_goes_below_the_statically_critical_circle():
    model = slope(50, 0)
    static = slipline.limit_equilibrium(model, methods="bishop").results[0].surface
    kept = model.replace({"surfaces": [{"circle": {"center": static.center, "radius": static.radius * 0.99999}}]})
    assert ky(model, method="bishop") < 0.97 * ky(kept, method="bishop")


def test_level_ground_has_a_coefficient_though_nothing_drives_it_at_rest():
    # A layer of depth H slides on its base at kh = c / (gamma H); a circle of finite length needs more.
    model = slope(20, 0, ground=[[0, 0], [100, 0]])
    assert 0.2 < ky(model, method="bishop") < 0.32


@pytest.mark.parametrize("name", ["loukidis-dry-yield-spencer", "acads-1c-noncircular-yield-spencer"])
def test_published(cases, name):
    check = cases.checks("yield")[name]
    check.verify(slipline.yield_coefficient(cases.load(check.args[1])).to_dict())


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (slope(2, 15), "at kh = 0$"),
        (slope(0, 15, surfaces=[PLANE]), "'plane'"),
        (slope(soil={"shaking": {"factor": 0.4}}), "strengths for shaking"),
        (slope(2, 15, soil={"shaking": {"cohesion": 80, "friction_angle": 0}}), "at kh = 0$"),
    ],
    ids=["searched", "given", "when shaken", "though stronger when shaken"],
)
def test_a_slope_that_cannot_stand_has_no_coefficient(model, words):
    with pytest.raises(slipline.NoAnswerError, match=f"fails statically.*{words}"):
        ky(model, method="janbu")


@pytest.mark.parametrize(
    ("share", "verdict"),
    [(1.01, "no failure likely"), (0.99, "minor damage"), (0.51, "minor damage"), (0.49, "failure likely")],
)
def test_the_verdict_turns_at_the_peak_and_at_half_of_it(share, verdict):
    model = slope(3, surfaces=[PLANE], seismic={"pga": wedge(3, np.tan(np.pi / 6)) / share})
    assert slipline.yield_coefficient(model, method="janbu").verdict == verdict


def test_the_coefficient_uses_the_strengths_for_shaking():
    model = slope(3, surfaces=[PLANE], soil={"shaking": {"factor": 0.8}, "after_earthquake": {"factor": 0.1}})
    assert ky(model, method="janbu") == pytest.approx(wedge(2.4, 0.8 * np.tan(np.pi / 6)), abs=1e-5)


def test_the_curve_of_sand_is_that_of_the_infinite_slope():
    kh = np.array([0, 0.1, 0.3])
    curve = slipline.pseudostatic_curve(slope(0, 35), kh=kh, method="bishop")
    assert curve.factor_of_safety == pytest.approx(np.tan(np.radians(35)) * (1 - kh / 2) / (0.5 + kh), rel=1e-3)


@pytest.mark.slow
def test_finite_elements_give_a_factor_of_one_at_their_coefficient():
    model = slope(soil={"shaking": {"factor": 0.8}})
    found = ky(model, method="fem")
    curve = slipline.pseudostatic_curve(model, kh=[found], method="fem")
    assert curve.factor_of_safety[0] == pytest.approx(1, abs=0.01)
    assert found == pytest.approx(ky(model), abs=0.01)
    with pytest.raises(slipline.NoAnswerError, match="fails statically"):
        ky(slope(2, 15), method="fem")
