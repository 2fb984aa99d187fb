"""Batches on a Dask cluster. The task travels with each batch and the rows come back, so no disk is shared."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ...model import InputError, NoAnswerError, Progress, __version__
from .workers import Row, Task, packed, run_packed

_NEEDS_DASK = 'scheduler: Dask is not installed; in a clone of slipline, run: python -m pip install ".[cluster]"'
_POLL = 2.0


class Cluster:
    """A connection to a scheduler. Workers may come and go: Dask gives the batches of a lost one to another.

    It waits for the scheduler, and for a first worker, as long as Dask's own `distributed.comm.timeouts.connect`.
    """

    def __init__(self, task: Task, address: str, progress: Progress) -> None:
        try:
            import dask
            import distributed
        except ImportError:
            raise InputError(_NEEDS_DASK) from None
        self._parcel, self._address, self._progress = packed(task), address, progress
        self._patience = float(dask.utils.parse_timedelta(dask.config.get("distributed.comm.timeouts.connect")))
        self._threads, self._counted = 0, 0.0
        progress(f"connecting to {address}")
        try:
            self._client: Any = distributed.Client(address, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError) as error:
            raise InputError(f"scheduler: none answers at {address} ({error}); start `dask scheduler`") from None
        try:
            with self._connected():
                self._check()
        except BaseException:
            self.close()
            raise

    def size(self) -> int:
        if time.monotonic() - self._counted > _POLL:
            with self._connected():
                self._count()
        return max(self._threads, 1)

    def submit(self, indices: range) -> Callable[[], list[Row]]:
        with self._connected():
            future = self._client.submit(_run, __version__, self._parcel, indices, pure=False)
        return lambda: self._wait(future)

    def close(self) -> None:
        self._client.close()

    def _count(self) -> int:
        self._threads, self._counted = sum(self._client.nthreads().values()), time.monotonic()
        return self._threads

    def _has_workers(self) -> bool:
        end = time.monotonic() + self._patience
        while not self._count():
            if time.monotonic() > end:
                return False
            self._progress(f"waiting for a worker at {self._address}")
            time.sleep(0.2)
        return True

    def _check(self) -> None:
        def version() -> str | None:  # nested, so that it is sent whole and runs where slipline is missing
            import importlib

            try:
                return str(importlib.import_module("slipline").__version__)
            except ImportError:
                return None

        if not self._has_workers():
            raise InputError(f"scheduler: {self._address} has no workers; start `dask worker {self._address}`")
        found = {f"the worker at {at}": has for at, has in self._client.run(version, on_error="ignore").items()}
        found["the scheduler"] = self._client.run_on_scheduler(version)
        if problems := [_mismatch(who, has, __version__) for who, has in found.items() if has != __version__]:
            raise InputError(problems)

    def _wait(self, future: Any) -> list[Row]:
        with self._connected():
            while not future.done():
                try:
                    future.exception(timeout=_POLL)
                except TimeoutError:
                    if not self._has_workers():
                        raise NoAnswerError(f"the cluster at {self._address} has lost all its workers") from None
            rows: list[Row] = future.result()
        return rows

    @contextmanager
    def _connected(self) -> Iterator[None]:
        from concurrent.futures import CancelledError

        from distributed import KilledWorker

        try:
            yield
        except KilledWorker:
            raise NoAnswerError("one batch killed every worker that took it, perhaps short of memory") from None
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, CancelledError | OSError):
                raise
            raise NoAnswerError(f"the cluster at {self._address} was lost ({error})") from None


def _mismatch(who: str, has: str | None, wanted: str) -> str:
    return f"scheduler: {who} has {f'slipline {has}' if has else 'no slipline'}; install {wanted} there, as here"


def _run(version: str, parcel: bytes, indices: range) -> list[Row]:
    """A worker that joins late has missed the first check."""
    if version != __version__:
        raise InputError(_mismatch("a worker", __version__, version))
    return run_packed(parcel, indices)
