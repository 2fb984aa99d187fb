"""Sections on which the least polyline by slices is easily missed, or misleads. The proven bounds are the reference."""

import pytest

import slipline

pytestmark = pytest.mark.slow


def section(base, *layers, **keys):
    """Each layer is its unit weight, cohesion, friction angle and top."""
    names = "unit_weight", "cohesion", "friction_angle"
    materials = {f"soil{i}": dict(zip(names, layer, strict=False)) for i, layer in enumerate(layers)}
    tops = [{"material": name, "top": layer[3]} for name, layer in zip(materials, layers, strict=True)]
    return slipline.Model(materials=materials, layers=tops, base=base, **keys)


SECTIONS = {
    "a weak seam under stiff clay": section(
        -5,
        (19, 45, 0, [[-25, 0], [0, 0], [18, 9], [50, 9]]),
        (19, 9, 0, [[-25, -1], [50, -1]]),
        (19, 45, 0, [[-25, -1.8], [50, -1.8]]),
    ),
    "a bent liner": section(
        -8,
        (13, 8, 32, [[0, 0], [60, 20], [105, 20], [110, 18]]),
        (13, 0, 9, [[-15, 0], [66, 0], [110, 18], [125, 18]]),
        (20, 40, 34, [[-15, -0.04], [66, -0.04], [110, 17.96], [125, 17.96]]),
    ),
    "a low bank on deep soft clay": section(
        -12, (20, 6, 31, [[0, 0], [7, 3], [23, 3], [30, 0]]), (16, 17, 0, [[-30, 0], [60, 0]])
    ),
    "a footing behind the crest": section(
        -6, (18, 7, 24, [[-15, 0], [0, 0], [8, 6], [28, 6]]), loads=[{"at": [9.8, 6], "force": [0, -130], "width": 0.7}]
    ),
}


@pytest.mark.parametrize("name", SECTIONS)
def test_the_factor_is_near_the_bounds_with_no_doubt(name):
    proven = slipline.bounds(SECTIONS[name], gap=0.03)
    for row in slipline.limit_equilibrium(
        SECTIONS[name], methods=["spencer", "morgenstern-price"], search="noncircular"
    ).results:
        assert 0.94 * proven.lower < row.factor_of_safety < 1.02 * proven.upper
        assert not [each for each in row.warnings if each.code.startswith("minimum") and each.severity == "warning"]


def test_the_lower_factor_that_was_passed_over_is_told():
    model = SECTIONS["a bent liner"]
    on_liner = model.replace(
        {"surfaces": [{"polyline": [[-1, 0], [0, -0.04], [66, -0.04], [110, 17.96], [110.1, 18]]}]}
    )
    given, found = (
        slipline.limit_equilibrium(each, methods=["spencer"], search=search).results[0]
        for each, search in ((on_liner, None), (model, "noncircular"))
    )
    (note,) = (each for each in found.warnings if each.code == "minimum-too-low")
    assert note.severity == "note"
    assert given.factor_of_safety < 0.97 * found.factor_of_safety
    assert float(note.split("down to ")[1].split()[0]) == pytest.approx(given.factor_of_safety, rel=0.01)


def test_a_wedge_that_bends_behind_the_nails_is_matched():
    ground = [[-15, 0], [0, 0], [0.5, 8], [25, 8]]
    nail = {"tensile_capacity": 150, "bond": 60, "anchored": "start"}
    nails = [{"along": [[y / 16, y], [y / 16 + 4.5, y - 0.8]], **nail} for y in (0.6, 2, 3.4, 4.8, 6.2, 7.5)]
    model = section(-6, (19, 9, 30, ground), reinforcement=nails, search={"min_depth": 3})
    wedge = model.replace({"surfaces": [{"polyline": [[-1.5, 0], [0, -0.5], [4.7, -0.3], [11, 8]]}]})
    given, found = (
        slipline.limit_equilibrium(each, methods=["spencer"], search=search)
        for each, search in ((wedge, None), (model, "noncircular"))
    )
    assert found.factor_of_safety < given.factor_of_safety
    assert any("unless a facing" in text for text in found.warnings)


def test_a_plate_holds_a_slide_that_comes_out_behind_it():
    nail = {"tensile_capacity": 120, "bond": 50, "anchored": "start"}
    nails = [{"along": [[0, y], [5, y - 1]], **nail} for y in (0.8, 2.2)]
    model = section(-4, (19, 5, 32, [[-10, 0], [0, 0], [0, 4], [14, 4]]), reinforcement=nails)
    bare, plated = (
        slipline.limit_equilibrium(each, methods=["spencer"], search="noncircular").results[0]
        for each in (model, model.replace({"reinforcement.*.plate_width": 1.4}))
    )
    assert bare.surface.points[0] == pytest.approx([0, 2.2], abs=0.01)
    assert plated.factor_of_safety > 1.15 * bare.factor_of_safety
