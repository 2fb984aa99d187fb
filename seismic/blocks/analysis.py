"""Sliding-block displacement, for one record or for a suite."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model import Finding, Floats, InputError, NoAnswerError, Progress, headed, recorded, reworded, silent
from ..records import Record
from .engine import ENGINE
from .inputs import sliding_mass, yield_table
from .mass import Mass, respond
from .motion import GRAVITY, Beam, Motion, converged_motion
from .result import BlockResponse, NewmarkResult, SuiteResult

_SIGNS = {"normal": (1,), "inverse": (-1,), "both": (1, -1)}
_LARGE_STRAIN = 0.01
_NOTABLE_SHARE = 0.01


@recorded
def newmark(
    record: Record, ky: float, *, inverse: bool = False, method: str = "rigid",
    ky_at: Sequence[tuple[float, float]] = (), height: float | None = None, vs_slope: float | None = None,
    vs_base: float | None = None, damping: float | None = None, soil: str | None = None,
    reference_strain: float | None = None,
) -> NewmarkResult:  # fmt: skip
    """The slip of a block that yields one way, when positive acceleration exceeds ky g (Newmark 1965).

    Parameters
    ----------
    record
        The ground's motion, as `read_record` gives it.
    ky
        The yield coefficient, as a fraction of g.
    inverse
        Whether to turn the record over.
    method
        "rigid", "decoupled" or "coupled".
    ky_at
        Pairs of a displacement in m and a ky, through which ky falls linearly.
    height
        Of a flexible mass, in m. The decoupled and coupled methods need it, and both velocities.
    vs_slope, vs_base
        The shear-wave velocity of the mass and of the ground below it, in m/s.
    damping
        The soil's own, as a fraction; 0.05 when absent.
    soil, reference_strain
        "linear", or "equivalent-linear" with the strain that halves the modulus, as a fraction.

    Returns
    -------
    NewmarkResult
        The displacement in m, with the time histories.
    """
    mass = sliding_mass(method, height, vs_slope, vs_base, damping, soil, reference_strain)
    table = yield_table(ky, ky_at)
    shaking = _shake(record, mass)
    ground = -shaking.ground if inverse else shaking.ground
    motion = converged_motion(shaking.time, ground, table, shaking.beam, keep=True)
    assert motion.histories is not None
    motion.histories[1:3] /= GRAVITY
    motion.histories.flags.writeable = False
    time, acceleration, coefficient, velocity, slip = motion.histories
    return NewmarkResult(
        record=record.name,
        method=method,
        inverse=bool(inverse),
        ky=float(ky),
        final_ky=float(np.interp(motion.slip, table[0], [ky, *(value for _, value in ky_at)])),
        displacement_m=motion.slip,
        error_estimate_m=motion.error,
        after_record_m=motion.after_record,
        pga_g=record.pga_g,
        arias_intensity_m_s=record.arias_intensity_m_s,
        response=shaking.response,
        warnings=(*record.warnings, *_mass_warnings(mass), *shaking.warnings, *_motion_warnings(motion)),
        time_s=time,
        ground_acceleration_g=acceleration,
        seismic_coefficient=coefficient,
        velocity_m_s=velocity,
        slip_m=slip,
    )


@recorded
def newmark_suite(
    records: Sequence[Record], ky: Sequence[float], *, polarity: str = "normal",
    percentiles: Sequence[float] = (16, 84), method: str = "rigid", ky_at: Sequence[tuple[float, float]] = (),
    height: float | None = None, vs_slope: float | None = None, vs_base: float | None = None,
    damping: float | None = None, soil: str | None = None, reference_strain: float | None = None,
    progress: Progress = silent,
) -> SuiteResult:  # fmt: skip
    """`newmark` for each record and each ky, without histories.

    Parameters
    ----------
    records
        The ground's motions.
    ky
        The yield coefficients, as fractions of g.
    polarity
        "normal", "inverse" or "both". With both, the statistics take the larger displacement of each record.
    percentiles
        Those to report, from 0 to 100.
    method, ky_at, height, vs_slope, vs_base, damping, soil, reference_strain
        As for `newmark`.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    SuiteResult
        Displacements in m for each record and ky, with their median and percentiles over the records.
    """
    mass = sliding_mass(method, height, vs_slope, vs_base, damping, soil, reference_strain)
    _check_suite(len(records), len(ky), polarity, percentiles, len(ky_at))
    tables, signs = [yield_table(value, ky_at) for value in ky], _SIGNS[polarity]
    slips = {sign: np.empty((len(records), len(tables))) for sign in signs}
    responses, warnings = [], _mass_warnings(mass)
    ENGINE.expect(sum(len(record.time) for record in records) * len(tables) * len(signs))
    for row, record in enumerate(records):
        progress(f"Record {row + 1} of {len(records)}")
        try:
            shaking = _shake(record, mass)
            notes = [*record.warnings, *shaking.warnings]
            for sign in signs:
                ground = sign * shaking.ground
                for column, table in enumerate(tables):
                    motion = converged_motion(shaking.time, ground, table, shaking.beam, keep=False)
                    slips[sign][row, column] = motion.slip
                    notes += headed(f"ky {ky[column]:g}{', inverse' * (sign < 0)}", _motion_warnings(motion))
        except NoAnswerError as error:
            raise NoAnswerError(f"{record.name}: {error}") from None
        responses.append(shaking.response)
        warnings += headed(record.name, (reworded(note, note.removeprefix(f"{record.name}: ")) for note in notes))
    return SuiteResult(
        records=tuple(record.name for record in records),
        method=method,
        ky=tuple(map(float, ky)),
        pga_g=tuple(record.pga_g for record in records),
        responses=tuple(responses),
        displacements_m=np.max(list(slips.values()), axis=0),
        normal_m=slips.get(1),
        inverse_m=slips.get(-1),
        percentiles=tuple(map(float, percentiles)),
        warnings=tuple(warnings),
    )


def _check_suite(records: int, coefficients: int, polarity: str, percentiles: Sequence[float], falls: int) -> None:
    faults = {
        "records: there are none": not records,
        "ky: there is none": not coefficients,
        f"polarity: expected one of {', '.join(_SIGNS)}, not {polarity!r}": polarity not in _SIGNS,
        "percentiles: each must lie from 0 to 100": not all(0 <= percent <= 100 for percent in percentiles),
        "ky_at: it goes on from one ky, and there are several": falls and coefficients > 1,
    }
    if problems := [problem for problem, found in faults.items() if found]:
        raise InputError(problems)


@dataclass(frozen=True)
class _Shaking:
    """What all the runs on one record share, whatever their ky and polarity. `ground` is in m/s²."""

    time: Floats
    ground: Floats
    beam: Beam
    response: BlockResponse | None = None
    warnings: tuple[Finding, ...] = ()


def _shake(record: Record, mass: Mass | None) -> _Shaking:
    if not hasattr(record, "acceleration"):
        raise TypeError(f"expected a Record, as slipline.read_record gives, not {type(record).__name__}")
    # A copy, since a read-only or strided array would have the march compiled a second time.
    time, ground = np.array(record.time, dtype=float), GRAVITY * np.asarray(record.acceleration, dtype=float)
    if mass is None:
        return _Shaking(time, ground, Beam())
    beam, response = respond(mass, time, ground)
    if response.strain <= _LARGE_STRAIN:
        return _Shaking(time, ground, beam, response)
    warning = Finding(
        "outside-range",
        f"the effective shear strain is {response.strain:.1%}, too large for a linear beam to stand for the soil",
    )
    return _Shaking(time, ground, beam, response, (warning,))


def _mass_warnings(mass: Mass | None) -> list[Finding]:
    if mass is None or mass.reference_strain is None or mass.reference_strain < _LARGE_STRAIN:
        return []
    return [
        Finding(
            "unit-doubt",
            f"a reference strain of {mass.reference_strain:g} is {mass.reference_strain:.0%}: was it given in percent?",
        )
    ]


def _motion_warnings(motion: Motion) -> list[Finding]:
    warnings = []
    if motion.after_record > _NOTABLE_SHARE * motion.slip:
        text = (
            f"{motion.after_record:.3g} m of the {motion.slip:.3g} m comes after the record ends, "
            "with the ground taken to accelerate no more: is the record cut short?"
        )
        warnings.append(Finding("record-doubt", text))
    if not motion.converged:
        text = f"at the finest time step the displacement is still uncertain by {motion.error:.1g} m"
        warnings.append(Finding("not-converged", text))
    return warnings
