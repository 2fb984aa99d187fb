from pathlib import Path

import pytest

import slipline
from slipline.model.files.atomic_writing import write_atomically, write_new
from slipline.model.model_file.writing import to_toml

ROOT = Path(__file__).parents[3]
FILES = [f for folder in ("tests/cases", "examples") for f in sorted((ROOT / folder).glob("*.toml"))]


def reloaded(model, folder):
    write_atomically(folder / "copy.toml", to_toml(model).encode())
    return slipline.load(folder / "copy.toml")


@pytest.mark.parametrize("file", [f for f in FILES if ".checks" not in f.name], ids=lambda f: f.stem)
def test_a_written_model_loads_back_equal(file, tmp_path):
    model = slipline.load(file)
    assert reloaded(model, tmp_path) == model


def test_odd_names_and_long_lines_survive(tmp_path):
    name = 'Löss "a.b"\\\n\x7f😀'
    top = [[5e6 + i / 3, 10 + i / 7] for i in range(60)]
    materials = {name: {"envelope": [[i / 3, i / 7] for i in range(30)], "permeability": 1e-10}, "spare": {}}
    model = slipline.Model(title=name, materials=materials, base=0, layers=[{"material": name, "top": top}])
    assert reloaded(model, tmp_path) == model
    assert to_toml(model).startswith("format = 1\n")
    assert max(map(len, to_toml(model).splitlines())) <= 100


def test_a_failed_write_leaves_nothing(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(slipline.InputError, match="cannot be written"):
        write_atomically(tmp_path / "folder", b"x")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]


def test_a_new_file_never_replaces_an_old_one(tmp_path):
    write_new(tmp_path / "a", "first")
    with pytest.raises(slipline.InputError, match="exists already"):
        write_new(tmp_path / "a", "second")
    assert (tmp_path / "a").read_text() == "first"
