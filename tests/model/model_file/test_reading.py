import random

import pytest

from slipline import InputError, load
from slipline.model.files.tables import read_table

TEXT = """title = "Böschung"
[materials.soil]
unit_weight = 20
[[regions]]
material = "soil"
polygon = "points/slope.csv"
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_model_and_its_point_list_are_read_as_windows_saves_them(tmp_path, encoding):
    (tmp_path / "points").mkdir()
    (tmp_path / "points/slope.csv").write_text("x,y\n0,0\n32,0\n12,10\n0,10\n", encoding=encoding, newline="\r\n")
    (tmp_path / "model.toml").write_text(TEXT, encoding=encoding, newline="\r\n")
    model = load(tmp_path / "model.toml")
    assert (model.title, model.section.outline.area) == ("Böschung", 220)


@pytest.mark.parametrize(
    "text",
    [
        "0,1.5\n20,-3",
        "0 1.5\n\n20   -3\n",
        "Section A\nX (m);Y (m)\n0;1,5\n20;−3\n;\n",
        "# survey\nname\ty\tx\ntoe\t1.5\t0\ncrest\t-3\t2e1\n",
        "Elevation,Station\nm,m\n1.5,0\n-3,20\n",
        'height,x\n"1,5",0\n-3,20\n',
    ],
)
def test_point_lists_as_people_write_them(tmp_path, text):
    (tmp_path / "line.csv").write_text(text, encoding="utf-8")
    assert read_table(tmp_path / "line.csv", ("x", "y")) == [(0, 1.5), (20, -3)]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x;y\n1,200;3\n", "decimals or thousands"),
        ("x,y\n0,5,1,5\n", "line 2: 4 values where 2 were expected"),
        ("x,y,z\n0,0,1\n5,0,2\n", "'y' and 'z' could each be y"),
        ("1,0,0\n2,5,5\n", "line 1: 3 values"),
        ("0,0\n5,\n9,9\n", "line 2: 1 values"),
        ("0,0\n5,1O\n", "line 2: '1O' is not a number"),
        ("nan,nan\n5,1\n", "line 1: 'nan' is not a number"),
        ("0,0\n#DIV/0!,4\n9,9\n", "line 2: '#DIV/0!' is not a number"),
        ("x;y\n#REF!;#REF!\n9;9\n", "line 2: '#REF!' is not a number"),
        ("x,y\n", "no rows of numbers"),
    ],
)
def test_a_doubtful_point_list_is_refused(tmp_path, text, words):
    (tmp_path / "line.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError) as caught:
        read_table(tmp_path / "line.csv", ("x", "y"))
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"title = 'a'\ncohesion = 1,5\n", "line 2: not valid TOML: cohesion = 1,5: a decimal comma"),
        (b"format = 2\nnovelty = 1\n", "upgrade slipline"),
        (b"PK\x03\x04\x00\x00binary content", "not a text file"),
        (b"base = " + b"9" * 5000, "not valid TOML"),
        (b"", "materials: this is required"),
        (TEXT.encode(), "slope.csv: cannot be read"),
    ],
    ids=["syntax", "newer", "binary", "endless number", "empty", "missing list"],
)
def test_a_wrong_file_is_named_with_the_cause(tmp_path, content, words):
    (tmp_path / "model.toml").write_bytes(content)
    with pytest.raises(InputError) as caught:
        load(tmp_path / "model.toml")
    assert str(caught.value).startswith(str(tmp_path / "model.toml"))
    assert words in str(caught.value)


def test_the_published_cases_load_without_a_doubt(cases):
    files = [file for file in cases.folder.glob("*.toml") if ".checks" not in file.name]
    assert len(files) > 50
    assert {file.name: warnings for file in files if (warnings := load(file).warnings)} == {}


@pytest.mark.parametrize("case", ["acads_1c", "seep_zoned_dam", "pockoski_duncan_nailed_wall"])
def test_a_mangled_model_loads_or_is_refused(cases, tmp_path, case):
    words = cases.path(case).read_text(encoding="utf-8").split(" ")
    chance, refused = random.Random(1), 0
    for _ in range(60):
        mangled = list(words)
        for i in chance.sample(range(len(words)), 2):
            mangled[i] = chance.choice([*chance.sample(words, 6), "[1e15,", "0],", "[0,", "1e-300],", "nan],"])
        (tmp_path / "model.toml").write_text(" ".join(mangled), encoding="utf-8")
        try:
            assert all(load(tmp_path / "model.toml").warnings)
        except InputError:
            refused += 1
    assert 0 < refused < 60
