"""Reading a mesh file, and the groups that its format names in one way or another."""

import io
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from ...model import Bools, InputError, Ints, read_text
from ...model.files.library_output import silence_library
from ...model.files.text import MAX_FILE_BYTES
from ...model.geometry.triangulation import Cells, Triangulation, triangulate
from .abaqus import read_abaqus

_PLANE = ("triangle", "triangle6", "quad", "quad8", "quad9")
_NOT_GROUPS = ("gmsh:geometrical", "gmsh:bounding_entities")
_MOST_GROUPS = 1000


def read_mesh(path: Path) -> Triangulation:
    """The triangles in a file. Any fault is a `ValueError` that names the file."""
    try:
        if not path.is_file():
            raise ValueError("there is no such file")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise ValueError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
        return triangulate(read_abaqus(read_text(path)) if path.suffix.lower() == ".inp" else _cells(_parse(path)))
    except InputError as error:
        raise ValueError(str(error)) from None
    except (LookupError, OverflowError) as error:
        raise ValueError(f"{path}: the file is incomplete or inconsistent ({error})") from None
    except (ValueError, OSError) as error:
        raise ValueError(f"{path}: {error}") from None


def _parse(path: Path) -> Any:
    with path.open("rb") as stream:
        head = stream.read(16)
    is_gmsh = path.suffix.lower() == ".msh" and b"$" in head  # ANSYS shares the suffix, and meshio would try that first
    if not head:
        raise ValueError("the file is empty")
    if is_gmsh and not (head.startswith(b"$") and b"\n" in head and b"\0" not in head):
        # An editor has saved it in a form that meshio cannot read.
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            (plain := Path(folder, "plain.msh")).write_bytes(read_text(path).lstrip().encode())
            return _read(plain, is_gmsh)
    return _read(path, is_gmsh)


def _read(path: Path, is_gmsh: bool) -> Any:
    """meshio prints as it goes, and meets a bad file with `sys.exit` or with whatever error comes first."""
    import meshio

    said = io.StringIO()
    try:
        with silence_library(said):
            mesh = meshio.gmsh.read(path) if is_gmsh else meshio.read(path)
    except ImportError as error:
        raise ValueError(f"reading {path.suffix} files needs the package {error.name}; install it") from None
    except (Exception, SystemExit) as error:  # noqa: BLE001
        cause = " ".join((said.getvalue() if isinstance(error, SystemExit) else str(error)).split())[:200]
        if "gmsh:physical" in cause:
            cause = "some elements are in no physical group; save it without Mesh.SaveAll"
        raise ValueError("it cannot be read as a mesh" + f" ({cause})" * bool(cause)) from None
    if "not closed" in said.getvalue() or (is_gmsh and not _ends_a_section(path)):
        raise ValueError("the file is cut short")
    return mesh


def _ends_a_section(path: Path) -> bool:
    """meshio only warns of a gmsh file that stops midway, and in a notebook its warning bypasses the streams."""
    return path.read_bytes().rstrip().rpartition(b"\n")[2].lstrip().startswith(b"$End")


def _cells(mesh: Any) -> Cells:
    """The plane cells. Points and lines, which mark boundaries, are passed over."""
    kinds = {block.type for block in mesh.cells if not block.type.startswith(("vertex", "line"))}
    if others := sorted(kinds - set(_PLANE)):
        raise ValueError(f"it has {', '.join(others)} cells; only linear or quadratic triangles and quadrilaterals do")
    plane = [i for i, block in enumerate(mesh.cells) if block.type in _PLANE]
    blocks = [np.asarray(mesh.cells[i].data, dtype=np.int64) for i in plane]
    return Cells(mesh.points, blocks, _groups(mesh, plane) if plane else {})


def _groups(mesh: Any, plane: list[int]) -> dict[str, Bools]:
    """Cell sets by their names, and the values of the cell array that numbers the materials."""
    groups = {
        name: np.concatenate([np.isin(np.arange(len(mesh.cells[i])), members[i]) for i in plane])
        for name, members in mesh.cell_sets.items()
        if name not in _NOT_GROUPS
    }
    arrays = {}
    for key, blocks in mesh.cell_data.items():
        values = np.concatenate([np.ravel(blocks[i]) for i in plane])
        whole = len(values) == sum(len(mesh.cells[i]) for i in plane) and np.all(values == np.round(values))
        if whole and key not in _NOT_GROUPS and len(np.unique(values)) <= _MOST_GROUPS:
            arrays[key] = values.astype(np.int64)
    chosen = [key for key in arrays if key == "gmsh:physical" or "material" in key.lower()] or list(arrays)
    if len(chosen) > 1 and not groups:
        raise ValueError(f"any of the cell arrays {', '.join(chosen)} could give the materials; name one 'material'")
    if len(chosen) == 1:
        for number in np.unique(values := arrays[chosen[0]]):
            for name in _names(mesh, chosen[0], int(number), values):
                groups[name] = groups.get(name, False) | (values == number)
    return groups


def _names(mesh: Any, key: str, number: int, values: Ints) -> list[str]:
    """What a number in the cell array `key` stands for. A number that has no name is its own."""
    if key == "cell_tags":  # MED's families
        names = list(getattr(mesh, "cell_tags", {}).get(number, []))
    elif "-" in key and values.max() == key.count("-"):  # meshio writes sets as one array, named after them in turn
        names = [key.split("-")[number]] if number >= 0 else []
    else:  # gmsh's physical names: each has a number and a dimension
        names = [name for name, entry in mesh.field_data.items() if np.array_equal(entry, [number, 2])]
    return names or [str(number)] * bool(values.any())
