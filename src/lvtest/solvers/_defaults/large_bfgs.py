"""The default for a nonsmooth F of many variables: `bfgs`, with a stopping rule that needs no quadratic programme."""

from __future__ import annotations

from collections import deque
from typing import NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.inputs import number
from ..._support.optional import require
from .._papers.bfgs import Search
from .._result import Ended
from .._shared.run import Run


class _LargeSearch(Search):
    """Keeps one triangle of the inverse Hessian approximation, which BLAS updates in place."""

    def __init__(self, run: Run, eps: float) -> None:
        super().__init__(run, eps=0)
        self.relative_decrease = eps
        self.blas = require("scipy.linalg.blas", "solvers")
        self.recent: deque[float] = deque(maxlen=50)

    def reset(self) -> None:
        sizes = self.run.sizes
        diagonal = np.ones(self.run.n) if sizes is None else sizes**2 / (np.linalg.norm(sizes * self.g) or 1)
        self.inverse = np.diag(diagonal).T  # in Fortran order

    def inverse_times(self, v: Array) -> Array:
        product: Array = self.blas.dsymv(1.0, self.inverse, v)
        return product

    def update(self, s: Array, w: Array) -> None:
        self.inverse = self.blas.dsyr2(1.0, s, w, a=self.inverse, overwrite_a=True)

    def is_stationary(self, previous: float) -> bool:
        """Whether the recent iterations together have lowered F by a negligible amount."""
        self.recent.append(previous)
        tolerance = self.run.tolerance(self.relative_decrease, self.x, self.f, self.g)
        return len(self.recent) == self.recent.maxlen and self.recent[0] - self.f <= tolerance


def large_bfgs(run: Run, *, eps: float = 1e-9) -> NoReturn:
    _LargeSearch(run, eps := number(eps, "solve", "eps", 0)).descend()
    raise Ended("no further decrease", eps)
