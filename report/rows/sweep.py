"""The rows of sweeps and back analyses."""

import math
from collections.abc import Iterator

from ..numbers import Row, Values, factor_text


def key_text(values: Values, key: str) -> str:
    """A key with its unit."""
    return f"{key} ({unit})" if (unit := values["units"][key]) else key


def sweep_rows(values: Values) -> Iterator[Row]:
    """The heads, then a row for each case."""
    keys = list(values["units"])
    yield "Case", *(key_text(values, key) for key in keys), f"Factor ({values['method']})"
    for number, row in enumerate(values["rows"], 1):
        given = (f"{row['values'][key]:z.10g}" if key in row["values"] else "as given" for key in keys)
        yield str(number), *given, _outcome(row)


def swing_rows(values: Values) -> Iterator[Row]:
    """The heads, then the range of the factor for each key."""
    yield "Key", "Least factor", "Greatest factor", "Cases with no factor"
    for swing in values["tornado"]:
        ends = (f"{factor_text(swing[end])} at {swing[f'{end}_at']:z.10g}" for end in ("least", "greatest"))
        yield key_text(values, swing["key"]), *ends, str(swing["unsolved"])


def back_analysis_rows(values: Values) -> Iterator[Row]:
    """The value, and what it was sought for and among."""
    key, (low, high) = values["key"], values["between"]
    yield key_text(values, key), found_text(values)
    yield "Target", f"F = {values['target']:g}"
    if values["value"] is not None:
        trial = next(row for row in values["trials"] if row["values"][key] == values["value"])
        yield f"Reached ({values['method']})", _outcome(trial)
    if values["model_value"] is not None:
        yield "In the model", f"{values['model_value']:z.10g}"
    yield "Range", f"{low:z.6g} to {high:z.6g}"


def pair_rows(values: Values) -> Iterator[Row]:
    """The heads, then each pair that gives the target."""
    yield key_text(values, values["against"]), key_text(values, values["key"])
    for pair in values["pairs"]:
        yield f"{pair['against']:z.6g}", found_text(pair)


def trial_rows(values: Values) -> Iterator[Row]:
    """The heads, then each analysis of a back analysis."""
    yield key_text(values, values["key"]), "Factor"
    for row in values["trials"]:
        yield f"{row['values'][values['key']]:z.8g}", _outcome(row)


def found_text(found: Values) -> str:
    """A value to the second figure of its error, which is rounded up; or else to five figures."""
    value, error = found["value"], found["error_estimate"]
    if value is None:
        return f"no answer: {found['reason']}"
    if not error:
        return f"{value:z.{max(5, len(str(int(abs(value)))))}g}"
    places = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:z.{places}f} ± {math.ceil(error * 10**places) / 10**places:.{places}f}"


def _outcome(row: Values) -> str:
    return factor_text(row["factor_of_safety"], row["error_estimate"]) + (f": {row['reason']}" if row["reason"] else "")
