"""One batch of a task, and the local processes that run batches."""

import json
import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from ...model import NoAnswerError

Row = list[float | str | dict[str, str] | None]
Task = Callable[[range], Sequence[Row]]

_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS", "OMP_NUM_THREADS"), "1"
)
_TRIES = 3
_held = threading.local()


class Pool(Protocol):
    """Somewhere else to run batches."""

    def size(self) -> int:
        """How many run at once; at least 1."""

    def submit(self, indices: range) -> Callable[[], list[Row]]:
        """Start a batch, and give the function that waits for its rows."""


def cores() -> int:
    """Those that this process may use, within any limit of its container."""
    import loky

    return int(loky.cpu_count())


def rows_of(task: Task, indices: range) -> list[Row]:
    """The rows as a checkpoint would give them back. One BLAS thread keeps the order of sums the same everywhere."""
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        rows: list[Row] = json.loads(json.dumps([list(row) for row in task(indices)]))
    if len(rows) != len(indices):
        raise ValueError(f"the task gave {len(rows)} rows for {len(indices)} indices")
    return rows


def packed(task: Task) -> bytes:
    """The task with all that it needs, even if it was defined in a script or a notebook."""
    import cloudpickle

    return bytes(cloudpickle.dumps(task))


def run_packed(parcel: bytes, indices: range) -> list[Row]:
    """Each thread keeps its own copy of the last task, and so whatever that has solved for reuse."""
    if getattr(_held, "parcel", None) != parcel:
        _held.task, _held.parcel = pickle.loads(parcel), parcel
    return rows_of(_held.task, indices)


class LocalPool:
    """Fresh processes, never forked, that do not import the user's script. If one dies its work is done again."""

    def __init__(self, task: Task, workers: int) -> None:
        self._parcel, self._workers = packed(task), workers
        self._flying: dict[range, Any] = {}
        self._executor = self._start()

    def size(self) -> int:
        return self._workers

    def submit(self, indices: range) -> Callable[[], list[Row]]:
        self._send(indices)
        return lambda: self._wait(indices)

    def close(self) -> None:
        self._executor.shutdown(wait=True, kill_workers=True)

    def _start(self) -> Any:
        from loky import ProcessPoolExecutor

        return ProcessPoolExecutor(self._workers, initializer=_serve, initargs=(os.getpid(),), env=_ONE_THREAD)

    def _send(self, indices: range) -> None:
        from loky import BrokenProcessPool

        try:
            self._flying[indices] = self._executor.submit(run_packed, self._parcel, indices)
        except BrokenProcessPool:
            self._flying[indices] = None

    def _wait(self, indices: range) -> list[Row]:
        from loky import BrokenProcessPool

        for _ in range(_TRIES):
            future = self._flying[indices]
            if future is not None and not isinstance(future.exception(), BrokenProcessPool):
                rows: list[Row] = self._flying.pop(indices).result()
                return rows
            self.close()
            self._executor = self._start()
            for lost in self._flying:
                self._send(lost)
        raise NoAnswerError(f"worker processes died {_TRIES} times running, perhaps short of memory; try fewer workers")


def _serve(driver: int) -> None:
    """Ctrl-C is the driver's to handle. A driver that is killed outright cannot end its workers, so they watch it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == driver:
            time.sleep(0.5)
        os._exit(1)

    if os.name == "posix":  # elsewhere an orphan keeps its parent's number
        threading.Thread(target=watch, daemon=True).start()
