"""What supports add, the force that is needed, and studies of their sizes."""

import numpy as np
import pytest

import slipline
from slipline import InputError

JOINT = {"surfaces": [{"polyline": [[0, 0], [17.138, 12]]}]}


def test_the_force_that_a_wedge_needs(cases):
    found = slipline.supports(cases.load("anchored_joint", JOINT), target=1.6, method="janbu")
    assert [
        each.factor_of_safety for each in (found.with_supports, found.through, found.without_supports)
    ] == pytest.approx([1.409, 1.409, 0.944], rel=1e-3)
    assert found.behind.factor_of_safety is None
    alpha, phi = np.radians(35), np.arctan(np.tan(np.radians(28)) / 1.6)
    needed = (1970.7 * np.sin(alpha - phi) - 10 / 1.6 * np.hypot(17.138, 12) * np.cos(phi)) / np.cos(alpha - phi)
    given = 400 * np.cos(np.radians(50) - phi) / np.cos(alpha - phi)
    assert (found.force_needed.force, found.further_force.force) == pytest.approx((needed, needed - given), rel=3e-3)


def test_short_nails_leave_a_slide_behind_them(cases):
    model = slipline.load(cases.folder.parents[1] / "examples" / "nailed_cutting.toml", {"reinforcement.0.length": 4})
    found = slipline.supports(model, target=1.5, method="bishop", search="circular")
    assert (
        found.without_supports.factor_of_safety
        < found.with_supports.factor_of_safety
        <= found.behind.factor_of_safety
        < 1.5
    )
    assert any("only longer ones" in each for each in found.warnings)
    assert 0 < found.further_force.force < found.force_needed.force


def test_a_bare_slope_needs_a_target(cases):
    with pytest.raises(InputError, match="target: the model has no supports"):
        slipline.supports(cases.load("acads_1a"))


@pytest.mark.parametrize(
    ("key", "changes", "value"),
    [("length", {}, 12), ("spacing", {"reinforcement.0.length": 20}, 400 / 240), ("tensile_capacity", {}, 240)],
)
def test_the_size_of_an_anchor_is_back_analysed(cases, key, changes, value):
    model = cases.load("anchored_joint", JOINT | changes)
    found = slipline.back_analyse(model, f"reinforcement.0.{key}", target=1.194, method="janbu")
    assert found.value == pytest.approx(value, rel=5e-3)


def test_the_report_has_the_table_and_the_diagrams_and_opens_again(cases, tmp_path):
    found = slipline.strength_reduction(cases.load("block_on_piles"), tolerance=0.1)
    found.save(tmp_path)
    assert "Forces at collapse, not for design" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert {f"piles-0-{name}.png" for name in ("moment", "shear", "pressure")} <= {
        each.name for each in tmp_path.iterdir()
    }
    assert slipline.load_result(tmp_path).values["diagrams"] == found.to_dict()["diagrams"]
