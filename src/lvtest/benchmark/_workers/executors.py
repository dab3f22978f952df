"""Runs trials on a user's executor."""

from __future__ import annotations

import os
import socket
import time
import uuid
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Executor, Future, wait
from contextlib import closing
from itertools import islice

from ..._core.base.errors import LvtestError
from .._row import Row
from .._trial.calling import Outcome, describe_error
from .._trial.trial import RunningTrial, Trial
from .resources import SolverResources

_POLL_SECONDS = 0.5
"""How often to look for cancelled futures, which do not always wake those who wait for them."""
_MAX_PENDING = 1024
"""Trials submitted at a time: enough for a large cluster. The others are created when they are needed."""


def rows(trials: Iterator[Trial], executor: Executor, perform: Callable[[Trial], Row]) -> Generator[Row]:
    """Yield rows as they finish. A failure of the executor gets no row, so that a resumed run tries again."""
    to_repeat: list[Trial] = []
    failures: list[tuple[Trial, BaseException]] = []
    with closing(_submit_and_collect(trials, executor, perform, _MAX_PENDING)) as finished:
        for trial, future, _ in finished:
            if (error := _failure(future)) is None:
                yield future.result()
            elif _killed_a_worker(error):
                to_repeat.append(trial)
            else:
                failures.append((trial, error))
            if len(failures) >= _MAX_PENDING:  # a broken executor would fail all the remaining trials too
                break
    # Dask fails every task that a dead worker was running, so each of them is repeated alone.
    with closing(_submit_and_collect(iter(to_repeat), executor, perform, at_once=1)) as finished:
        for trial, future, seconds in finished:
            if (error := _failure(future)) is None:
                yield future.result()
            elif _killed_a_worker(error):
                yield RunningTrial(trial).row(Outcome("crashed", seconds, "it killed Dask's worker"))
            else:
                failures.append((trial, error))
    if failures:
        trial, cause = failures[0]
        advice = ". With timeout=, a crash ends only its own trial" if isinstance(cause, BrokenExecutor) else ""
        raise LvtestError(
            f"the executor could not run {len(failures)} trials, such as {trial.name} on {trial.p}: "
            f"{describe_error(cause)}{advice}"
        ) from cause


def _submit_and_collect(
    trials: Iterator[Trial], executor: Executor, perform: Callable[[Trial], Row], at_once: int
) -> Generator[tuple[Trial, Future[Row], float]]:
    """Each trial with its future, and the seconds since it was submitted."""
    pending: dict[Future[Row], tuple[Trial, float]] = {}
    try:
        while True:
            for trial in islice(trials, at_once - len(pending)):
                try:
                    future = executor.submit(_task, perform, trial, _process(), uuid.uuid4().hex)
                except Exception as error:  # it is broken, shut down, or has lost its scheduler
                    future = Future()
                    future.set_exception(error)
                pending[future] = trial, time.monotonic()
            if not pending:
                return
            done = wait(pending, _POLL_SECONDS, return_when=FIRST_COMPLETED).done
            # `done` is a set. Trials that finish together are taken in the order in which they were submitted.
            finished = [future for future in pending if future in done or (not done and future.cancelled())]
            for future in finished:
                trial, began = pending.pop(future)
                if isinstance(_failure(future), KeyboardInterrupt):
                    raise KeyboardInterrupt
                yield trial, future, time.monotonic() - began
    finally:  # after Ctrl-C or an error, the trials that have not begun are not to run
        for future in pending:
            future.cancel()


def _failure(future: Future[Row]) -> BaseException | None:
    if future.cancelled():  # `exception` would raise
        return CancelledError("the task was cancelled, as by a restart of the cluster")
    return future.exception()


def _task(perform: Callable[[Trial], Row], trial: Trial, caller: tuple[str, int], token: str) -> Row:
    """The token keeps Dask from reusing the result of an equal call."""
    if _process() != caller:  # a thread shares the caller's generators, which are never reseeded
        SolverResources(trial.solver).branch(trial.key)
    return perform(trial)


def _process() -> tuple[str, int]:
    """What identifies this process within a cluster."""
    return socket.gethostname(), os.getpid()


def _killed_a_worker(error: BaseException) -> bool:
    """Dask's error is known by its name, since Dask is optional."""
    return type(error).__name__ == "KilledWorker"
