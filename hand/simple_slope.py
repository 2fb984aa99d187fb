"""The slope of the stability charts, one plane face between level ground, and its critical circle."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..model import NoAnswerError

if TYPE_CHECKING:
    from ..lem.results import SurfaceResult
    from ..model import Model

DEPTHS = (1.0, 4.0, 20.0)
"""The depths of the sections that are searched, in heights. A deep one alone could hide a shallow circle."""


@dataclass(frozen=True)
class SimpleSlope:
    """The toe is at the origin and the crest to its right. `cohesion` is that at the crest, and grows by `gradient`.

    `water` is the height of free water, and that of the water table under the crest; it is straight between them.
    """

    height: float
    angle: float
    unit_weight: float
    cohesion: float
    friction_angle: float = 0.0
    gradient: float = 0.0
    ru: float = 0.0
    base_depth: float = math.inf
    surcharge: float = 0.0
    water: tuple[float, float] | None = None
    water_unit_weight: float | None = None
    crack: tuple[float, float] = (0.0, 0.0)
    units: str = "SI"

    @property
    def run(self) -> float:
        """The width of the face."""
        return self.height / math.tan(math.radians(self.angle)) if self.angle < 90 else 0.0

    def critical(self) -> tuple["SurfaceResult", "Model"]:
        """The least circle by Bishop's method, with the section in which it was found."""
        from ..analyses.stability import limit_equilibrium

        found = []
        # With little friction a deep circle may be worse than one through the toe, though those between are not.
        cohesive = self.unit_weight * self.height * math.tan(math.radians(self.friction_angle)) < self.cohesion
        for depth in dict.fromkeys(min(self.base_depth, share * self.height) for share in DEPTHS):
            model = self._section(depth)
            (circle,) = limit_equilibrium(model, methods=["bishop"]).results
            if circle.factor_of_safety is None:
                raise NoAnswerError(f"there is no factor at {self.angle:.4g}°: {circle.reason}")
            found.append((round(math.log(circle.factor_of_safety), 4), circle, model))
            if not cohesive and circle.surface.points[:, 1].min() > -0.9 * depth:
                break
        return min(found, key=lambda each: each[0])[1:]

    def factor(self, **changes: Any) -> float:
        """The factor of the slope with these changes; NaN if it has none."""
        try:
            return replace(self, **changes).critical()[0].factor_of_safety or math.nan
        except NoAnswerError:
            return math.nan

    def _section(self, depth: float) -> "Model":
        from ..model import Model

        height, run, margin = self.height, self.run, 2 * (self.height + depth)
        left, right = -margin if depth else 0.0, run + margin
        outline = [
            (0.0, 0.0),
            *[(left, 0.0), (left, -depth)] * bool(depth),
            (right, -depth),
            (right, height),
            (run, height),
        ]
        soil = {"unit_weight": self.unit_weight, "cohesion": self.cohesion, "friction_angle": self.friction_angle}
        soil |= {"cohesion_gradient": self.gradient, "cohesion_datum": height} if self.gradient else {}
        soil |= {"ru": self.ru} if self.ru else {}
        keys: dict[str, Any] = {"materials": {"soil": soil}, "regions": [{"material": "soil", "polygon": outline}]}
        if not depth and run < 0.1 * height:  # the face is the section's side, and would pass for a cut on rollers
            keys["supports"] = {"left": "free"}
        if self.surcharge:
            keys["loads"] = [{"along": [(run, height), (right, height)], "pressure": self.surcharge}]
        if self.water:
            outside, inside = self.water
            table = [(left - height, outside), (run * outside / height, outside), (run, inside), (right, inside)]
            keys["water"] = {"table": list(dict.fromkeys(table))}
        if self.water_unit_weight:
            keys["water"] = keys.get("water", {}) | {"unit_weight": self.water_unit_weight}
        if self.crack[0]:
            keys["tension_crack"] = {"depth": self.crack[0], "water_depth": self.crack[1]}
        keys.update(units=self.units, search={"facing": "left"})
        return Model(**keys)
