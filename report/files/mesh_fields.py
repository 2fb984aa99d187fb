"""A result's meshes and their fields, for ParaView and PyVista."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import InputError
from ..saved import SavedResult

_AT_POINTS = ("head", "pressure_head", "pore_pressure", "stream_function", "displacement", "gravity_displacement")
_IN_TRIANGLES = ("material", "shear_strain")
_AT_GAUSS_POINTS = ("effective_stress", "yielded", "plastic_shear_strain")


@dataclass(frozen=True)
class Fields:
    """Triangles in the plane z = 0, with values at their points and in each."""

    points: NDArray[Any]
    triangles: NDArray[Any]
    at_points: dict[str, NDArray[Any]]
    in_triangles: dict[str, NDArray[Any]]

    def vtu(self) -> bytes:
        """As a compressed binary VTU file."""
        import meshio

        in_cells = {name: [values] for name, values in self.in_triangles.items()}
        mesh = meshio.Mesh(self.points, [("triangle", self.triangles)], dict(self.at_points), in_cells)
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            meshio.write(Path(scratch) / "fields.vtu", mesh, binary=True)
            return (Path(scratch) / "fields.vtu").read_bytes()


def meshes_of(saved: SavedResult) -> dict[str, Fields]:
    """Each mesh by the path of its part in the result, or for the result's own by its kind."""
    prefixes = [name.removesuffix("triangles") for name in saved.arrays if name.endswith("triangles")]
    return {prefix.rstrip(".") or saved.kind: _fields(saved, prefix) for prefix in prefixes}


def mesh_named(saved: SavedResult, part: str | None) -> Fields:
    """One mesh: that of strength reduction, or else the first, unless `part` names another."""
    meshes = meshes_of(saved)
    if not meshes:
        raise InputError(f"a result of `{saved.kind}` has no mesh")
    if part is not None and part not in meshes:
        raise InputError(f"part: the result has no mesh {part!r}; it has {', '.join(meshes)}")
    return meshes[part or ("srf" if "srf" in meshes else next(iter(meshes)))]


def _fields(saved: SavedResult, prefix: str) -> Fields:
    arrays = {name.removeprefix(prefix): array for name, array in saved.arrays.items() if name.startswith(prefix)}
    # Darcy's velocity is constant in a triangle; a mechanism's is known at the points.
    flowing = "head" in arrays
    at_points = {
        name: _spatial(arrays[name]) for name in (*_AT_POINTS, *["velocity"] * (not flowing)) if name in arrays
    }
    within = {name: _spatial(arrays[name]) for name in (*_IN_TRIANGLES, *["velocity"] * flowing) if name in arrays}
    for name in (name for name in _AT_GAUSS_POINTS if name in arrays):
        mean = arrays[name].reshape(len(arrays["triangles"]), 3, -1).mean(axis=1)
        parts = [name] if mean.shape[1] == 1 else [f"{name}_{axes}" for axes in ("xx", "yy", "zz", "xy")]
        within |= dict(zip(parts, np.ascontiguousarray(mean.T), strict=True))
    return Fields(_spatial(arrays["points"]), np.array(arrays["triangles"]), at_points, within)


def _spatial(values: NDArray[Any]) -> NDArray[Any]:
    """Vectors get the third component that VTK wants."""
    return np.pad(values, ((0, 0), (0, 1))) if values.ndim == 2 else np.array(values)
