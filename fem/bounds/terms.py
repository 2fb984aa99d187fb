"""The problem that the bounds hold for, in words."""

from ...model import Dry, Site
from ...model.site.water import WaterTable
from ..plastic.bends import heavier_when_wet
from ..strength.yield_conditions import Flow
from .stress_check import TOLERANCE


def proven_terms(site: Site, flow: Flow, directions: list[int]) -> str:
    """The problem that the bounds hold for, in words."""
    model = site.model
    terms = {
        "the pore pressures of the seepage solution": model.seepage is not None,
        "pore pressure linear between the readings of the grid": model.water.grid is not None,
        "unit weight averaged in any triangle that the line of zero pressure crosses": heavier_when_wet(site)
        and not isinstance(site.water, Dry | WaterTable),
        f"tension of up to {TOLERANCE:g} of a typical stress taken as none": any(
            material.tensile_strength == 0 for material in site.materials
        ),
        "Hoek-Brown envelopes as straight pieces": any(material.hoek_brown for material in site.materials),
        "excluded zones at full strength": bool(model.srf.excluded),
        "no tension crack": model.tension_crack is not None,
        "line loads spread over their widths": any(load.at for load in model.loads),
        "bars bonded to the soil and anchored by plates": bool(model.reinforcement),
        "walls and piles as rigid-plastic beams of no weight": bool(model.walls or model.piles),
        "anisotropy on the planes from -45° to 45° + φ/2": any(material.anisotropy for material in site.materials),
        "kh to the left alone": directions == [-1],
        "kh to the right alone": directions == [1],
    }
    strengths = "the Davis-reduced strengths" if flow == "davis" else "the given strengths"
    start = f"Collapse in plane strain of perfectly plastic ground with {strengths} and associated flow"
    return "; ".join([start, *(words for words, applies in terms.items() if applies)]) + "."
