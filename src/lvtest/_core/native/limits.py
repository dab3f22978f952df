"""Bounds and linear rows in the form of fortran/evaluation/limits.f90."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import ShapeError
from . import _extension


class Limits(NamedTuple):
    bounded: int
    """The number of variables, or 0 if all are free."""
    rows: int
    packed: Array

    def violations(self, x: Array, worst: Array) -> None:
        """Write the largest violation at each contiguous point of x, of shape (k, n), into `worst`, of shape (k,)."""
        _extension.violations(x.shape[1], self.bounded, self.rows, self.packed, len(x), x.reshape(-1), worst)


def pack(n: int, lb: Array, ub: Array, a: Array, low: Array, high: Array) -> Limits:
    """The shapes are checked, since a user may have replaced the constraints, and the Fortran trusts them."""
    rows = len(a)
    shapes = [np.shape(each) for each in (lb, ub, a, low, high)]
    if shapes != [(n,), (n,), (rows, n), (rows,), (rows,)]:
        raise ShapeError(f"the bounds and linear constraints do not fit {n} variables: their shapes are {shapes}")
    bounded = len(lb) if np.isfinite(lb).any() or np.isfinite(ub).any() else 0
    parts = np.column_stack([lb[:bounded], ub[:bounded]]), np.column_stack([low, high, a])
    return Limits(
        bounded, rows, np.concatenate([*map(np.ravel, parts), [0.0]], dtype=float)
    )  # f2py takes no empty array
