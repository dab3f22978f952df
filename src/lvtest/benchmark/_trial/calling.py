"""Calls a solver, and finds the point x in what it returns."""

from __future__ import annotations

import inspect
import reprlib
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Mapping
from numbers import Integral, Real
from pathlib import Path
from types import FrameType
from typing import Any, NamedTuple

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.errors import InputTypeError, LvtestError
from ..._core.base.inputs import real_array
from ..._core.problems.classes import Problem
from .counted import Counted
from .meter import BudgetSpent
from .threads import one_blas_thread

Solver = Callable[..., Any]
_NAMES_OF_X = ("x", "X", "x_best", "x_single_best", "xbest", "params")
_NAMES_OF_NIT = ("nit", "niter", "n_iter", "iterations")
_MAX_RESULT_TUPLE = 10
"""A longer tuple is taken for x itself, and is not searched for the iterations."""
_MAX_MESSAGE_LENGTH = 1000
"""Characters of an exception's text that are stored in the row."""


class Outcome(NamedTuple):
    """How a solver's call ended. The counts and the history are in the trial's counters."""

    status: str
    seconds: float
    message: str = ""
    x: Array | None = None
    is_counted: bool = True
    """False if some of its calls could not be counted."""
    generators_used: tuple[int, ...] = ()
    """In a worker: the indices of the `SolverResources.generators` that the solver used."""
    raised_at: str = ""
    nit: int | None = None


def attempt(solver: Solver, p: Counted) -> Outcome:
    """Call the solver. Whatever it raises becomes the outcome, except for Ctrl-C."""
    outcome = _attempt(solver, p)
    return outcome._replace(is_counted=p._meter.is_complete)  # which is known only after the call


def _attempt(solver: Solver, p: Counted) -> Outcome:
    with one_blas_thread():
        began = time.perf_counter()
        try:
            with p._meter.running(sys._getframe()):
                returned = call(solver, p)
            seconds = time.perf_counter() - began
            return Outcome("finished", seconds, x=_point_in(returned, p), nit=_iterations_in(returned))
        except BudgetSpent:
            return Outcome("budget", time.perf_counter() - began)
        except KeyboardInterrupt:
            raise
        except BaseException as error:  # a solver that calls sys.exit must not end the benchmark
            return Outcome("error", time.perf_counter() - began, describe_error(error), raised_at=_place_of(error))


def describe_error(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}"[:_MAX_MESSAGE_LENGTH]
    except Exception:  # its __str__ has raised
        return type(error).__name__


def _place_of(error: BaseException) -> str:
    """The innermost line of the user's own code in a traceback. Empty if the traceback is all lvtest's."""
    frames = [(frame, line) for frame, line in traceback.walk_tb(error.__traceback__) if _package(frame) != "lvtest"]
    if not frames:
        return ""
    own = [(frame, line) for frame, line in frames if not _is_installed(frame)]
    if not own:  # the solver is installed too, and the outermost frame is its own
        own = [(frame, line) for frame, line in frames if _package(frame) == _package(frames[0][0])]
    frame, line = own[-1]
    return f"{frame.f_code.co_filename}:{line} in {frame.f_code.co_name}"


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def _is_installed(frame: FrameType) -> bool:
    """Whether the code is Python's or a library's. A frame of Cython has its true path only in its module."""
    path = Path(str(frame.f_globals.get("__file__") or frame.f_code.co_filename))
    if "site-packages" in path.parts or "dist-packages" in path.parts:
        return True
    beside_numpy = Path(np.__file__).parents[1]  # a cluster's modules, or pip's --target, may be anywhere
    return path.is_relative_to(beside_numpy) or path.is_relative_to(sysconfig.get_path("stdlib"))


def call(solver: Solver, p: Problem) -> Any:
    """`solver(p)`, or `solver(p, x0)` if it needs two arguments."""
    # ScipySolver returns only x, but has the iterations too. A subclass may do more in its call, and is called.
    if with_iterations := vars(type(solver)).get("_with_iterations"):
        return with_iterations(solver, p)
    arguments: list[Any] = [p]
    try:
        inspect.signature(solver).bind(p)
    except TypeError:  # p alone is not enough
        arguments.append(p.x0.copy())  # p.x0 is read-only, and solvers update their x in place
    except ValueError:  # no signature is known
        pass
    return solver(*arguments)


def _candidates_for_x(returned: Any) -> list[Any]:
    """Where in a solver's result its point may be, the likeliest first."""
    if isinstance(returned, Mapping):
        candidates = [returned.get(name) for name in _NAMES_OF_X]
    else:
        candidates = [getattr(returned, name, None) for name in _NAMES_OF_X]
    candidates.append(returned)
    if isinstance(returned, (tuple, list)) and returned:
        # Either (f, x, ...) or (x, ...).
        is_value_first = len(returned) > 1 and isinstance(returned[0], Real)
        candidates.append(returned[1] if is_value_first else returned[0])
    return [each for each in candidates if each is not None]


def _iterations_in(returned: Any) -> int | None:
    """From a mapping or an object, or from one within a tuple such as (x, f, info)."""
    parts = [returned]
    if isinstance(returned, tuple) and len(returned) <= _MAX_RESULT_TUPLE:
        parts.extend(returned)
    for part in parts:
        for name in _NAMES_OF_NIT:
            nit = part.get(name) if isinstance(part, Mapping) else getattr(part, name, None)
            if isinstance(nit, Integral) and not isinstance(nit, bool) and int(nit) >= 0:
                return int(nit)
    return None


def _point_in(returned: Any, p: Problem) -> Array | None:
    if returned is None:
        return None
    for candidate in _candidates_for_x(returned):
        try:
            x = real_array(candidate, str(p))
        except LvtestError:
            continue
        if x.shape in ((p.n,), (p.n, 1), (1, p.n)):
            return x.astype(np.float64).reshape(p.n)
    raise InputTypeError(
        f"a solver of {p} returns x, of shape ({p.n},); a tuple with x first, or (f, x); a mapping or an object with "
        f"one of {', '.join(_NAMES_OF_X)}; or None for the best point that it evaluated. Got {reprlib.repr(returned)}"
    )
