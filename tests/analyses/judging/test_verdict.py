"""The verdict against a required factor."""

from types import SimpleNamespace as Stub

import numpy as np
import pytest

import slipline
from slipline.analyses.judging.verdict import Evidence, verdict_on

SLOPE = "srf_griffiths_lane_1"


def srf(factor, error=0.005, converged=True, codes=()):
    warnings = [slipline.Finding(code, "whatever its words") for code in codes]
    found = Stub(factor_of_safety=factor, error_estimate=error, converged=converged, warnings=warnings)
    return {"srf": Stub(**vars(found), local_failures=())}


def bounds(lower, upper):
    return {"bounds": Stub(lower=lower, upper=upper, warnings=[])}


def lem(surface=None, codes=(), **factors):
    surface = Stub(**{"name": None, "center": None} | (surface or {}))
    rows = [Stub(method=m, factor_of_safety=f, surface=surface) for m, f in factors.items()]
    return {"lem": Stub(results=rows, warnings=[slipline.Finding(code, "whatever its words") for code in codes])}


@pytest.mark.parametrize(
    ("parts", "verdict", "words"),
    [
        (srf(1.51), "pass", "less its error"),
        (srf(1.51) | {"earthquake": True}, "pass", "are not judged"),
        (srf(1.503), "undecided", "within the error"),
        (srf(1.497), "undecided", "within the error"),
        (srf(1.49), "fail", "below it"),
        (srf(1.7, converged=False), "undecided", "not converged"),
        (srf(1.7, codes=["reaches-side"]), "undecided", "side of the section"),
        (srf(1.7, codes=["reaches-base"]), "pass", "less its error"),
        (bounds(1.5, 1.52), "pass", "proven lower"),
        (bounds(1.4999, 1.52), "undecided", "between the bounds"),
        (bounds(1.48, 1.4999), "fail", "proven upper"),
        (srf(1.51) | bounds(1.49, 1.52), "undecided", "between the bounds"),
        (srf(1.6) | bounds(1.4, 1.45), "fail", "proven upper"),
        (srf(1.4) | bounds(1.55, 1.6), "pass", "proven lower"),
        (srf(1.55) | {"no_dilation": Stub(factor_of_safety=1.502, error_estimate=0.01)}, "undecided", "dilation"),
        (srf(1.55) | bounds(1.54, 1.56) | lem(bishop=1.49, spencer=1.55), "undecided", "slices give less (bishop)"),
        (srf(1.4) | lem(spencer=1.8), "fail", "finite-element"),
        (srf(1.6) | lem(spencer=1.6) | {"missing": ("lem",)}, "undecided", "missing"),
        (lem(spencer=1.6), "pass", "slices"),
        (lem({"center": [0, 0]}, spencer=1.6), "undecided", "only circles"),
        (lem({"name": "trial"}, spencer=1.6), "undecided", "given surfaces"),
        (lem({"name": "trial"}, bishop=1.4, spencer=1.45), "fail", "every slice method"),
        (lem(ordinary=1.4, spencer=1.6), "undecided", "ordinary"),
        (lem(codes=["uplift"], spencer=1.6), "undecided", "lift the ground"),
        (srf(1.7, codes=["uplift"]), "undecided", "lift the ground"),
        (srf(1.7) | {"uplift": Stub(factor=0.9, kind="heave")}, "fail", "against heave is 0.90"),
        (srf(1.7, codes=["water-twice"]), "undecided", "counted twice"),
        (lem(codes=["reaches-side"], spencer=1.6), "undecided", "side of the section"),
        (lem(codes=["minimum-too-high"], spencer=1.6), "undecided", "lower factor may exist"),
        (srf(1.6) | lem(codes=["minimum-too-high"], spencer=1.6), "pass", "less its error"),
        (lem(spencer=None), "undecided", "no factor"),
        ({}, "undecided", "no factor"),
    ],
)
def test_only_what_is_beyond_doubt_passes(cases, parts, verdict, words):
    found = verdict_on(cases.load(SLOPE, {"required_factor": 1.5, "srf.flow": "associated"}), Evidence(**parts))
    assert (found.factor, found.verdict) == (1.5, verdict)
    assert words in found.reason


@pytest.mark.parametrize(
    ("keys", "parts"),
    [
        ({}, bounds(1.6, 1.61)),
        ({"tension_crack.depth": 2, "srf.flow": "davis"}, srf(1.6)),
        ({"search.facing": "left"}, lem(spencer=1.6)),
    ],
)
def test_what_an_analysis_did_not_look_at_keeps_it_from_passing(cases, keys, parts):
    assert verdict_on(cases.load(SLOPE, {"required_factor": 1.5, **keys}), Evidence(**parts)).verdict == "undecided"


def test_there_is_no_verdict_unless_asked_and_no_requirement_below_one(cases):
    assert verdict_on(cases.load(SLOPE), Evidence(**srf(1.6))) is None
    with pytest.raises(slipline.InputError, match="required_factor"):
        cases.load(SLOPE, {"required_factor": 0.15})


@pytest.mark.parametrize(
    "analyse",
    [
        lambda model: slipline.strength_reduction(model, tolerance=0.05),
        lambda model: slipline.bounds(model, gap=0.2),
        lambda model: slipline.limit_equilibrium(model, methods="bishop"),
    ],
    ids=["srf", "bounds", "lem"],
)
def test_the_json_of_each_analysis_has_the_verdict_that_it_prints(cases, analyse):
    required = analyse(cases.load(SLOPE, {"required_factor": 2})).to_dict()["required"]
    assert (required["factor"], required["verdict"]) == (2, "fail")


@pytest.mark.parametrize(
    ("speck", "sliced", "verdict"), [(1.1, 1.55, "undecided"), (1.52, 1.55, "pass"), (1.1, 1.69, "pass")]
)
def test_a_factor_that_rests_on_the_size_of_a_local_failure_does_not_pass(cases, speck, sliced, verdict):
    parts = srf(1.7) | lem({"points": np.array([[0.0, 0], [9, 9]])}, spencer=sliced)
    parts["srf"].local_failures = [Stub(factor_of_safety=speck, place=(9, 9), radius=6)]
    parts["lem"].results[0].warnings = [slipline.Finding("local-failure", "smaller ones are weaker still")]
    assert (
        verdict_on(cases.load(SLOPE, {"required_factor": 1.5, "srf.flow": "associated"}), Evidence(**parts)).verdict
        == verdict
    )
