"""The verdict and its causes: on made-up results for the rules, and on real runs for each cause."""

from types import SimpleNamespace

import numpy as np
import pytest

import slipline
from slipline.analyses.judging.cross_check import cross_check
from slipline.model.site.site import Site
from slipline.studies.run.mechanism_surface import slip_surface

ARC = np.array([[30, 25], [38, 25], [46, 28], [53, 35]], dtype=float)
BEHIND = np.array([[60, 35], [65, 32], [70, 35]], dtype=float)


def verdict(
    cases,
    factors,
    *,
    changes=None,
    error=0.005,
    bounds=None,
    kind="deep",
    flow="associated",
    points=ARC,
    squeezed=None,
    forces=(0, 0),
):
    by_elements, by_slices = ([SimpleNamespace(name="piles.0", force=force)] for force in forces)
    mechanism = SimpleNamespace(facing="left", kind=kind, depth=4.0, surface=ARC, squeezed_at=squeezed)
    srf = SimpleNamespace(
        factor_of_safety=1.5, error_estimate=error, flow=flow, mechanism=mechanism, supports=by_elements, diagrams=()
    )
    surface = SimpleNamespace(facing="left", depth=4.0, points=points)
    rows = {
        key: SimpleNamespace(factor_of_safety=factor, surface=surface, supports=by_slices)
        for key, factor in factors.items()
    }
    proven = bounds and SimpleNamespace(lower=bounds[0], upper=bounds[1], local_failures=bounds[2:])
    return cross_check(Site(cases.load("acads_1a", changes)), srf, proven, rows)


@pytest.mark.parametrize(
    ("factors", "options", "agree", "kinds"),
    [
        ({"bishop": 1.54, "spencer": None}, {}, True, []),
        ({"bishop": 1.55}, {}, False, []),
        ({"bishop": 1.5, "noncircular": 1.42}, {}, True, []),
        ({"bishop": 1.5, "noncircular": 1.40}, {"bounds": (1.49, 1.51)}, False, ["below-bound"]),
        ({"bishop": 1.7, "noncircular": 1.5}, {"bounds": (1.49, 1.51)}, True, ["shape", "above-bound"]),
        ({"bishop": 1.5}, {"error": 0.1}, False, []),
        ({"bishop": 1.38}, {"error": 0.15, "bounds": (1.37, 1.39)}, True, []),
        ({"bishop": 1.7}, {"points": BEHIND}, False, ["mechanism"]),
        ({"bishop": 1.5}, {"points": BEHIND}, False, ["mechanism"]),
        ({"bishop": 1.7}, {"kind": "skin"}, False, ["skin"]),
        ({"bishop": 1.7}, {"flow": "davis"}, False, ["dilation"]),
        ({"bishop": 1.7}, {"changes": {"materials.soil.tensile_strength": 0}}, False, ["crack"]),
        ({"bishop": 1.7}, {"changes": {"search.exit": [10, 20]}}, False, ["limits"]),
        ({"bishop": 1.7}, {"squeezed": (30.0, 25.0)}, False, ["reinforcement"]),
        ({"bishop": 1.7}, {"forces": (60, 100)}, False, ["reinforcement"]),
        ({"bishop": 1.7}, {"forces": (100, 60)}, False, []),
        ({"bishop": 1.3}, {"forces": (100, 60)}, False, ["reinforcement"]),
        ({"bishop": 1.3}, {"changes": {"tension_crack.depth": 2}}, False, ["crack"]),
    ],
)
def test_the_rules(cases, factors, options, agree, kinds):
    found = verdict(cases, factors, **options)
    assert (found.agree, [cause.kind for cause in found.causes]) == (agree, kinds)
    assert len(found.warnings) == (bool(kinds) or not agree)


@pytest.mark.parametrize(
    ("factors", "options", "severity"),
    [
        ({"bishop": 1.9, "noncircular": 1.5}, {"bounds": (1.49, 1.51)}, "note"),
        ({"bishop": 1.6}, {"bounds": (1.49, 1.51)}, "note"),
        ({"bishop": 1.6}, {}, "warning"),
        ({"bishop": 1.7}, {"bounds": (1.49, 1.51)}, "warning"),
        ({"bishop": 1.4}, {"bounds": (1.49, 1.51)}, "note"),
        ({"bishop": 1.4}, {"bounds": (1.49, 1.51), "changes": {"required_factor": 1.45}}, "warning"),
    ],
)
def test_a_difference_is_a_warning_only_where_it_casts_doubt(cases, factors, options, severity):
    assert [finding.severity for finding in verdict(cases, factors, **options).warnings] == [severity]


@pytest.mark.parametrize(("held", "is_excused"), [((), True), (("a toe",), False)])
def test_slices_are_called_safe_only_under_a_bound_for_the_same_ground(cases, held, is_excused):
    (cause,) = verdict(cases, {"bishop": 1.5, "noncircular": 1.40}, bounds=(1.49, 1.51, *held)).causes
    assert ("safe side" in cause.text) == is_excused


def test_without_a_slice_factor_there_is_no_verdict(cases):
    assert verdict(cases, {"spencer": None}) is None


def test_a_traced_surface_is_smoothed_and_ends_on_the_ground(cases):
    rippled = np.array([[30.2, 24.9], [34, 24.5], [38, 25.6], [42, 25.5], [48, 29], [53, 34.8]])
    surface = slip_surface(Site(cases.load("acads_1a")), rippled)
    assert surface[1:] == pytest.approx(np.array([[34, 24.5], [42, 25.5], [48, 29], [53, 35]]))
    assert surface[0, 1] == pytest.approx(25 + (surface[0, 0] - 30) / 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "changes", "agree", "kind"),
    [
        ("chen_shao_seam", {}, True, "seam"),
        ("srf_tschuchnigg_davis_0", {}, False, "dilation"),
        ("acads_1b", {}, False, "crack"),
        ("srf_griffiths_lane_6", {"search.facing": "left"}, False, "mechanism"),
    ],
)
def test_a_run_names_the_cause(cases, name, changes, agree, kind):
    check = slipline.run(cases.load(name, changes)).cross_check
    assert kind in [cause.kind for cause in check.causes]
    assert check.agree == agree
