"""Whether the ground has a working state: on converged meshes, and on the mesh that is to deform."""

from ...meshing.mesh import Mesh
from ...model import NoAnswerError, Progress, Site
from ..ground.meshed_site import MeshedSite
from ..plastic.inputs import each_direction
from ..plastic.trials import Collapse, NoCollapseError, find_collapse, try_factor
from ..reduction import SrfResult, reduce_strength
from .body import Body
from .inputs import freely_meshed


def require_safe(site: Site, progress: Progress) -> SrfResult | None:
    """Strength reduction, which must show a factor above 1; None if nothing can collapse.

    One mesh alone would not do: its factor lies too high, and it would give displacements for a slope that fails.
    """
    plain = freely_meshed(site)
    try:
        found = reduce_strength(plain, tolerance=0.02, progress=progress)
        if found.converged and abs(found.factor_of_safety - 1) <= found.error_estimate:
            found = reduce_strength(plain, tolerance=0.003, progress=progress)
    except NoCollapseError:
        return None
    factor, error = found.factor_of_safety, found.error_estimate
    if factor - error > 1:
        return found
    verdict = "the ground has no working state" if factor + error < 1 else "the ground cannot be shown to stand"
    kind = {"deep": "", "skin": ", in a thin slide along the surface", "speck": ", in a tiny local slide"}
    raise NoAnswerError(
        f"{verdict}: its factor of safety is {factor:.3f} ± {error:.3f}{kind[found.mechanism.kind]}, "
        "and displacements have no bound at a factor of 1 or less"
    )


def on_mesh(site: Site, mesh: Mesh, found: SrfResult | None) -> tuple[Body, Collapse | None]:
    """The body, with kh in its worse direction, and its collapse if it has one."""
    bodies: list[Body] = []

    def collapse_towards(direction: int) -> tuple[Body, Collapse]:
        bodies.append(body := Body(MeshedSite(site, mesh, direction)))
        if found is None:
            raise NoCollapseError
        return body, find_collapse(body.problem, 1.01 * found.factor_of_safety, 1e-4, 4e-4)

    try:
        body, collapse = min(each_direction(site, collapse_towards), key=lambda pair: pair[1].factor)
    except NoCollapseError:
        return bodies[0], None
    if collapse.factor - collapse.uncertainty <= 1:
        raise NoAnswerError(f"the ground has no working state on this mesh: it collapses at {collapse.factor:.3f}")
    return body, collapse


def stands(body: Body) -> bool:
    """Whether a trial at full strength stands."""
    return not body.problem.load.any() or try_factor(body.problem, 1.0, 1e-3)[0].verdict == "stands"
