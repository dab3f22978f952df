"""Performance and data profiles as data. `lvtest.plots` draws them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from ._comparable import warn_of_budgets
from ._costs import Costs, Measure, cost_of, costs_of
from ._row import Row
from ._store import Rows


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
    rows: Rows, tau: float | None = None, *, cost: str = "evaluations", reference: str = "target", count: str = "first"
) -> dict[str, Profile]:
    """Compute the performance profiles of Dolan and Moré (2002).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not. The profile of s at a factor alpha >= 1 is the fraction of the cases c with
    ``t(c, s) <= alpha * min_r t(c, r) < inf``, where r runs over all solvers. If a budget stopped a trial, all the
    trials of that case are cut at it.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    tau : float, optional
        With `tau`, a case is solved at the first feasible evaluation with ``F(x) - f_L <= tau * abs(F(x0) - f_L)``,
        whatever the solver returns later; but not by a trial that fails or diverges. By default a case is solved if
        ``row.solved`` is true, and problems with no known optimum are left out.
    cost : {"evaluations", "nfev", "ngev", "nit", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. A count is at least 1.
    reference : {"target", "best"}, default "target"
        With `tau`, what f_L is: the row's ``target``; or the lowest feasible value that any solver found, which is
        also taken where no optimum is known.
    count : {"first", "total"}, default "first"
        Whether evaluations are counted until the test is first met, or until the solver stopped, as a table prints
        them. Iterations and seconds are always totals. So are the counts of all solvers if any row is from a table or
        a paper, since that has only totals.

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
        If cases or solvers are left out, such as a case that not every solver was run on, or a solver whose
        cost is not known.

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
    return performance_curves(rows, Measure.checked(tau, cost, reference, count)).profiles


def relative_profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    """Performance profiles from costs of shape (solvers, cases), with inf where a solver failed."""
    least = costs.min(axis=0)
    return _profiles(names, costs / np.where(np.isfinite(least), least, 1))


def data_profile(
    rows: Rows, tau: float | None = None, *, cost: str = "evaluations", reference: str = "target", count: str = "first"
) -> dict[str, Profile]:
    """Compute the data profiles of Moré and Wild (2009).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not, and n(c) the number of variables. The profile of s at kappa is the fraction of the cases c with
    ``t(c, s) <= kappa * (n(c) + 1)``. So kappa is the cost in simplex gradients. Beyond a solver's budget, its
    curve is only a lower bound, and a warning says if that favours another solver.

    Parameters
    ----------
    rows, tau, cost, reference, count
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
    found = costs_of(rows, Measure.checked(tau, cost, reference, count), has_equal_budgets=False)
    warn_of_budgets(found.cases)  # a picture shows them, by where its curves end
    return _data_profiles(found)


def _profiles(names: list[str], costs: Array) -> dict[str, Profile]:
    solved = (np.sort(row[np.isfinite(row)]) for row in costs)
    cases = costs.shape[1]
    return {name: Profile(x, np.arange(1, len(x) + 1) / cases, cases) for name, x in zip(names, solved, strict=True)}


class Curves(NamedTuple):
    """Profiles, with what a picture of them needs."""

    profiles: dict[str, Profile]
    measure: Measure
    ends: dict[str, float]
    """Where the curve of a solver ends, if it does."""


def performance_curves(rows: Rows, measure: Measure) -> Curves:
    found = costs_of(rows, measure, has_equal_budgets=True)
    return Curves(relative_profiles(found.solvers, found.costs), found.measure, {})


def data_curves(rows: Rows, measure: Measure) -> Curves:
    found = costs_of(rows, measure, has_equal_budgets=False)
    profiles = _data_profiles(found)
    return Curves(profiles, found.measure, _ends(found, profiles))


def _data_profiles(found: Costs) -> dict[str, Profile]:
    sizes = np.array([own[0].n for own in found.cases], dtype=np.float64)
    return _profiles(found.solvers, found.costs / (sizes + 1))


def _ends(found: Costs, profiles: dict[str, Profile]) -> dict[str, float]:
    """Each solver's budget, in simplex gradients. Beyond it, the rows do not tell what it would solve."""
    ends: dict[str, float] = {}
    for row in (row for own in found.cases for row in own):
        last = profiles[row.solver].x[-1:].max(initial=0)
        end = _cost_at_budget(row, found.measure.cost) / (row.n + 1)
        ends[row.solver] = max(ends.get(row.solver, last), end)
    return ends


def _cost_at_budget(row: Row, cost: str) -> float:
    """inf if the row had no budget, or that limits another cost."""
    budget = row.settings and row.settings.budget
    if not budget or cost in ("nit", "seconds"):
        return math.inf
    if row.status == "budget":
        return cost_of(row, cost, (row.nfev, row.ngev)) or budget
    has_both = cost == "evaluations" and row.nfev and row.ngev
    return 2 * budget if has_both else budget  # it limits each count separately
