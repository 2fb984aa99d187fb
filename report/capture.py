"""From a live result to plain data. The names of the arrays are part of the result file's format."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.model import Model
from ..model.result import Result
from ..model.version import __version__
from .saved import SavedResult

Arrays = dict[str, NDArray[Any]]


def capture(result: object, *, arrays: bool = True) -> SavedResult:
    """The result as plain data. Without `arrays` that takes no time."""
    if isinstance(result, SavedResult):
        return result
    if isinstance(result, Model):
        return of_model(result)
    if not isinstance(result, Result):
        raise TypeError(f"expected the result of an analysis, not {type(result).__name__}")
    kind, read = _KINDS[type(result).__name__]
    found = read(result) | _water(result, kind) if arrays else {}
    return SavedResult(kind, result.to_dict(), found, result.model, result.settings, __version__)


def of_model(model: Model) -> SavedResult:
    """The input alone, with nothing solved."""
    return SavedResult("model", {"warnings": list(model.warnings)}, {}, model, {}, __version__)


def _under(path: str, arrays: Arrays) -> Arrays:
    return {f"{path}.{name}": array for name, array in arrays.items()}


def _named(holder: Any, *names: str) -> Arrays:
    return {name: np.asarray(getattr(holder, name)) for name in names}


def _mesh(mesh: Any) -> Arrays:
    return _named(mesh, "points", "triangles", "material")


def _mechanism(result: Any) -> Arrays:
    mechanism = result.mechanism
    return _mesh(mechanism.mesh) | _named(mechanism, "velocity", "shear_strain") if mechanism else {}


def _seepage(result: Any) -> Arrays:
    net = result.flow_net()
    return _mesh(net) | _named(net, "head", "pressure_head", "pore_pressure", "stream_function", "velocity")


def _deformation(result: Any) -> Arrays:
    within = ("stress_points", "effective_stress", "yielded", "plastic_shear_strain")
    return _mesh(result.mesh) | _named(result, "displacement", "gravity_displacement", *within)


def _histories(result: Any) -> Arrays:
    return _named(result, "time_s", "ground_acceleration_g", "seismic_coefficient", "velocity_m_s", "slip_m")


def _seismic(result: Any) -> Arrays:
    arrays: Arrays = {}
    for i, found in enumerate(result.yields):
        arrays |= _under(f"yields.{i}", _mechanism(found))
    for i, sliding in enumerate(result.records):
        arrays |= _under(f"records.{i}.normal", _histories(sliding.normal))
        arrays |= _under(f"records.{i}.inverse", _histories(sliding.inverse))
    return arrays


def _samples(result: Any) -> Arrays:
    return _named(result, "factors") | _under("values", result.values) if result.samples else {}


def _graph(result: Any) -> Arrays:
    curves = result._graph.curves() if result._graph else {}
    return _under("graph", {name: np.array(points, dtype=float).reshape(-1, 2) for name, points in curves.items()})


def _run(result: Any) -> Arrays:
    parts = {
        "seepage": _seepage,
        "srf": _mechanism,
        "bounds": _mechanism,
        "seismic": _seismic,
        "after_earthquake": _run,
    }
    arrays: Arrays = {}
    for name, read in parts.items():
        if part := getattr(result, name):
            arrays |= _under(name, read(part))
    return arrays


def _nothing(_: Any) -> Arrays:
    return {}


def _water(result: Any, kind: str) -> Arrays:
    """What a figure needs of a model's seepage. A result that did not keep the solution has it solved again."""
    from ..analyses.stability import seepage

    if result.model is None or result.model.seepage is None:
        return {}
    flow = result if kind == "seep" else result.seepage if kind == "run" else seepage(result.model)
    if flow is None:
        return {}
    segments, pressures = flow.field.ponds()
    line = np.array(flow.phreatic_line).reshape(-1, 2)
    return _under("water", {"phreatic_line": line, "pond_segments": segments, "pond_pressures": pressures})


# By name, so that saving one kind of result loads no other's solver.
_KINDS: dict[str, tuple[str, Callable[[Any], Arrays]]] = {
    "RunResult": ("run", _run),
    "SeepageResult": ("seep", _seepage),
    "SrfResult": ("srf", _mechanism),
    "BoundsResult": ("bounds", _mechanism),
    "DeformationResult": ("deform", _deformation),
    "Comparison": ("compare", _nothing),
    "LemResult": ("lem", _nothing),
    "DrawdownResult": ("drawdown", _nothing),
    "YieldResult": ("yield", _mechanism),
    "PseudostaticCurve": ("pseudostatic", _nothing),
    "SeismicResult": ("seismic", _seismic),
    "NewmarkResult": ("newmark", _histories),
    "ReliabilityResult": ("reliability", _samples),
    "SuiteResult": ("suite", _nothing),
    "SweepResult": ("sweep", _nothing),
    "BackAnalysisResult": ("back-analyse", _nothing),
    "EstimatesResult": ("estimate", _nothing),
    "Working": ("hand", _graph),
}
