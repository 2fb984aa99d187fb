"""Every published check of the methods of slices, on given surfaces and by both searches."""

import tomllib
from pathlib import Path

import pytest

from slipline.lem import analyse_slices
from slipline.model.site.site import Site

FOLDER = Path(__file__).parents[1] / "cases"
CHECKS = tomllib.loads((FOLDER / "lem.checks.toml").read_text(encoding="utf-8"))["check"]


@pytest.mark.parametrize("name", [check["name"] for check in CHECKS])
def test_published_range(cases, name):
    check = cases.checks("lem")[name]
    search = check.args[check.args.index("--search") + 1] if "--search" in check.args else None
    check.verify(analyse_slices(Site(cases.load(check.args[1])), methods=[check.args[3]], search=search).to_dict())
