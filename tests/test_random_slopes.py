"""Two random sections of each kind, through the checks of benchmarks/random_slopes.py; and some that are hard."""

import importlib
import math
from pathlib import Path

import pytest

import slipline

pytestmark = pytest.mark.slow

KINDS = 18


@pytest.fixture
def benchmark(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    return importlib.import_module("random_slopes")


@pytest.mark.parametrize("seed", range(2 * KINDS))
def test_an_ordinary_section_passes_every_check(benchmark, seed):
    assert len(benchmark.KINDS) == KINDS
    result, failed = benchmark.examine(benchmark.generate(seed), seed)
    assert failed == [], result.model.title


def test_a_long_thin_seam_is_solved_within_its_estimate(benchmark):
    assert slipline.run(slipline.Model(**benchmark.generate(39, ["landslide"]))).within_bounds


def test_a_row_of_slight_bends_does_not_lock_the_lower_bound(benchmark):
    assert slipline.bounds(slipline.Model(**benchmark.generate(178, ["surveyed"])), gap=0.015).gap < 0.02


def test_the_polyline_of_a_run_does_not_depend_on_the_hand_of_the_mesh(benchmark):
    assert benchmark.examine(benchmark.generate(35, ["loaded"]), 35)[1] == []


def test_a_strength_that_water_makes_negative_is_said_to_lower_the_factor(benchmark):
    model = slipline.Model(**benchmark.generate(422, ["dam"]))
    (row,) = slipline.limit_equilibrium(model, methods=["spencer"], search="noncircular").results
    assert row.admissibility.negative_strength > 0.1
    assert any(each.code == "not-admissible" and "too low" in each for each in row.warnings)


def test_the_estimate_covers_the_skin_of_a_short_outcrop(benchmark):
    model = slipline.Model(**benchmark.generate(41, ["granular"]))
    run, rise = model.layers[0].top[2]
    exact = math.tan(math.radians(model.materials["sand"].friction_angle)) * run / rise
    found = slipline.strength_reduction(model)
    assert abs(found.factor_of_safety - exact) <= found.error_estimate < 0.02 * exact
