"""Deformation from a model alone."""

import dataclasses
from typing import TYPE_CHECKING

from ..model.model import Model
from ..model.result import recorded
from ..model.site.site import require_stability_data
from ..model.types import Progress, silent
from .stability import require_model, seepage, site_with

if TYPE_CHECKING:
    from ..fem.deformation import DeformationResult


@recorded
def deformation(
    model: Model, *, size: float | None = None, steps: int = 4, curve: bool = True, progress: Progress = silent
) -> "DeformationResult":
    """Elastoplastic displacements, effective stresses and yielded zones at working strength.

    Gravity and then the loads are each applied in `steps`. With `curve`, strength is then reduced up to collapse.
    `size` asks for a uniform mesh in place of one adapted to the mechanism.
    """
    from ..fem.deformation import deform
    from ..fem.deformation.inputs import require_stiffness

    require_stability_data(require_model(model))  # before any time goes into seepage
    require_stiffness(model)
    site, warnings = site_with(model, seepage(model, progress=progress) if model.seepage else None)
    result = deform(site, size=size, steps=steps, curve=curve, progress=progress)
    return dataclasses.replace(result, warnings=tuple(dict.fromkeys([*warnings, *result.warnings])))
