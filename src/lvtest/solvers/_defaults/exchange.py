"""The default for very many partial functions: an exchange method.

It runs `sqp` on a working set of a few hundred functions, adds the largest at that solution, and repeats.
"""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from ..._base.arrays import Array, signed
from ..._base.inputs import number
from ..._base.threads import worker_count
from .._result import Ended, Stop
from .._shared.feasibility import linearly_feasible_start
from .._shared.inner import run_within
from .._shared.run import NOISE, Run, max_or_inf
from .sqp import sqp

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FIRST = 200
"""So many pieces, spread evenly, make the first subproblem."""
_BLOCKS = 64
"""Each round takes in the highest piece of each of so many blocks of the index, since F may have several peaks."""
_PART = 1 << 14
"""The pieces that are held at once."""
_MAXITER = 200


def exchange(run: Run, *, eps: float = 1e-11, workers: int = 1) -> NoReturn:
    """An iteration is one subproblem. It scans all the functions so seldom that it has no use for `workers`."""
    worker_count(workers, "solve")
    eps, x = number(eps, "solve", "eps", 0), linearly_feasible_start(run)
    pieces = _Pieces(run)
    chosen = np.unique(np.linspace(0, pieces.count - 1, _FIRST + 2 * run.n).astype(int))
    peaks, heights = pieces.peaks(x)
    run.begin(x, max_or_inf(heights), maxiter=_MAXITER)
    chosen = np.union1d(chosen, peaks)
    while True:
        run.count_iteration()
        some = run.functions._replace(
            x0=run.best[0],
            fun=partial(pieces.values, chosen),
            jac=partial(pieces.gradients, chosen),
            absolute=False,
            minimax=None,
        )
        found = run_within(some, partial(sqp, eps=eps), sizes=run.sizes)
        if found.status == "qp-failed" or not np.isfinite(found.f):
            raise Stop(found.status, found.message)
        peaks, heights = pieces.peaks(x := found.x)
        run.accept(x, max_or_inf(heights))
        new = np.setdiff1d(peaks[~(heights <= found.f + NOISE * abs(found.f))], chosen)
        chosen = np.union1d(chosen, new)
        if not new.size:
            raise Ended("no partial function outside the working set is larger", eps)


def is_worthwhile(run: Run) -> bool:
    """Whether the problem is one of ours, with so many partial functions that a restart should not hold them all."""
    return run.functions.minimax is not None and run.functions.minimax.m > _PART


def slopes_at_peaks(run: Run, x: Array) -> Array:
    """For each variable, the largest |derivative| among the peaks at x."""
    pieces = _Pieces(run)
    slopes: Array = np.abs(pieces.gradients(pieces.peaks(x)[0], x)).max(axis=0)
    return slopes


class _Pieces:
    """Some of the partial functions at a time."""

    def __init__(self, run: Run) -> None:
        assert run.functions.minimax
        self.run, self.p, self.count = run, run.functions.minimax, run.functions.minimax.m

    def values(self, chosen: NDArray[np.intp], x: Array) -> Array:
        self.run.count_point(x)
        return signed(self.p.partials(x, chosen), self.p.absolute)

    def gradients(self, chosen: NDArray[np.intp], x: Array) -> Array:
        self.run.evaluations.ngev += 1
        return signed(self.p.jacobian(x, chosen), self.p.absolute)

    def peaks(self, x: Array) -> tuple[NDArray[np.intp], Array]:
        """The highest piece of each block, and its height. NaN counts as highest."""
        self.run.count_point(x)
        ends = np.unique(np.linspace(0, self.count, _BLOCKS + 1).astype(int)).tolist()
        places, heights = [], []
        for start, stop in pairwise(ends):
            tops = [self._highest(x, slice(first, min(first + _PART, stop))) for first in range(start, stop, _PART)]
            place, height = tops[int(np.argmax([height for _, height in tops]))]
            places.append(place)
            heights.append(height)
        return np.array(places), np.array(heights)

    def _highest(self, x: Array, index: slice) -> tuple[int, float]:
        f = self.p.partials(x, index)
        f = np.abs(f) if self.p.absolute else f
        return index.start + int(f.argmax()), f.max()
