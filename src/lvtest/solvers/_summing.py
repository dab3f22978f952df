"""The sums of the smoothing methods: compiled for our problems, and in NumPy for a user's functions."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from .._native.sums import EXCESS, Sums
from ._run import Run, size_of

if TYPE_CHECKING:
    from .._base.arrays import Array

_STEP_OF_EXACT, _STEP_OF_ESTIMATED = 1e-7, 1e-4
"""The relative step of a forward difference of gradients: near the square root of their own error."""


class Summer:
    """`summer(x, kind, level, t, derivatives)` gives the sums, and counts the point."""

    def __init__(self, run: Run, workers: int) -> None:
        self.run, self.workers, self.p = run, workers, run.functions.minimax
        self.count = len(run.pieces(run.functions.x0)) if self.p is None else self.p.m * (1 + self.p.absolute)

    def __call__(self, x: Array, kind: int, level: float = 0, t: float = 1, derivatives: bool = False) -> Sums:
        if self.p is None:
            found = self._in_numpy(x, kind, level, t, derivatives)
        else:
            self.run.visit(x)
            self.run.ngev += derivatives
            found = (self.p._derivative_sums if derivatives else self.p._value_sums)(x, kind, level, t, self.workers)
        if derivatives:
            self.run.shares.append(found.used / self.count)
        return found

    def _in_numpy(self, x: Array, kind: int, level: float, t: float, derivatives: bool) -> Sums:
        """The weighted Hessian comes from forward differences of the weighted gradient."""
        run = self.run
        f = run.pieces(x)
        w = np.maximum(f - level, 0) if kind == EXCESS else np.exp((f - f.max()) / t)
        used, gradients, hessian = w > 0, np.zeros((2, run.n)), np.zeros((run.n, run.n))
        if derivatives:
            g = run.jacobian(x)[used]
            gradients = np.array([w[used] @ g, g.sum(axis=0)])
            steps = (_STEP_OF_EXACT if run.functions.jac else _STEP_OF_ESTIMATED) * size_of(x)
            changes = (
                np.array([w[used] @ (run.jacobian(x + shift)[used] - g) for shift in np.diag(steps)]) / steps[:, None]
            )
            hessian = (changes + changes.T) / 2 + g.T * (1 if kind == EXCESS else w[used] / t) @ g
        return Sums(float(f.max()), f.min(), used.sum(), w.sum(), float(w @ w), gradients, hessian)
