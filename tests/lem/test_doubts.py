"""One cause gives one finding, and it is a warning only where it could matter."""

import pytest

import slipline
from slipline.lem import analyse_slices
from slipline.lem.analysis import joined
from slipline.model.site.site import Site
from slipline.report.kinds.lem import surface_rows

CIRCLE = [{"name": "deep", "circle": {"center": [10, 16], "radius": 22}}]


def severities(result, code):
    return [each.severity for each in result.warnings if each.code == code]


def test_tension_at_the_crest_is_a_note_until_a_crack_could_change_the_verdict(slope):
    model = slope(50, 0, surfaces=CIRCLE)
    whole, cracked = (
        slipline.limit_equilibrium(model.replace({"tension_crack": {"depth": depth}}), methods="spencer")
        for depth in (0, 3.5)
    )
    assert 0.9 * whole.factor_of_safety < cracked.factor_of_safety < whole.factor_of_safety
    between = (whole.factor_of_safety + cracked.factor_of_safety) / 2
    for required, severity in ((None, "note"), (1, "note"), (between, "warning")):
        found = slipline.limit_equilibrium(model.replace({"required_factor": required}))
        assert severities(found, "crest-tension") == [severity]


@pytest.mark.parametrize(("base", "severity"), [(-0.5, "warning"), (-40, "note")])
def test_the_base_draws_a_warning_where_a_deeper_one_would_give_far_less(slope, base, severity):
    """By Taylor's chart a 4:1 slope in clay loses over a third of its factor with depth, but little below 4 heights."""
    top = [[-200, 0], [0, 0], [40, 10], [240, 10]]
    found = slipline.limit_equilibrium(slope(40, 0, top=top, base=base), methods="bishop")
    assert severities(found, "reaches-base") == [severity]


def test_several_analyses_say_each_thing_once_and_label_every_row_apart(slope):
    site = Site(slope(50, 5, surfaces=CIRCLE))
    found = joined([analyse_slices(site), analyse_slices(site, search="circular")])
    assert sum("crest-tension" in {each.code for each in row.warnings} for row in found.results) > 1
    assert len({each.code for each in found.warnings}) == len(found.warnings)
    labels = [row[0] for row in surface_rows(found.results, site.model)]
    assert labels == ["Bishop, deep", "Spencer, deep", "Bishop, circle", "Spencer, circle"]
