"""Every problem's formula in pure Python, independent of the Fortran: to read, to port, and to evaluate exactly.

Importing needs only NumPy. `pip install 'lvtest[exact]'` brings mpmath, SymPy and python-flint.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import InputTypeError, ShapeError
from .._base.inputs import point
from .._problems.classes import Problem
from ._arithmetics import Floats, arithmetic_of
from ._bound import Bound
from ._text import script

__all__ = ["evaluate", "source"]


def evaluate(p: Problem, x: Any) -> Any:
    """The partial functions of a minimax problem, of shape (m,), or else F, at one point x of shape (n,).

    The arithmetic is that of x's entries: floats, mpmath's `mpf` at mpmath's precision, SymPy expressions, or
    python-flint's `arb` at its precision. Constants are exact, so 0.1 is one tenth.
    """
    _check(p, "evaluate")
    entries = _entries(x)
    arithmetic = arithmetic_of(entries)
    if arithmetic is None:
        return Bound(p, Floats()).outputs(point(x, p.n, str(p)))
    if entries.shape != (p.n,):
        raise ShapeError(f"{p} takes x of shape ({p.n},), got {entries.shape}")
    return arithmetic.evaluate(lambda: Bound(p, arithmetic).outputs(arithmetic.read(entries)))


def source(p: Problem) -> str:
    """The text that `evaluate` runs, with the data and the functions that it uses: a script that needs only NumPy."""
    _check(p, "source")
    return script(p)


def _check(p: object, who: str) -> None:
    if not isinstance(p, Problem):
        raise InputTypeError(f"formulas.{who} takes a problem from lvtest.get, got {p!r}")


def _entries(x: Any) -> Any:
    """x as an array of objects. The matrices of mpmath, SymPy and python-flint stand for their one row or column."""
    if isinstance(x, np.ndarray):
        return x if x.dtype == object else np.empty(0, object)
    if hasattr(x, "tolist") and type(x).__module__.partition(".")[0] in ("mpmath", "sympy", "flint"):
        entries = np.array(x.tolist(), dtype=object)
        return entries.ravel() if 1 in entries.shape else entries
    try:
        return np.array(x, dtype=object)
    except ValueError:
        return np.empty(0, object)  # ragged, which the check for floats reports
