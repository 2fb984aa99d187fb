"""The choice of how a factor of safety is found. Every study and command makes it by the same three options."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from ..model.errors import InputError

if TYPE_CHECKING:  # the command line reads the defaults before it knows the command
    from ..model.model import Model
    from ..model.types import SearchShape

USUAL_METHOD = "spencer"
SAMPLING_METHOD = "bishop"
"""That of `reliability`, which solves thousands of samples: on circles it is close to Spencer's, and quicker."""
COMPARED_METHODS = ("bishop", "spencer")
"""Those that `lem` and `run` set side by side."""


@dataclass(frozen=True)
class Method:
    """A method of slices by its `name`, with a `search` and a number of `slices`; or "fem", to a relative `tolerance`.

    With no `search`, slices take the model's own surfaces, or else search for the shape that the model names. If it
    names none they search circles, and a study checks those against polylines.
    """

    name: str = USUAL_METHOD
    search: "SearchShape | None" = None
    slices: int | None = None
    tolerance: float = 0.005

    def __post_init__(self) -> None:
        from ..lem.analysis import check_options

        if not self.is_fem:
            check_options([self.name], self.slices, self.search, others=["fem"])
        elif given := list(self.options):
            raise InputError([f"{name}: it belongs to the methods of slices, not to fem" for name in given])

    @property
    def is_fem(self) -> bool:
        """Whether it is finite-element strength reduction."""
        return self.name == "fem"

    @property
    def options(self) -> dict[str, Any]:
        """Those of `slices` and `search` that are given."""
        return {name: value for name in ("slices", "search") if (value := getattr(self, name)) is not None}

    @property
    def for_polylines(self) -> "Method":
        """The same for a non-circular search, or Spencer's if this one takes only circles."""
        from ..lem.methods.definitions import SLICE_METHODS

        name = USUAL_METHOD if SLICE_METHODS[self.name].needs_circle else self.name
        return replace(self, name=name, search="noncircular")

    def name_on(self, shape: "SearchShape | None") -> str:
        """The name of the method that solves surfaces of this shape."""
        return self.for_polylines.name if shape == "noncircular" else self.name

    def keeps_to_circles(self, model: "Model") -> bool:
        """Whether circles were asked for, and are not merely what is searched when nothing is said."""
        asked = self.search is not None or "shape" in model.search.model_fields_set
        return asked and self.shape_sought(model) == "circular"

    def takes_given_surfaces(self, model: "Model") -> bool:
        """Whether only the model's own surfaces are tried."""
        return bool(model.surfaces) and not self.is_fem and self.search is None

    def shape_sought(self, model: "Model") -> "SearchShape | None":
        """The shape that is searched for; None for finite elements and for given surfaces."""
        return None if self.is_fem or self.takes_given_surfaces(model) else self.search or model.search.shape
