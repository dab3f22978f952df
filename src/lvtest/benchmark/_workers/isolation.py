"""Runs trials in worker processes, so that a crash, a STOP or an endless loop ends only one trial."""

from __future__ import annotations

import math
import pickle
import time
from collections.abc import Generator, Iterator, Mapping
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from ..._core.base.errors import LvtestError
from .._row import Row
from .._trial.calling import Outcome, Solver
from .._trial.trial import RunningTrial, Trial
from .worker import READY, Worker

_POLL_SECONDS = 0.05
"""Workers must be polled: the pipe of a dead worker stays open for as long as its children hold it."""
_CLOSED_PIPE_SECONDS = _POLL_SECONDS / 10
"""A pause while a worker exits. Its closed pipe is always ready to be read, so `wait` would make a busy loop."""
_GRACE_SECONDS = 10
"""Seconds for which a solver may go on once its budget is spent."""
_MIN_SECONDS_TO_LOAD = 120
"""Seconds that loading a solver may take, however short the timeout."""
MAX_SOLVERS = 8
"""The number of solvers whose idle workers are kept. A run with more solvers takes them in groups."""


class Workers:
    """Keeps a worker for its solver's next trial, until it fails."""

    def __init__(self, jobs: int, timeout: float | None) -> None:
        self.jobs = jobs
        self.timeout = math.inf if timeout is None else timeout
        self.idle: dict[str, list[Worker]] = {}
        """By the solver's name, with the solver that was used longest ago first."""
        self.alive: set[Worker] = set()

    def __enter__(self) -> Workers:
        return self

    def __exit__(self, kind: object, *error: object) -> None:
        try:
            if kind is None:  # after an error or Ctrl-C, a worker may be in the middle of a trial
                for worker in self.alive:
                    worker.dismiss()
        finally:
            for worker in self.alive:
                worker.kill()

    def load(self, solvers: Mapping[str, Solver]) -> None:
        """Load each solver in a worker, so that a failure is raised before the first trial."""
        for name, solver in solvers.items():
            loading = _Job(name, self._start_worker(solver), None, self.timeout)
            while not loading.ready:
                wait([loading.worker.connection], _POLL_SECONDS)
                loading.poll()
            self.idle.setdefault(name, []).append(loading.worker)
            if len(self.idle) > MAX_SOLVERS:  # the first solvers run first, so theirs are the workers to keep
                self._dismiss_idle(name)

    def _dismiss_idle(self, name: str) -> None:
        for worker in self.idle.pop(name):
            worker.dismiss()
            self.alive.remove(worker)

    def rows(self, trials: Iterator[Trial]) -> Generator[Row]:
        """Yield rows as they finish."""
        busy: list[_Job] = []
        while True:
            while len(busy) < self.jobs and (trial := next(trials, None)):
                busy.append(self._job(trial))
            if not busy:
                return
            wait([job.worker.connection for job in busy], _POLL_SECONDS)
            for job in list(busy):
                if row := job.poll():
                    busy.remove(job)
                    if job.worker.connection.closed:  # `poll` has killed it
                        self.alive.remove(job.worker)
                    else:
                        self.idle.setdefault(job.name, []).append(job.worker)
                    yield row

    def _job(self, trial: Trial) -> _Job:
        """Give the trial to an idle worker of its solver, or else to a new one."""
        idle = self.idle.pop(trial.name, [])
        self.idle[trial.name] = idle  # at the end, which makes it the last to be dismissed
        while len(self.idle) > MAX_SOLVERS:
            self._dismiss_idle(next(iter(self.idle)))
        while idle:
            worker = idle.pop()
            if worker.ending() is None:
                job = _Job(trial.name, worker, trial, self.timeout)
                job.begin()
                return job
            worker.kill()  # it has died while idle, but processes that it started may live
            self.alive.remove(worker)
        return _Job(trial.name, self._start_worker(trial.solver), trial, self.timeout)

    def _start_worker(self, solver: Solver) -> Worker:
        worker = Worker(solver)
        self.alive.add(worker)
        return worker


class _Job:
    """A worker with its trial. The clock starts once the solver is loaded. Without a trial, it only loads."""

    def __init__(self, name: str, worker: Worker, trial: Trial | None, timeout: float) -> None:
        self.name = name
        self.worker = worker
        self.trial = trial
        self.timeout = timeout
        self.ready = False
        self.since = time.monotonic()
        self.spent_since = math.inf
        """When the budget was first seen to be spent."""
        self.running: RunningTrial | None = None

    def begin(self) -> None:
        self.ready = True
        if self.trial:
            self.running = RunningTrial(self.trial, self.worker.folder)
            with suppress(OSError):  # the next poll finds it dead
                self.worker.connection.send((self.running.p, self.trial.key))
            self.since = time.monotonic()

    def poll(self) -> Row | None:
        """The row, once the trial is over."""
        ending = self.worker.ending()  # before the message, so that a worker's last one is not missed
        message = self._message()
        now = time.monotonic()
        seconds = now - self.since
        if self.running is None:
            self._poll_loading(message, ending, seconds)
            return None
        if message:
            if self.worker.resources:
                self.worker.resources.advance(message.generators_used)
            return self.running.row(message)
        if self.running.counters["refusals"]:  # the solver has asked for more than its budget
            self.spent_since = min(self.spent_since, now)
        is_overdue = seconds > self.timeout or now - self.spent_since > _GRACE_SECONDS
        if not (ending or is_overdue):
            return None
        self.worker.kill(keep_folder=True)  # the folder holds the counts, from which the row is made
        status = "crashed" if ending else "timeout"
        cause = ending or f"it did not return in {self.timeout:g} s"
        try:
            return self.running.row(Outcome(status, seconds, cause))
        finally:
            self.running = None  # Windows cannot remove the folder while the counts are mapped
            self.worker.kill()

    def _poll_loading(self, message: str | None, ending: str | None, seconds: float) -> None:
        if message == READY:
            self.begin()
        elif message:
            raise LvtestError(message)
        elif ending:
            raise LvtestError(f"cannot load {self.name}: {ending}")
        elif seconds > max(self.timeout, _MIN_SECONDS_TO_LOAD):
            raise LvtestError(f"cannot load {self.name}: no answer in {seconds:.0f} s")

    def _message(self) -> Any:
        """None if there is none yet, or if the worker died before it had sent a whole one."""
        try:
            return self.worker.connection.recv() if self.worker.connection.poll() else None
        except (EOFError, OSError, pickle.UnpicklingError):
            time.sleep(_CLOSED_PIPE_SECONDS)
            return None


def perform_isolated(trial: Trial, timeout: float | None) -> Row:
    """Run one trial in a worker process of its own."""
    with Workers(1, timeout) as workers:
        (row,) = workers.rows(iter([trial]))
    return row
