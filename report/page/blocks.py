"""What a page is made of. Every string in these is plain text, which the templates escape."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..numbers import Row


@dataclass(frozen=True)
class Table:
    """With `heads` it is a grid; without, each row is a label and what is said of it. A `folded` one is not printed."""

    rows: Sequence[Row]
    caption: str = ""
    heads: Row = ()
    numeric: bool = False
    folded: bool = False
    note: str = ""


@dataclass(frozen=True)
class Section:
    """`part` is the dotted path, in the result's values, whose figures stand here."""

    title: str
    tables: Sequence[Table]
    part: str
    assumptions: Sequence[str]
