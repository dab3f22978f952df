"""Whether two editions of a problem differ beyond rounding. It is computed, at the probes."""

from __future__ import annotations

from functools import cache

import numpy as np

from .._core.native.tallies import uncounted
from .._core.problems.classes import MinimaxProblem
from .._ports.probes import probes
from ._problems import by_id
from ._published import may_use_hessians
from ._row import Row

_ROUNDING = 1e-9
"""Relative to the largest entry. The smallest defect, Transformer's rounding to binary32, is a hundred times this."""


def differing(row: Row, other: Row) -> bool:
    """Whether the editions of two rows of one problem differ in anything that their solvers may have used."""
    if row.edition == other.edition:
        return False
    order = _lowest_differing_order(row.problem, row.n, *sorted((row.edition, other.edition)))
    if order == 2:  # the Hessians of `corrected` are exact, so only a row of another edition had wrong ones
        return any(may_use_hessians(each) for each in (row, other) if each.edition != "corrected")
    return order is not None


@cache
@uncounted
def _lowest_differing_order(id: str, n: int, edition: str, other_edition: str) -> int | None:
    """0 for values, 1 for gradients and 2 for Hessians."""
    p = by_id(id, edition, n, None)
    other = by_id(id, other_edition, n, None)
    if p is None or other is None:
        return 0
    x = probes(p)
    is_minimax = isinstance(p, MinimaxProblem)
    names = ("partials", "jacobian", "hessians") if is_minimax else ("value", "subgradient", "hessian")
    for order, name in enumerate(names):
        ours, theirs = (getattr(each, name)(x).reshape(len(x), -1) for each in (p, other))
        sizes = np.maximum(1, np.abs(ours).max(axis=1))
        if (np.abs(ours - theirs).max(axis=1) > _ROUNDING * sizes).any():
            return order
    return None
