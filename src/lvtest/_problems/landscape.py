"""What we know of a problem below its `f_opt`, which is the minimum that is reached from the start."""

from __future__ import annotations

from .._base.arrays import Array
from .classes import Problem
from .optima import stored_optimum

UNBOUNDED = {
    "test19/13": "its cubic terms outgrow the penalty",
    "test19/14": "the product of its five variables outgrows the penalty",
    "test19/25": "its cubic terms can cancel, and then the linear ones outgrow the quadratic",
}
"""The problems whose F has no lower bound, and why."""
OTHER_STARTS = {"test06/17": [2, 1.6, -1, 3.16, 2, 6.2]}
"""From these, tools/compute_optima.py finds a lower local minimum."""


def other_minimum(p: Problem) -> tuple[float, Array] | None:
    """The value and the point of a recorded local minimum below `f_opt`."""
    if p.id not in OTHER_STARTS:
        return None
    stored = stored_optimum("report", f"{p.id} other", "corrected", p.n)
    return stored["f_opt"], stored["x_opt"]
