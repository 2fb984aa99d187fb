"""What the page says of a comparison of scenarios."""

from collections.abc import Iterator

from ...model.model import Model
from ..numbers import Values
from ..rows.comparison import comparison_rows, method_name
from .blocks import Table


def comparison_tables(values: Values, model: Model) -> Iterator[Table]:
    """The one table."""
    heads, *rows = comparison_rows(values, model)
    yield Table(rows, heads=heads)


def comparison_assumptions(values: Values, _: Model) -> Iterator[str]:
    """What a checker needs to read it."""
    yield f"Each scenario changes the model as it stands, and is analysed afresh by {method_name(values)}."
    yield "Each is the finished work: no stage of its construction is checked."
    yield "Areas are in section, with no bulking. Ground that becomes another material counts as both cut and fill."
