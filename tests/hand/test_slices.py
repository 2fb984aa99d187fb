"""Tables of slices: textbook ones, and those that `lem` writes, whose solver shares no equation with these."""

import math
import random

import openpyxl
import pytest

import slipline
from slipline import hand
from slipline.report.files.csv_tables import csv_bytes

HEADER = "weight,base_length,base_angle,cohesion,friction_angle,pore_pressure\n"
FOUR = HEADER + "50.5,1,60,0,30,0\n77,1,45,41.3,0,0\n188.9,1,0,87.6,0,0\n21,1,-45,41.3,0,0\n"


@pytest.fixture
def worked(tmp_path):
    def call(text, encoding="utf-8", **options):
        (tmp_path / "slices.csv").write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return hand.slices(tmp_path / "slices.csv", **options)

    return call


@pytest.fixture(scope="module")
def duncan(cases):
    return (cases.folder / "hand_slices.csv").read_text()


@pytest.mark.parametrize(("method", "expected"), [("ordinary", 1.420), ("bishop", 1.510)])
def test_duncans_table(worked, duncan, method, expected):
    found = worked(duncan, method=method)
    assert (round(found.factor_of_safety, 3), found.warnings) == (expected, ())


@pytest.mark.parametrize(("angle", "expected"), [(0, 1.96), (10, 2.44), (13.5, 2.69), (20, 3.38)])
def test_force_equilibrium_at_a_set_angle(worked, angle, expected):
    found = worked(FOUR, method="force-equilibrium", side_force_angle=angle)
    assert found.factor_of_safety == pytest.approx(expected, abs=0.006)
    *_, last, _ = found.tables.values()
    assert last["ΔZ"][-1] == pytest.approx(0, abs=1e-3)


def test_the_working_can_be_followed(worked, duncan):
    found = worked(duncan)
    trials = found.tables["Iterations"]
    assert trials["Trial F"][1:] == trials["Computed F"][:-1]
    first = found.tables["Iteration 1"]
    assert first["mα"][8] == pytest.approx(math.cos(math.radians(43)) + math.sin(math.radians(43)) * 0.7002, rel=1e-4)
    assert sum(first["A / mα"][:-1]) / sum(first["T"][:-1]) == pytest.approx(float(trials["Computed F"][0]))
    assert "1275 kN/m" in str(found)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "janbu-corrected"])
@pytest.mark.parametrize("angle", [20, 80])
def test_one_plane_is_an_infinite_slope(worked, method, angle):
    """At 80 degrees, taking each computed factor for the next trial would need hundreds of iterations."""
    found = worked(f"W,b,alpha,c,phi,ru\n40,1,{angle},5,30,0.02\n", method=method)
    plane = hand.infinite_slope(angle=angle, depth=2, unit_weight=20, cohesion=5, friction_angle=30, ru=0.02)
    assert found.factor_of_safety == pytest.approx(plane.factor_of_safety, rel=1e-4)


def busy(sign, rock):
    """A pond, a crack with water, loads, bars, an earthquake, and perhaps rock for the circle to ride on."""

    def line(*points):
        return [(5e5 + sign * x, y) for x, y in points]

    return slipline.Model(
        materials={
            "fill": {"unit_weight": 19, "envelope": [(0, 8), (50, 36), (300, 130)]},
            "rock": {"unit_weight": 24, "impenetrable": True},
        },
        layers=[
            {"material": "fill", "top": line((-20, 0), (0, 0), (0, 2), (16, 10), (50, 10))},
            {"material": "rock", "top": line((-20, rock - 1), (50, rock))},
        ],
        base=-10,
        water={"table": line((-20, 3), (3, 3), (20, 6), (50, 6))},
        loads=[
            {"along": line((17, 10), (22, 10)), "pressure": 20},
            {"at": line((19, 10))[0], "force": (-15 * sign, -40)},
        ],
        reinforcement=[{"along": line((6, 5), (30, 2)), "tensile_capacity": 40, "factored": True}],
        seismic={"kh": 0.08, "kv": 0.03},
        tension_crack={"depth": 1.5, "water_depth": 1},
        surfaces=[
            {"circle": {"center": line((5, 18))[0], "radius": 23}},
            {"polyline": line((-8, 0), (0, -1.5), (13, -1), (20, 3), (27, 10))},
        ],
        slices={"side_force_angle": 9},
    )


@pytest.mark.parametrize(("sign", "rock", "count"), [(1, -8, 50), (-1, -8, 4), (1, -2, 20), (-1, -2, 50)])
@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu", "janbu-corrected", "force-equilibrium"])
def test_the_table_of_lem_gives_its_factor(worked, method, sign, rock, count):
    circle, polyline = slipline.limit_equilibrium(busy(sign, rock), methods=method, slices=count).results
    options = {"method": method, "side_force_angle": 9 if method == "force-equilibrium" else None}
    for result in (circle,) if method in ("ordinary", "bishop") else (circle, polyline):
        columns = result.slices.to_dict()
        for table in (columns, {name: column[::-1] for name, column in columns.items()}):
            found = worked(csv_bytes(table), **options)
            assert found.factor_of_safety == pytest.approx(result.factor_of_safety, rel=2e-5)


def test_moments_on_a_table_that_is_no_circle_are_refused_or_doubted(worked):
    loaded = slipline.limit_equilibrium(busy(1, -8), methods="janbu").results[1].slices.to_dict()
    with pytest.raises(slipline.InputError, match="circle"):
        worked(csv_bytes(loaded))
    plain = {name: column for name, column in loaded.items() if not name.startswith(("load", "seismic", "side"))}
    assert "no centre" in worked(csv_bytes(plain)).warnings[0]


def test_a_table_as_people_write_it(worked, duncan, tmp_path):
    rows = [line.split(",") for line in duncan.splitlines()[1:]]
    heads = ["Slice", "W (kN/m)", "l (m)", "α (°)", "c′ (kPa)", "Φ′ (deg)", "U [kPa]"]
    text = "Déblai, section 12\r\n\r\n" + "\r\n".join(
        ";".join(row).replace(".", ",") for row in [heads, *([str(i), *row] for i, row in enumerate(rows, 1))]
    )
    book = openpyxl.Workbook()
    for row in [["Circle 3"], [], [None, *heads], *([None, i, *map(float, row)] for i, row in enumerate(rows, 1))]:
        book.active.append(row)
    book.save(tmp_path / "slices.xlsx")
    for found in (worked(text, "utf-16"), hand.slices(tmp_path / "slices.xlsx")):
        assert (found.factor_of_safety, found.warnings) == (worked(duncan).factor_of_safety, ())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("weight,", "wait,", "no column weight"),
        ("base_length", "lenght", r"base_length \(or width\)"),
        ("pore_pressure", "pore_presure", "pore_pressure .*pore_presure"),
        ("weight", "weight (kips)", "should be in kN/m"),
        ("base_angle", "base_angle (rad)", "should be in degrees"),
        ("77,1,45", "77,1,90", "slice 2: base_angle"),
        ("77,1,", "-77,1,", "slice 2: weight"),
        ("77,1,", "77,,", "line 3"),
        ("pore_pressure", "load_x", "x, y"),
    ],
)
def test_a_faulty_table_is_refused_by_name(worked, old, new, cause):
    with pytest.raises(slipline.InputError, match=cause):
        worked(FOUR.replace(",30,0\n", ",30,1\n").replace(old, new))


def test_doubts_are_warnings(worked):
    assert "dry" in worked("W,l,alpha,c,phi\n40,1,20,5,30\n").warnings[0]
    assert "surcharge" in worked("W,l,alpha,c,phi,u,surcharge\n40,1,20,5,30,0,9\n").warnings[0]
    assert "pore pressure is negative" in worked(HEADER + "40,1,20,5,30,-9\n").warnings[0]
    assert "radians" in worked(HEADER + "40,1,0.35,5,0.52,0\n").warnings[0]
    assert "m-alpha" in worked(HEADER + "1,1,-55,0,40,0\n300,9,40,20,20,0\n").warnings[0]


@pytest.mark.parametrize(
    ("row", "cause"), [("40,1,-20,5,30,0", "nothing drives"), ("40,1,20,0,30,90", "lifts|balances")]
)
@pytest.mark.parametrize("method", ["ordinary", "bishop", "janbu"])
def test_no_answer_says_why(worked, row, cause, method):
    with pytest.raises(slipline.NoAnswerError, match=cause):
        worked(f"{HEADER}{row}\n", method=method)


def test_a_mangled_table_never_ends_in_a_traceback(worked, duncan, mangled):
    chance, answered = random.Random(1), 0
    for _ in range(300):
        try:
            found = worked(mangled(duncan, chance), method=chance.choice(["ordinary", "bishop", "janbu-corrected"]))
        except slipline.SliplineError:
            continue
        answered += 0 < found.factor_of_safety < math.inf
    assert 20 < answered < 280
