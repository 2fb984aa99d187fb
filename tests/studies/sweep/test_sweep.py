import math

import pytest

import slipline

COHESION, FRICTION = "materials.soil.cohesion", "materials.soil.friction_angle"


@pytest.fixture(scope="module")
def block(cases):
    """A wedge of 1,000 kN/m on a plane that rises 10 in 30."""
    return cases.load("acads_1a", {"surfaces": [{"name": "plane", "polyline": [(30, 25), (60, 35)]}]})


def closed_form(cohesion=3, friction=19.6):
    return (cohesion + 30 * math.tan(math.radians(friction))) / 10


def factors(result):
    return [row.factor_of_safety for row in result.rows]


def test_a_grid_gives_the_closed_form_and_an_illegal_case_its_reason(block):
    found = slipline.sweep(block, {COHESION: [0, 3, 9], FRICTION: [10, 20, 95]}, workers=1)
    expected = [closed_form(c, phi) for c in (0, 3, 9) for phi in (10, 20)]
    assert [factor for factor in factors(found) if factor] == pytest.approx(expected, rel=1e-5)
    assert factors(found)[2::3] == [None] * 3
    assert "friction_angle" in found.rows[2].reason
    assert found.rows[found.reference].values == {COHESION: 3, FRICTION: 20}
    assert [(swing.key, swing.unsolved) for swing in found.tornado] == [(COHESION, 0), (FRICTION, 1)]
    assert "3 of 9" in found.warnings[0]


def test_one_at_a_time_swings_about_the_model_and_names_an_idle_key(block):
    vary = {"materials.soil.youngs_modulus": [1e4, 1e5], COHESION: [1, 5], FRICTION: [10, 30]}
    found = slipline.sweep(block, vary, one_at_a_time=True, workers=1)
    assert factors(found)[0] == pytest.approx(closed_form())
    assert [swing.key for swing in found.tornado] == list(vary)[::-1]
    assert (found.tornado[0].least, found.tornado[0].greatest) == pytest.approx(
        (closed_form(3, 10), closed_form(3, 30))
    )
    assert [note.partition(":")[0] for note in found.warnings if "makes no difference" in note] == list(vary)[:1]


@pytest.mark.parametrize(("key", "value"), [("water.level", 40), ("water.table.*.1", 40), ("water.rise", 18)])
def test_a_drowned_slope_is_the_dry_one_at_buoyant_weight(block, key, value):
    wet = block.replace({"water.table": [(10, 22), (80, 22)]})
    (factor,) = factors(slipline.sweep(wet, {key: [value]}, method="janbu"))
    assert factor == pytest.approx(closed_form(3 * 20 / (20 - 9.81)), rel=1e-4)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (f"{COHESION},{FRICTION}\n1.5,20\n4,25\n", "utf-8-sig"),
        (f"Trial set 2\r\n{FRICTION} (deg);{COHESION} [kPa]\r\n20;1,5\r\n# stiffer\r\n25;4\r\n", "utf-16"),
        (f"{COHESION}\t{FRICTION}\nkPa\t°\n1.5\t20\n\n4\t25", "cp1252"),
        (f"Case;{COHESION.upper()};{FRICTION};Remarks\nlow;1,5;20\nété 2;4;25;checked, twice\n", "cp1252"),
    ],
)
def test_cases_come_from_a_table(block, tmp_path, text, encoding):
    (tmp_path / "cases.csv").write_bytes(text.encode(encoding))
    found = slipline.sweep(block, cases=tmp_path / "cases.csv", workers=1)
    assert factors(found) == pytest.approx([closed_form(1.5, 20), closed_form(4, 25)])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("1,2\n3,4\n", "header"),
        (f"{COHESION},friction\n1,2\n", "'friction' is neither"),
        (f"{COHESION},{FRICTION}\n1,2,3\n", "2 keys"),
        (f"{COHESION},{COHESION}\n1,2\n", "more than one"),
        (f"{COHESION} (psf),{FRICTION}\n1,2\n", "convert"),
        (f"{COHESION},{FRICTION}\nMPa,deg\n1,2\n", "convert"),
        (f"{COHESION},{FRICTION}\n1,2\n3,x\n", "line 3"),
        (f"{COHESION},{FRICTION}\nlow,high\n3,4\n", "low"),
    ],
)
def test_a_faulty_table_is_refused(block, tmp_path, text, fault):
    (tmp_path / "cases.csv").write_text(text)
    with pytest.raises(slipline.InputError, match=fault):
        slipline.sweep(block, cases=tmp_path / "cases.csv")


@pytest.mark.parametrize(
    ("vary", "fault"),
    [
        ({"materials.soil.cohesoin": [1]}, "nearest"),
        ({COHESION: [math.nan]}, "finite"),
        ({COHESION: [1], "materials.*.cohesion": [2]}, "same value"),
        ({"loads.*.pressure": [1]}, "no items"),
        ({"water.rise": [1]}, "no water.table"),
        ({COHESION: range(1000), FRICTION: range(1000)}, "limit"),
    ],
)
def test_wrong_keys_are_refused(block, vary, fault):
    with pytest.raises(slipline.InputError, match=fault):
        slipline.sweep(block, vary)


def test_a_sloping_table_is_not_levelled_unasked(block):
    with pytest.raises(slipline.InputError, match="not level"):
        slipline.sweep(block.replace({"water.table": [(10, 22), (80, 30)]}), {"water.level": [24]})


def test_a_checkpoint_resumes_the_same_sweep_only(block, tmp_path):
    options, told = {"checkpoint": tmp_path / "kept", "workers": 1}, []
    first = slipline.sweep(block, {COHESION: [-1, 2]}, **options)
    assert slipline.sweep(block, {COHESION: [-1, 2]}, progress=told.append, **options).rows == first.rows
    assert "2 from the checkpoint" in told[0]
    with pytest.raises(slipline.InputError):
        slipline.sweep(block.replace({FRICTION: 21}), {COHESION: [-1, 2]}, **options)


@pytest.mark.slow
def test_other_processes_give_the_same_rows(block):
    alone, shared = (slipline.sweep(block, {COHESION: [-1, 2, 5]}, workers=n) for n in (1, 2))
    assert alone.rows == shared.rows


def test_a_rise_that_makes_a_pond_is_warned_of(block):
    model = block.replace({"water.table": [(10, 25), (30, 25), (80, 30)]})
    found = slipline.sweep(model, {"water.rise": [-1, 0, 1]}, workers=1)
    assert [any("ponded" in note for note in row.warnings) for row in found.rows] == [False, False, True]
    with pytest.raises(slipline.NoAnswerError, match="ponded"):
        slipline.back_analyse(model, "water.rise", target=0.1, between=(0, 2))


def test_a_study_says_that_it_leaves_out_a_drawdown(cases):
    key = "materials.fill.r_envelope.cohesion"
    model = cases.load("drawdown_usace", {"uncertain": [{"parameter": key, "cov": 0.2}]})
    assert "before the water falls" in "".join(slipline.sweep(model, {key: [900]}, workers=1).warnings)
    notes = "".join(slipline.reliability(model, samples=4, workers=1).warnings)
    assert "before the water falls" in notes
    assert "no uncertain value changes" in notes
