"""`run` on each example with supports or interfaces, beside `run` on the same slope without them."""

import argparse
import sys

from harness import FOLDER, judge, measure, print_table

EXAMPLES = {
    "nailed_cutting": ["reinforcement"],
    "reinforced_earth": ["reinforcement", "walls"],
    "piled_landslide": ["piles"],
    "landfill_liner": ["interfaces"],
}
"""The tables that each loses, to be unsupported."""
OF_SUPPORTS = {"reinforcement", "overturning", "wall"}


def run(name, removed=()):
    changes = [word for table in removed for word in ("--set", f"{table}=[]")]
    model = FOLDER.parent / "examples" / f"{name}.toml"
    return measure("-m", "slipline", "run", model, *changes, "--json", may_fail=bool(removed))


def figures(name):
    """The ratio of the times, the gap of the bounds, the memory, and how far the least search lies from elements."""
    held, bare = run(name), run(name, EXAMPLES[name])
    differences = held.result["cross_check"]["differences"]
    apart = min(value for key, value in differences.items() if key != "mechanism")
    return held, bare, held.process_seconds / bare.process_seconds, held.result["bounds"]["gap"], apart


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", default=list(EXAMPLES))
    measure("-m", "slipline", "srf", FOLDER.parent / "examples" / "landfill_liner.toml", "--json")  # to compile
    rows, targets = [], {}
    for name in parser.parse_args().examples:
        held, bare, ratio, gap, apart = figures(name)
        times = [f"{each.process_seconds:.1f}" for each in (held, bare)]
        causes = {each["kind"] for each in held.result["cross_check"]["causes"]} & OF_SUPPORTS
        factor, memory = held.result["factor_of_safety"], held.peak_megabytes
        rows.append(
            [f"`{name}`", f"{factor:.3f}", f"{gap:.1%}", f"{apart:+.1%}", *times, f"{ratio:.1f}", f"{memory:.0f}"]
        )
        targets[f"{name}: at most three times the time unsupported"] = ratio <= 3
        targets[f"{name}: bounds within 3%, in under 1 GB"] = gap <= 0.03 and memory < 1000
        targets[f"{name}: slices within 10%, or a cause in the supports"] = abs(apart) <= 0.1 or bool(causes)
    heads = [
        "Example",
        "F",
        "Bounds apart",
        "Slices from elements",
        "Process, CPU s",
        "Unsupported",
        "Ratio",
        "Peak MB",
    ]
    print_table(heads, rows)
    return judge(targets)


if __name__ == "__main__":
    sys.exit(main())
