"""What a user is told of a faulty file, and that no damage to one ends in anything but a message."""

import random
import re

import pytest

from slipline import InputError, load

TEXT = """title = "Cut [A]"
[materials."soft clay"]
unit_weight = 20
cohesion = 10.5
friction_angle = 20
[[regions]]
material = "soft clay"
polygon = [
  [0, 0], [32, 0],  # toe ]
  [12, 10], [0, 10]
]
[[loads]]
along = [[1, 10], [5, 10]]
pressure = 12
[[loads]]
at = [6, 10]
force = [0, -5]
[water]
table = [[0, 4], [32, 0]]
"""


@pytest.fixture
def read(tmp_path):
    def call(text, overrides=None, encoding="utf-8"):
        (tmp_path / "m.toml").write_text(text, encoding=encoding)
        return load(tmp_path / "m.toml", overrides)

    return call


def told(read, *arguments, **options):
    with pytest.raises(InputError) as caught:
        read(*arguments, **options)
    return [line.partition("m.toml: ")[2] for line in str(caught.value).split("\n")]


def test_faults_of_key_value_and_place_come_together_with_their_lines(read):
    text = TEXT.replace("unit_weight", "unit_wieght").replace("10.5", "nan").replace("[6, 10]", "[6, 14]")
    found = sorted(told(read, text.replace("angle = 20", "angle = inf\npermeability = -1e-6")))
    starts = [
        "line 17: loads.1.at: ",
        "line 3: materials.soft clay: unknown key 'unit_wieght' (the nearest known key is 'unit_weight')",
        "line 4: materials.soft clay.cohesion: should be a finite number",
        "line 5: materials.soft clay.friction_angle: should be a finite number",
        "line 6: materials.soft clay.permeability.0: should be greater than 0",
    ]
    assert [line[: len(start)] for line, start in zip(found, starts, strict=False)] == starts


def test_a_point_far_from_the_section_is_refused(read):
    assert "lies far off the ground" in told(read, TEXT.replace("[5, 10]", "[1e15, 10]"))[0]


def test_a_wrong_override_is_not_blamed_on_the_file(read):
    assert told(read, TEXT, {"loads.0.pressure": "x"})[0].startswith("loads.0.pressure")


def test_letter_case_and_pasted_spaces_do_not_matter(read):
    text = 'Units = "si"\n' + TEXT.replace("cohesion = ", "COHESION\xa0=\xa0").replace("[[loads", "[[Loads")
    change = {"materials.soft clay.cohesion": 3}
    assert read(text + '[search]\nFacing = "Right"', change) == read(
        'units = "SI"\n' + TEXT + '[search]\nfacing = "right"', change
    )
    assert "unknown key 'Cohesion'" in told(read, TEXT.replace("cohesion", "Cohesion = 1\ncohesion"))[0]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("10,5", "decimal comma"),
        ('"10,5"', "decimals or thousands"),
        ("10 kPa", "without its unit"),
        (".5", "digit on each side"),
        ("“ten”", "straight quotes"),
        ("ten", "in quotes"),
        ('"C:\\data"', "backslash"),
    ],
)
def test_a_slip_of_syntax_is_named(read, value, words):
    (line,) = told(read, TEXT.replace("10.5", value))
    assert line.startswith("line 4: ")
    assert words in line


def test_every_decimal_comma_is_reported(read):
    found = told(read, TEXT.replace("10.5", "10,5").replace("= 12", "= 12,5"))
    assert [line.split(":")[0] for line in found] == ["line 4", "line 14"]


def test_names_in_an_unknown_code_page_are_refused_and_comments_are_not(read):
    assert "UTF-8" in told(read, TEXT.replace("Cut", "Откос"), encoding="cp1251")[0]
    assert read(TEXT.replace("toe", "Откос"), encoding="cp1251") == read(TEXT)


def test_a_point_list_is_held_to_the_models_units_and_gives_all_its_faults(read, tmp_path):
    text = TEXT.replace("[[0, 4], [32, 0]]", '"w.txt"')
    (tmp_path / "w.txt").write_text("Section 12\nx y\nft ft\n0 4\n32 0\n")
    assert read('units = "US"\n' + text).water.table == ((0, 4), (32, 0))
    assert "x is headed 'ft', and should be in m" in told(read, text)[0]
    (tmp_path / "w.txt").write_text("x,y\nn/a,n/a\n0,4\n9,?\n32,0\n")
    assert [re.findall(r"line (\d+)", line) for line in told(read, text)] == [["19", "2"], ["19", "4"]]


@pytest.mark.parametrize(("key", "slip", "usual"), [("youngs_modulus", 50, 5e4), ("permeability", 8.64, 1e-4)])
def test_a_likely_slip_of_unit_is_a_warning(read, key, slip, usual):
    key = f"materials.soft clay.{key}"
    assert read(TEXT, {key: slip}).warnings[0].startswith(key)
    assert read(TEXT, {key: usual}).warnings == ()


def test_a_section_in_millimetres_is_a_warning(read):
    assert "mm?" in read(re.sub(r"\[(\d+), (\d+)\]", r"[\1e3, \2e3]", TEXT)).warnings[0]


def test_a_model_mangled_letter_by_letter_loads_or_is_refused(read, mangled):
    chance, refused = random.Random(2), 0
    for _ in range(250):
        try:
            assert all(read(mangled(TEXT, chance)).warnings)
        except InputError as error:
            refused += bool(str(error))
    assert 125 < refused < 250
