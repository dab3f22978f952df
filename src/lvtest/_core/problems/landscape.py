"""What we know of a problem below its `f_opt`, which is the minimum that is reached from the start."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from ..base.arrays import Array
from .optima import Proof, stored_optimum, stored_proof

UNBOUNDED = {
    "test19/13": "its cubic terms outgrow the penalty",
    "test19/14": "the product of its five variables outgrows the penalty",
    "test19/25": "its cubic terms can cancel, and then the linear ones outgrow the quadratic",
}
"""The problems whose F has no lower bound, and why."""
OTHER_STARTS: dict[str, list[list[float]]] = {
    "test06/17": [
        [150, 1.778, 85, 3.162, 150, 5.624],
        [30, 1.773, 5, 3.162, 30, 5.640],
        [30, 1.880, -15, 3.162, 30, 5.319],
        [2, 1.608, -1, 3.162, 2, 6.219],
        [199, 2.058, 143, 3.162, 199, 4.860],
        [-1, 2.048, -1, 3.912, 3, 5.847],
        [3, 1.596, -2, 2.565, 1, 4.851],
        [118, 1.956, 21, 2.964, 162, 6.025],
        [1, 2.068, -3, 3.162, 1, 4.836],
        [19, 1.911, 2, 3.648, 17, 5.106],
        [162, 2.036, -143, 3.162, 162, 4.912],
        [42, 1.677, 19, 3.162, 42, 5.963],
    ],
    "test06/25": [[1.315, 2.962, -2.705, 0.519, 0.747, 0.546, 0.825, 4.433, 3.520, 3.476, 5.663]],
}
"""From each of these, tools/compute_optima.py finds a lower local minimum."""


class Minimum(NamedTuple):
    """A local minimum below `f_opt`, in edition corrected."""

    f: float
    x: Array
    proof: Proof | None


def other_keys(id: str) -> list[str]:
    """Under which the data files hold a problem's other minima, one for each of its OTHER_STARTS."""
    return [f"{id} other {k + 1}" for k in range(len(OTHER_STARTS.get(id, ())))]


@cache
def other_minima(id: str) -> tuple[Minimum, ...]:
    """The recorded local minima of a problem that lie below its `f_opt`."""
    found = []
    for key, start in zip(other_keys(id), OTHER_STARTS.get(id, ()), strict=True):
        stored = stored_optimum("report", key, "corrected", len(start))
        found.append(Minimum(stored["f_opt"], stored["x_opt"], stored_proof(key, "corrected")))
    return tuple(found)
