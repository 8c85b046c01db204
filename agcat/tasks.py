"""Runs lists of independent tasks: on threads here, or on a Dask cluster.

A task is a module-level function with picklable arguments, and its result depends on them alone.
The kernels release the interpreter's lock, so threads run them in parallel and share one compilation.
"""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from itertools import islice
from numbers import Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from agcat.errors import AgcatError, quoted, whole

Result = TypeVar("Result")
Flag = NDArray[np.int64]

_worker = threading.local()


def require_seconds(seconds: object) -> None:
    if not isinstance(seconds, Real) or not float(seconds) >= 0:
        raise AgcatError(f"the time must be a number of seconds, 0 or more, not {seconds!r}.")


@contextmanager
def stop_flag(seconds: float | None) -> Iterator[Flag]:
    """A cell that kernels poll. It turns to 1 after ``seconds``, or when this task's executor closes."""
    flag = np.zeros(1, np.int64)
    running: dict[int, Flag] = getattr(_worker, "flags", {})
    running[id(flag)] = flag
    timer = threading.Timer(min(max(seconds or 0, 0), threading.TIMEOUT_MAX), flag.fill, [1])
    timer.daemon = True
    if seconds is not None:
        timer.start()
    try:
        yield flag
    finally:
        flag[0] = 1
        timer.cancel()
        del running[id(flag)]


class Executor:
    """With one job, tasks run in the caller's thread unless ``interruptible`` asks for a thread of
    their own, which leaves the caller free to hear Ctrl-C."""

    def __init__(self, jobs: int | None = None, scheduler: str | None = None, interruptible: bool = True) -> None:
        if jobs is not None and not 1 <= whole(jobs, "jobs") <= 1024:
            raise AgcatError(f"the number of jobs must be from 1 to 1024, not {jobs}.")
        self.jobs = jobs or os.cpu_count() or 1
        self._flags: dict[int, Flag] = {}
        self._client = self._pool = None
        if scheduler is not None:
            self._client = _connect(scheduler)
            self._pool = self._client.get_executor(pure=False)
            self.jobs = jobs or max(1, sum(self._client.nthreads().values()))
        elif self.jobs > 1 or interruptible:
            self._pool = futures.ThreadPoolExecutor(
                self.jobs, initializer=setattr, initargs=(_worker, "flags", self._flags)
            )

    def __enter__(self) -> "Executor":
        return self

    def __exit__(self, *error: object) -> None:
        for flag in list(self._flags.values()):
            flag[0] = 1
        if self._client is not None:
            self._client.close()
        elif self._pool is not None:
            self._pool.shutdown(wait=False, cancel_futures=True)

    @property
    def deserted(self) -> bool:
        """Whether the tasks would have to wait for a cluster's first worker."""
        return self._client is not None and not self._client.nthreads()

    def threads_for(self, tasks: int) -> int:
        """How many threads each of so many tasks may start."""
        return 1 if self._client is not None else max(1, self.jobs // max(1, tasks))

    def run(
        self, function: Callable[..., Result], tasks: Iterable[tuple[Any, ...]], ordered: bool = False
    ) -> Iterator[Result]:
        """The results as they arrive, or in the order of the tasks. Tasks are drawn only as there is room."""
        if self._pool is None:
            yield from (function(*task) for task in tasks)
            return
        source = iter(tasks)
        pending: list[futures.Future[Result]] = []
        while True:
            room = self.jobs * (4 if ordered else 1) - len(pending)
            pending += [self._pool.submit(function, *task) for task in islice(source, room)]
            if not pending:
                return
            done = pending[0] if ordered else next(futures.as_completed(pending))
            pending.remove(done)
            try:
                yield done.result()
            except futures.CancelledError:
                raise AgcatError(
                    "the cluster dropped a task. All finished work is stored; run the command again."
                ) from None


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise AgcatError("--scheduler needs Dask; install it with `pip install distributed`.") from None
    try:
        return Client(address, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        raise AgcatError(
            f"no Dask scheduler answers at {quoted(address)} ({type(error).__name__}).\n"
            "Start one with `dask scheduler`, or leave out --scheduler."
        ) from None
