"""A table of slices, worked as on paper."""

import os
from pathlib import Path

from ..model import InputError
from .working import Sheet, Working

_TITLES = {
    "ordinary": "The ordinary method of slices",
    "bishop": "Bishop's simplified method",
    "janbu": "Janbu's simplified method",
    "janbu-corrected": "Janbu's simplified method, corrected",
    "force-equilibrium": "Force equilibrium",
}


def slices(
    table: str | os.PathLike[str], *, method: str = "bishop", side_force_angle: float | None = None, units: str = "SI"
) -> Working:
    """The `factor_of_safety` of the slices in a CSV file or spreadsheet, such as the one that `lem` writes.

    Its columns are weight, base_angle, base_length or width, cohesion, friction_angle, and pore_pressure or ru.
    A base angle, like the `side_force_angle` of "force-equilibrium", is positive if it rises towards the head.

    Parameters
    ----------
    table
        The file.
    method
        "ordinary", "bishop", "janbu", "janbu-corrected" or "force-equilibrium".
    side_force_angle
        That of the interslice forces for "force-equilibrium", in degrees.
    units
        "SI" (m, kPa, kN/m³) or "US" (ft, psf, pcf).

    Returns
    -------
    Working
        The steps, with the answers `factor_of_safety` and `method`.
    """
    from .slice_methods import work
    from .slice_table import read_slices

    if (method := method.lower()) not in _TITLES:
        raise InputError(f"method: a table can be worked by {', '.join(_TITLES)}; not by {method!r}")
    if (method == "force-equilibrium") != (side_force_angle is not None):
        raise InputError("side_force_angle: the method force-equilibrium needs it, and no other takes it")
    sheet = Sheet(_TITLES[method], units)
    if side_force_angle is not None:
        sheet.given("side_force_angle", side_force_angle, "°", above=-90, below=90)
    factor = work(read_slices(Path(table), sheet), method, side_force_angle or 0.0, sheet)
    if method == "janbu-corrected":
        sheet.step("corrected F", "f0 F", factor)
    return sheet.done(factor_of_safety=factor, method=method)
