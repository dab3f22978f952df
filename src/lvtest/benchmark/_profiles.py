"""Performance and data profiles as data. `lvtest.plots` draws them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.errors import RangeError
from .._base.inputs import choice, number
from .._optima.judging import FEASIBILITY
from ._consistency import Case, Rows, case_function, checked, common_cases, some, warn
from ._row import Row

COSTS = ("evaluations", "nfev", "ngev", "seconds")
_MIN_SECONDS = 1e-6
"""A ratio needs a positive cost, so a time is at least this, and a count at least 1."""


class Profile(NamedTuple):
    """One solver's performance or data profile, as the corners of a step function.

    The profile is 0 to the left of ``x[0]``, and rises to ``share[i]`` at ``x[i]``.

    Attributes
    ----------
    x : ndarray, shape (k,)
        For each of the k cases solved, in ascending order: the cost divided by the least cost of any solver
        (performance profile), or by n + 1 (data profile).
    share : ndarray, shape (k,)
        The fraction of the cases solved: ``share[i] = (i + 1) / cases``.
    cases : int
        The number of cases, solved or not. A case is a problem with a start.
    """

    x: Array
    share: Array
    cases: int


def performance_profile(rows: Rows, tau: float | None = None, *, cost: str = "evaluations") -> dict[str, Profile]:
    """Compute the performance profiles of Dolan and Moré (2002).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not. The profile of s at a factor alpha >= 1 is the fraction of the cases c with
    ``t(c, s) <= alpha * min_r t(c, r) < inf``, where r runs over all solvers.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    tau : float, optional
        With `tau`, a case is solved if the solver's result x is feasible and ``F(x) - f_L <= tau * abs(F(x0) - f_L)``.
        Here f_L is the row's ``target`` or, if no optimum is known, the lowest feasible result of any solver. By
        default a case is solved if ``row.solved`` is true, and problems with no known optimum are left out.
    cost : {"evaluations", "nfev", "ngev", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. Counts are taken at the first evaluation that passed the
        test, and are at least 1. "seconds" is the time of the whole trial.

    Returns
    -------
    dict of str to Profile
        The curve of each solver, with alpha in ``x``. `lvtest.plots.performance_profile` draws them.

    Raises
    ------
    RangeError
        If the rows cannot be compared, as when their starts or tolerances differ, or if no case is left.

    Warns
    -----
    UserWarning
        If cases or solvers are left out, such as a case that not every solver was run on, or if settings differ.

    Examples
    --------
    >>> def search(points):  # a solver that only evaluates these points
    ...     return lambda p: min(points, key=p.value)
    >>> solvers = {"fast": search([[0, -3]]), "slow": search([[1, 1], [0, 0], [0, -3]])}
    >>> rows = lvtest.benchmark.run(solvers, ["test19/DEM", "test19/LQ"])  # [0, -3] solves only DEM
    >>> curve = lvtest.benchmark.performance_profile(rows)["slow"]
    >>> curve.x.tolist(), curve.share.tolist(), curve.cases
    ([3.0], [0.5], 2)
    """
    names, costs, _ = _costs(rows, tau, cost)
    return relative_profiles(names, costs)


def relative_profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    """Performance profiles from costs of shape (solvers, cases), with inf where a solver failed."""
    least = costs.min(axis=0)
    return _profiles(names, costs / np.where(np.isfinite(least), least, 1))


def data_profile(rows: Rows, tau: float | None = None, *, cost: str = "evaluations") -> dict[str, Profile]:
    """Compute the data profiles of Moré and Wild (2009).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not, and n(c) the number of variables. The profile of s at kappa is the fraction of the cases c with
    ``t(c, s) <= kappa * (n(c) + 1)``. So kappa is the cost in simplex gradients.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    tau : float, optional
        With `tau`, a case is solved if the solver's result x is feasible and ``F(x) - f_L <= tau * abs(F(x0) - f_L)``.
        Here f_L is the row's ``target`` or, if no optimum is known, the lowest feasible result of any solver. By
        default a case is solved if ``row.solved`` is true, and problems with no known optimum are left out.
    cost : {"evaluations", "nfev", "ngev", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. Counts are taken at the first evaluation that passed the
        test, and are at least 1. "seconds" is the time of the whole trial.

    Returns
    -------
    dict of str to Profile
        The curve of each solver, with kappa in ``x``. `lvtest.plots.data_profile` draws them.

    Raises
    ------
    RangeError
        If the rows cannot be compared, as when their starts or tolerances differ, or if no case is left.

    Warns
    -----
    UserWarning
        If cases or solvers are left out, such as a case that not every solver was run on, or if settings differ.

    Examples
    --------
    >>> def search(points):  # a solver that only evaluates these points
    ...     return lambda p: min(points, key=p.value)
    >>> solvers = {"fast": search([[0, -3]]), "slow": search([[1, 1], [0, 0], [0, -3]])}
    >>> rows = lvtest.benchmark.run(solvers, ["test19/DEM", "test19/LQ"])  # [0, -3] solves only DEM
    >>> curve = lvtest.benchmark.data_profile(rows)["slow"]
    >>> curve.x.tolist(), curve.share.tolist(), curve.cases
    ([1.0], [0.5], 2)
    """
    names, costs, sizes = _costs(rows, tau, cost)
    return _profiles(names, costs / (sizes + 1))


def _profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    solved = (np.sort(row[np.isfinite(row)]) for row in costs)
    cases = costs.shape[1]
    return {name: Profile(x, np.arange(1, len(x) + 1) / cases, cases) for name, x in zip(names, solved, strict=True)}


def _costs(given: Rows, tau: float | None, cost: str) -> tuple[list[str], Array, Array]:
    """The solvers' names; their costs, of shape (solvers, cases), with inf where they fail; and each case's n."""
    cost, tau = choice(cost, "cost", COSTS), None if tau is None else number(tau, "a profile", "tau", 0)
    (rows,) = checked(given, uses_tolerance=tau is None)
    if cost != "seconds" and (uncounted := dict.fromkeys(row.solver for row in rows if not row.counted)):
        said = f"the evaluations of {', '.join(uncounted)} could not all be counted"
        if not (rows := [row for row in rows if row.solver not in uncounted]):
            raise RangeError(f"{said}; compare by seconds")
        warn(f"{said}, so it is left out")
    case_of, names = case_function(rows), {name: i for i, name in enumerate(dict.fromkeys(row.solver for row in rows))}
    common, cases = common_cases(rows, "and are left out"), dict[Case, list[Row]]()
    if not common:
        raise RangeError("a profile needs a problem that every solver was run on, at one size and from one start")
    for row in (row for row in rows if case_of(row) in common):
        cases.setdefault(case_of(row), []).append(row)
    unknown = [case for case, own in cases.items() if any(math.isnan(row.target) for row in own)]
    if unknown and tau is None:
        if len(unknown) == len(cases):
            raise RangeError("a profile needs a problem with a known optimum, or tau to judge by the best value found")
        warn(f"without tau, the problems with no known optimum are left out: {some(str(case[0]) for case in unknown)}")
        for case in unknown:
            del cases[case]
    elif unknown:
        warn(f"the best value that any solver found is used as the optimum of {some(str(case[0]) for case in unknown)}")
    costs = np.full((len(names), len(cases)), np.inf)
    for at, own in enumerate(cases.values()):
        known = [row.target for row in own if not math.isnan(row.target)]
        best = known[0] if known else min((row.f for row in own if has_feasible_result(row)), default=math.nan)
        for row in own:
            costs[names[row.solver], at] = _cost(row, best if math.isnan(row.target) else row.target, tau, cost)
    return list(names), costs, np.array([own[0].n for own in cases.values()], dtype=np.float64)


def has_feasible_result(row: Row) -> bool:
    """Whether the result is feasible. One that is within the tolerance but missed is infeasible or has diverged."""
    if row.failure or math.isnan(row.f) or (row.verdict == "missed" and row.f - row.target <= row.tolerance):
        return False
    allowed = row.settings.feasibility if row.settings else FEASIBILITY
    return row.solved or row.violation <= allowed or any(f == row.f for _, f in row.history[-1:])


def _cost(row: Row, target: float, tau: float | None, cost: str) -> float:
    gap = row.tolerance if tau is None else tau * abs(row.f0 - target)
    if not (row.solved if tau is None else has_feasible_result(row) and row.f - target <= gap):
        return math.inf
    if cost == "seconds":
        return max(row.seconds, _MIN_SECONDS)
    nfev, ngev = row.nfev, row.ngev
    at = next((at for at, (_, f) in enumerate(row.history) if f - target <= gap), None)
    diverged = at is not None and row.history[at][1] < min(row.f, target) - np.fmax(gap, row.tolerance)
    if at is not None and not diverged:
        nfev, ngev = row.history[at][0], row.ngev_history[at] if row.ngev_history else ngev
    return max(1, {"nfev": nfev, "ngev": ngev}.get(cost, nfev + ngev))
