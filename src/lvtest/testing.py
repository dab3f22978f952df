"""Assertions for the test suites of solvers, and of ports of the problems."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np

from ._core.base.errors import InputTypeError
from ._core.base.inputs import number, real_array
from ._core.native.tallies import uncounted
from ._core.problems.classes import MinimaxProblem, Problem
from ._names import problem_named, stated_size
from ._optima.judging import FEASIBILITY, goal, judge_point
from ._ports.matching import TOLERANCE, Numbers, Sample
from ._support.tables import printable

if TYPE_CHECKING:
    from collections.abc import Callable

    from numpy.typing import ArrayLike

    from ._core.base.arrays import Array
    from .benchmark._store import Rows

__all__ = ["LowerThanKnownWarning", "assert_matches", "assert_no_regressions", "assert_solved"]


class LowerThanKnownWarning(UserWarning):
    """A result passed `assert_solved`, but lies below the best known value by more than the tolerance.

    That value is ``f_opt``, the minimum reached from the start, or the published value if that is the target and is
    lower. The usual causes are another local minimum, and a point that is slightly infeasible.
    """


def assert_solved(
    p: Problem | str,
    x: ArrayLike,
    *,
    rtol: float | None = None,
    atol: float | None = None,
    feasibility: float = FEASIBILITY,
) -> None:
    """Assert that a point is feasible and reaches the problem's published optimal value.

    F and the constraint violation are computed here, from x. The assertion holds if F(x) is finite,
    ``p.violation(x) <= feasibility`` and ``F(x) - target <= tol``, with the exceptions under Notes.

    Parameters
    ----------
    p : Problem or str
        The problem, or its id or name. If a named problem scales, its n is the length of `x`.
    x : array_like, shape (n,)
        The solver's result.
    rtol, atol : float, optional
        If either is given, ``tol = rtol * abs(target) + atol``, with 0 for the other. By default ``tol`` is one unit
        in the last printed digit of the target; see Notes.
    feasibility : float, default 1e-6
        The largest constraint violation allowed.

    Raises
    ------
    AssertionError
        If the problem is not solved. The message gives the reason, F(x), the target, the gap and the violation.
    RangeError
        If no optimum is known for the problem at this size, or a tolerance is negative or not finite.
    ShapeError
        If `x` does not have the shape (n,).

    Warns
    -----
    LowerThanKnownWarning
        If x passes, but ``min(target, f_opt) - F(x)`` exceeds both ``tol`` and the default ``tol``.

    Notes
    -----
    The target is the published value. If there is none, or it cannot be attained, the target is ``f_opt``, the
    minimum reached from the start.

    The default is ``tol = max(u, 1e-7 * abs(target) + 1e-9)``. Here u is one unit in the last printed digit if the
    target is a published value of six or more significant digits, and 1e-7 otherwise. If n is free and no value is
    published, let ``d = F(x0) - f_opt``. Then the default ``tol`` is at most ``max(1e-4 * d, 2e-15)``, and any
    ``tol`` is at most ``d / 2``, so that the start itself never passes.

    A low value still fails if the point has diverged, or if it would draw the warning, violates no constraint, and
    is below a proved global minimum. The manual's page on checking results defines divergence.

    Examples
    --------
    >>> lvtest.testing.assert_solved("test19/LQ", [0.5**0.5, 0.5**0.5])
    >>> lvtest.testing.assert_solved("test19/LQ", [0.7, 0.7], atol=0.02)
    >>> lvtest.testing.assert_solved("test19/LQ", [0.7, 0.7])
    Traceback (most recent call last):
        ...
    AssertionError: test19/7 (LQ) is not solved: the gap is 1.42e-02, ...
    """
    __tracebackhide__ = True  # pytest then points at the caller's line
    p = p if isinstance(p, Problem) else problem_named(p, real_array(x, "assert_solved").size)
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


@uncounted
def assert_matches(
    p: Problem | str,
    fun: Callable[[Array], ArrayLike],
    jac: Callable[[Array], ArrayLike] | None = None,
    x0: ArrayLike | None = None,
    *,
    rtol: float = TOLERANCE,
) -> None:
    """Assert that a Python port of a problem agrees with lvtest at the points of ``lvtest probes``.

    Parameters
    ----------
    p : Problem or str
        The problem, or its id or name. A name stands for n = 10 and q = 40 if the problem scales; pass
        ``lvtest.get(name, n=...)`` for another size or edition.
    fun : callable
        ``fun(x)``, for x of shape (n,), returns F, or the m partial functions of a minimax problem.
    jac : callable, optional
        ``jac(x)`` returns the gradient of F, of shape (n,), or the Jacobian of the partial functions, of shape (m, n).
    x0 : array_like, shape (n,), optional
        The port's starting point, which is compared with the problem's.
    rtol : float, default 1e-9
        A value f may differ by ``rtol * max(1, abs(f), sum(abs(x * g)))``, where g is the gradient of f. Use 1e-4
        for single precision.

    Raises
    ------
    AssertionError
        If the port differs, raises or returns NaN. The message gives the point, both values, and any cause that
        holds at the probes and at some further points.
    InputTypeError
        If `fun` or `jac` is not callable.

    Examples
    --------
    >>> def lq(x):
    ...     return max(-x[0] - x[1], -x[0] - x[1] + x[0] ** 2 + x[1] ** 2 - 1)
    >>> lvtest.testing.assert_matches("test19/LQ", lq, x0=[-0.5, -0.5])
    """
    from ._ports.diagnosis import compare
    from ._ports.probes import further_points, probes, small

    __tracebackhide__ = True
    if not isinstance(p, Problem):
        named = problem_named(p)
        p = named if stated_size(p) else small(named)
    rtol = number(rtol, "assert_matches", "rtol", 0)
    if not callable(fun) or not (jac is None or callable(jac)):
        raise InputTypeError("assert_matches takes functions of x for fun and jac")
    errors: list[Exception] = []

    def sample_at(x: Array) -> Sample:
        name = "fun"
        try:
            values = (_as_numbers(fun(x.copy()), name),)
            name = "jac"
            derivatives = () if jac is None else (_as_numbers(_checked_shape(p, jac(x.copy())), name),)
        except Exception as error:
            errors.append(error)
            return Sample(Numbers(x), error=f"{name} failed with {type(error).__name__}: {error}")
        return Sample(Numbers(x), values, derivatives)

    def further_samples() -> list[Sample]:
        return [sample for sample in map(sample_at, further_points(p)) if not sample.error]

    samples = list(map(sample_at, probes(p)))
    first_error = errors[0] if errors else None
    if x0 is not None:
        samples.append(Sample(start=_as_numbers(x0, "x0")))
    outcome = compare(p, samples, rtol, further_samples)
    if outcome.only_start_differs:
        head = f"The port of {p} differs only in its start:"
    else:
        head = f"The port of {p} differs in {outcome.differing} of {outcome.points} comparisons:"
    if outcome.faults:
        raise AssertionError("\n  ".join([head, *outcome.faults, *outcome.causes])) from first_error


def assert_no_regressions(rows: Rows, baseline: Rows, *, slack: float = 0.2) -> None:
    """Assert that no trial of a benchmark is worse than in a baseline.

    `lvtest.benchmark.regressions` has the rule. The rows may cover any part of the baseline.

    Parameters
    ----------
    rows : iterable of Row, or path
        The new rows, or the results file that holds them.
    baseline : iterable of Row, or path
        The old rows, or their file.
    slack : float, default 0.2
        The relative increase in a count or in the gap that is allowed.

    Raises
    ------
    AssertionError
        With one line for each regression.
    RangeError
        If no row has a counterpart in the baseline, or if the rows cannot be compared.

    Examples
    --------
    >>> solver = {"mine": lambda p: min([p.x0, [0, -3]], key=p.value)}
    >>> _ = lvtest.benchmark.run(solver, ["test19/DEM", "test19/LQ"], output="baseline.jsonl")
    >>> lvtest.testing.assert_no_regressions(lvtest.benchmark.run(solver, "test19/DEM"), "baseline.jsonl")
    """
    __tracebackhide__ = True
    from .benchmark import regressions

    if worse := regressions(rows, baseline, slack=slack):
        lines = [f"{len(worse)} regressions from the baseline:", *(f"  {printable(str(each))}" for each in worse)]
        raise AssertionError("\n".join(lines))


def _as_numbers(found: Any, name: str) -> Numbers:
    return Numbers(real_array(found, "assert_matches", name).astype(np.float64).ravel())


def _checked_shape(p: Problem, found: Any) -> Any:
    """Refuse a transposed Jacobian: it has the right number of entries, so it would be misread."""
    found = found.toarray() if hasattr(found, "toarray") else found
    if isinstance(p, MinimaxProblem) and 1 < p.n != p.m > 1 and np.shape(found) == (p.n, p.m):
        raise InputTypeError(f"the Jacobian has the shape {(p.n, p.m)}, and should be its transpose")
    return found
