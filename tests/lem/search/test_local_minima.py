"""The local minima and the trial circles of a circular search."""

import json

import numpy as np
import pytest

BENCHES = [[-20, 0], [0, 0], [12, 8], [52, 8], [62, 14], [90, 14]]


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_each_bench_has_the_minimum_that_it_has_alone(slope, solve, method):
    result = solve(slope(top=BENCHES), method)
    alone = [solve(slope(top=top), method).factor_of_safety for top in (BENCHES[:4], BENCHES[2:])]
    assert [low.factor_of_safety for low in result.minima[:2]] == pytest.approx(alone, rel=3e-3)
    assert result.minima[0].surface is result.surface


def test_both_faces_of_a_dam_are_listed(slope, solve):
    result = solve(slope(top=[[-20, 0], [0, 0], [22, 10], [27, 10], [45, 0], [70, 0]]), "bishop")
    assert [low.surface.facing for low in result.minima] == ["right", "left"]


@pytest.mark.parametrize("strength", [(10, 20), (0, 35)])
def test_a_plain_slope_has_one_minimum(slope, solve, strength):
    assert len(solve(slope(*strength), "bishop").minima) == 1


@pytest.mark.parametrize("method", ["bishop", "spencer"])
def test_a_trial_has_the_factor_of_its_circle(slope, solve, method):
    model = slope(top=[[20, 0], [0, 0], [-20, 10], [-50, 10]])
    result = solve(model, method)
    trials = result.trials
    assert 50 < len(trials.radius) <= 150
    assert np.all(np.diff([0.999 * result.factor_of_safety, *trials.factor_of_safety]) >= 0)
    for end in (trials.toe, trials.head):
        assert np.linalg.norm(end - trials.center, axis=1) == pytest.approx(trials.radius)
        assert end[:, 1] == pytest.approx(np.clip(-end[:, 0] / 2, 0, 10), abs=1e-5)
    for i in np.flatnonzero(trials.center[:, 0] < trials.toe[:, 0])[::25]:
        given = model.replace({"surfaces": [{"circle": {"center": [*trials.center[i]], "radius": trials.radius[i]}}]})
        assert solve(given, method).factor_of_safety == pytest.approx(trials.factor_of_safety[i], rel=1e-5)
    stored = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert stored["trials"]["radius"] == trials.radius.tolist()
    assert stored["minima"][0]["factor_of_safety"] == result.factor_of_safety
