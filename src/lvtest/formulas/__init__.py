"""Every problem's formula in pure Python: to read, to port, and to evaluate exactly.

A language model wrote the formulas, independently of the Fortran, and they are checked against the values and
derivatives of the compiled routines. Where the report and the authors' routines differ, they follow the routines. The
papers of `hmm` and `test29` were not consulted for them.

Importing needs only NumPy. ``pip install 'lvtest[exact]'`` adds mpmath, SymPy and python-flint.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from .._core.base.errors import InputTypeError, ShapeError
from .._core.base.inputs import point
from .._core.problems.classes import Problem
from ._arithmetics import Floats, arithmetic_of
from ._bound import Bound
from ._text import script

__all__ = ["evaluate", "source"]


def evaluate(p: Problem, x: Any) -> Any:
    """Evaluate a problem's formula at one point, in floats, in high precision, symbolically or in ball arithmetic.

    Parameters
    ----------
    p : Problem
        A problem from `lvtest.get`.
    x : array_like, shape (n,)
        The point. The type of its entries selects the arithmetic:

        - floats or integers: binary64;
        - mpmath's ``mpf``: mpmath's current precision, with 100 guard bits, and NaN outside the domain;
        - SymPy expressions: symbolic;
        - python-flint's ``arb``: balls at its current precision, which contain the value at every point of x.

        Floats and integers may be mixed with one of the other types, and then stand for their exact values.

    Returns
    -------
    ndarray of shape (m,), or scalar
        The partial functions of a minimax problem, and otherwise F(x), in the arithmetic of `x`.

    Raises
    ------
    ShapeError
        If `x` does not have the shape (n,).
    InputTypeError
        If `p` is not a problem, or `x` mixes two arithmetics or holds a ``Fraction`` or ``Decimal``.

    Notes
    -----
    Except in binary64, the constants are exact: 0.1 is one tenth. The formulas omit the routines' guards against
    division by zero, and the binary32 rounding of Transformer in the editions ``"original"`` and ``"toms811"``.

    Examples
    --------
    >>> p = lvtest.get("test06/CB2")
    >>> lvtest.formulas.evaluate(p, [2, 2]).tolist()
    [20.0, 0.0, 2.0]
    >>> import sympy
    >>> lvtest.formulas.evaluate(p, sympy.symbols("x1 x2"))[0]
    x1**2 + x2**4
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
    """Return a problem's formula as a Python script that needs only NumPy.

    This is the text that `evaluate` runs, and that ``lvtest show ID --formula`` prints.

    Parameters
    ----------
    p : Problem
        A problem from `lvtest.get`.

    Returns
    -------
    str
        The objective, its constraints, and the data and functions that they use. Comments at the top give the start,
        F at the start, and the minimum reached from it. Docstrings say where the routines differ from the report.

    Raises
    ------
    InputTypeError
        If `p` is not a problem.

    Examples
    --------
    >>> script = lvtest.formulas.source(lvtest.get("test22/MAD1"))
    >>> script.splitlines()[2]
    '# The start is x = [1.0, 2.0].'
    >>> names = {}
    >>> exec(script, names)
    >>> float(max(names["mad1"]([1.0, 2.0])))
    6.0
    """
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
