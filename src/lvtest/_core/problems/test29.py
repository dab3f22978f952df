"""Ten problems of Lukšan's TEST29, as public copies give them. We have not seen his own routine."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array
from ..native import batches
from ..native.catalogue import minimiser
from ..native.spec import NUMBERS, VALUE, start
from .extras import spec
from .registry import Collection
from .scalable import ScalableRow, collection_of

TEST29, TEST29_SYSTEMS = NUMBERS["TEST29"], NUMBERS["TEST29_SYSTEMS"]

_MAX_COLD_START = 2000
"""Up to this n, Newton's method starts from x0. Above it, it starts from the interpolated root of a smaller system."""
_MAX_STEPS = 100


def _system_root(number: int, n: int) -> Array:
    """Newton's method, for as long as the largest residual falls."""
    x = start(spec(TEST29, number, n, 1))
    if n > _MAX_COLD_START:
        coarse = _system_root(number, n // 30)
        x = np.interp(np.linspace(0, 1, n), np.linspace(0, 1, len(coarse)), coarse)
    system = spec(TEST29_SYSTEMS, number, n, 2 * n + 2)
    best = x
    least = np.inf
    for _ in range(_MAX_STEPS):
        pieces = batches.pieces(system, VALUE, x, None, 1, f"test29/{number}")
        residuals, diagonal, (below, above) = np.split(pieces, [n, 2 * n])
        largest = np.abs(residuals).max()
        if least < 1e-13 and not largest < least / 2:
            break
        best, least = x, largest
        x = x - _tridiagonal(np.broadcast_to(below, n), diagonal, np.broadcast_to(above, n), residuals)
    return best


def _tridiagonal(below: Array, diagonal: Array, above: Array, right: Array) -> Array:
    """Solves by cyclic reduction, which NumPy can vectorise. below[0] and above[-1] do not count."""
    n = len(diagonal)
    if n == 1:
        return right / diagonal
    if n % 2 == 0:
        return _tridiagonal(np.append(below, 0), np.append(diagonal, 1), np.append(above, 0), np.append(right, 0))[:n]
    odd, before, after, even = slice(1, None, 2), slice(0, -1, 2), slice(2, None, 2), slice(0, None, 2)
    up, down = -below[odd] / diagonal[before], -above[odd] / diagonal[after]
    x = np.zeros(n + 2)
    x[2:-1:2] = _tridiagonal(
        up * below[before],
        diagonal[odd] + up * above[before] + down * below[after],
        down * above[after],
        right[odd] + up * right[before] + down * right[after],
    )
    x[1::2] = (right[even] - below[even] * x[:-2:2] - above[even] * x[2::2]) / diagonal[even]
    return x[1:-1]


def _system(number: int, note: str = "") -> ScalableRow:
    return ScalableRow(lambda spec: _system_root(number, spec.n), note)


_ROWS = {
    2: ScalableRow(
        note="The start is disputed: other copies have -(i - 1)/n in its second half, or do not divide by n.",
    ),
    6: _system(6),
    11: ScalableRow(minimiser, "f_opt is only the best known value. Solvers from the start usually end higher."),
    13: ScalableRow(minimiser),
    19: _system(19),
    20: _system(20),
    22: _system(22, "The start is disputed: one copy has i/n for i/(n + 1), and leaves the last entry unset."),
    24: _system(24, "F overflows once an entry passes about 71 in size."),
}


def collection(name: str) -> Collection:
    return collection_of(name, "Lukšan's TEST29", _ROWS)._replace(best_known=("11",))
