"""Soils and rocks."""

import math
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from .part import Angle, NotNegative, Number, Part, Point, Positive, rows_from
from .quantities import DEGREES, GRADIENT, LENGTH, STRESS, UNIT_WEIGHT, VELOCITY, About
from .seepage import Permeability, Unsaturated

Envelope = Annotated[tuple[Point, ...], BeforeValidator(lambda v: rows_from(v, ("normal_stress", "shear_strength")))]

_Anisotropy = tuple[tuple[Annotated[Number, Field(ge=-90, le=90)], Positive], ...]


class REnvelope(Part):
    """The undrained envelope, tangent to the Mohr circles, that holds during a rapid drawdown."""

    cohesion: Annotated[NotNegative, About("cR, the envelope's intercept", STRESS)]
    friction_angle: Annotated[Angle, About("φR, its inclination", DEGREES)]


class HoekBrown(Part):
    """A jointed rock mass, by the 2002 edition of the criterion. `intact_strength` is in the model's unit of stress."""

    intact_strength: Annotated[Positive, About("σci, the intact rock's compressive strength", STRESS)]
    gsi: Annotated[Number, Field(gt=0, le=100), About("Geological strength index")]
    mi: Annotated[Number, Field(ge=0.1, le=100), About("The intact rock's constant")]
    disturbance: Annotated[Number, Field(ge=0, le=1), About("Disturbance factor D")] = 0.0


class Shansep(Part):
    """Undrained strength su = `ratio` x effective vertical stress x OCR^`exponent`, and no less than `minimum`.

    The clay is normally consolidated unless `ocr` or a `preconsolidation` stress is given (Ladd & Foott 1974).
    """

    ratio: Annotated[Number, Field(gt=0, le=2), About("su / σ′v when normally consolidated")]
    exponent: Annotated[Number, Field(ge=0, le=1), About("m, the power of OCR")] = 0.8
    ocr: Annotated[Annotated[Number, Field(ge=1)] | None, About("Overconsolidation ratio before new fill")] = None
    preconsolidation: Annotated[Positive | None, About("Greatest past effective stress", STRESS)] = None
    minimum: Annotated[NotNegative, About("Least su", STRESS)] = 0.0

    @model_validator(mode="after")
    def _one_history(self) -> Self:
        if self.ocr is not None and self.preconsolidation is not None:
            raise ValueError("give ocr or preconsolidation, not both")
        return self


class Bedding(Part):
    """The strength along planes that lie at `angle`, anticlockwise from x.

    It holds on a plane that is `within` so many degrees of them, and passes linearly to the material's own at `beyond`.
    With both 0 it holds on that one inclination alone.
    """

    angle: Annotated[Number, Field(ge=-180, le=180), About("Of the planes, anticlockwise from x", DEGREES)]
    cohesion: Annotated[NotNegative | None, About("Along the planes", STRESS)] = None
    friction_angle: Annotated[Angle | None, About("Along the planes", DEGREES)] = None
    envelope: Annotated[Envelope | None, About("In their place, a curved envelope", STRESS)] = None
    within: Annotated[Angle, About("Their strength holds this near to their angle", DEGREES)] = 5.0
    beyond: Annotated[Number, Field(ge=0, le=90), About("The material's own holds past this", DEGREES)] = 30.0

    @model_validator(mode="after")
    def _check_order(self) -> Self:
        if self.beyond <= self.within > 0:
            raise ValueError(f"beyond ({self.beyond:g}) must be greater than within ({self.within:g}), or both be 0")
        if {self.cohesion is None, self.friction_angle is None} != {self.envelope is not None}:
            raise ValueError("give both cohesion and friction_angle, or else an envelope")
        if self.envelope is not None:
            _check_envelope(self.envelope)
        return self


class ReducedStrength(Part):
    """A material's strength during an earthquake or after it, in one of three forms.

    `factor` multiplies its shear strength at every normal stress. `cohesion` with `friction_angle` replaces it, and so
    does `ratio`, an undrained strength as a share of the effective vertical stress before the earthquake.
    """

    factor: Annotated[Annotated[Number, Field(gt=0, le=1)] | None, About("Multiplies the shear strength")] = None
    cohesion: Annotated[NotNegative | None, About("In place of the material's strength", STRESS)] = None
    friction_angle: Annotated[Angle | None, About("In place of the material's strength", DEGREES)] = None
    ratio: Annotated[Annotated[Number, Field(gt=0, le=2)] | None, About("su over σ′v before the earthquake")] = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if (self.cohesion is None) != (self.friction_angle is None):
            raise ValueError("cohesion and friction_angle go together")
        self.exactly_one("factor", "cohesion", "ratio")
        return self


class Material(Part):
    """One soil or rock. Angles are in degrees, and everything else in the model's units."""

    unit_weight: Annotated[NotNegative | None, About("Total unit weight", UNIT_WEIGHT)] = None
    saturated_unit_weight: Annotated[NotNegative | None, About("Where pore pressure is positive", UNIT_WEIGHT)] = None
    cohesion: Annotated[NotNegative | None, About("c′, or su with friction_angle = 0", STRESS)] = None
    friction_angle: Annotated[Angle | None, About("φ′", DEGREES)] = None
    dilation_angle: Annotated[Angle | None, About("ψ, at most the friction angle", DEGREES)] = None
    tensile_strength: Annotated[NotNegative | None, About("Tension cut-off; none when absent", STRESS)] = None
    cohesion_gradient: Annotated[Number | None, About("Gain in cohesion with depth", GRADIENT)] = None
    cohesion_datum: Annotated[Number | None, About("Elevation below which cohesion grows", LENGTH)] = None
    envelope: Annotated[Envelope | None, About("Points of [effective normal stress, shear strength]", STRESS)] = None
    hoek_brown: HoekBrown | None = None
    shansep: Shansep | None = None
    anisotropy: Annotated[_Anisotropy | None, About("Rows of [base angle in degrees, factor on strength]")] = None
    bedding: Bedding | None = None
    suction_angle: Annotated[Angle | None, About("φb; suction adds no strength without it", DEGREES)] = None
    r_envelope: REnvelope | None = None
    shaking: Annotated[ReducedStrength | None, About("Strength during an earthquake")] = None
    after_earthquake: Annotated[ReducedStrength | None, About("Strength that is left after it")] = None
    impenetrable: Annotated[bool, About("No slip surface enters it, and it needs no strength")] = False
    youngs_modulus: Annotated[Positive | None, About("E; no factor of safety needs it", STRESS)] = None
    poissons_ratio: Annotated[Annotated[Number, Field(ge=0, lt=0.5)] | None, About("ν; 0.3 when absent")] = None
    permeability: Annotated[Permeability | None, About("Hydraulic conductivity: k, or [major, minor]", VELOCITY)] = None
    permeability_angle: Annotated[Number, About("Of the major one, anticlockwise from x", DEGREES)] = 0.0
    unsaturated: Unsaturated | None = None
    ru: Annotated[Annotated[Number, Field(ge=0, le=1)] | None, About("Pore pressure over total vertical stress")] = None
    pore_pressure: Annotated[bool, About("false makes a total-stress material")] = True
    b_bar: Annotated[Annotated[Number, Field(ge=0, le=2)] | None, About("Excess pore pressure over added stress")] = (
        None
    )
    undrained_load: Annotated[bool, About("Newly placed: its weight raises the pore pressure beneath it")] = False

    @property
    def has_strength(self) -> bool:
        """Whether the material says enough for an analysis of stability."""
        other = any(strength is not None for strength in (self.envelope, self.hoek_brown, self.shansep))
        return self.impenetrable or other or None not in (self.cohesion, self.friction_angle)

    def reduced(self, strength: ReducedStrength | None) -> "Material":
        """The material with `strength` as its only one. Its weight and its pore pressure stay as they are."""
        keys = self.model_dump(exclude_unset=True, exclude_none=True, exclude={"shaking", "after_earthquake"})
        if strength is not None and strength.factor is not None:
            keys = _scale_strength(keys, strength.factor)
        elif strength is not None:
            keys = {key: value for key, value in keys.items() if key not in _STRENGTH_KEYS}
            if strength.ratio is not None:
                keys["shansep"] = {"ratio": strength.ratio, "exponent": 0.0}
            else:
                keys |= {"cohesion": strength.cohesion, "friction_angle": strength.friction_angle}
            # SHANSEP changes the default of b_bar, which must not come or go with it.
            if self.b_bar is None and (self.shansep is None) != (strength.ratio is None):
                keys["b_bar"] = float(self.shansep is not None and not self.ru)
        if strength is not None and "dilation_angle" in keys and (friction := keys.get("friction_angle")) is not None:
            keys["dilation_angle"] = min(keys["dilation_angle"], friction)
        return Material(**keys)

    @model_validator(mode="after")
    def _can_be_reduced(self) -> Self:
        for key, strength in (("shaking", self.shaking), ("after_earthquake", self.after_earthquake)):
            if strength is None:
                continue
            if self.impenetrable:
                raise ValueError(f"{key}: an impenetrable material has no strength to reduce")
            if strength.factor is not None and self.hoek_brown is not None:
                raise ValueError(f"{key}.factor cannot scale hoek_brown; give cohesion and friction_angle")
            if strength.ratio is not None and not self.pore_pressure:
                raise ValueError(f"{key}.ratio needs the pore pressure; leave out pore_pressure = false")
            if strength.friction_angle and self.shansep is not None and self.ru:
                raise ValueError(f"{key}: a clay with both shansep and ru takes a factor, a ratio or no friction")
        return self

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        replaced = ("cohesion", "friction_angle", "cohesion_gradient", "envelope")
        if self.hoek_brown is not None and (given := [key for key in replaced if getattr(self, key) is not None]):
            raise ValueError(f"hoek_brown replaces {' and '.join(given)}; give one or the other")
        if self.envelope is not None:
            if (self.cohesion, self.friction_angle, self.cohesion_gradient) != (None, None, None):
                raise ValueError(
                    "an envelope replaces cohesion, friction_angle and cohesion_gradient; give one or the other"
                )
            _check_envelope(self.envelope)
        if (self.cohesion_gradient is None) != (self.cohesion_datum is None):
            raise ValueError("cohesion_gradient and cohesion_datum (the elevation where it starts) go together")
        if self.friction_angle is not None and (self.dilation_angle or 0) > self.friction_angle:
            raise ValueError("dilation_angle cannot be greater than friction_angle")
        if not self.pore_pressure and (self.ru is not None or self.suction_angle is not None):
            raise ValueError("with pore_pressure = false neither ru nor suction_angle can act; leave them out")
        return self

    @model_validator(mode="after")
    def _undrained_and_oriented(self) -> Self:
        replaced = ("cohesion", "friction_angle", "cohesion_gradient", "envelope", "hoek_brown", "suction_angle")
        if self.shansep is not None and (given := [key for key in replaced if getattr(self, key) is not None]):
            raise ValueError(f"shansep replaces {' and '.join(given)}; give one or the other")
        if not self.pore_pressure and (self.shansep is not None or self.b_bar is not None):
            raise ValueError("shansep and b_bar need the pore pressure; leave out pore_pressure = false")
        if self.b_bar and (self.ru or self.suction_angle):
            raise ValueError("b_bar adds to the pressure of the ground water; it cannot go with ru or suction_angle")
        rows = self.anisotropy
        if rows is not None and (len(rows) < 2 or any(b[0] <= a[0] for a, b in pairwise(rows))):
            raise ValueError("anisotropy needs two or more rows of [base angle, factor], in order of rising angle")
        return self


def _check_envelope(envelope: tuple[tuple[float, float], ...]) -> None:
    if len(envelope) < 2 or any(b[0] <= a[0] for a, b in pairwise(envelope)):
        raise ValueError("an envelope needs two or more points, in order of rising normal stress")
    if envelope[0][1] < 0 or any(b[1] < a[1] for a, b in pairwise(envelope)):
        raise ValueError("the envelope's shear strength must not be negative, nor fall as normal stress rises")
    (stress, strength), (next_stress, next_strength) = envelope[:2]
    if strength * (next_stress - stress) < stress * (next_strength - strength) * (1 - 1e-9):
        raise ValueError("the envelope runs out of strength above zero normal stress; start it at [0, 0]")


_STRENGTH_KEYS = (
    "cohesion", "friction_angle", "cohesion_gradient", "cohesion_datum", "envelope", "hoek_brown", "shansep",
    "anisotropy", "bedding", "suction_angle",
)  # fmt: skip


def _scale_strength(keys: dict[str, Any], factor: float) -> dict[str, Any]:
    """The keys of a material, or of a table in one, with every cohesion and every tan(phi) times `factor`."""
    scaled = dict(keys)
    for key, value in keys.items():
        if key in ("cohesion", "cohesion_gradient", "tensile_strength", "ratio", "minimum"):
            scaled[key] = factor * value
        elif key in ("friction_angle", "suction_angle"):
            scaled[key] = math.degrees(math.atan(factor * math.tan(math.radians(value))))
        elif key in ("shansep", "bedding"):
            scaled[key] = _scale_strength(value, factor)
        elif key == "envelope":
            scaled[key] = [(stress, factor * shear) for stress, shear in value]
    return scaled
