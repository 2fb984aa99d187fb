"""What each analysis takes for granted, for a checker who has not read the manual."""

from collections.abc import Iterator

from ...model.model import Model
from ..numbers import Values

_FLOW = {
    "associated": "Associated flow: each soil dilates at its reduced friction angle.",
    "davis": "Davis's reduced strengths (variant B) stand in for dilation at less than the friction angle.",
}
_BLOCK = "The mass slides downslope only, as one block, whenever its acceleration exceeds ky. No vertical shaking acts."


def conditions(model: Model) -> Iterator[str]:
    """What every solver reads alike."""
    yield f"A plane section in {model.units} units; x is horizontal, y is elevation, and compression is positive."
    if model.seepage:
        yield "Pore pressures come from the steady seepage solution. Free water presses on the ground."
    elif model.water.table is not None:
        yield "Pore pressures come from the water table. Water that stands above the ground presses on it."
    elif model.water.grid is not None:
        yield "Pore pressures are interpolated in the grid of readings."
    else:
        yield "There is no water table. Pore pressure arises only where a material's own keys give it."
    if model.seismic.kh or model.seismic.kv:
        yield f"Pseudostatic load: kh = {model.seismic.kh:g} out of the slope, and kv = {model.seismic.kv:g} upwards."


def seepage(_: Values, __: Model) -> Iterator[str]:
    """Of steady flow."""
    yield "Steady Darcy flow, per unit of width. A boundary with no condition carries no flow."
    yield "A soil with no unsaturated curve has a sharp free surface."


def reduction(values: Values, model: Model) -> Iterator[str]:
    """Of strength reduction."""
    yield "F is the factor by which cohesion, tan φ and tensile strength must be divided for the ground to collapse."
    yield from continuum(values, model)
    yield "The error estimate covers the mesh alone, and not the uncertainty of the soil or the water."
    yield "Collapse does not depend on stiffness, so the mechanism's movements have no unit."


def bounds(values: Values, model: Model) -> Iterator[str]:
    """Of limit analysis."""
    yield "The lower bound rests on stresses in equilibrium and within yield, and the upper bound on a mechanism."
    yield from continuum(values, model)


def continuum(values: Values, model: Model) -> Iterator[str]:
    """Of any finite-element analysis of strength."""
    yield f"Plane strain and perfect plasticity. {_FLOW[values['flow']]}"
    sides = {"roller": "on rollers", "free": "free"}
    left, right = sides[model.supports.left], sides[model.supports.right]
    yield f"The base is fixed. A vertical edge at the far left is {left}, and one at the far right is {right}."


def slices(values: Values, model: Model) -> Iterator[str]:
    """Of limit equilibrium."""
    yield "Vertical slices, with one factor on the shear strength along the whole surface."
    if all("name" in row["surface"] for row in values["results"]):
        yield "Only the given surfaces were analysed; another may have a lower factor."
    else:
        yield "A critical surface is the lowest that the search found. That is no proof that there is none lower."
    if model.tension_crack:
        yield "The tension crack cuts off every surface."


def drawdown(values: Values, model: Model) -> Iterator[str]:
    """Of the three stages."""
    yield "Duncan, Wright and Wong's three stages. F is the lesser of the second and the third."
    yield "The ground has consolidated under the earlier water and all the loads. The water then falls at once."
    yield "A soil with an R envelope does not drain and stays saturated. Any other follows the lowered table at once."
    yield from slices(values, model)


def yielding(_: Values, __: Model) -> Iterator[str]:
    """Of the yield coefficient."""
    yield "ky is the least horizontal coefficient at which F = 1, with the strengths for shaking where any are given."
    yield "A verdict compares ky with the peak ground acceleration: above it, above half of it, or neither."


def pseudostatic(values: Values, _: Model) -> Iterator[str]:
    """Of the curve against kh."""
    yield f"Each point is a whole analysis ({values['method']}) with kh acting on the soil, out of the slope."


def shaking(values: Values, model: Model) -> Iterator[str]:
    """Of the earthquake in a run."""
    yield from yielding(values, model)
    if values["records"]:
        yield f"{_BLOCK} The block is rigid, and the larger of the two polarities is given."


def reliability(values: Values, _: Model) -> Iterator[str]:
    """Of the probability of failure."""
    yield "Failure is F < 1. The probability covers the scatter of the uncertain values, and no error of the model."
    yield {
        "monte-carlo": "The samples are a Latin hypercube. One that cannot be solved counts as a failure. The interval "
        "is Clopper and Pearson's, as for independent samples.",
        "taylor": "The variance of F is from its change over one standard deviation each side of every mean.",
        "form": "The index is the distance, in independent normal scores, to the nearest point at which F = 1.",
    }[values["approach"]]
    yield "An impossible value, such as a negative cohesion, is moved to its limit."


def block(*_: object) -> Iterator[str]:
    """Of sliding blocks."""
    yield _BLOCK


def empirical(*_: object) -> Iterator[str]:
    """Of the regressions."""
    yield "Each is a published fit to sliding-block analyses, and gives the displacement if the slope slips at all."
