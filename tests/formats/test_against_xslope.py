"""The template that an installed xslope ships, filled in and solved by both programs."""

import openpyxl
import pytest

import slipline

SLOPE = {
    "main!D8": [["SI"], ["day"], [9.81]],
    "profile!B2": [[-10]],
    "profile!A9": [(0, 0), (20, 0), (40, 10), (70, 10)],
    "mat!B11": [("clay", 19, None, "mc", 10, 25)],
    "circles!B3": [(26, 22, "Depth", -3)],
}
WET = {"piezo!A5": [(0, 4), (28, 4), (70, 8)], "mat!O11": [["piezo"]]}
CASES = {
    "pond gsat": WET | {"mat!D11": [[21]]},
    "manual+load": WET
    | {
        "main!D25": [["manual"]],
        "dloads!B7": [(0, 0, 39.24), (20, 0, 39.24), (28, 4, 0)],
        "dloads!F7": [(40, 10, 30), (46, 10, 10)],
    },
    "kh kv crack lload": {"main!D11": [[2], [1], [0.1], [0.08]], "lloads!C3": [(42, 10, 80, -120)]},
    "cp layer, ru": {
        "profile!A9": [(20, 0), (40, 10), (70, 10)],
        "profile!D9": [(0, 0), (70, 0)],
        "mat!O11": [("ru", 0.2)],
        "mat!B12": [("soft", 16, None, "cp", 25, None, 2, -1)],
    },
    "nail": {"reinforce!C3": [(30, 5, 46, 2, "Nail", "Axial", "Active", 300, 0, 8)], "reinforce!Q3": [[2]]},
    "grid": {"reinforce!C3": [(30, 5, 48, 5, "Geosynthetic", "Tangent", "Passive", 150, 6, 6)]},
    "pile": {"piles!C3": [(30, 5, 30, -8, 150, "Active", 0.6, 2)]},
    "outcrop": {
        "profile!A9": [(30, 5), (40, 10), (70, 10)],
        "profile!D9": [(0, 0), (20, 0), (30, 5), (70, 2)],
        "profile!G9": [(0, -2), (70, -1)],
        "mat!B12": [("b", 16, None, "mc", 25, 10), ("c", 22, None, "mc", 3, 30)],
    },
    "polygons hb": {
        "profile!A9": [(None, None)] * 4,
        "polygon!A10": [(0, -10), (0, 0), (20, 0), (40, 10), (70, 10), (70, -10)],
        "mat!E11": [["hb"]],
        "mat!W11": [(30000, 10, 4, 0)],
    },
    "ratio": WET | {"mat!E11": [("ratio", 15, None, 0.3)]},
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_both_programs_give_one_factor(tmp_path, name):
    files, slices, solve = (pytest.importorskip(f"xslope.{module}") for module in ("fileio", "slice", "solve"))
    book, file = openpyxl.load_workbook(files.default_template_path()), tmp_path / "a.xlsx"
    for place, rows in (SLOPE | CASES[name]).items():
        sheet, address = place.split("!")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                book[sheet][address].offset(i, j).value = value
    book.save(file)
    theirs = files.load_slope_data(str(file))
    _, (table, _) = slices.generate_slices(theirs, circle=theirs["circles"][0], num_slices=100, debug=False)
    ours = slipline.limit_equilibrium(slipline.import_model(file, surfaces=True).model, methods="spencer")
    assert ours.results[0].factor_of_safety == pytest.approx(solve.spencer(table)[1]["FS"], rel=1e-3)
