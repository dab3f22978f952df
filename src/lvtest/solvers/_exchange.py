"""The default for very many partial functions: `sqp` on a few, which are joined by those that its end leaves on top."""

from __future__ import annotations

from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NoReturn

import numpy as np

from .._base.arrays import Array, signed
from .._base.inputs import number
from .._base.threads import worker_count
from ._inner import run_within
from ._result import Stop
from ._run import NOISE, Run, top
from ._sqp import sqp
from ._stages import conclude, linearly_feasible_start
from ._stationarity import Linearisation

if TYPE_CHECKING:
    from numpy.typing import NDArray

_FIRST = 200
"""So many pieces, spread evenly, make the first subproblem."""
_STRETCHES = 64
"""Each round takes in the highest piece of so many stretches of the index, since F may have several peaks."""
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
    run.begin(x, top(heights), maxiter=_MAXITER)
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
        found = run_within(some, partial(sqp, eps=eps), lambda iterate: run.trail.visit(iterate.x))
        if found.status == "qp-failed" or not np.isfinite(found.f):
            raise Stop(found.status, found.message)
        peaks, heights = pieces.peaks(x := found.x)
        run.accept(x, top(heights))
        new = np.setdiff1d(peaks[~(heights <= found.f + NOISE * abs(found.f))], chosen)
        chosen = np.union1d(chosen, new)
        if not new.size:
            there = Linearisation(pieces.values(chosen, x), pieces.gradients(chosen, x))
            conclude(run, "no other partial function is on top", x, there)


class _Pieces:
    """Some of the partial functions at a time."""

    def __init__(self, run: Run) -> None:
        assert run.functions.minimax
        self.run, self.p, self.count = run, run.functions.minimax, run.functions.minimax.m
        self._latest = b"", np.empty(0)

    def values(self, chosen: NDArray[np.intp], x: Array) -> Array:
        self.run.visit(x)
        self._latest = x.tobytes(), signed(self.p.partials(x, chosen), self.p.absolute)
        return self._latest[1]

    def gradients(self, chosen: NDArray[np.intp], x: Array) -> Array:
        self.run.ngev += 1
        found = signed(self.p.jacobian(x, chosen), self.p.absolute)
        if self._latest[0] == x.tobytes():
            self.run.witness(x, self._latest[1], found)
        return found

    def peaks(self, x: Array) -> tuple[NDArray[np.intp], Array]:
        """The highest piece of each stretch, and its height. NaN counts as highest."""
        self.run.visit(x)
        ends = np.unique(np.linspace(0, self.count, _STRETCHES + 1).astype(int)).tolist()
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
