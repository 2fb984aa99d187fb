"""One mesh: verdicts, the derivative that drives Newton's method, and the loads."""

import numpy as np
import pytest

from slipline.fem.ground.meshed_site import MeshedSite
from slipline.fem.plastic import trials
from slipline.fem.plastic.elements import Elements
from slipline.fem.plastic.mesh_lines import layout_for
from slipline.fem.plastic.problem import displacement_problem
from slipline.meshing.generate import generate
from slipline.meshing.layout import lay_out
from slipline.model.errors import NoAnswerError


def problem_on(site, flow="associated"):
    return displacement_problem(Elements(MeshedSite(site, generate(layout_for(site), 2.0))), flow)


def test_every_trial_ends_in_a_verdict_on_the_right_side_of_collapse(slope):
    problem = problem_on(slope())
    root = trials.find_collapse(problem, 1.0, 1e-4, 1e-3).factor
    for ratio, verdict in ((0.05, "stands"), (0.995, "stands"), (1.005, "fails"), (50, "fails")):
        assert trials.try_factor(problem, ratio * root, 1e-4)[0].verdict == verdict


@pytest.mark.parametrize("guess", [0.02, 900])
def test_the_factor_does_not_depend_on_the_guess(slope, guess):
    problem = problem_on(slope())
    near = trials.find_collapse(problem, 1.4, 1e-4, 1e-3)
    assert trials.find_collapse(problem, guess, 1e-4, 1e-3).factor == pytest.approx(near.factor, rel=1e-3)


@pytest.mark.parametrize("flow", ["associated", "davis"])
def test_the_slope_of_the_shortfall_matches_a_difference(slope, flow):
    problem = problem_on(slope(), flow)
    root = trials.find_collapse(problem, 1.4, 1e-5, 1e-4)
    below, above = (trials.try_factor(problem, root.factor * np.exp(d), 1e-5)[0].shortfall for d in (-0.003, 0.003))
    assert root.slope == pytest.approx((above - below) / 0.006, rel=0.05)


def test_running_out_of_steps_is_no_verdict(slope, monkeypatch):
    monkeypatch.setattr(trials, "_MAX_STEPS", 2)
    with pytest.raises(NoAnswerError, match="no sign of collapse"):
        trials.find_collapse(problem_on(slope()), 1.4, 1e-4, 1e-3)


def test_a_load_keeps_its_force_and_moment_on_a_mesh_that_ignores_its_ends(slope):
    site = slope({"loads": [{"along": [[2.3, 10], [8.3, 10]], "pressure": [0, 30]}]})
    mesh = generate(lay_out(site.section), 2.0)
    boundary = MeshedSite(site, mesh).boundary
    x = mesh.points[mesh.sides[boundary.triangle, boundary.side], 0]
    length, push = np.abs(x[:, 1] - x[:, 0]), -boundary.traction[:, :, 1]
    assert length @ push.mean(axis=1) == pytest.approx(90)
    assert length @ np.sum(push * (x + x.sum(axis=1, keepdims=True)), axis=1) / 6 == pytest.approx(90 * 6.3)
