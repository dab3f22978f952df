"""Performance and data profiles as data. `lvtest.plots` draws them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.errors import RangeError
from .._base.inputs import choice, number
from . import _comparable
from ._naming import case_namer, enumerate_some
from ._row import LIMITS, Row, has_feasible_result
from ._store import Rows, load_rows

COSTS = ("evaluations", "nfev", "ngev", "seconds")
REFERENCES = ("target", "best")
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


def performance_profile(
    rows: Rows, tau: float | None = None, *, cost: str = "evaluations", reference: str = "target"
) -> dict[str, Profile]:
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
        By default a case is solved if ``row.solved`` is true, and problems with no known optimum are left out.
    cost : {"evaluations", "nfev", "ngev", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. Counts are taken at the first evaluation that passed the
        test, and are at least 1. "seconds" is the time of the whole trial.
    reference : {"target", "best"}, default "target"
        With `tau`, what f_L is: the row's ``target``; or the lowest feasible result of any solver, which is also
        taken where no optimum is known.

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
        If cases or solvers are left out, such as a case that not every solver was run on, or if different budgets
        favour a solver.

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
    names, costs, _ = _costs(rows, tau, cost, reference)
    return relative_profiles(names, costs)


def relative_profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    """Performance profiles from costs of shape (solvers, cases), with inf where a solver failed."""
    least = costs.min(axis=0)
    return _profiles(names, costs / np.where(np.isfinite(least), least, 1))


def data_profile(
    rows: Rows, tau: float | None = None, *, cost: str = "evaluations", reference: str = "target"
) -> dict[str, Profile]:
    """Compute the data profiles of Moré and Wild (2009).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not, and n(c) the number of variables. The profile of s at kappa is the fraction of the cases c with
    ``t(c, s) <= kappa * (n(c) + 1)``. So kappa is the cost in simplex gradients.

    Parameters
    ----------
    rows, tau, cost, reference
        As in `performance_profile`, which also says what is refused and warned of.

    Returns
    -------
    dict of str to Profile
        The curve of each solver, with kappa in ``x``. `lvtest.plots.data_profile` draws them.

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
    names, costs, sizes = _costs(rows, tau, cost, reference)
    return _profiles(names, costs / (sizes + 1))


def _profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    solved = (np.sort(row[np.isfinite(row)]) for row in costs)
    cases = costs.shape[1]
    return {name: Profile(x, np.arange(1, len(x) + 1) / cases, cases) for name, x in zip(names, solved, strict=True)}


class _Test(NamedTuple):
    """When a row counts as solved."""

    tau: float | None
    lowest: dict[int, float]
    """f_L, by the identity of each row."""

    def counts(self, row: Row) -> tuple[int, int] | None:
        """nfev and ngev when the row first passed; None if its result does not."""
        f_lowest = self.lowest[id(row)]
        if self.tau is None:
            gap = row.tolerance
            passes = row.solved
        else:
            gap = self.tau * abs(row.f0 - f_lowest)
            passes = has_feasible_result(row) and row.f - f_lowest <= gap
        return _comparable.counts_at_first_pass(row, f_lowest, gap) if passes else None

    def spent(self, row: Row) -> int | None:
        counts = self.counts(row)
        return None if counts is None else max(counts)


def _costs(given: Rows, tau: float | None, cost: str, reference: str) -> tuple[list[str], Array, Array]:
    """The solvers' names; their costs, of shape (solvers, cases), with inf where they fail; and each case's n."""
    cost = choice(cost, "cost", COSTS)
    reference = choice(reference, "reference", REFERENCES)
    if tau is not None:
        tau = number(tau, "a profile", "tau", 0)
    elif reference == "best":
        raise RangeError('reference="best" has no effect without tau')

    rows = _comparable.without_repeats(load_rows(given))
    _comparable.require_comparable(_comparable.by_case(rows).values(), LIMITS if tau is None else ["feasibility"])
    if cost != "seconds":
        rows = _without_uncounted_solvers(rows, tau, reference)
    cases = _cases(rows, tau, reference)
    test = _make_test(cases, tau, reference)
    _comparable.warn_of_other_problems(cases)
    _comparable.warn_of_budgets(cases, test.spent)
    if cost != "seconds":
        _comparable.warn_of_counting(cases)
        if any("history" in row.estimated for own in cases for row in own):
            _comparable.warn(
                "the costs are taken at points that were feasible in the run, which had another feasibility"
            )

    names = {name: at for at, name in enumerate(dict.fromkeys(row.solver for row in rows))}
    costs = np.full((len(names), len(cases)), np.inf)
    for at, own in enumerate(cases):
        for row in own:
            costs[names[row.solver], at] = _cost(row, test, cost)
    return list(names), costs, np.array([own[0].n for own in cases], dtype=np.float64)


def _without_uncounted_solvers(rows: list[Row], tau: float | None, reference: str) -> list[Row]:
    """A count that is incomplete matters only where the case is solved."""
    test = _make_test(list(_comparable.by_case(rows).values()), tau, reference)
    uncounted = dict.fromkeys(row.solver for row in rows if not row.counted and test.counts(row))
    if not uncounted:
        return rows
    cause = f"the evaluations of {', '.join(uncounted)} could not all be counted"
    counted = [row for row in rows if row.solver not in uncounted]
    if not counted:
        raise RangeError(f"{cause}; compare by seconds")
    _comparable.warn(f"{cause}, so it is left out")
    return counted


def _cases(rows: list[Row], tau: float | None, reference: str) -> list[list[Row]]:
    """The rows of each case that the profile covers."""
    common = _comparable.common_cases(_comparable.by_case(rows), "and are left out")
    if not common:
        raise RangeError("a profile needs a problem that every solver was run on, at one size and from one start")
    _comparable.warn_of_weights(common)
    known = [own for own in common.values() if not _lacks_optimum(own)]
    if len(known) == len(common) or reference == "best":
        return list(common.values())

    name_of = case_namer(rows)
    unknown = enumerate_some(name_of(own[0]) for own in common.values() if _lacks_optimum(own))
    if tau is not None:
        _comparable.warn(f"the best value that any solver found is used as the optimum of {unknown}")
        return list(common.values())
    if not known:
        raise RangeError("a profile needs a problem with a known optimum, or tau to judge by the best value found")
    _comparable.warn(f"without tau, the problems with no known optimum are left out: {unknown}")
    return known


def _lacks_optimum(rows: list[Row]) -> bool:
    return any(math.isnan(row.target) for row in rows)


def _make_test(cases: list[list[Row]], tau: float | None, reference: str) -> _Test:
    lowest = {}
    for rows in cases:
        best = min((row.f for row in rows if has_feasible_result(row)), default=math.nan)
        known = next((row.target for row in rows if not math.isnan(row.target)), best)
        for row in rows:
            if reference == "best":
                lowest[id(row)] = best
            else:
                lowest[id(row)] = known if math.isnan(row.target) else row.target
    return _Test(tau, lowest)


def _cost(row: Row, test: _Test, cost: str) -> float:
    counts = test.counts(row)
    if counts is None:
        return math.inf
    if cost != "seconds":
        nfev, ngev = counts
        return max(1, {"nfev": nfev, "ngev": ngev, "evaluations": nfev + ngev}[cost])
    if math.isnan(row.seconds):
        raise RangeError("a trial that was cut at a smaller budget has no time; compare by evaluations")
    return max(row.seconds, _MIN_SECONDS)
