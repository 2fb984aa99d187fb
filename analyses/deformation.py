"""Deformation from a model alone."""

from typing import TYPE_CHECKING

from ..model import Model, Progress, recorded, require_stability_data, silent, with_warnings
from .stability import require_model, site_of

if TYPE_CHECKING:
    from ..fem.deformation import DeformationResult


@recorded
def deformation(
    model: Model, *, size: float | None = None, steps: int = 4, curve: bool = True, progress: Progress = silent
) -> "DeformationResult":
    """Elastoplastic displacements and stresses at working strength.

    Parameters
    ----------
    model
        The cross-section, as `load` gives it.
    size
        That of a uniform mesh, in m or ft; when absent, the mesh is adapted to the mechanism.
    steps
        The number of steps in which gravity, and then the loads, are applied.
    curve
        Whether strength is then reduced, up to collapse.
    progress
        Called with one line of text at each step of the work.

    Returns
    -------
    DeformationResult
        Displacements in m or ft, effective stresses in kPa or psf, and the yielded zones.
    """
    from ..fem.deformation import deform
    from ..fem.deformation.inputs import require_stiffness

    require_stability_data(require_model(model))  # before any time goes into seepage
    require_stiffness(model)
    site, warnings = site_of(model, progress)
    return with_warnings(deform(site, size=size, steps=steps, curve=curve, progress=progress), warnings)
