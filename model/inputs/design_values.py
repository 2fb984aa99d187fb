"""The model with design values in place of characteristic ones. `Site` takes this step, so every solver sees it."""

import math
from collections.abc import Iterator
from typing import Any, TypeVar

from pydantic import BaseModel

from ..errors import InputError
from ..findings import Finding
from .design import PartialFactors
from .loads import Load
from .materials import Material
from .part import Part
from .reinforcement import Reinforcement
from .structures import Contact
from .tables import ModelTables, has_supports, used_materials

_Model = TypeVar("_Model", bound=ModelTables)
_Part = TypeVar("_Part", bound=Part)
_STRESSES = ("adhesion", "cohesion", "cohesion_gradient", "tensile_strength", "ratio", "minimum")
_TABLES = ("shansep", "bedding", "r_envelope", "shaking", "after_earthquake")
_CAPACITIES = {
    "tensile": ("tensile_capacity",),
    "pullout": ("bond", "bond_stress", "pullout_factor", "shaft_resistance"),
    "head": ("head_capacity",),
    "bending": ("moment_capacity", "shear_capacity"),
    "limit_pressure": ("limit_pressure",),
}
"""The keys of supports that each factor divides."""
_ONE_FACTOR = "it takes one partial factor, so friction and cohesion must be equal"
_BUILT = ("reinforcement", "piles", "walls", "interfaces")


def design_values(model: _Model) -> _Model:
    """tan(phi) / friction, c / cohesion, su / undrained, and loads times their factors (EN 1997-1, 2.4.6).

    The model that comes back has no partial factors, so they cannot be applied twice.
    """
    if (factors := model.partial_factors) is None:
        return model
    if problems := list(_unfactorable(model, factors)):
        raise InputError(problems)
    materials = {
        name: Material(**_design_strength(soil.model_dump(exclude_unset=True, exclude_none=True), factors))
        for name, soil in model.materials.items()
    }
    tables = {
        "materials": type(model.materials)(materials),  # type: ignore[call-arg]
        "loads": tuple(_design_load(load, factors) for load in model.loads),
        "partial_factors": None,
        **{key: tuple(_design_structure(part, factors) for part in getattr(model, key)) for key in _BUILT},
    }
    copy = BaseModel.model_copy(model, update=tables)  # it keeps the section as built
    vars(copy).pop("warnings", None)
    return copy


def partial_factor_findings(model: ModelTables) -> Iterator[Finding]:
    """The note that every result of a model with partial factors carries."""
    if (factors := model.partial_factors) is None:
        return
    clays = [name for name, soil in model.materials.items() if _is_undrained(soil.model_dump(exclude_none=True))]
    text = f"tan φ′ / {factors.of('friction'):g}, c′ / {factors.of('cohesion'):g}, su / {factors.of('undrained'):g}"
    text += f" (in {', '.join(clays)})" if clays else ""
    for kind in ("permanent", "variable"):
        if count := sum(load.variable == (kind == "variable") for load in model.loads):
            text += f", {count} {kind} load{'s' * (count > 1)} × {factors.of(f'{kind}_load'):g}"
    supports = [*model.reinforcement, *model.piles, *model.walls]
    acting = [name for name, keys in _CAPACITIES.items() if any(dict(s).get(key) for s in supports for key in keys)]
    if has_supports(model):
        text += "; on supports, " + (", ".join(f"{name} / {factors.of(name):g}" for name in acting) or "none")
    for name in (name for name in _CAPACITIES if getattr(factors, name) and name not in acting):
        yield Finding(
            "no-effect", f"partial_factors.{name}: no support has a {' or '.join(_CAPACITIES[name])} to divide"
        )
    text = f"partial_factors: stability is analysed with design values, so a factor of 1 just meets them: {text}"
    yield Finding("design-values", text, "note")
    if model.loads and factors.of("variable_load") > 1 and not any(load.variable for load in model.loads):
        text = "partial_factors: no load has variable = true, so the factor on variable loads plays no part"
        yield Finding("no-effect", text)


def _unfactorable(model: ModelTables, factors: PartialFactors) -> Iterator[str]:
    friction, cohesion = factors.of("friction"), factors.of("cohesion")
    for name, soil in used_materials(model).items():
        if soil.hoek_brown and max(friction, cohesion) > 1:
            yield f"materials.{name}.hoek_brown: partial factors cannot divide it; give the strength as an envelope"
        if soil.envelope and friction != cohesion and not _is_undrained({"envelope": soil.envelope}):
            yield f"materials.{name}.envelope: {_ONE_FACTOR}"
        if (
            (curve := soil.bedding and soil.bedding.envelope)
            and friction != cohesion
            and not _is_undrained({"envelope": curve})
        ):
            yield f"materials.{name}.bedding.envelope: {_ONE_FACTOR}"


def _is_undrained(keys: dict[str, Any]) -> bool:
    """Whether the strength is an su: one that does not grow with the normal stress."""
    level = "envelope" in keys and len({shear for _, shear in keys["envelope"]}) == 1
    return level or keys.get("friction_angle") == 0 or "shansep" in keys or "ratio" in keys


def _design_strength(keys: dict[str, Any], factors: PartialFactors, *, undrained: bool = False) -> dict[str, Any]:
    """The keys of a material, or of a strength within one."""
    undrained = undrained or _is_undrained(keys)
    cohesion, friction = (factors.of("undrained" if undrained else key) for key in ("cohesion", "friction"))
    design = dict(keys)
    for key, value in keys.items():
        if key in _STRESSES:
            design[key] = value / cohesion
        elif key in ("friction_angle", "suction_angle"):
            design[key] = math.degrees(math.atan(math.tan(math.radians(value)) / friction))
        elif key == "envelope":
            design[key] = [(stress, shear / friction) for stress, shear in value]
        elif key in _TABLES:
            design[key] = _design_strength(value, factors, undrained=key == "r_envelope")
    if "dilation_angle" in design and "friction_angle" in design:
        design["dilation_angle"] = min(design["dilation_angle"], design["friction_angle"])
    return design


def _design_structure(part: _Part, factors: PartialFactors) -> _Part:
    keys = part.model_dump(exclude_unset=True, exclude_none=True)
    if isinstance(part, Contact):
        keys = _design_strength(keys, factors, undrained=not part.friction_angle)
    for name, divided in _CAPACITIES.items():
        for key in keys.keys() & set(divided):
            by, given = factors.of(name), keys[key]
            keys[key] = {soil: each / by for soil, each in given.items()} if isinstance(given, dict) else given / by
    if (prestress := keys.pop("prestress", None)) is not None:
        keys["prestress"] = min(prestress, Reinforcement(**keys).greatest_pull)
    return type(part)(**keys)


def _design_load(load: Load, factors: PartialFactors) -> Load:
    factor = factors.of("variable_load" if load.variable else "permanent_load")
    sizes = {key: size for key in ("pressure", "force") if (size := getattr(load, key))}
    return load.model_copy(update={key: (factor * size[0], factor * size[1]) for key, size in sizes.items()})
