"""The section, its materials, water and loads; reading and checking them.

`__all__` is the vocabulary that the solvers and all above them share. The public names are those of `slipline`.
"""

from typing import TYPE_CHECKING

from .lazy import import_on_use

__all__ = [
    "OUTSIDE", "Bools", "Code", "Dry", "Facing", "Finding", "Floats", "IfGiven", "InputError", "Ints", "JsonObject",
    "Material", "Model", "NoAnswerError", "Presentable", "Progress", "Result", "SearchShape", "Section", "Seepage",
    "Site", "Solver", "StrengthField", "Support", "Tractions", "Units", "Unlisted", "Warned", "WaterField",
    "__version__", "during_shaking", "given_water", "grouped", "has_supports", "headed", "listed", "nearest",
    "own_value", "place", "positive_part", "read_text", "recorded", "require_stability_data", "reworded", "screen",
    "silent", "stored_finding", "unit_of", "used_materials", "warning_keys", "with_kh", "with_values", "with_warnings",
]  # fmt: skip

if TYPE_CHECKING:
    from .changes.earthquake_strengths import during_shaking, with_kh
    from .changes.varying import own_value, unit_of, with_values
    from .errors import InputError, NoAnswerError, nearest
    from .files.text import read_text
    from .findings import Code, Finding, grouped, headed, reworded, stored_finding, warning_keys
    from .geometry.columns import OUTSIDE
    from .geometry.section import Section, Support
    from .geometry.snapping import place
    from .inputs.materials import Material
    from .inputs.seepage import Seepage
    from .inputs.tables import has_supports, used_materials
    from .json_values import IfGiven, JsonObject, Unlisted, Warned, listed, with_warnings
    from .model import Model
    from .result import Presentable, Result, recorded
    from .site.site import Site, StrengthField, given_water, require_stability_data
    from .site.tractions import Tractions
    from .site.water import Dry, WaterField, positive_part
    from .solver_table import Solver, screen
    from .types import Bools, Facing, Floats, Ints, Progress, SearchShape, silent
    from .units import Units
    from .version import __version__
else:

    def __getattr__(name: str) -> object:
        return import_on_use(__name__, name)
