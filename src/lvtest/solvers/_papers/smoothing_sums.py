"""The sums of the smoothing methods: compiled for our problems, and in NumPy for a user's functions."""

from __future__ import annotations

import numpy as np

from ..._core.base.arrays import Array
from ..._core.native.sums import EXCESS, REMEMBERED, SPLINE, TRUNCATED, Members, Sums
from .._shared.run import Run, size_of

_STEP_OF_EXACT, _STEP_OF_ESTIMATED = 1e-7, 1e-4
"""The relative step of a forward difference of gradients: near the square root of their own error."""


class Summer:
    """`summer(x, kind, level, t, derivatives)` gives the sums, and counts the point."""

    def __init__(self, run: Run, workers: int) -> None:
        self.run = run
        self.workers = workers
        self.p = run.functions.minimax
        self.count = len(run.pieces(run.functions.x0)) if self.p is None else self.p.m * (1 + self.p.absolute)
        self.members: Members | None = None

    def start_remembering(self) -> None:
        """Create the empty set of functions over which the REMEMBERED sums run."""
        self.members = np.zeros(self.count if self.p is None else self.p.m, np.int8)

    def __call__(self, x: Array, kind: int, level: float = 0, t: float = 1, derivatives: bool = False) -> Sums:
        if self.p is None:
            found = self._in_numpy(x, kind, level, t, derivatives)
        else:
            self.run.count_point(x)
            self.run.evaluations.ngev += derivatives
            compiled = self.p._derivative_sums if derivatives else self.p._value_sums
            found = compiled(x, kind, level, t, self.workers, self.members)
        if derivatives:
            self.run.active_fractions.append(found.used / self.count)
        return found

    def _in_numpy(self, x: Array, kind: int, level: float, t: float, derivatives: bool) -> Sums:
        """The weighted Hessian comes from forward differences of the weighted gradient."""
        run = self.run
        f = run.pieces(x)
        w, v, penalty, peak = self._weights(f, kind, level, t)
        used = w > 0
        gradients = np.zeros((2, run.n))
        hessian = np.zeros((run.n, run.n))
        if derivatives:
            g = run.jacobian(x)[used]
            gradients = np.array([w[used] @ g, (v[used, None] * g).sum(axis=0)])
            steps = (_STEP_OF_EXACT if run.functions.jac else _STEP_OF_ESTIMATED) * size_of(x)
            changes = (
                np.array([w[used] @ (run.jacobian(x + shift)[used] - g) for shift in np.diag(steps)]) / steps[:, None]
            )
            hessian = (changes + changes.T) / 2 + g.T * v[used] @ g
        totals = float(f.max()), f.min(), used.sum(), w.sum(), float(w @ w), penalty, v.sum(), peak
        return Sums(*totals, gradients, hessian)

    def _weights(self, f: Array, kind: int, level: float, t: float) -> tuple[Array, Array, float, float]:
        """w, v, the penalty and the peak, as in the compiled sums."""
        if kind == EXCESS:
            return np.maximum(f - level, 0), (f > level).astype(float), 0, 0
        if kind == SPLINE:
            z = (f - level) / t
            bend = np.maximum(0, np.minimum(z, 2 - z))
            penalty = t * float((np.maximum(0, z - 1) + bend**3 / 6).sum())
            return np.where(z <= 1, bend**2 / 2, 1 - bend**2 / 2), bend / t, penalty, 0
        if kind == TRUNCATED:
            f = np.where(f >= level, f, -np.inf)
        elif kind == REMEMBERED:
            assert self.members is not None
            self.members[f >= level] = 1
            f = np.where(self.members, f, -np.inf)
        w = np.exp((f - f.max()) / t)
        return w, w / t, 0, float(f.max())
