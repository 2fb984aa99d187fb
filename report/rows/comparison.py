"""The table of a comparison of scenarios."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ..numbers import Row, Values, factor_text

if TYPE_CHECKING:
    from ...model.model import Model


def method_name(values: Values) -> str:
    """The method that every row was found by."""
    return "finite elements" if values["method"] == "fem" else str(values["method"]).title()


def comparison_rows(values: Values, model: "Model") -> Iterator[Row]:
    """The heads, the model as it stands, and each scenario."""
    unit, before = f"{model.unit_names.length}²", values["before"]
    yield "Scenario", f"By {method_name(values)}", "Change", f"Cut ({unit})", f"Fill ({unit})"
    yield before["name"], factor_text(before["factor_of_safety"], before["error_estimate"]), "", "", ""
    for row in values["scenarios"]:
        change = "" if row["change"] is None else f"{row['change']:+z.3f}"
        areas = (f"{area:,.0f}" if area >= 1000 else f"{area:.4g}" for area in (row["cut_area"], row["fill_area"]))
        yield row["name"], factor_text(row["factor_of_safety"], row["error_estimate"]), change, *areas
