import math

import numpy as np
import pytest

import slipline
from slipline.analyses.factor import Evaluator
from slipline.analyses.method import Method
from slipline.studies.reliability.sampler import Sampler
from slipline.studies.reliability.sampling import interval
from slipline.studies.reliability.variables import correlations, variables_of


def slope(factor, cov, **more):
    """Clay, whose factor is in proportion to its cohesion."""
    model = slipline.Model(
        materials={"clay": {"unit_weight": 20, "cohesion": 40, "friction_angle": 0}},
        regions=[{"material": "clay", "polygon": [[0, 0], [32, 0], [12, 10], [0, 10]]}],
        uncertain=[{"parameter": "materials.clay.cohesion", "cov": cov, **more}],
    )
    own = slipline.limit_equilibrium(model, methods=["bishop"]).results[0].factor_of_safety
    return model.replace({"materials.clay.cohesion": 40 * factor / own})


@pytest.mark.parametrize("approach", ["taylor", "form"])
@pytest.mark.parametrize(("factor", "cov", "expected"), [(1.5, 0.2, 0.048), (2.62, 0.2, 0.001), (1.527, 2 / 7, 0.113)])
def test_textbook_probabilities(approach, factor, cov, expected):
    found = slipline.reliability(slope(factor, cov), approach=approach)
    assert found.probability_of_failure == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(("upper", "std", "expected"), [(150, 30, 0.003), (70, 20, 0.060)])
def test_two_independent_layers(upper, std, expected):
    """A circle of radius 16 with arcs of 6.5 and 17.5, and a driving moment of 17,600."""
    head, joint, toe = ([16 * math.sin(a), -16 * math.cos(a)] for a in (1.3, 1.3 - 6.5 / 16, -0.2))
    clay = {"unit_weight": 20, "cohesion": 70, "friction_angle": 0}
    middle = float(np.interp(joint[1], [toe[1], head[1]], [toe[0], head[0]]))
    model = slipline.Model(
        materials={"a": clay, "b": clay},
        regions=[
            {"material": "a", "polygon": [[middle, joint[1]], [30, joint[1]], [30, head[1]], head]},
            {"material": "b", "polygon": [[toe[0], -20], [30, -20], [30, joint[1]], [middle, joint[1]], toe]},
        ],
        surfaces=[{"name": "trial", "circle": {"center": [0, 0], "radius": 16}}],
        uncertain=[{"parameter": "materials.a.cohesion", "std": std}, {"parameter": "materials.b.cohesion", "std": 20}],
    )
    own = slipline.limit_equilibrium(model, methods=["bishop"]).results[0].factor_of_safety
    weight = 20 * own / (70 * 24 * 16 / 17600)
    model = model.replace({"materials.a.cohesion": upper} | {f"materials.{n}.unit_weight": weight for n in "ab"})
    assert slipline.reliability(model, approach="form").probability_of_failure == pytest.approx(expected, abs=6e-4)


def test_monte_carlo_gives_the_normal_probability_and_its_files(tmp_path):
    found = slipline.reliability(slope(1.5, 0.2), samples=250, workers=1)
    assert found.probability_of_failure == pytest.approx(0.048, abs=0.005)
    found.save(tmp_path)
    assert len((tmp_path / "samples.csv").read_bytes().splitlines()) == 251


def test_no_failure_still_has_an_upper_limit():
    assert interval(0, 0, 100) == pytest.approx((0, 1 - 0.025**0.01))


def sampler(model, count):
    variables = variables_of(model)
    return Sampler(model, Evaluator(Method("bishop")), variables, correlations(model, variables)[1], 0, count)


def ratios(task, x, y):
    return np.array([task.draw(i)[1][0].ratio(np.array(x), np.array(y)) for i in range(task.count)])


@pytest.mark.slow
@pytest.mark.parametrize(("method", "count", "error"), [("bishop", 50, 0.01), ("fem", 3, 0.04)])
def test_a_very_long_field_gives_each_sample_the_factor_of_one_value(method, count, error):
    model = slope(1.527, 2 / 7, correlation_length=[1e8, 1e8])
    found = slipline.reliability(model, method=method, samples=count, workers=1)
    single = found.factor_of_safety * ratios(sampler(model, count), [10.0], [5.0])[:, 0]
    assert found.factors == pytest.approx(single, rel=error)


@pytest.mark.slow
def test_a_very_long_field_has_the_probability_of_one_value():
    factors = 1.527 * ratios(sampler(slope(1.527, 2 / 7, correlation_length=[1e8, 1e8]), 3000), [10.0], [5.0])
    assert (factors < 1).mean() == pytest.approx(0.113, abs=3 * math.sqrt(0.113 * 0.887 / 3000))


def test_correlated_values_have_the_scatter_that_was_asked_for():
    weight = {"parameter": "materials.clay.unit_weight", "distribution": "uniform", "std": 2}
    model = slope(1.5, 0.5, distribution="lognormal", correlated_with=[[weight["parameter"], -0.7]])
    task = sampler(model.replace({"uncertain.1": weight}), 4000)
    cohesion, weights = np.array([list(task.draw(i)[0].values()) for i in range(4000)]).T
    assert np.corrcoef(cohesion, weights)[0, 1] == pytest.approx(-0.7, abs=0.025)
    assert (cohesion.std() / cohesion.mean(), weights.std()) == pytest.approx((0.5, 2), rel=0.03)


def test_unsolved_samples_count_as_failures():
    scatter = {"parameter": "materials.clay.poissons_ratio", "distribution": "uniform", "std": 0.1 / math.sqrt(3)}
    model = slope(1.5, 0.2).replace({scatter["parameter"]: 0.45, "uncertain.0": scatter})
    found = slipline.reliability(model, samples=8, workers=1)
    assert (found.failures, found.unsolved, found.probability_of_failure) == (0, 2, 0.25)


@pytest.mark.slow
def test_workers_do_not_change_the_samples():
    one, two = (slipline.reliability(slope(1.5, 0.2), samples=120, seed=3, workers=n).factors for n in (1, 2))
    assert np.array_equal(one, two)


@pytest.mark.parametrize("approach", ["taylor", "form", "monte-carlo"])
def test_importance_is_the_share_of_the_variance(approach):
    """F is cohesion over weight, so small scatters of 2% and 1% share its variance as four to one."""
    model = slope(1.04, 0.02).replace({"uncertain.1": {"parameter": "materials.clay.unit_weight", "cov": 0.01}})
    options = {"samples": 200, "workers": 1} if approach == "monte-carlo" else {}
    shares = slipline.reliability(model, approach=approach, **options).importance
    assert list(shares.values()) == pytest.approx([0.8, 0.2], abs=0.02)


def test_the_lognormal_index_is_exact_for_a_lognormal_factor():
    model = slope(1.5, 0.3, distribution="lognormal")
    exact = slipline.reliability(model, approach="form").reliability_index
    assert slipline.reliability(model, approach="taylor").lognormal_index == pytest.approx(exact, abs=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("start", "end", "length"), [((1, 2.1), (31, 2.1), 20), ((3.3, 0.5), (3.3, 9.5), 4)])
def test_the_average_of_a_field_along_a_line_has_vanmarckes_variance(start, end, length):
    task = sampler(slope(1.5, 0.3, distribution="lognormal", correlation_length=[20, 4]), 1200)
    means = ratios(task, *np.linspace(start, end, 200).T).mean(axis=1)
    ratio = 2 * math.dist(start, end) / length
    assert means.mean() == pytest.approx(1, abs=0.02)
    assert means.std() == pytest.approx(0.3 * math.sqrt(2 * (ratio - 1 + math.exp(-ratio))) / ratio, rel=0.06)


@pytest.mark.slow
def test_a_uniform_pressure_and_an_isotropic_permeability_are_single_numbers():
    load = {"along": [[0, 10], [12, 10]], "pressure": 20}
    entries = [{"parameter": key, "cov": 0.25} for key in ("loads.0.pressure", "materials.clay.permeability")]
    model = slope(1.5, 0.2).replace({"loads": [load], "materials.clay.permeability": 1e-6, "uncertain": entries})
    light, heavy = (Evaluator(Method("bishop"))(model.replace({"loads.0.pressure": q})).value for q in (15, 25))
    assert slipline.reliability(model, approach="taylor").std == pytest.approx((light - heavy) / 2)
    with pytest.raises(slipline.InputError, match="no single number"):
        variables_of(model.replace({"loads.0.pressure": [0, 20]}))
