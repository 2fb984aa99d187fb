"""The optional tables of a model that steer one analysis or another."""

from pathlib import Path
from typing import Annotated, Literal, Self

import shapely
from pydantic import PrivateAttr, model_validator

from .. import hooks
from ..errors import InputError
from ..geometry.triangulation import Triangulation
from .part import FilePath, Line, Many, Number, Part, Positive
from .quantities import LENGTH, About


class MeshSettings(Part):
    """The size of the first mesh's elements, or a mesh of the user's own."""

    size: Annotated[Positive | None, About("Of the first mesh's elements", LENGTH)] = None
    file: Annotated[FilePath | None, About("Path of a mesh of your own")] = None

    _triangulation: Triangulation | None = PrivateAttr(default=None)

    @property
    def triangulation(self) -> Triangulation | None:
        """What `file` held when the model was built."""
        return self._triangulation

    @classmethod
    def _holding(cls, file: Path, triangulation: Triangulation) -> Self:
        """Settings for a mesh that was read before, and whose file may be gone."""
        settings = cls.model_construct(file=file)
        settings._triangulation = triangulation
        return settings

    @model_validator(mode="after")
    def _read_file(self) -> Self:
        if self.file is not None and self.size is not None:
            raise ValueError("size has no meaning for the mesh in a file; give one or the other")
        if self.file is not None and self._triangulation is None:
            try:
                self._triangulation = hooks.read_mesh(self.file)
            except ValueError as error:
                raise InputError(f"mesh.file: {error}") from None
        return self


class Excluded(Part):
    """Ground that keeps its full strength during strength reduction: a material, or whatever lies in a polygon."""

    material: Annotated[str | None, About("The name of one of [materials]")] = None
    polygon: Annotated[Line | None, About("Corners of the zone", LENGTH)] = None

    @model_validator(mode="after")
    def _one_zone(self) -> Self:
        self.exactly_one("material", "polygon")
        if self.polygon is not None and not (len(set(self.polygon)) > 2 and shapely.Polygon(self.polygon).is_valid):
            raise ValueError("the polygon needs three or more points, and may not cross itself")
        return self


class SrfSettings(Part):
    """The flow rule of strength reduction: Davis's where any material has a dilation angle, unless told."""

    flow: Annotated[Literal["associated", "davis"] | None, About("The flow rule")] = None
    excluded: Many[Excluded] = ()


class Supports(Part):
    """Whether the vertical edge at the section's far left, and far right, is a cut on rollers or a free face."""

    left: Annotated[Literal["roller", "free"], About("The vertical edge at the far left")] = "roller"
    right: Annotated[Literal["roller", "free"], About("The vertical edge at the far right")] = "roller"


class Drawdown(Part):
    """The water after a rapid drawdown: the `level` that the reservoir falls to, or a whole `table`."""

    table: Annotated[Line | None, About("Piezometric line after the fall", LENGTH)] = None
    level: Annotated[Number | None, About("Elevation of the reservoir after the fall", LENGTH)] = None

    @model_validator(mode="after")
    def _one_water(self) -> Self:
        self.exactly_one("table", "level")
        return self


class Uncertain(Part):
    """The scatter of one value of the model, whose own value is the mean."""

    parameter: Annotated[str, About("The dotted key of the value")]
    distribution: Annotated[Literal["normal", "lognormal", "uniform"], About("Of the value")] = "normal"
    std: Annotated[Positive | None, About("Standard deviation, in the value's own unit")] = None
    cov: Annotated[Positive | None, About("Coefficient of variation")] = None
    correlation_length: Annotated[tuple[Positive, Positive] | None, About("[x, y] of a random field", LENGTH)] = None
    correlated_with: Annotated[Many[tuple[str, Number]], About("Rows of [another parameter, correlation]")] = ()

    @model_validator(mode="after")
    def _one_spread(self) -> Self:
        self.exactly_one("std", "cov")
        return self
