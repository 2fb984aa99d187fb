"""What a deformation analysis needs of a model, and what the user should know of how it is read."""

from pydantic import BaseModel

from ...model import Finding, InputError, Model, Site, used_materials
from ...model.inputs.settings import MeshSettings
from ..strength.yield_conditions import flow_rule

USUAL_POISSONS_RATIO = 0.3


def require_stiffness(model: Model) -> None:
    """Refuse a model in which a material of the section has no Young's modulus."""
    if lacking := [name for name, soil in used_materials(model).items() if soil.youngs_modulus is None]:
        raise InputError([f"materials.{name}.youngs_modulus: an analysis of deformation needs it" for name in lacking])


def assumptions(site: Site) -> list[Finding]:
    """Notes on whatever in this model is taken otherwise than a user might expect."""
    model = site.model
    used = sorted({zone.material for zone in site.section.zones})
    notes = []
    if unstated := [site.names[i] for i in used if site.materials[i].poissons_ratio is None]:
        text = f"poissons_ratio is taken as {USUAL_POISSONS_RATIO} for {', '.join(unstated)}"
        notes.append(Finding("default-taken", text))
    if flow_rule(site) == "davis":
        text = (
            "dilation_angle lowers the strength (Davis), at working load too; yielding soil still dilates at that "
            "lowered friction angle, so heave is overstated and settlement may be understated"
        )
        notes.append(Finding("deformation-limit", text))
    elif any(site.materials[i].dilation_angle is not None for i in used):
        text = "dilation_angle is not used under associated flow: yielding soil dilates at its friction angle"
        notes.append(Finding("no-part", text))
    if model.reinforcement:
        text = (
            "reinforcement: bars have no stiffness in the model, and do not stretch until they reach their "
            "capacity; displacements are understated where bars are extensible, as geosynthetics are"
        )
        notes.append(Finding("deformation-limit", text))
    return notes


def freely_meshed(site: Site) -> Site:
    """The site with no word on its mesh, and no `min_depth`."""
    return _copy_site(site, mesh=MeshSettings(), search=site.model.search.model_copy(update={"min_depth": None}))


def unloaded(site: Site) -> Site:
    """The site under its weight and its water alone."""
    return _copy_site(site, loads=(), seismic=site.model.seismic.model_copy(update={"kh": 0.0, "kv": 0.0}))


def _copy_site(site: Site, **tables: object) -> Site:
    # The plain copy keeps the section as built, which may have come from a mesh file alone.
    return Site(BaseModel.model_copy(site.model, update=tables), site.water)
