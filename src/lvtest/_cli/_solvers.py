"""Solvers named on the command line, and the executors that run them."""

from __future__ import annotations

import importlib
import multiprocessing
import os
import runpy
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from typing import Any

from .._base.errors import LvtestError, UnknownNameError
from .._base.optional import require
from .._base.threads import worker_count
from .._problems.classes import Problem
from ..benchmark._trial import Solver, call


class Named:
    """A solver by its description, which any worker can turn back into the callable."""

    def __init__(self, description: str) -> None:
        _resolve(description)
        self.description = description

    def __call__(self, p: Problem) -> Any:
        return call(_resolve(self.description), p)


@cache
def _resolve(description: str) -> Solver:
    source, _, name = description.rpartition(":")
    if source == "scipy":
        from ..interop import ScipySolver

        return ScipySolver(name)
    if not source:
        from ..solvers import METHODS, solve

        require("scipy.optimize", "solvers")
        if name not in ("default", *METHODS):
            forms = ", ".join(("default", *METHODS, "scipy:METHOD", "MODULE:NAME", "FILE.py:NAME"))
            raise UnknownNameError(f"unknown solver {name!r}; write one of {forms}")
        return partial(solve, method=None if name == "default" else name)
    sys.path.append(os.path.dirname(os.path.abspath(source)) if source.endswith(".py") else os.getcwd())
    try:
        names = runpy.run_path(source) if source.endswith(".py") else vars(importlib.import_module(source))
    except Exception as error:
        raise LvtestError(f"cannot load {source}: {type(error).__name__}: {error}") from error
    if not callable(names.get(name)):
        raise UnknownNameError(f"{source} has no callable named {name!r}")
    solver: Solver = names[name]
    return solver


@contextmanager
def executor(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        with require("distributed", "dask").Client(scheduler) as client:
            yield client.get_executor(pure=False)
    elif (count := worker_count(jobs, "--jobs")) > 1:
        with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _end_with_parent) as pool:
            yield pool
    else:
        yield None


def _end_with_parent() -> None:
    """The workers of a killed run would otherwise wait for ever."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent is not None
        parent.join()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
