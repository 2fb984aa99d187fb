"""The evaluator that studies share, and strengths that vary from place to place."""

import pickle

import numpy as np
import pytest

import slipline
from slipline.analyses import factor
from slipline.analyses.factor import Evaluator
from slipline.analyses.method import Method
from slipline.fem.plastic import mesh_lines
from slipline.model.site.site import StrengthField


def counted(monkeypatch, module, name):
    calls, real = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *args: calls.append(1) or real(*args))
    return calls


def test_seepage_is_solved_again_only_when_it_changes(cases, monkeypatch):
    calls, evaluate = counted(monkeypatch, factor, "seepage"), Evaluator(Method("bishop"))
    model = cases.load("srf_dam_seepage")
    weaker = model.replace({"materials.fill.cohesion": 5})
    assert evaluate(model).value > evaluate(weaker).value
    assert len(calls) == 1
    assert evaluate(weaker).value == slipline.limit_equilibrium(weaker, methods=["bishop"]).factor_of_safety
    assert evaluate(model.replace({"materials.fill.permeability": [9e-7, 1e-7]})).value != evaluate(model).value
    assert len(calls) == 2
    assert len(pickle.dumps(evaluate)) < 1000


@pytest.mark.slow
def test_the_first_mesh_is_made_again_only_when_it_changes(cases, monkeypatch):
    model = cases.load("srf_griffiths_lane_5")
    weaker = model.replace({"materials.soil.cohesion": 5})
    alone = slipline.strength_reduction(weaker, tolerance=0.03).factor_of_safety
    calls, evaluate = counted(monkeypatch, mesh_lines, "layout_for"), Evaluator(Method("fem", tolerance=0.03))
    evaluate(model)
    assert evaluate(weaker).value == alone
    assert len(calls) == 1
    evaluate(model.replace({"water.table": [[0, 5], [32, 5]]}))
    assert len(calls) == 2


@pytest.mark.slow
def test_the_first_mesh_follows_the_free_surface_as_permeability_varies(cases):
    model = cases.load("srf_dam_seepage")
    layered = model.replace({"materials.fill.permeability": [9e-7, 1e-7]})
    evaluate = Evaluator(Method("fem", tolerance=0.03))
    evaluate(model)
    assert evaluate(layered).value == slipline.strength_reduction(layered, tolerance=0.03).factor_of_safety


@pytest.mark.parametrize("method", ["bishop", pytest.param("fem", marks=pytest.mark.slow)])
def test_a_stepped_field_is_a_second_material(cases, method):
    def lower_half(ratio):
        return lambda _, y: np.where(y < 10, ratio, 1.0)

    soil = {"unit_weight": 20, "cohesion": 20, "friction_angle": 20}
    model = cases.load("srf_griffiths_lane_4", {"materials.slope": soil, "materials.foundation": soil})
    fields = [StrengthField(1, "cohesion", lower_half(0.5)), StrengthField(1, "friction_angle", lower_half(0.6))]
    twin = model.replace({"materials.foundation.cohesion": 10, "materials.foundation.friction_angle": 12})
    evaluate = Evaluator(Method(method, tolerance=0.02))
    assert evaluate(model, fields).value == pytest.approx(evaluate(twin).value, rel=0.002)


def test_no_answer_is_a_reason_and_a_wrong_method_an_error(cases):
    level = cases.load("srf_griffiths_lane_1", {"regions.0.polygon": [[0, 0], [20, 0], [20, 5], [0, 5]]})
    found = Evaluator(Method("bishop"))(level)
    assert (found.value, "nothing drives" in found.reason) == (None, True)
    with pytest.raises(slipline.InputError, match="nearest is 'bishop'"):
        Evaluator(Method("bishops"))
