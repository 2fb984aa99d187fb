"""What each solver does with each key of a model: honours it, warns that it plays no part, refuses it, or has no use.

Keys are written without the names of materials or positions in lists. `a.b(c d)` stands for the table a.b with its
keys c and d. A key that is in no entry fails a test, and docs/keys.md is made from these entries.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, Literal

from .errors import InputError
from .findings import Finding, Severity
from .inputs.materials import Bedding, Material
from .inputs.part import Part
from .inputs.tables import used_materials
from .model import Model
from .site.strength import strength_lines

Solver = Literal["seepage", "slices", "drawdown", "reduction", "bounds", "yield", "deformation"]

SOLVERS: dict[Solver, str] = {
    "seepage": "Seepage", "slices": "Slices", "drawdown": "Rapid drawdown", "reduction": "Strength reduction",
    "bounds": "Bounds", "yield": "Yield by elements", "deformation": "Deformation",
}  # fmt: skip
_SLICES: tuple[Solver, ...] = ("slices", "drawdown")
_COLLAPSE: tuple[Solver, ...] = ("reduction", "bounds", "yield")
_ELEMENTS: tuple[Solver, ...] = (*_COLLAPSE, "deformation")
_STRENGTH = (*_SLICES, *_COLLAPSE)
_STABILITY = (*_SLICES, *_ELEMENTS)


@dataclass(frozen=True)
class Limit:
    """Why some `solvers` refuse a key, or warn of it with that `severity`.

    It holds where the key is given and is neither zero nor false; or, with `when`, where that is true of the key's
    table and the model.
    """

    solvers: tuple[Solver, ...]
    reason: str
    severity: Severity | Literal["refusal"] = "refusal"
    when: Callable[[Any, Model], object] | None = None


@dataclass(frozen=True)
class Entry:
    """The `keys` of one table that the same solvers have `honoured`, and the `limits` that others or they have."""

    table: str
    keys: str
    honoured: tuple[Solver, ...]
    limits: tuple[Limit, ...] = ()


def _lacks_cut_off(_: Any, model: Model) -> bool:
    return all(soil.tensile_strength is None or soil.impenetrable for soil in used_materials(model).values())


def _bends_up(soil: Material | Bedding, model: Model) -> bool:
    return not (getattr(soil, "impenetrable", False) or strength_lines(soil, model).concave)


def _not_in_drawdown(reason: str, when: Callable[[Any, Model], object] | None = None) -> Limit:
    return Limit(("drawdown",), f"rapid drawdown cannot take it: {reason}", when=when)


_NOT_LINEAR = Limit(
    ("drawdown",), "an r_envelope goes with plain cohesion and friction_angle only",
    when=lambda soil, _: soil.r_envelope and not soil.impenetrable,
)  # fmt: skip
_TOTAL_STRESS = Limit(
    ("drawdown",), "an r_envelope needs effective stresses; leave one of them out",
    when=lambda soil, _: soil.r_envelope and not (soil.impenetrable or soil.pore_pressure),
)  # fmt: skip
_ORIENTED = Limit(
    ("deformation",), "deformation has one strength in all directions", when=lambda soil, _: not soil.impenetrable
)
_TANGENT = Limit(
    _ELEMENTS, '"tangent" acts in the slice methods alone; bars pull along their axis', "warning",
    lambda bar, _: bar.direction == "tangent",
)  # fmt: skip
_SUCTION = replace(_NOT_LINEAR, when=lambda soil, _: soil.suction_angle and soil.r_envelope and not soil.impenetrable)
_CONCAVE = Limit(_ELEMENTS, "finite elements need a concave envelope, whose slope never rises", when=_bends_up)
_UNCONSOLIDATED = _not_in_drawdown("the ground must have consolidated before the water falls")
_RU = _not_in_drawdown("its pore pressure would not follow the water; give a table", lambda *_: True)
_SHANSEP = _not_in_drawdown(
    "its strength would grow as the water falls; give an r_envelope, or cohesion with no friction"
)
_SHAKEN = Limit(("drawdown",), "rapid drawdown cannot be combined with an earthquake; set it to 0")
_NO_STIFFNESS = Limit(("deformation",), "its movements would rest on a stiffness that the model does not give")
_BEDDING_CONCAVE = replace(_CONCAVE, when=lambda soil, model: _bends_up(soil.bedding, model) and not soil.impenetrable)
_PILE_TANGENT = replace(_TANGENT, reason='"tangent" acts in the slice methods alone; piles push across their axis')
_AS_A_WALL = Limit(
    _COLLAPSE, "with no limit_pressure or diameter no soil can flow between the piles, so the factor may be too high",
    "warning", lambda pile, _: not pile.lets_soil_flow,
)  # fmt: skip
_SHAFT = Limit(_SLICES, "slices take no force along a pile, so their factor is lower", "note")
_PRESTRESS = Limit(
    _STRENGTH, "at collapse an anchor reaches its capacity whatever its prestress, unless it is factored",
    "note", lambda bar, _: not bar.factored,
)  # fmt: skip
_NO_SEEPAGE = Limit(
    _STABILITY, "it acts in [seepage] alone; a water table or grid stands as given", "warning",
    lambda wall, model: wall.barrier and not model.seepage and (model.water.table or model.water.grid),
)  # fmt: skip
_CRACK = Limit(_ELEMENTS, "it acts in slices alone; give finite elements a tensile_strength", "warning", _lacks_cut_off)
_CRACK_WATER = Limit(_ELEMENTS, "finite elements carry no water in a crack, so their factor is higher", "warning")
_EVERYWHERE = Limit(_ELEMENTS, "only the slice search is limited; finite elements search everywhere", "warning")
_ALL_MUST_STAND = Limit(("deformation",), "it plays no part in deformation: shallow ground must stand too", "warning")
_OWN_MESHES = (
    Limit(("seepage",), "seepage is solved on a mesh of its own", "note"),
    Limit(("bounds",), "the bounds take the section from it, but make meshes of their own", "note"),
    Limit(("yield",), "the yield coefficient takes the section from it, but makes meshes of its own", "note"),
)
_REDUCED = "(factor cohesion friction_angle ratio)"
_NOT_DRAWDOWN: tuple[Solver, ...] = ("slices", *_ELEMENTS)

TABLE = (
    Entry("", "units base materials regions(material polygon) layers(material top) supports(left right)", (*SOLVERS,)),
    Entry("", "water seepage(left_level right_level)", (*SOLVERS,)),
    Entry("", "loads reinforcement seismic", _STABILITY),
    Entry("", "partial_factors(preset friction cohesion undrained permanent_load variable_load)", _STABILITY),
    Entry("partial_factors", "tensile pullout head bending limit_pressure", _STABILITY),
    Entry(
        "",
        "piles(along spacing factored head tip) walls(along head tip) interfaces(along)",
        _STRENGTH,
        (_NO_STIFFNESS,),
    ),
    Entry("piles", "moment_capacity limit_pressure diameter pressure_method", _STRENGTH),
    Entry("piles", "shear_capacity", _STRENGTH, (_AS_A_WALL,)),
    Entry("piles", "shaft_resistance", _COLLAPSE, (_SHAFT,)),
    Entry("piles", "direction", _SLICES, (_PILE_TANGENT,)),
    Entry("walls", "moment_capacity shear_capacity", _STRENGTH),
    Entry("walls", "barrier", ("seepage", *_STRENGTH), (_NO_SEEPAGE,)),
    *(Entry(table, "adhesion friction_angle pore_pressure", _STRENGTH) for table in ("walls", "interfaces")),
    *(Entry(table, "dilation_angle tensile_strength", _COLLAPSE) for table in ("walls", "interfaces")),
    Entry("", "tension_crack(depth)", _SLICES, (_CRACK,)),
    Entry("", "surfaces(name polyline) search(shape facing) slices(side_function side_force_angle)", _SLICES),
    Entry("", "drawdown(table level)", ("drawdown",)),
    Entry("", "srf(flow)", _ELEMENTS),
    Entry("", "mesh(size)", ("seepage", "reduction", "yield", "deformation")),
    # These are for the verdict, studies and sliding blocks, which stand above the solvers.
    Entry("", "format title required_factor scenarios(name set add remove ground fill)", ()),
    Entry("", "load_cases(name required_factor set add remove ground fill)", ()),
    Entry("", "uncertain(parameter distribution std cov correlation_length correlated_with)", ()),
    Entry("seismic", "pga records(file channel units dt scale pga)", ()),
    Entry("materials", f"after_earthquake{_REDUCED}", ()),
    Entry("materials", "unit_weight saturated_unit_weight cohesion friction_angle impenetrable", _STABILITY),
    Entry("materials", "cohesion_gradient cohesion_datum", _STABILITY),
    Entry("materials", "dilation_angle tensile_strength", _ELEMENTS),
    Entry("materials", "youngs_modulus poissons_ratio", ("deformation",)),
    Entry("materials", "permeability permeability_angle unsaturated(alpha n gardner table)", (*SOLVERS,)),
    Entry("materials", "envelope", _STABILITY, (_CONCAVE, _NOT_LINEAR)),
    Entry("materials", "hoek_brown(intact_strength gsi mi disturbance)", _STABILITY, (_NOT_LINEAR,)),
    Entry("materials", "suction_angle", _STABILITY, (_SUCTION,)),
    Entry("materials", "anisotropy", _STRENGTH, (_ORIENTED, _NOT_LINEAR)),
    Entry(
        "materials",
        "bedding(angle cohesion friction_angle envelope within beyond)",
        _STRENGTH,
        (_ORIENTED, _BEDDING_CONCAVE, _NOT_LINEAR),
    ),
    Entry("materials", "shansep(ratio exponent ocr preconsolidation minimum)", _NOT_DRAWDOWN, (_SHANSEP,)),
    Entry("materials", "ru", _NOT_DRAWDOWN, (_RU,)),
    Entry("materials", "b_bar undrained_load", _NOT_DRAWDOWN, (_UNCONSOLIDATED,)),
    Entry("materials", "pore_pressure", _STABILITY, (_TOTAL_STRESS,)),
    Entry("materials", "r_envelope(cohesion friction_angle)", ("drawdown",)),
    Entry("materials", f"shaking{_REDUCED}", _NOT_DRAWDOWN),
    Entry("water", "unit_weight", (*SOLVERS,)),
    Entry("water", "table phreatic grid", _STABILITY),
    Entry("seepage", "boundaries(along head heads seepage_face flux rain) barriers(along)", (*SOLVERS,)),
    Entry("loads", "along pressure inclination at force width variable", _STABILITY),
    Entry("loads", "undrained_load", _NOT_DRAWDOWN, (_UNCONSOLIDATED,)),
    Entry("reinforcement", "along tensile_capacity bond spacing anchored head_capacity factored", _STABILITY),
    Entry("reinforcement", "plate_width", _STABILITY),
    Entry("reinforcement", "head length inclination rows row_spacing free_length", _STABILITY),
    Entry("reinforcement", "bond_stress pullout_factor hole_diameter strip_width", _STABILITY),
    Entry("reinforcement", "reduction_factors(creep installation durability)", _STABILITY),
    Entry("reinforcement", "prestress", _STRENGTH, (_PRESTRESS, _NO_STIFFNESS)),
    Entry("reinforcement", "direction", _SLICES, (_TANGENT,)),
    Entry("seismic", "kh", ("slices", "reduction", "bounds", "deformation"), (_SHAKEN,)),
    Entry("seismic", "kv", _NOT_DRAWDOWN, (_SHAKEN,)),
    Entry("tension_crack", "water_depth", _SLICES, (_CRACK_WATER,)),
    Entry("surfaces", "circle(center radius)", _SLICES),
    Entry("search", "entry exit", _SLICES, (_EVERYWHERE,)),
    Entry("search", "min_depth", (*_SLICES, "reduction", "bounds", "yield"), (_ALL_MUST_STAND,)),
    Entry("mesh", "file", (*_SLICES, "reduction", "deformation"), _OWN_MESHES),
    Entry("srf", "excluded(material polygon)", ("reduction", "bounds", "deformation")),
)


def refusals(model: Model, solver: Solver) -> list[str]:
    """Each key of the model that the solver cannot honour, as "key: reason"."""
    return [f"{key}: {limit.reason}" for key, limit in _met(model, solver) if limit.severity == "refusal"]


def screen(model: Model, solver: Solver, problems: Sequence[str] = ()) -> list[Finding]:
    """Refuse all that the solver cannot honour, with any `problems` of its own. Gives what plays no part in it."""
    if refused := [*refusals(model, solver), *problems]:
        raise InputError(refused)
    met, findings = list(_met(model, solver)), []
    for limit in dict.fromkeys(limit for _, limit in met):
        first, *rest = (key for key, its in met if its is limit)
        others = f" and {rest[0] if len(rest) == 1 else f'{len(rest)} more'}" if rest else ""
        severity: Severity = "note" if limit.severity == "note" else "warning"
        findings.append(Finding("no-part", f"{first}{others}: {limit.reason}", severity, first))
    return findings


def _met(model: Model, solver: Solver) -> Iterator[tuple[str, Limit]]:
    """The solver's limits that the model meets, each with the dotted key that does."""
    for entry, limit in [(each, limit) for each in TABLE for limit in each.limits if solver in limit.solvers]:
        for (path, table), name in product(_tables(model, entry.table), re.sub(r"\(.*?\)", "", entry.keys).split()):
            value = getattr(table, name)
            if value is not None and (limit.when(table, model) if limit.when else value):
                yield path + name, limit


def _tables(model: Model, name: str) -> list[tuple[str, Part]]:
    """Each table of that name, after the start of its keys. A material that the section lacks plays no part."""
    if name == "materials":
        return [(f"materials.{soil}.", table) for soil, table in used_materials(model).items()]
    held = getattr(model, name) if name else model
    if isinstance(held, tuple):
        return [(f"{name}.{i}.", table) for i, table in enumerate(held)]
    return [(f"{name}.".lstrip("."), held)] if held else []
