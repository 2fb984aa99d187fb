"""Each kind of result is found from its class, and comes back whole from its JSON."""

import json
import pkgutil
from pathlib import Path

import numpy as np
import pytest

import slipline
from slipline.model.json_values import restore
from slipline.model.result import Result
from slipline.report import kinds
from slipline.report.kind import Shown, kind_named
from slipline.report.saved import capture, restored

STORED = Path(__file__).parent / "stored"
MODEL = Path(__file__).parents[1] / "studies" / "parallel" / "stored" / "slope.toml"
RECORD = Path(__file__).parents[2] / "examples" / "synthetic_motion.csv"
ANALYSES = {
    "lem": lambda model, _: slipline.limit_equilibrium(model, methods="spencer", curves=True),
    "srf": lambda model, _: slipline.strength_reduction(model, tolerance=0.1),
    "yield": lambda model, _: slipline.yield_coefficient(model, method="bishop"),
    "pseudostatic": lambda model, _: slipline.pseudostatic_curve(model, kh=[0.1], method="bishop"),
    "reliability": lambda model, _: slipline.reliability(model, samples=10, workers=1),
    "newmark": lambda _, record: slipline.newmark(record, 0.05),
    "suite": lambda _, record: slipline.newmark_suite([record, record.scaled(2)], [0.05, 0.1], polarity="both"),
    "estimate": lambda _, record: slipline.estimate_displacement(0.1, record=record, magnitude=7),
    "hand": lambda *_: slipline.hand.taylor_chart(height=8, angle=40, unit_weight=19, cohesion=30),
}


def test_every_class_of_result_has_its_module_and_every_module_its_class():
    things = [getattr(module, name) for module in (slipline, slipline.hand) for name in module.__all__]
    classes = [thing for thing in things if isinstance(thing, type) and issubclass(thing, Result)]
    assert all(issubclass(kind_named(each._kind).result, each) for each in classes)
    assert len(classes) + 1 == len(list(pkgutil.iter_modules(kinds.__path__)))  # and that of a model alone


@pytest.mark.parametrize("kind", ANALYSES)
def test_a_restored_result_is_shown_as_the_fresh_one_is(kind):
    result = ANALYSES[kind](slipline.load(MODEL), slipline.read_record(RECORD))
    values = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    again = restore(type(result), values)
    assert capture(result, arrays=False).kind == kind
    assert again.to_dict() == values
    assert Shown(again, result.model).printed_rows() == Shown(result, result.model).printed_rows()


def test_a_stored_result_without_codes_is_judged_as_it_was():
    """Its factor is well above the required one, but its mechanism reaches the side of the section."""
    saved = slipline.load_result(STORED / "format-1-srf.json")
    shown = restored(saved)
    assert "findings" not in saved.values
    assert shown.kind.verdict(shown).verdict == "undecided"
    assert "side of the section" in shown.kind.verdict(shown).reason


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda stored: stored["values"].pop("factor_of_safety"), "values.factor_of_safety"),
        (lambda stored: stored["values"]["mechanism"].update(depth="deep"), "values.mechanism.depth"),
        (lambda stored: stored.update(kind="transient"), "no result of the kind 'transient'"),
        (lambda stored: stored.update(kind=".kind"), "no result of the kind"),
    ],
)
def test_a_damaged_result_is_refused_as_it_is_loaded(tmp_path, change, words):
    stored = json.loads((STORED / "format-1-srf.json").read_text(encoding="utf-8"))
    change(stored)
    (tmp_path / "result.json").write_text(json.dumps(stored), encoding="utf-8")
    with pytest.raises(slipline.InputError, match=words):
        slipline.load_result(tmp_path)


def test_numpy_numbers_serve_as_arguments(tmp_path):
    model = slipline.load(MODEL)
    found = slipline.strength_reduction(model, tolerance=np.float64(0.1))
    assert slipline.load_result(found.save(tmp_path).parent).values["converged"] is True
    vary = {"seismic.kh": [0.0]}
    rows = [slipline.sweep(model, vary, method="bishop", slices=n, workers=1).rows for n in (12, np.int64(12))]
    assert rows[0] == rows[1]


def test_a_result_can_be_rebuilt_from_its_fields_in_a_users_subclass():
    class Own(slipline.LemResult):
        pass

    found = slipline.limit_equilibrium(slipline.load(MODEL), methods="bishop")
    values = found.to_dict()
    assert Own(**vars(found)).to_dict() == values
    assert capture(Own(**vars(found))).kind == "lem"
