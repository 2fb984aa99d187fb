"""`slipline run`."""

from .job import NO_ANSWER, WRONG_INPUT, Job, command


@command
def run(job: Job) -> None:
    """The factor of safety, by finite elements, bounds and slices together."""
    from ..studies.run import analysis as whole

    result = whole.run(job.model, progress=job.progress)
    job.show(result)
    if result.omissions:
        problems = [f"{line} ({gap.part})" for gap in result.omissions for line in gap.reason.splitlines()]
        job.fall_short(problems, WRONG_INPUT if any(gap.refused for gap in result.omissions) else NO_ANSWER)
