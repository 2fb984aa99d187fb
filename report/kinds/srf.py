"""Strength reduction: the factor on each mesh, the mechanism, and convergence."""

from collections.abc import Iterable, Iterator
from decimal import ROUND_CEILING

from ...analyses.judging.verdict import Evidence, verdict_on
from ...fem.mechanism import CAUSES, LocalFailure, Mechanism
from ...fem.reduction.result import SrfResult
from ...fem.strength.yield_conditions import Flow
from ...model import Model, has_supports
from ..figures.drawing import BLUE, INK, Layer, chart, curve, level
from ..figures.labels import Key
from ..figures.mechanism import mechanism_arrays, mechanism_figures
from ..kind import Kind, Shown
from ..rendering import Axes, Figure
from ..support_tables import beam_figures, support_rows, support_table
from ..wording import Row, factor_text, point_text, rounded_text, slide_text


def factor_row(srf: SrfResult, model: Model) -> Row:
    """The factor with its error, and what slides."""
    detail = f"{slide_text(srf.mechanism, model)}; {srf.elements:,} elements, {srf.flow} flow"
    factor = factor_text(srf.factor_of_safety, srf.error_estimate)
    if srf.lent_gain and not srf.converged and all(finding.code != "not-converged" for finding in srf.warnings):
        return "Finite elements", factor, f"{detail}; the error is largely from holding smaller slides"
    return "Finite elements", factor, detail + ("" if srf.converged else ", not converged")


def beside_rows(srf: SrfResult, model: Model) -> Iterator[Row]:
    """What stands beside the factor: the least deep-seated one, and each local failure that was set aside."""
    if deep := srf.deep_seated:
        unit = model.unit_names.length
        detail = f"{deep.depth:.3g} {unit} deep; the least of the slides {deep.min_depth:.3g} {unit} deep or more"
        yield "Deep-seated slide", factor_text(deep.factor_of_safety, deep.error_estimate), detail
    yield from local_failure_rows(srf.local_failures, model)


def local_failure_rows(failures: Iterable[LocalFailure], model: Model) -> Iterator[Row]:
    """Each with its place, its own factor and its depth."""
    for failure in failures:
        label = f"Local failure at {point_text(failure.place, model.section.size)}"
        detail = f"{failure.depth:.2g} {model.unit_names.length} deep, {CAUSES[failure.cause]}; set aside"
        yield label, f"F = {failure.factor_of_safety:.2f}", detail


def _rows(shown: Shown[SrfResult]) -> Iterator[Row]:
    """The factor on each mesh, the answer, and the mechanism."""
    srf, model = shown.result, shown.model
    for number, mesh in enumerate(srf.meshes, 1):
        size = f"{mesh.elements:,} elements, {mesh.dofs:,} unknowns"
        yield f"Mesh {number}", f"{mesh.factor_of_safety:.3f}", size
    yield factor_row(srf, model)
    yield mechanism_row(srf.mechanism, model)
    yield from beside_rows(srf, model)


def mechanism_row(mechanism: Mechanism, model: Model) -> Row:
    """The size of the moving mass, and the direction of its mean velocity."""
    direction, facing, unit = mechanism.direction, mechanism.facing, model.unit_names.length
    dip = 180 - abs(direction) if abs(direction) > 90 else abs(direction)
    heading = f"moves {facing}, {dip:.0f}° {'below' if direction <= 0 else 'above'} horizontal"
    area = f"{mechanism.area:,.0f}" if mechanism.area >= 100 else f"{mechanism.area:.3g}"
    size = f"{mechanism.depth:.3g} {unit} deep, area {area} {unit}²"
    return "Mechanism", mechanism.kind, f"{size}; {'spreads both ways' if facing == 'both' else heading}"


def continuum_assumptions(flow: Flow, model: Model) -> Iterator[str]:
    """What any finite-element analysis of strength takes for granted."""
    rules = {
        "associated": "Associated flow: each soil dilates at its reduced friction angle.",
        "davis": "Davis's reduced strengths (variant B) stand in for dilation at less than the friction angle.",
    }
    yield f"Plane strain and perfect plasticity. {rules[flow]}"
    if has_supports(model):
        yield "F divides no capacity of a support, unless that is factored. Supports have no weight and no stiffness."
    left, right = ("on rollers" if end == "roller" else end for end in (model.supports.left, model.supports.right))
    yield f"The base is fixed. A vertical edge at the far left is {left}, and one at the far right is {right}."


def _assumptions(shown: Shown[SrfResult]) -> Iterator[str]:
    result, model = shown.result, shown.model
    yield "F is the factor by which cohesion, tan φ and tensile strength must be divided for the ground to collapse."
    yield from continuum_assumptions(result.flow, model)
    yield "The error estimate covers the mesh alone, and not the uncertainty of the soil or the water."
    yield "Collapse does not depend on stiffness, so the mechanism's movements have no unit."


def srf_answer(result: SrfResult) -> str:
    """The factor with its error."""
    return f"Finite elements, {factor_text(result.factor_of_safety, result.error_estimate)}"


def _convergence(shown: Shown[SrfResult]) -> Figure:
    result = shown.result
    counts, factors = [mesh.elements for mesh in result.meshes], [mesh.factor_of_safety for mesh in result.meshes]
    factor, error = result.factor_of_safety, result.error_estimate
    tint = "#cfe7f7"

    def span(ax: Axes) -> None:
        ax.axhspan(factor - error, factor + error, facecolor=tint, zorder=0.2)
        ax.use_sticky_edges = False
        ax.set_xlim(0, 1.08 * max(counts))

    layers = [
        curve(counts, factors, "Each mesh in turn", color=INK, marker="o", markersize=4, linewidth=1.2),
        level(factor, f"Reported, F = {factor:.3f}", color=BLUE),
        Layer(span, [Key(f"Estimated error, ± {rounded_text(error, ROUND_CEILING)}", {"facecolor": tint}, patch=True)]),
    ]
    caption = "The factor at collapse on each mesh, and the range in which that of an ever finer mesh is expected."
    return chart("convergence", "Factor of safety against mesh", caption, ("Elements", "Factor of safety"), layers)


def _figures(shown: Shown[SrfResult]) -> list[Figure]:
    mechanism = mechanism_figures(shown, shown.result.mechanism, srf_answer(shown.result))
    return [*mechanism, *beam_figures(shown.result.diagrams, shown.model), _convergence(shown)]


KIND = Kind(
    SrfResult,
    "Strength reduction",
    rows=_rows,
    verdict=lambda shown: verdict_on(shown.model, Evidence(srf=shown.result)),
    supporting_rows=lambda shown: support_rows(shown.result.supports, shown.model, "finite elements"),
    details=lambda shown: support_table(shown.result.supports, shown.model, "finite elements"),
    assumptions=_assumptions,
    figures=_figures,
    arrays=lambda result: mechanism_arrays(result.mechanism),
)
