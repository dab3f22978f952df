"""The default for very many partial functions: an exchange method.

It runs `sqp` on a working set of a few hundred functions, adds the largest at that solution, and repeats.
"""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from ..._core.base.arrays import Array, signed
from ..._core.base.inputs import number
from ..._core.base.threads import worker_count
from .._result import Ended, Stop
from .._shared.feasibility import linearly_feasible_start
from .._shared.inner import run_within
from .._shared.run import NOISE, Linearisation, Run, max_or_inf
from .sqp import sqp

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FIRST_SET_SIZE = 200
"""The first working set has this many pieces and 2 n more, evenly spaced."""
_BLOCKS = 64
"""The pieces are split into this many blocks. Each round adds the largest of each, as there may be several peaks."""
_CHUNK_SIZE = 1 << 14
"""The number of pieces that are evaluated at once."""
_MAXITER = 200


def exchange(run: Run, *, eps: float = 1e-11, workers: int = 1) -> NoReturn:
    """An iteration is one subproblem. All the pieces are evaluated so seldom that `workers` is only checked."""
    worker_count(workers, "solve")
    eps = number(eps, "solve", "eps", 0)
    x = linearly_feasible_start(run)
    pieces = _Pieces(run)
    working_set = np.unique(np.linspace(0, pieces.count - 1, _FIRST_SET_SIZE + 2 * run.n).astype(int))
    peaks, maxima = pieces.peaks(x)
    run.begin(x, max_or_inf(maxima), maxiter=_MAXITER)
    working_set = np.union1d(working_set, peaks)
    while True:
        run.count_iteration()
        subproblem = run.functions._replace(
            x0=run.best[0],
            fun=partial(pieces.values, working_set),
            jac=partial(pieces.gradients, working_set),
            absolute=False,
            minimax=None,
        )
        found = run_within(subproblem, partial(sqp, eps=eps), sizes=run.sizes)
        if found.status == "qp-failed" or not np.isfinite(found.f):
            raise Stop(found.status, found.message)
        peaks, maxima = pieces.peaks(x := found.x)
        new = np.setdiff1d(peaks[~(maxima <= found.f + NOISE * abs(found.f))], working_set)
        point, linearisation = pieces.linearisation
        if point == x.tobytes() and not new.size:  # only then are the working set's multipliers those of F
            run.keep_linearisation(x, linearisation)
        run.accept(x, max_or_inf(maxima))
        working_set = np.union1d(working_set, new)
        if not new.size:
            raise Ended("no partial function outside the working set is larger", eps)


def has_many_pieces(run: Run) -> bool:
    """Whether this is a problem object with so many pieces that a restart should not store them all."""
    return run.functions.minimax is not None and run.functions.minimax.m > _CHUNK_SIZE


def slopes_at_peaks(run: Run, x: Array) -> Array:
    """For each variable, the largest |derivative| among the peaks at x."""
    pieces = _Pieces(run)
    slopes: Array = np.abs(pieces.gradients(pieces.peaks(x)[0], x)).max(axis=0)
    return slopes


class _Pieces:
    """Evaluates subsets of the partial functions."""

    def __init__(self, run: Run) -> None:
        assert run.functions.minimax
        self.run = run
        self.p = run.functions.minimax
        self.count = self.p.m
        self._latest: tuple[bytes, Array] | None = None
        self.linearisation = b"", Linearisation()
        """The latest point at which a working set was differentiated, and what was found there."""

    def values(self, working_set: NDArray[np.intp], x: Array) -> Array:
        self.run.count_point(x)
        values = self.p.partials(x, working_set)
        self._latest = x.tobytes(), values
        return signed(values, self.p.absolute)

    def gradients(self, working_set: NDArray[np.intp], x: Array) -> Array:
        self.run.evaluations.ngev += 1
        jacobian = self.p.jacobian(x, working_set)
        if self._latest and self._latest[0] == x.tobytes():
            self.linearisation = x.tobytes(), Linearisation({"fun": self._latest[1]}, {"fun": jacobian}, working_set)
        return signed(jacobian, self.p.absolute)

    def peaks(self, x: Array) -> tuple[NDArray[np.intp], Array]:
        """The index and the value of the largest piece in each block. NaN counts as largest."""
        self.run.count_point(x)
        ends = np.unique(np.linspace(0, self.count, _BLOCKS + 1).astype(int)).tolist()
        indices = []
        maxima = []
        for start, stop in pairwise(ends):
            tops = [
                self._largest(x, slice(first, min(first + _CHUNK_SIZE, stop)))
                for first in range(start, stop, _CHUNK_SIZE)
            ]
            index, maximum = tops[int(np.argmax([maximum for _, maximum in tops]))]
            indices.append(index)
            maxima.append(maximum)
        return np.array(indices), np.array(maxima)

    def _largest(self, x: Array, index: slice) -> tuple[int, float]:
        f = self.p.partials(x, index)
        f = np.abs(f) if self.p.absolute else f
        return index.start + int(f.argmax()), f.max()
