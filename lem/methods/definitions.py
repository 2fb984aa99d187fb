"""The methods of slices: each is a choice of interslice force function and of the equations to satisfy."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ...model import Floats
from ..slices import Frame, Slices
from . import interslice_functions


@dataclass(frozen=True)
class SliceMethod:
    """`side` gives f on each side. Lambda is solved for if `equations` is "both", and is otherwise `ratio`."""

    equations: Literal["ordinary", "moment", "force", "thrust", "both"]
    side: Callable[[Frame, Slices], Floats] | None = None
    corrected: bool = False
    ratio: float | None = None
    """None stands for no side shear."""
    by_strength: bool = False
    """Whether the side shear is a share of the side's strength, rather than of its thrust."""
    setting: str | None = None
    """The key of `[slices]` that the method reads."""

    @property
    def balances_all(self) -> bool:
        """Whether both forces and moments balance, so that there is a line of thrust."""
        return self.equations in ("thrust", "both")

    @property
    def needs_circle(self) -> bool:
        """Whether the factor would depend on an arbitrary choice of axis on any other surface."""
        return self.equations in ("ordinary", "moment")


SLICE_METHODS = {
    "ordinary": SliceMethod("ordinary"),
    "bishop": SliceMethod("moment"),
    "janbu": SliceMethod("force"),
    "janbu-corrected": SliceMethod("force", corrected=True),
    "janbu-generalized": SliceMethod("thrust"),
    "corps": SliceMethod("force", interslice_functions.chord, ratio=1.0),
    "corps-ground": SliceMethod("force", interslice_functions.ground, ratio=1.0),
    "lowe-karafiath": SliceMethod("force", interslice_functions.ground_and_base, ratio=1.0),
    "load-transfer": SliceMethod("force", interslice_functions.base_above, ratio=1.0),
    "force-equilibrium": SliceMethod("force", interslice_functions.given_angle, ratio=1.0, setting="side_force_angle"),
    "spencer": SliceMethod("both"),
    "morgenstern-price": SliceMethod("both", interslice_functions.chosen, setting="side_function"),
    "sarma": SliceMethod("both", by_strength=True),
}


METHODS = tuple(name for name in SLICE_METHODS if name != "force-equilibrium")
"""The names of the methods of slices that need no setting."""
