"""The result file: one JSON object, which loads again with no other file."""

import base64
import json
import math
import os
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError

from ...model import InputError, Model, read_text
from ...model.geometry.triangulation import Triangulation
from ...model.inputs.settings import MeshSettings
from ..saved import SavedResult, restored
from .folder import RESULT

FORMAT = 1
"""The newest version of the result file that this release reads."""

_TYPES = {"f": "<f8", "i": "<i8", "u": "<i8", "b": "|b1"}
_MOST_BYTES = 2**31


def dumps(saved: SavedResult) -> bytes:
    """The result file's bytes."""
    model = saved.model
    stored = {
        "format": FORMAT,
        "slipline": saved.version,
        "kind": saved.kind,
        "values": saved.values,
        "settings": saved.settings,
        "model": model and {"format": model.format, **model.model_dump(mode="json", exclude_unset=True)},
        "arrays": {name: _pack_array(array) for name, array in saved.arrays.items()},
    }
    if model and (mesh := model.mesh.triangulation):
        stored["own_mesh"] = {
            "points": _pack_array(mesh.points),
            "triangles": _pack_array(mesh.triangles),
            "groups": {name: _pack_array(members) for name, members in mesh.groups.items()},
        }
    return json.dumps(stored, allow_nan=False).encode()


def load_result(path: str | os.PathLike[str]) -> SavedResult:
    """Read a result that was saved.

    Parameters
    ----------
    path
        A result.json, or the folder that holds one.

    Returns
    -------
    SavedResult
        The values, arrays and model, ready to be drawn or saved again.
    """
    file = Path(path) / RESULT if Path(path).is_dir() else Path(path)
    try:
        stored = json.loads(read_text(file))
        if isinstance(stored["format"], int) and stored["format"] > FORMAT:
            raise InputError(f"format: this release reads formats up to {FORMAT}, not {stored['format']}; upgrade it")
        arrays = {name: _unpack_array(entry) for name, entry in stored["arrays"].items()}
        values, settings = dict(stored["values"]), dict(stored["settings"])
        saved = SavedResult(str(stored["kind"]), values, arrays, _model(stored), settings, str(stored["slipline"]))
        restored(saved)
        return saved
    except InputError as error:
        raise InputError(error.problems, str(file)) from None
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{'.'.join(map(str, ('values', *fault['loc'])))}: {fault['msg']}"
        raise InputError(f"not a whole result file as --out writes it: {cause}", str(file)) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else str(error)
        raise InputError(f"not a whole result file as --out writes it: {cause}", str(file)) from None


def _model(stored: dict[str, Any]) -> Model | None:
    keys = stored["model"]
    if keys and (mesh := stored.get("own_mesh")):
        groups = {name: _unpack_array(members) for name, members in mesh["groups"].items()}
        triangulation = Triangulation(_unpack_array(mesh["points"]), _unpack_array(mesh["triangles"]), groups, ())
        keys = {**keys, "mesh": MeshSettings._holding(Path(keys["mesh"]["file"]), triangulation)}
    return Model(**keys) if keys else None


def _pack_array(array: NDArray[Any]) -> dict[str, Any]:
    kind = _TYPES[array.dtype.kind]
    data = base64.b64encode(zlib.compress(np.ascontiguousarray(array, dtype=kind).tobytes(), 1))
    return {"type": kind, "shape": list(array.shape), "data": data.decode()}


def _unpack_array(entry: dict[str, Any]) -> NDArray[Any]:
    if entry["type"] not in _TYPES.values() or not 0 <= math.prod(entry["shape"]) * 8 <= _MOST_BYTES:
        raise ValueError("an array has a type or a size that none can have")
    size = math.prod(entry["shape"]) * np.dtype(entry["type"]).itemsize
    data = zlib.decompressobj().decompress(base64.b64decode(entry["data"]), size + 1)
    return np.frombuffer(data, dtype=entry["type"]).reshape(entry["shape"])
