"""Every study takes the same choice of method, and gives what `lem` gives by it."""

import pytest

import slipline

KEY = "materials.soil.cohesion"


def by_sweep(model, **method):
    return (
        slipline.sweep(model, {KEY: [model.materials["soil"].cohesion]}, workers=1, **method).rows[0].factor_of_safety
    )


def by_back_analysis(model, **method):
    trials = slipline.back_analyse(model, KEY, target=1.0, between=(2, 5), **method).trials
    return next(row.factor_of_safety for row in trials if row.values[KEY] == model.materials["soil"].cohesion)


STUDIES = {
    "sweep": by_sweep,
    "back-analyse": by_back_analysis,
    "compare": lambda model, **method: slipline.compare(model, **method).before.factor_of_safety,
    "reliability": lambda model, **method: slipline.reliability(model, approach="taylor", **method).factor_of_safety,
    "pseudostatic": lambda model, **method: slipline.pseudostatic_curve(model, kh=[0], **method).factor_of_safety[0],
}


@pytest.fixture(scope="module")
def model(cases):
    """Its given surface is far from critical."""
    keys = {"uncertain": [{"parameter": KEY, "std": 0.5}], "scenarios": [{"name": "stronger", "set": {KEY: 6}}]}
    return cases.load("acads_1a", {"surfaces": [{"circle": {"center": [35, 45], "radius": 22}}], **keys})


@pytest.mark.parametrize("search", ["circular", pytest.param("noncircular", marks=pytest.mark.slow)])
@pytest.mark.parametrize("study", STUDIES)
def test_a_search_and_a_number_of_slices_reach_the_solver(model, study, search):
    given = slipline.limit_equilibrium(model, methods="janbu").factor_of_safety
    wanted = slipline.limit_equilibrium(model, methods="janbu", search=search, slices=12).factor_of_safety
    assert STUDIES[study](model, method="janbu", search=search, slices=12) == wanted < 0.95 * given


@pytest.mark.parametrize("study", [*STUDIES.values(), slipline.yield_coefficient, slipline.rapid_drawdown])
@pytest.mark.parametrize(
    ("method", "words"),
    [
        ({"method": "spenser"}, "nearest is 'spencer'"),
        ({"method": "fem", "search": "circular"}, "search: it belongs to the methods of slices"),
        ({"slices": 2}, "slices: should be a whole number"),
        ({"search": "spiral"}, "search: should be"),
    ],
)
def test_a_choice_that_cannot_be_met_is_refused_alike_everywhere(model, study, method, words):
    with pytest.raises(slipline.InputError, match=words):
        study(model, **method)


def test_samples_are_searched_with_the_slices_that_were_asked_for(model):
    found = slipline.reliability(model, search="circular", slices=4, samples=2, workers=1)
    sample = model.replace({KEY: found.values[KEY][0]})
    wanted = slipline.limit_equilibrium(sample, methods="bishop", search="circular", slices=4).factor_of_safety
    assert (found.factors[0], found.search) == (wanted, "circular")
    assert "given-surfaces-only" not in [finding.code for finding in found.warnings]
