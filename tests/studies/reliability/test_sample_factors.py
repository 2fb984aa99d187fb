"""Searches made side by side must give what whole searches give."""

import numpy as np
import pytest

from slipline.analyses.factor import Evaluator
from slipline.analyses.method import Method
from slipline.model.site.site import StrengthField
from slipline.studies.reliability import sample_factors as batch


def samples(model, count, seed=0):
    rng = np.random.default_rng(seed)
    spreads = {"cohesion": 0.5, "friction_angle": 0.15, "unit_weight": 0.05}
    return [
        {
            f"materials.{name}.{key}": getattr(soil, key) * rng.lognormal(0, spread)
            for name, soil in model.materials.items()
            for key, spread in spreads.items()
        }
        for _ in range(count)
    ]


@pytest.mark.parametrize(
    ("name", "method", "count"),
    [
        ("acads_1c", "bishop", 8),
        *(
            pytest.param(name, method, 15, marks=pytest.mark.slow)
            for name, method in [("chen_shao_seam", "bishop"), ("arai_tagyo_3", "spencer"), ("low_embankment", "janbu")]
        ),
    ],
)
def test_each_sample_finds_its_own_critical_circle(cases, name, method, count):
    model, evaluate = cases.load(name), Evaluator(Method(method))
    changes = samples(model, count)
    assert batch._resampler(Method(method), model, tuple(sorted(changes[0]))) is not None
    quick = [factor.value for factor in batch.factors_of(evaluate, model, changes)]
    assert quick == pytest.approx([evaluate(model.replace(change)).value for change in changes], rel=0.005)
    assert [factor.value for factor in batch.factors_of(evaluate, model, changes[2:4])] == pytest.approx(
        quick[2:4], 1e-7
    )


def test_a_weak_pocket_draws_the_circle_to_it(cases):
    model, evaluate = cases.load("arai_tagyo_1"), Evaluator(Method("bishop"))
    pocket = [StrengthField(0, "cohesion", lambda x, y: 1 - 0.9 * np.exp(-((x - 25) ** 2 + (y - 17) ** 2) / 100))]
    plain, weak = batch.factors_of(evaluate, model, [{}, {}], [(), pocket])
    assert weak.value == pytest.approx(evaluate(model, pocket).value, rel=0.005)
    assert weak.value < 0.9 * plain.value  # so the pocket does matter


def test_other_keys_and_impossible_values_are_analysed_alone(cases):
    model, evaluate = cases.load("acads_1a"), Evaluator(Method("bishop"))
    shaken, negative = batch.factors_of(evaluate, model, [{"seismic.kh": 0.1}, {"materials.soil.cohesion": -1}])
    assert shaken.value == evaluate(model.replace({"seismic.kh": 0.1})).value
    assert (negative.value, "cohesion" in negative.reason) == (None, True)
