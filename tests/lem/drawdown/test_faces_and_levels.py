"""The face that a drawdown answers for, a lowered level, and the shape of the surface."""

import numpy as np
import pytest

import slipline

FILL = {"unit_weight": 20, "cohesion": 3, "friction_angle": 32, "r_envelope": {"cohesion": 25, "friction_angle": 18}}


def dam(sign=1, **keys):
    """Its dry face is far steeper than the wet one."""
    top, table = [[-20, 0], [0, 0], [40, 10], [46, 10], [56, 0], [80, 0]], [[-20, 8], [34, 8], [52, -1], [80, -1]]
    given = {"water": {"table": np.multiply(table, [sign, 1])}, "drawdown": {"level": 3}} | keys
    layers = [{"material": "fill", "top": np.multiply(top, [sign, 1])}]
    return slipline.Model(materials={"fill": FILL | {"permeability": 1e-7}}, layers=layers, base=-6, **given)


def drawn_down(model, **options):
    return slipline.rapid_drawdown(model, **{"method": "bishop"} | options)


@pytest.mark.parametrize(("sign", "wet", "dry"), [(1, "left", "right"), (-1, "right", "left")])
def test_the_answer_is_for_the_face_where_the_water_fell(sign, wet, dry):
    found, other = drawn_down(dam(sign)), drawn_down(dam(sign, search={"facing": dry}))
    assert (found.critical.surface.facing, other.critical.surface.facing) == (wet, dry)
    assert found.factor_of_safety > 1.2 * other.factor_of_safety


def test_a_weak_bank_above_the_reservoir_does_not_take_over():
    def factor(*above):
        layers = [{"material": "fill", "top": [[-20, 0], [0, 0], [30, 10], [70, 10], *above]}]
        water = {"table": [[-20, 8], [99, 8]]}
        model = slipline.Model(materials={"fill": FILL}, layers=layers, base=-6, water=water, drawdown={"level": 2})
        return drawn_down(model).factor_of_safety

    assert factor([72, 14], [99, 14]) == pytest.approx(factor([99, 10]), rel=2e-3)


def test_a_level_cuts_off_the_earlier_table():
    table = [[-20, 3], [44, 3], [52, -1], [80, -1]]
    found = drawn_down(dam())
    assert found.table == pytest.approx(np.array(table))
    assert found.factor_of_safety == pytest.approx(drawn_down(dam(drawdown={"table": table})).factor_of_safety)


def test_water_fed_from_inland_stays_where_it_is_highest():
    model = dam(water={"table": [[-20, 6], [24, 6], [42, 9], [50, -1], [80, -1]]})
    assert np.interp([24, 33, 42], *drawn_down(model).table.T) == pytest.approx([3, 6, 9])


def test_a_puddle_on_the_crest_is_not_the_reservoir():
    dry, wet = (dam(water={"table": [[-20, 6], [24, 6], [41, y], [45, y], [50, -1], [80, -1]]}) for y in (9.99, 10.02))
    assert drawn_down(wet).factor_of_safety == pytest.approx(drawn_down(dry).factor_of_safety, rel=0.01)


@pytest.mark.slow
def test_a_level_follows_seepage_too(tmp_path):
    flow = {"water": {}, "seepage": {"left_level": 8, "right_level": 0}}
    found = drawn_down(dam(**flow))
    table = drawn_down(dam(**flow, drawdown={"table": [[-20, 3], [48, 3], [55, 0], [80, 0]]}))
    assert found.factor_of_safety == pytest.approx(table.factor_of_safety, rel=1e-3)
    assert np.interp([0, 70], *found.table.T) == pytest.approx([3, 0], abs=0.02)
    assert (found.save(tmp_path).parent / "surfaces.png").exists()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"drawdown": {"level": 9}}, "stands at 8"),
        ({"water": {"table": [[-20, -1], [80, -1]]}}, "no water stands"),
        ({"drawdown": {"level": 3, "table": [[-20, 3], [80, 3]]}}, "exactly one of table, level"),
    ],
)
def test_a_level_that_is_no_fall_is_refused(keys, words):
    with pytest.raises(slipline.InputError, match=words):
        drawn_down(dam(**keys))


@pytest.mark.slow
def test_a_weak_seam_governs_unless_circles_are_asked_for():
    ground = [[-30, 0], [0, 0], [30, 10], [70, 10]]
    layers = [("fill", ground), ("seam", [[-30, -1], [70, -1]]), ("fill", [[-30, -1.3], [70, -1.3]])]
    model = slipline.Model(
        materials={"fill": FILL, "seam": {"unit_weight": 18, "cohesion": 0, "friction_angle": 11}},
        layers=[{"material": name, "top": top} for name, top in layers],
        base=-8,
        water={"table": [[-30, 8], [70, 8]]},
        drawdown={"level": 2},
    )
    found, kept = drawn_down(model), drawn_down(model, search="circular")
    assert found.critical.surface.center is None
    assert found.factor_of_safety < 0.95 * kept.factor_of_safety
    assert "circles-only" not in {each.code for each in found.warnings}
    (missed,) = (each for each in kept.warnings if each.code == "circles-only")
    assert f"{found.factor_of_safety:.3f}" in missed
