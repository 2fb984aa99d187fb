"""Running many independent tasks: in this process, in local processes, or on a Dask cluster."""

import os
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from ...model import Finding, InputError, Progress, silent
from .checkpoint import Checkpoint
from .workers import LocalPool, Pool, Row, Task, cores, rows_of

Batches = Generator[list[Row], None, None]

_SHORT_JOB = 5.0
"""Seconds of work that would not repay the start of other processes, each of which loads the solvers afresh."""

_AHEAD = 4
"""Batches in flight for each worker."""


@dataclass(frozen=True)
class Parallelism:
    """Where a study runs, which never changes its answer.

    `workers` is the number of local processes: one for each core unless given, and none for a short job. `scheduler` is
    the address of a Dask scheduler, to use instead. Finished work is kept in the file `checkpoint`, to resume from.
    """

    workers: int | None = None
    scheduler: str | None = None
    checkpoint: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and (type(self.workers) is not int or self.workers < 1):
            raise InputError(f"workers: should be a whole number, 1 or more, not {self.workers!r}")
        if self.scheduler is not None and not (isinstance(self.scheduler, str) and self.scheduler.strip()):
            raise InputError(f"scheduler: expected an address such as tcp://127.0.0.1:8786, not {self.scheduler!r}")
        if self.workers is not None and self.scheduler is not None:
            raise InputError("workers: a cluster has the workers that were started for it; give workers or scheduler")


def run_tasks(
    task: Task, count: int, *, identity: str, running: Parallelism, warnings: list[Finding], batch: int = 1,
    first: int = 0, progress: Progress = silent,
) -> Iterator[tuple[int, Row]]:  # fmt: skip
    """Each of `count` indices from `first` on with its row, in rising order wherever the work is done.

    `task` is picklable, and gives a row for each index of a range of at most `batch`. A row must depend on its index
    alone. `identity` changes whenever a row would, so that a checkpoint of other work is refused. Any doubt about
    the checkpoint is added to `warnings`. A study's second pass begins at the index where its first one ended, and so
    shares its checkpoint.
    """
    done, end = first, first + count
    with ExitStack() as stack:
        kept = None
        if running.checkpoint is not None:
            kept = stack.enter_context(closing(Checkpoint(Path(running.checkpoint), identity)))
            for index, row in enumerate(kept.rows()):
                if first <= index < end:
                    yield done, row
                    done += 1
            warnings += kept.warnings
        resumed = f" ({done - first:,} from the checkpoint)" if done > first else ""
        progress(f"{done - first:,} of {count:,} done{resumed}")
        for rows in stack.enter_context(closing(_batches(task, range(done, end), batch, running, progress))):
            if kept:
                kept.append(done, rows)
            yield from enumerate(rows, done)
            done += len(rows)
            progress(f"{done - first:,} of {count:,} done{resumed}")


def _batches(task: Task, left: range, batch: int, running: Parallelism, progress: Progress) -> Batches:
    if left and running.scheduler is not None:
        from .cluster import Cluster

        with closing(Cluster(task, running.scheduler, progress)) as cluster:
            yield from _in_order(cluster, left, batch)
        return
    workers, spent = running.workers or cores(), 0.0
    worth_sharing = running.workers is not None
    while left and not (worth_sharing and workers > 1 and len(left) > batch):
        start = time.perf_counter()
        rows = rows_of(task, left[:batch])
        took, left = time.perf_counter() - start, left[batch:]
        # The first batch pays for imports, so it says little of the rest unless it is long.
        worth_sharing = (spent > 0 or took > _SHORT_JOB) and took * len(left) / batch > _SHORT_JOB
        spent += took
        yield rows
    if left:
        with closing(LocalPool(task, min(workers, -(-len(left) // batch)))) as pool:
            yield from _in_order(pool, left, batch)


def _in_order(pool: Pool, left: range, batch: int) -> Iterator[list[Row]]:
    """Only a few batches are in flight at once, so memory does not grow with their number."""
    flying: deque[Callable[[], list[Row]]] = deque()
    while left or flying:
        while left and len(flying) < _AHEAD * pool.size():
            flying.append(pool.submit(left[:batch]))
            left = left[batch:]
        yield flying.popleft()()
