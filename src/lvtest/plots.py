"""Pictures of benchmark results and of problems in two variables.

Each function draws on ``ax``, or on a new figure, and returns the axes. They need matplotlib, which the extra ``plot``
installs.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from . import benchmark
from ._core.base.errors import RangeError, ShapeError
from ._core.catalogue import get
from ._core.native.tallies import uncounted
from ._core.problems.classes import Problem
from ._support.optional import require
from .benchmark import _comparable
from .benchmark._costs import Measure
from .benchmark._curves import dashes, draw_profile, with_legend
from .benchmark._joining import joined
from .benchmark._naming import in_parentheses
from .benchmark._store import Rows

__all__ = ["contours", "convergence", "data_profile", "performance_profile"]


def performance_profile(
    rows: Rows,
    tau: float | None = None,
    ax: Any = None,
    *,
    cost: str = "evaluations",
    reference: str = "target",
    count: str = "first",
) -> Any:
    """Draw the performance profiles of Dolan and Moré (2002).

    `lvtest.benchmark.performance_profile` defines them, gives them as data, and says what is refused and warned of.

    Parameters
    ----------
    rows, tau
        As in `lvtest.benchmark.performance_profile`.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default those of a new figure.
    cost, reference, count
        As in `lvtest.benchmark.performance_profile`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Examples
    --------
    >>> solvers = [lvtest.interop.ScipySolver(method) for method in ("SLSQP", "Nelder-Mead")]
    >>> rows = lvtest.benchmark.run(solvers, ["test06/CB2", "test19/DEM"], budget=200)
    >>> ax = lvtest.plots.performance_profile(rows, tau=1e-3)
    >>> ax.get_ylabel()
    'fraction of 2 cases solved'
    """
    return draw_profile(lambda: _axes(ax), "performance", rows, Measure.checked(tau, cost, reference, count))


def data_profile(
    rows: Rows,
    tau: float | None = None,
    ax: Any = None,
    *,
    cost: str = "evaluations",
    reference: str = "target",
    count: str = "first",
) -> Any:
    """Draw the data profiles of Moré and Wild (2009).

    `lvtest.benchmark.data_profile` defines them, and gives them as data. Each curve ends at its solver's budget.

    Parameters
    ----------
    rows, tau, ax, cost, reference, count
        As in `performance_profile`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Examples
    --------
    >>> solvers = [lvtest.interop.ScipySolver(method) for method in ("SLSQP", "Nelder-Mead")]
    >>> rows = lvtest.benchmark.run(solvers, ["test06/CB2", "test19/DEM"], budget=200)
    >>> ax = lvtest.plots.data_profile(rows, tau=1e-3)
    >>> ax.get_ylabel()
    'fraction of 2 cases solved'
    """
    return draw_profile(lambda: _axes(ax), "data", rows, Measure.checked(tau, cost, reference, count))


def convergence(rows: Rows, problem: Problem | str, start: int = 0, ax: Any = None) -> Any:
    """Draw each solver's progress on one problem from one start.

    A curve is the best feasible F so far, minus the target, against ``nfev``, on logarithmic axes. A value at or below
    the target is drawn at the level of rounding. If no optimum is known, the lowest value of any solver takes the place
    of the target. A row from a table or a paper is one point.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    problem : Problem or str
        The problem, or its id or name. If the rows have it at several sizes, pass a problem of the size wanted.
    start : int, default 0
        The number of the start; 0 is the published one.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Raises
    ------
    RangeError
        If no row has a feasible point for this problem and start, the size is ambiguous, or the rows cannot be
        compared.
    MissingExtraError
        If matplotlib is not installed.

    Examples
    --------
    >>> rows = lvtest.benchmark.run(lvtest.interop.ScipySolver("SLSQP"), "test06/CB2")
    >>> lvtest.plots.convergence(rows, "test06/CB2").get_title()
    'test06/1 (CB2)'
    """
    p = problem if isinstance(problem, Problem) else get(problem)
    own = [row for row in joined(rows) if (row.problem, row.start) == (p.id, start) and _progress(row)]
    sizes = {(row.n, row.q) for row in own}
    if len(sizes) > 1:
        if not isinstance(problem, Problem):
            raise RangeError(f"the rows have {p} at {len(sizes)} sizes; choose one by passing lvtest.get(name, n=...)")
        own = [row for row in own if (row.n, row.q) == (p.n, p.sizes.get("q"))]
    chosen = _comparable.without_repeats(own)
    if not chosen:
        raise RangeError(f"no row has a feasible evaluation of {p} from start {start}")
    cases = list(_comparable.by_case(chosen).values())
    _comparable.require_comparable(cases, ["feasibility"])
    _comparable.warn_of_other_problems(cases)
    _comparable.warn_of_counting(cases)

    ax = _axes(ax)
    lines = _draw_progress(ax, chosen, show_edition=len(cases) > 1)
    title = str(p) + in_parentheses(chosen[0], list(p.sizes) if len(sizes) > 1 else [])
    if start:
        title += f" from start {start}"
    ax.set(xscale="log", yscale="log", xlabel="evaluations of F", ylabel="best F − target", title=title)
    return with_legend(ax, lines)


def _progress(row: benchmark.Row) -> list[tuple[int, float]]:
    """The pairs (nfev, F) of a curve, which goes on to the last evaluation."""
    if row.nfev is None:
        return []
    if row.source:
        return [(row.nfev, row.f)] if math.isfinite(row.f) else []
    return [*row.history, (row.nfev, row.history[-1][1])] if row.history else []


def _draw_progress(ax: Any, rows: list[benchmark.Row], show_edition: bool) -> dict[str, Any]:
    """Draw a curve for each row, and return the curves by their names in the legend."""
    curves = [np.transpose(_progress(row)) for row in rows]
    lowest = min(f[-1] for _, f in curves)
    targets = [lowest if math.isnan(row.target) else row.target for row in rows]
    gaps = [f - target for (_, f), target in zip(curves, targets, strict=True)]
    # A logarithmic axis has no 0. The floor is the target's rounding error, or lower if a gap is.
    rounding = np.finfo(float).eps * (abs(targets[0]) or 1.0)
    floor = min(each[each > 0].min(initial=rounding) for each in gaps)

    lines = {}
    for at, (row, (counts, _), gap) in enumerate(zip(rows, curves, gaps, strict=True)):
        name = row.solver + in_parentheses(row, ["edition"] if show_edition else [])
        style = "o" if row.source else dashes(at)
        (lines[name],) = ax.step(np.maximum(counts, 1), np.fmax(gap, floor), style, where="post")
    return lines


@uncounted
def contours(p: Problem | str, box: Sequence[float] | None = None, ax: Any = None) -> Any:
    """Draw the contours of a problem in two variables, with its start and minimiser.

    The infeasible region is hatched. The levels are quantiles of F over the box, and are closest near its least value.

    Parameters
    ----------
    p : Problem or str
        A problem with n = 2, or its id or name.
    box : sequence of 4 floats, optional
        The region (left, right, bottom, top). By default a square around ``p.x0`` and ``p.x_opt``.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Raises
    ------
    ShapeError
        If the problem does not have two variables.
    RangeError
        If the box is empty or not finite, or if F is constant or nowhere finite on it.
    MissingExtraError
        If matplotlib is not installed.

    Examples
    --------
    >>> lvtest.plots.contours("test06/CB2", box=(0, 3, 0, 3)).get_title()
    'test06/1 (CB2)'
    """
    p = p if isinstance(p, Problem) else get(p)
    if p.n != 2:
        raise ShapeError(f"contours take a problem of two variables, but {p} has {p.n}")
    marked = np.array([p.x0] if p.x_opt is None else [p.x0, p.x_opt])
    if box is None:
        x, y = marked.mean(axis=0)
        reach = max(1.0, 0.9 * np.ptp(marked, axis=0).max())
        box = (x - reach, x + reach, y - reach, y + reach)
    if len(box) != 4 or not (np.isfinite(box).all() and box[0] < box[1] and box[2] < box[3]):
        raise RangeError(f"contours take a finite box (left, right, bottom, top) that is not empty, got {tuple(box)}")
    grid = np.meshgrid(np.linspace(box[0], box[1], 501), np.linspace(box[2], box[3], 501))
    f = np.ma.masked_invalid(p.value(np.stack(grid, axis=-1)))
    levels: Any = np.unique(np.quantile(f.compressed(), np.linspace(0, 1, 25) ** 2)) if f.count() else []
    if len(levels) < 2:
        raise RangeError(f"{p} is constant or not finite all over the box {tuple(box)}")
    ax = _axes(ax)
    by_rank = require("matplotlib.colors", "plot").BoundaryNorm(levels, 256)
    filled = ax.contourf(*grid, f, levels, norm=by_rank, cmap="viridis")
    ax.contour(*grid, f, levels[1:-1], colors="white", linewidths=0.3, linestyles="solid")
    ax.figure.colorbar(filled, ax=ax, label="F", format="%.3g")
    violation = p.violation(np.stack(grid, axis=-1))
    if violation.max() > 0:
        ax.contourf(*grid, violation, [1e-12, np.inf], colors="white", alpha=0.45, hatches=["//"])
        ax.contour(*grid, violation, [1e-12], colors="black", linewidths=1)
        ax.fill([], [], facecolor="white", edgecolor="black", hatch="///", label="infeasible")
    for (x, y), style, size, label in zip(marked, ("o", "*"), (9, 15), ("start", "minimiser"), strict=False):
        ax.plot(x, y, style, color="orangered", markeredgecolor="white", markersize=size, label=label)
    ax.set(xlim=box[:2], ylim=box[2:], xlabel="$x_1$", ylabel="$x_2$", title=str(p))
    ax.legend()
    return ax


def _axes(ax: Any) -> Any:
    if ax is None:
        pyplot = require("matplotlib.pyplot", "plot")
        _, ax = pyplot.subplots(layout="constrained")
    return ax
