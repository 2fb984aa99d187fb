"""Random sections put through `slipline.run`, and checked without an oracle.

    random_slopes.py FIRST_SEED COUNT [--kinds A,B] [--dump DIR] [--seconds S]

Each model gets one line, and the last line gives the counts and the processor times. Three seeds in five are solved
again: mirrored, with one soil stronger, or on a deeper base.
"""

import argparse
import signal
import time
from collections import Counter
from pathlib import Path

import numpy as np
from random_sections import KINDS, deeper, generate, mirrored, stronger

import slipline

SAME = 0.02
"""The share by which two factors that should be equal may differ."""


class OutOfTime(BaseException):
    """Not an Exception, so that no solver catches it."""


def factors(result):
    """Each answer of a run, by name. `least` is the lowest of finite elements and slices."""
    found = {"srf": result.srf.factor_of_safety} if result.srf else {}
    for row in result.lem.results if result.lem else ():
        if row.factor_of_safety is not None and row.surface.name is None:
            found[row.method if row.surface.center else "polyline"] = row.factor_of_safety
    found |= {"least": min(found.values()), "answer": result.factor_of_safety} if found else {}
    return found | ({"lower": result.bounds.lower, "upper": result.bounds.upper} if result.bounds else {})


def faults(result):
    """The names of the checks that fail. A slice factor is excused only by a warning of its own search."""
    found, warned = factors(result), " ".join(result.warnings)
    rows = result.lem.results if result.lem else ()
    own = " ".join(warning for row in rows if not row.surface.center for warning in row.warnings)
    yield from (f"no-{gap.part}" for gap in result.omissions)
    yield from (f"no-{name}" for name in ("bishop", "spencer", "polyline") if result.lem and name not in found)
    if found.get("polyline", 0) > 1.005 * found.get("spencer", np.inf) and "too high" not in own:
        yield "polyline-above-circle"
    if not result.bounds:
        return
    # Only slices take a crack, so with one the lower bound is not theirs.
    lower, upper = 0 if result.model.tension_crack else found["lower"], found["upper"]
    checks = {
        "bounds-crossed": found["lower"] > upper,
        "bounds-wide": result.bounds.gap > 0.05,
        "srf-outside-bounds": result.within_bounds is False,
        "answer-outside-bounds": not (0 if result.bounds.local_failures else lower) <= found["answer"] <= upper,
        "polyline-high": found.get("polyline", 0) > 1.05 * upper and "too high" not in own,
        "polyline-low": found.get("polyline", np.inf) < 0.9 * lower and "too low" not in own,
        "run-low": found["least"] < 0.9 * lower and "below the proven" not in warned,
    }
    yield from (name for name, failed in checks.items() if failed)


def faults_of_a_twin(keys, seed, result, run):
    """The checks that fail when the section is solved again with a change whose effect is known."""
    found = factors(result)
    if seed % 5 == 0:
        other = factors(run(mirrored(keys)))
        for name in ("answer", "srf", "bishop", "spencer", "polyline"):
            if abs(other.get(name, 0) - found.get(name, 0)) > SAME * found.get(name, 0):
                yield f"mirror-{name}"
    elif seed % 5 == 1:
        other = factors(run(stronger(keys, seed)))
        yield from (f"stronger-{name}" for name in found if other.get(name, 0) < (1 - SAME) * found[name])
    elif seed % 5 == 2 and (lowered := deeper(keys)) and result.answer:
        twin = run(lowered).answer
        # A slide that the old base held up may now go deeper, and then the factor may only fall.
        is_clear = min(each.surface[:, 1].min() for each in (twin, result.answer)) > keys["base"] + 0.1 * twin.depth
        change = twin.factor_of_safety / result.factor_of_safety - 1
        if change > SAME or (is_clear and change < -SAME):
            yield "deeper-base"


def examine(keys, seed, run=lambda keys: slipline.run(slipline.Model(**keys))):
    """The result of one section, and the names of the checks that it fails."""
    result = run(keys)
    return result, [*faults(result), *faults_of_a_twin(keys, seed, result, run)]


def timed_runs(seconds, times):
    """A function that runs a section within so much processor time, and adds what it took to `times`."""

    def stop(*_):
        raise OutOfTime

    def run(keys):
        start = time.process_time()
        signal.setitimer(signal.ITIMER_PROF, seconds, 1)
        try:
            return slipline.run(slipline.Model(**keys))
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
            times.append(time.process_time() - start)

    signal.signal(signal.SIGPROF, stop)
    return run


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("first_seed", type=int)
    parser.add_argument("count", type=int)
    parser.add_argument("--kinds", default=",".join(KINDS), help="those that take turns")
    parser.add_argument("--dump", type=Path, metavar="DIR", help="write each failing model here, as TOML")
    parser.add_argument("--seconds", type=float, default=60, metavar="S", help="processor time allowed for one run")
    args = parser.parse_args()
    slipline.run(slipline.Model(**generate(8)))  # loads the compiled kernels, off the clock
    failures, times, warnings = Counter(), [], []
    run = timed_runs(args.seconds, times)
    for seed in range(args.first_seed, args.first_seed + args.count):
        keys, first = generate(seed, args.kinds.split(",")), len(times)
        try:
            result, failed = examine(keys, seed, run)
            warnings.append(len(result.warnings))
            line = " ".join(f"{name}={value:.3f}" for name, value in factors(result).items())
            line += f" seconds={times[first]:.1f} warnings={','.join(each.code for each in result.warnings) or 'none'}"
        except OutOfTime:
            failed, line = ["time-out"], ""
        except Exception as error:
            failed, line = ["exception"], repr(error)
        failures.update(failed)
        print(f"{keys['title']}: {','.join(failed) or 'ok'} {line}", flush=True)
        if failed and args.dump and not line.startswith("InputError"):
            args.dump.mkdir(parents=True, exist_ok=True)
            text = f"# {', '.join(failed)}: {line}\n{slipline.to_toml(slipline.Model(**keys))}"
            (args.dump / f"{keys['title'].replace(' ', '_')}.toml").write_text(text, encoding="utf-8")
    print(
        f"{args.count} models; failures {dict(failures)}; {warnings.count(0)} drew no warning; "
        f"processor seconds, median/95th: {np.median(times):.1f}/{np.percentile(times, 95):.1f}"
    )
    return bool(failures) or np.median(warnings) > 0


if __name__ == "__main__":
    raise SystemExit(int(main()))
