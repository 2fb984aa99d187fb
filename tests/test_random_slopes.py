"""Two random sections of each kind, through the checks of benchmarks/random_slopes.py."""

import importlib
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

KINDS = 18


@pytest.mark.parametrize("seed", range(2 * KINDS))
def test_an_ordinary_section_passes_every_check(monkeypatch, seed):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    benchmark = importlib.import_module("random_slopes")
    assert len(benchmark.KINDS) == KINDS
    result, failed = benchmark.examine(benchmark.generate(seed), seed)
    assert failed == [], result.model.title
