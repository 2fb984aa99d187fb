"""The model's boundary conditions, laid on the points of a mesh."""

from dataclasses import dataclass

import numpy as np

from ...meshing.cutting import pieces
from ...model import Bools, Finding, Floats, InputError, Section, Seepage, place
from .domain import Domain, local_heads
from .soils import STEP, Soils


@dataclass(frozen=True, eq=False)
class Conditions:
    """For each point: whether it is `fixed` at `head`, or on a seepage `face`, and the `supply` of water to it.

    `sharp` marks the points that only soils with a sharp free surface meet at, where there is no suction.
    """

    fixed: Bools
    head: Floats
    face: Bools
    supply: Floats
    sharp: Bools

    @classmethod
    def on(cls, domain: Domain, section: Section, seepage: Seepage, soils: Soils) -> "Conditions":
        """The conditions in the domain's own units. A head overrules a seepage face, and a flux adds to either.

        Rain is a supply to a seepage face, which turns away what the soil cannot take. Under a head it adds nothing.
        """
        mesh, count = domain.mesh, len(domain.mesh.points)
        sharp = np.ones(count, bool)
        sharp[mesh.triangles[~soils.sharp[mesh.material]]] = False
        low, high = np.full(count, np.inf), np.full(count, -np.inf)
        face, supply, rain = np.zeros(count, bool), np.zeros(count), np.zeros(count)
        for i, boundary in enumerate(seepage.boundaries):
            edges = domain.edges[domain.boundary == i]
            ends = edges.ravel()
            if boundary.has_head:
                head = local_heads(boundary, mesh.points[ends], section)
                if boundary.heads is not None:  # a head that follows the ground must not be dry by a rounding
                    head = np.where(np.abs(head - mesh.points[ends, 1]) < 1e4 * STEP, mesh.points[ends, 1], head)
                # Above its water a head line would ask for suction. Soil that holds none can only drain there.
                dry = sharp[ends] & (mesh.points[ends, 1] > head)
                face[ends[dry]] = True
                np.minimum.at(low, ends[~dry], head[~dry])
                np.maximum.at(high, ends[~dry], head[~dry])
            elif boundary.flux is not None:
                length = np.linalg.norm(mesh.points[edges[:, 0]] - mesh.points[edges[:, 1]], axis=1)
                np.add.at(supply, ends, np.repeat(0.5 * length * boundary.flux / soils.scale, 2))
            else:
                face[ends] = True
                run = np.abs(mesh.points[edges[:, 0], 0] - mesh.points[edges[:, 1], 0])
                np.add.at(rain, ends, np.repeat(0.5 * run * (boundary.rain or 0.0) / soils.scale, 2))
        fixed = np.isfinite(low)
        supply += rain * ~fixed
        return cls(fixed, np.where(fixed, low, 0.0) / 2 + np.where(fixed, high, 0.0) / 2, face & ~fixed, supply, sharp)


def check_conditions(domain: Domain, conditions: Conditions, section: Section, seepage: Seepage) -> list[Finding]:
    """Refuse conditions that contradict each other or leave the water undetermined; return warnings of the doubtful."""
    mesh = domain.mesh

    def at(point: int) -> str:
        return place(mesh.points[point] * section.size + section.lower_left)

    piece = pieces(len(mesh.points), *mesh.edges.T)
    if len(closed := np.flatnonzero(~np.isin(piece, piece[conditions.fixed | conditions.face]))):
        raise InputError(
            f"seepage.barriers: they shut off the soil at {at(closed[0])} from every head and seepage face"
        )
    notes = []
    heads = [(i, b, domain.edges[domain.boundary == i]) for i, b in enumerate(seepage.boundaries) if b.has_head]
    for count, (j, other, others) in enumerate(heads):
        for i, line, edges in heads[count + 1 :]:
            met = np.intersect1d(edges, others)
            step = local_heads(line, mesh.points[met], section) - local_heads(other, mesh.points[met], section)
            met = met[np.abs(step) > (section.reach / section.size if line.heads or other.heads else 0.0)]
            if len(shared := np.intersect1d(edges[domain.covers(edges, [j])], met)):
                raise InputError(f"seepage.boundaries.{i}: it overlaps {j}, of another head, at {at(shared[0])}")
            if len(met := met[conditions.fixed[met]]):
                text = (
                    f"seepage.boundaries.{i}: it meets {j}, of another head, at {at(met[0])} with no barrier or "
                    "gap between them; the flow there has no finite value, so the discharge depends on the mesh"
                )
                notes.append(Finding("seepage-singular", text))
    return notes
