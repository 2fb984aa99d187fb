"""The sliding mass as a uniform shear beam, linear or equivalent-linear, with the relations that USGS SLAMMER uses."""

import math
from dataclasses import dataclass

from ...model import Floats, InputError, NoAnswerError
from .motion import GRAVITY, Beam, stuck_peaks
from .result import BlockResponse

_STRAIN_TOLERANCE = 1e-4
_MOST_PASSES = 200
_PLAIN_PASSES = 20


@dataclass(frozen=True)
class Mass:
    """A flexible mass, in m and m/s. `damping` is the soil's own; linear soil has no `reference_strain`."""

    height: float
    vs_slope: float
    vs_base: float
    damping: float
    reference_strain: float | None
    coupled: bool

    def beam(self, vs: float, soil_damping: float) -> Beam:
        """ω = π Vs / 2H, and the soil's damping plus min(0.2, 0.55016 (Vs_base / Vs)^−0.9904) for radiation."""
        damping = soil_damping + min(0.2, 0.55016 * (vs / self.vs_base) ** 0.9904)
        if damping <= 0:
            raise InputError(
                f"damping: with radiation into the base it comes to {damping:.3g}, which is not above zero"
            )
        return Beam(math.pi * vs / (2 * self.height), damping, self.coupled)


def respond(mass: Mass, time: Floats, ground: Floats) -> tuple[Beam, BlockResponse]:
    """The beam that slides, and its response while stuck.

    Equivalent-linear soil is iterated until its stiffness and damping are those of its effective strain,
    γ = 0.65 × 1.57 max|q| / H.
    """
    vs, damping, assumed = mass.vs_slope, mass.damping, 0.0
    for passes in range(_MOST_PASSES):
        beam = mass.beam(vs, damping)
        peak_q, peak_k = stuck_peaks(time, ground, beam)
        strain = 0.65 * 1.57 * peak_q / mass.height
        if mass.reference_strain is None or (passes and abs(strain - assumed) <= _STRAIN_TOLERANCE * strain):
            return beam, BlockResponse(peak_k / GRAVITY, vs, beam.damping, 4 * mass.height / vs, strain)
        # Plain substitution can swing from one side of a resonance to the other for ever.
        assumed += (strain - assumed) * (1 if passes < _PLAIN_PASSES else 0.4)
        modulus, damping = degraded(assumed / mass.reference_strain)
        vs = mass.vs_slope * math.sqrt(modulus)
    raise NoAnswerError("the equivalent-linear strain does not settle: give the softened Vs and damping as linear soil")


def degraded(x: float) -> tuple[float, float]:
    """G/G₀ = 1 / (1 + x) and ξ = 0.01 + 0.62 (G/G₀)^0.1 ξ_Masing, at x times the reference strain."""
    # The closed form cancels at small strain, where its series serves.
    masing = 2 * x / 3 - x * x / 3 if x < 1e-3 else 4 * (x - math.log1p(x)) * (1 + x) / (x * x) - 2
    modulus = 1 / (1 + x)
    return modulus, 0.01 + 0.62 * modulus**0.1 * masing / math.pi
