"""`slipline run`."""

from ..report.rows.whole import earthquake_rows, required_rows, run_rows
from .job import NO_ANSWER, WRONG_INPUT, job_on
from .options import AsJson, ModelFile, Overrides
from .output import Figures, Out, Output
from .terminal import progress_display


def run(
    file: ModelFile, overrides: Overrides = None, as_json: AsJson = False, out: Out = None, figures: Figures = None
) -> None:
    """Seepage, finite elements, bounds and slices, cross-checked."""
    from ..studies.run import analysis as whole

    with job_on(file, overrides, as_json=as_json, output=Output(out, figures)) as job:
        with progress_display() as progress:
            result = whole.run(job.model, progress=progress)
        values, model = result.to_dict(), job.model
        rows = [*run_rows(values, model), *required_rows("run", values, model), *earthquake_rows(values, model)]
        job.show(values, rows, result)
        if result.omissions:
            problems = [f"{line} ({gap.part})" for gap in result.omissions for line in gap.reason.splitlines()]
            job.fall_short(problems, WRONG_INPUT if any(gap.refused for gap in result.omissions) else NO_ANSWER)
