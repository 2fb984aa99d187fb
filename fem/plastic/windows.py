"""Steering a collapse: keeping it within a window, and taking off what lent strength adds to its factor."""

from dataclasses import replace

import numpy as np
import shapely

from ...meshing.mesh import Mesh
from ...model import Bools, Floats
from .problem import Problem
from .trials import Collapse, NoCollapseError


def inside(mesh: Mesh, window: shapely.Geometry) -> Bools:
    """Whether the middle of each triangle lies in the window."""
    return np.asarray(shapely.contains_xy(window, mesh.corners.mean(axis=1)))


def confined(problem: Problem, window: shapely.Geometry) -> Problem:
    """The problem in which soil outside the window cannot yield. Each of its mechanisms is one of the whole section."""
    cones, mesh = problem.cones, problem.ground.mesh
    yields = at_cones(problem, inside(mesh, window).astype(np.float64)) > 0
    if not (yields & cones.reduced).any():
        raise NoCollapseError("there is no strength to reduce here")
    return replace(problem, cones=cones.chosen(yields | ~problem.in_ground))


def at_cones(problem: Problem, values: Floats) -> Floats:
    """A value of each triangle, or of each of its three points, at each cone; 0 at those of supports.

    An interface takes the greater of the triangles beside it.
    """
    count = len(problem.ground.mesh.triangles)
    soil = np.broadcast_to(values.reshape(count, -1), (count, 3))
    beside = soil.mean(axis=1)[problem.structures.hosts].max(axis=1)
    return np.asarray(np.append(soil, beside)[problem.cones.owner] * problem.in_ground)


def strength_gain(problem: Problem, collapse: Collapse, lent: Floats) -> float:
    """What the cohesion `lent` to each cone of the problem adds to its factor, to first order:

        F Σ z0 Δa / (dm / d ln F)

    z0 is a cone's plastic shear strain, and Δa the part of its radius that is lent.
    """
    if not lent.any():
        return 0.0
    added = problem.cones.at(collapse.reduction)[0] - problem.with_cohesion(-lent).cones.at(collapse.reduction)[0]
    return collapse.factor * min(float(collapse.state.z[:, 0] @ added) / collapse.slope, 0.9)


def patch_gain(problem: Problem, collapse: Collapse) -> float:
    """What the patches of local failures add to the factor."""
    return strength_gain(problem, collapse, at_cones(problem, problem.ground.lent_cohesion))


def share_of_work(problem: Problem, collapse: Collapse, window: shapely.Geometry) -> float:
    """The share of a mechanism's plastic shear strain that lies in the window."""
    strain = problem.by_triangle(problem.shearing(collapse.state))
    return float(strain[inside(problem.ground.mesh, window)].sum() / strain.sum())
