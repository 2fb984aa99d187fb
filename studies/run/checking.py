"""What `run` would need of a model, and what each solver would refuse, found without solving anything."""

from ...analyses.stability import site_with
from ...model import Finding, InputError, Model, Solver, during_shaking, used_materials
from ...model.site.site import missing_stability_data
from ...model.solver_table import refusals
from ...seismic.assessment import read_records


def require_data(model: Model) -> tuple[Finding, ...]:
    """Refuse a model that lacks what `run` would need of it, without solving anything. Gives its warnings."""
    problems = missing_stability_data(model) if asks_for_stability(model) else []
    if model.seepage:
        lacking = [name for name, soil in used_materials(model).items() if not soil.permeability]
        problems += [f"materials.{name}.permeability: an analysis of seepage needs it" for name in lacking]
    try:
        read_records(model)
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)
    return model.warnings if model.seepage else site_with(model, None)[1]


def asks_for_stability(model: Model) -> bool:
    """One strength is enough, so that a forgotten one is refused and not taken for a model of seepage alone."""
    strengths = [(m.cohesion, m.friction_angle, m.envelope, m.hoek_brown, m.shansep) for m in model.materials.values()]
    return not model.seepage or bool(model.surfaces) or any(given != (None,) * 5 for given in strengths)


def refusals_by_solver(model: Model) -> dict[Solver, list[str]]:
    """For each solver that the model calls for and that would refuse it, the keys with their reasons."""
    solvers: list[Solver] = ["slices", "reduction", "bounds"] if asks_for_stability(model) else []
    solvers += ["seepage"] if model.seepage else []
    solvers += ["drawdown"] if model.drawdown else []
    as_solved = during_shaking(model) if model.seismic.kh else model
    return {solver: refused for solver in solvers if (refused := refusals(as_solved, solver))}
