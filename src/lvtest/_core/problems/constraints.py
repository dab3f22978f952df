"""The bounds and the linear constraints of a problem."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import InputTypeError
from ..base.public import publish

if TYPE_CHECKING:
    from collections.abc import Iterator
    from types import FrameType

_READERS_OF_LB_AND_UB = ("scipy.optimize._lsq.", "scipy.optimize._minpack_py", "scipy.optimize._numdiff")
"""SciPy's least-squares solvers and their finite differences, which do take the pair (lb, ub)."""


class Bounds(NamedTuple):
    """The bounds ``lb <= x <= ub`` of a problem (IX, XL and XU in the Fortran).

    It unpacks as ``lb, ub``. SciPy's ``minimize`` and its like take `pairs`, and raise `InputTypeError` for the
    object itself.

    Attributes
    ----------
    lb : ndarray, shape (n,)
        The lower bounds, with ``-inf`` where there is none. Read-only.
    ub : ndarray, shape (n,)
        The upper bounds, with ``inf`` where there is none. Read-only.

    Examples
    --------
    >>> lvtest.get("test22/MAD4").bounds.lb.tolist()
    [-inf, 0.01]
    """

    lb: Array
    ub: Array

    def pairs(self) -> list[tuple[float, float]]:
        """Return the bounds in the form that SciPy's ``bounds=`` takes.

        Returns
        -------
        list of tuple of float
            One pair ``(lb, ub)`` for each variable.

        Examples
        --------
        >>> lvtest.get("test22/MAD4").bounds.pairs()
        [(-inf, inf), (0.01, inf)]
        """
        return list(zip(self.lb.tolist(), self.ub.tolist(), strict=True))

    def __iter__(self) -> Iterator[Array]:
        _refuse_as_pairs(self, sys._getframe().f_back)
        return iter((self.lb, self.ub))

    def __getitem__(self, index: Any) -> Any:
        _refuse_as_pairs(self, sys._getframe().f_back)
        return (self.lb, self.ub)[index]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        _refuse_as_pairs(self, sys._getframe().f_back)
        return np.array([self.lb, self.ub], dtype)


def _refuse_as_pairs(bounds: Bounds, reader: FrameType | None) -> None:
    """With two variables, SciPy would take lb for the limits of the first, and ub for those of the second.

    It reads them by ``zip(*bounds)``, as a program that knows better may too. So only the reader tells the two apart.
    """
    module = str(reader.f_globals.get("__name__")) if reader else ""
    if not module.startswith("scipy.") or module.startswith(_READERS_OF_LB_AND_UB):
        return
    if reader and reader.f_locals.get("bounds") is bounds:
        raise InputTypeError(
            "SciPy takes a pair (low, high) for each variable, and not (lb, ub); pass p.bounds.pairs()"
        )


class Linear(NamedTuple):
    """The linear constraints ``lb <= A @ x <= ub`` of a problem (IC, CL, CU and CG in the Fortran).

    The arrays are read-only, and have no rows if there are no linear constraints. An equality has ``lb == ub``.

    Attributes
    ----------
    A : ndarray, shape (rows, n)
        The coefficients, one row for each constraint.
    lb : ndarray, shape (rows,)
        The lower limits, with ``-inf`` where there is none.
    ub : ndarray, shape (rows,)
        The upper limits, with ``inf`` where there is none.

    Examples
    --------
    >>> A, lb, ub = lvtest.get("test22/MAD1").linear  # x1 + x2 >= 0.5
    >>> A.tolist(), lb.tolist(), ub.tolist()
    ([[1.0, 1.0]], [0.5], [inf])
    """

    A: Array
    lb: Array
    ub: Array


publish("lvtest", [Bounds, Linear])
