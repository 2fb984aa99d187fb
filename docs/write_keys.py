"""Write docs/keys.md from the model's own fields and the table of what each solver honours."""

import re
from pathlib import Path

from slipline import Model
from slipline.model.inputs.quantities import keys_of
from slipline.model.solver_table import SOLVERS, TABLE, Entry, Solver

HEAD = """# Keys

Every key of the [model file](model.md), with its unit and what each solver does with it. `python docs/write_keys.py`
writes this page from the code.

| Word | The solver |
| --- | --- |
| yes | Honours the key. Stability honours the keys of seepage through its pore pressures |
| warns | Goes on without it, and gives the [finding](findings.md) `no-part` |
| refuses | Gives no answer, and names the key. `slipline check` lists these beforehand |
| if | Does so only in the case that the numbered reason describes |
| (blank) | Has no use for it. A key that is blank throughout is for the verdict, studies or sliding blocks |
"""


def keys_in(entry: Entry) -> list[str]:
    """An entry's keys in full, with those of its tables."""
    keys = []
    for name, inner in re.findall(r"(\w+)(?:\((.*?)\))?", entry.keys):
        keys += [name, *(f"{name}.{each}" for each in inner.split())]
    return [f"{entry.table}.{key}".lstrip(".") for key in keys]


def cell(entry: Entry, solver: Solver, reasons: list[str]) -> str:
    """What a solver does with an entry's keys. Its reasons are numbered as they join the list."""
    words = ["yes"] if solver in entry.honoured else []
    for limit in (limit for limit in entry.limits if solver in limit.solvers):
        reasons += [] if limit.reason in reasons else [limit.reason]
        verb = "refuses" if limit.severity == "refusal" else "warns"
        only_if = solver in entry.honoured or (verb == "warns" and limit.when is not None)
        words.append(f"{verb}{' if' * only_if} ({reasons.index(limit.reason) + 1})")
    return "; ".join(words)


def page() -> str:
    """The text of the page."""
    entries = {key: entry for entry in TABLE for key in keys_in(entry)}
    reasons: list[str] = []
    lines = [HEAD, f"| Key | Meaning | Unit | {' | '.join(SOLVERS.values())} |", "| --- " * (3 + len(SOLVERS)) + "|"]
    for key, about in keys_of(Model):
        cells = (cell(entries[key], solver, reasons) for solver in SOLVERS)
        name = key.replace("materials.", "materials.NAME.")
        lines.append(f"| `{name}` | {about.meaning} | {about.unit_in_either} | {' | '.join(cells)} |")
    lines += ["", "## Reasons", "", *(f"{i}. {text[0].upper()}{text[1:]}." for i, text in enumerate(reasons, 1))]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("keys.md").write_text(page(), encoding="utf-8", newline="\n")
