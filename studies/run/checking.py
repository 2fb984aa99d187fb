"""What `run` would refuse in a model, found without any analysis of stability."""

from collections.abc import Callable
from contextlib import suppress

from ...analyses.stability import seepage, site_with
from ...model import Finding, InputError, Model, NoAnswerError, Site, used_materials
from ...model.changes.earthquake_strengths import after_earthquake
from ...model.site.site import missing_stability_data
from ...model.solver_table import refusals
from ...seismic.assessment import read_records


def require_data(model: Model, *, is_load_case: bool = False) -> tuple[Finding, ...]:
    """Refuse whatever `run` would refuse, all at once. Gives the findings that hold for any analysis of the model.

    Seepage is solved, since some faults of its boundaries show only on a mesh.
    """
    stability = is_load_case or asks_for_stability(model)
    problems = missing_stability_data(model) if stability else []
    if model.seepage:
        lacking = [name for name, soil in used_materials(model).items() if not soil.permeability]
        problems += [f"materials.{name}.permeability: an analysis of seepage needs it" for name in lacking]
    if problems := [*problems, *_refused(lambda: read_records(model))]:
        raise InputError(problems)
    flow = None
    with suppress(NoAnswerError):  # that is no fault of the input
        flow = seepage(model) if model.seepage else None
    if model.seepage and not (flow and stability):
        return flow.warnings if flow else model.warnings
    site, findings = site_with(model, flow)
    problems += _refused_surfaces(site) if is_load_case and model.drawdown else _refused_in_sliding(site)
    if not is_load_case and any(soil.after_earthquake for soil in model.materials.values()):
        problems += _refused_in_sliding(site_with(after_earthquake(model), flow)[0])
    if model.drawdown:
        from ...lem.drawdown.lowering import table_after
        from ...lem.drawdown.site import require_drawdown_data

        problems += _refused(lambda: require_drawdown_data(model)) or _refused(lambda: table_after(site))
    if problems:
        raise InputError(list(dict.fromkeys(problems)))
    return tuple(dict.fromkeys(findings))


def _refused_in_sliding(site: Site) -> list[str]:
    from ...fem.plastic.inputs import check_inputs
    from ...fem.plastic.own_mesh import own_mesh
    from ...fem.plastic.sizing import require_affordable

    model = site.model
    problems = [*refusals(model, "slices"), *_refused(lambda: check_inputs(site, "reduction"))]
    problems += _refused(lambda: require_affordable(site, model.mesh.size))
    if model.mesh.file is not None:
        problems += _refused(lambda: own_mesh(site))
    return problems + _refused_surfaces(site)


def _refused_surfaces(site: Site) -> list[str]:
    from ...lem.analysis import analyse_slices

    return _refused(lambda: analyse_slices(site, methods=("bishop",))) if site.model.surfaces else []


def _refused(attempt: Callable[[], object]) -> list[str]:
    try:
        with suppress(NoAnswerError):
            attempt()
    except InputError as error:
        return list(error.problems)
    return []


def asks_for_stability(model: Model) -> bool:
    """One strength is enough, so that a forgotten one is refused and not taken for a model of seepage alone."""
    strengths = [(m.cohesion, m.friction_angle, m.envelope, m.hoek_brown, m.shansep) for m in model.materials.values()]
    return not model.seepage or bool(model.surfaces) or any(given != (None,) * 5 for given in strengths)
