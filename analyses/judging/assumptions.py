"""How much of a factor of safety rests on what the model does not state: dilation, and strength in tension."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ...lem.doubts import MATERIAL_CHANGE
from ...model import Finding, Model, Site, Warned
from ...model.findings import Severity

if TYPE_CHECKING:
    from ...fem.reduction import SrfResult


@dataclass(frozen=True)
class NoDilation(Warned):
    """The factor of safety with a dilation angle of 0 in every soil, by Davis's reduced strengths.

    `fall` is how far it lies below the factor with associated flow, as a fraction of that one.
    """

    factor_of_safety: float
    error_estimate: float
    fall: float
    warnings: tuple[Finding, ...]


@dataclass(frozen=True)
class NoTension(Warned):
    """The factor of safety with a tensile strength of 0 in every soil that has none given.

    `fall` is how far it lies below the factor of the model as it stands, as a fraction of that one.
    """

    factor_of_safety: float
    error_estimate: float
    fall: float
    warnings: tuple[Finding, ...]


def dilation_is_assumed(site: Site) -> bool:
    """Whether some soil has friction, and the model gives neither a flow rule nor any dilation angle."""
    used = {zone.material for zone in site.section.zones}
    if site.model.srf.flow is not None or site.has_dilation_angle:
        return False
    in_soil = any(site.has_friction(i) for i in used if not site.impenetrable[i])
    return in_soil or any(each.friction_angle for each in site.contacts.values())


def soils_with_assumed_tension(site: Site) -> list[str]:
    """The soils, interfaces and walls that have no `tensile_strength`, and whose cohesion lets them carry tension."""

    def is_cohesive(index: int) -> bool:
        soil = site.materials[index]
        return bool(site.strengths[index].cohesion[0] > 0 or soil.cohesion_gradient or soil.shansep)

    used = sorted({zone.material for zone in site.section.zones if not site.impenetrable[zone.material]})
    soils = [site.names[i] for i in used if site.materials[i].tensile_strength is None and is_cohesive(i)]
    return [*soils, *_contacts_with_assumed_tension(site)]


def _contacts_with_assumed_tension(site: Site) -> list[str]:
    return [key for key, each in site.contacts.items() if each.adhesion and each.tensile_strength is None]


def without_dilation(site: Site) -> Site:
    """The same ground and water, with Davis flow."""
    return Site(site.model.replace({"srf.flow": "davis"}), site.water).with_firm_ground(site.firm_ground)


def without_tension(site: Site) -> Site:
    """The same ground and water, with no tensile strength but what the model gives."""
    materials = site.model.model_dump(exclude_unset=True)["materials"]
    for name in materials.keys() & set(soils_with_assumed_tension(site)):
        materials[name]["tensile_strength"] = 0.0
    contacts = {f"{key}.tensile_strength": 0.0 for key in _contacts_with_assumed_tension(site)}
    return Site(site.model.replace({"materials": materials, **contacts}), site.water).with_firm_ground(site.firm_ground)


def dilation_effect(model: Model, given: "SrfResult", rerun: "SrfResult") -> NoDilation:
    """The `rerun` with no dilation, beside the factor of the model as `given`."""
    rerun = _no_higher(rerun, given)
    fall = 1 - rerun.factor_of_safety / given.factor_of_safety
    text = (
        f"dilation: the factor of {given.factor_of_safety:.3f} takes each soil to dilate at its friction angle; with "
        f"no dilation (Davis) it falls by {fall:z.1%}, to {rerun.factor_of_safety:.3f}. "
        'Give each soil its dilation_angle, or set [srf] flow = "associated"'
    )
    return NoDilation(
        rerun.factor_of_safety, rerun.error_estimate, fall, (Finding("dilation", text, _severity(model, given, rerun)),)
    )


def tension_effect(site: Site, given: "SrfResult", rerun: "SrfResult") -> NoTension:
    """The `rerun` with no tension, beside the factor of the model as `given`."""
    rerun = _no_higher(rerun, given)
    fall = 1 - rerun.factor_of_safety / given.factor_of_safety
    severity = _severity(site.model, given, rerun)
    text = (
        f"tension: the factor of {given.factor_of_safety:.3f} lets {', '.join(soils_with_assumed_tension(site))} carry "
        f"tension; with none it falls by {fall:.1%}, to {rerun.factor_of_safety:.3f}. Soil cracks, and a wall can lift "
        "off it: give each material its tensile_strength, which is 0 for most soils"
    )
    told = severity == "warning" or fall * given.factor_of_safety > rerun.error_estimate
    return NoTension(rerun.factor_of_safety, rerun.error_estimate, fall, (Finding("tension", text, severity),) * told)


def _no_higher(rerun: "SrfResult", given: "SrfResult") -> "SrfResult":
    """Weaker ground has no higher factor, though the coarser meshes of a rerun may give one."""
    return replace(rerun, factor_of_safety=min(rerun.factor_of_safety, given.factor_of_safety))


def _severity(model: Model, given: "SrfResult", rerun: "SrfResult") -> Severity:
    """A fall is a warning when it is large, or when it takes the factor under 1 or under the required one."""
    low, high = rerun.factor_of_safety, given.factor_of_safety
    falls = high - low > given.error_estimate or not rerun.converged
    crosses = falls and any(low - rerun.error_estimate < limit <= high for limit in (1, model.required_factor or 1))
    return "warning" if crosses or low < (1 - MATERIAL_CHANGE) * high else "note"
