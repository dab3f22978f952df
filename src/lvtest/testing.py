"""For the test suites of solvers."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from ._catalogue import get
from ._optima.judging import FEASIBILITY, goal, judge_point
from ._problems.classes import Problem

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

__all__ = ["LowerThanKnownWarning", "assert_solved"]


class LowerThanKnownWarning(UserWarning):
    """A result is lower than our best value: another local minimum, or a point that is just infeasible."""


def assert_solved(
    p: Problem | str,
    x: ArrayLike,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
) -> None:
    """Assert that x, of shape (n,), is feasible and reaches the published value to its printed digits.

    With `rtol` or `atol`, F(x) may instead lie rtol |published| + atol above it. No constraint may be violated by more
    than `feasibility`.
    """
    __tracebackhide__ = True  # pytest then points at the caller's line
    p = p if isinstance(p, Problem) else get(p)
    goal(p)  # raises if there is none, since nothing could then be asserted
    found = judge_point(p, x, rtol=rtol, atol=atol, feasibility=feasibility)
    if found.verdict == "lower":
        warnings.warn(f"{p}: F(x) is {found.reason}", LowerThanKnownWarning, stacklevel=2)
    if found.verdict == "missed":
        raise AssertionError(
            f"{p} is not solved: {found.reason}\n"
            f"  F(x)       {found.f!r}\n"
            f"  target     {found.target!r}\n"
            f"  gap        {found.gap:.3e}\n"
            f"  violation  {found.violation:.3e}"
        )
