"""The cone programme of a bound, kept well conditioned however small the mechanism is."""

from dataclasses import replace

import numpy as np

from ..conic.programme import Programme
from ..plastic.problem import Problem


class BoundProblem(Problem):
    """A problem in which a triangle is softer the smaller it is. No bound depends on the stiffness.

    Rounding leaves forces of about eps K u, which do work eps K u² on the mechanism. The loads do unit work, so a slide
    of size L has u ~ 1 / L. With one stiffness throughout, that error reaches 1% of the factor at the edge of a load.
    """

    def programme(self, factor: float) -> Programme:
        """The trial at a reduction factor, with no point of the soil less compliant than the mean."""
        trial = super().programme(factor)
        soil, bars = np.split(trial.compliance, [3 * len(self.ground.mesh.triangles)])
        return replace(trial, compliance=np.vstack([np.maximum(soil, soil.mean(axis=0)), bars]))
