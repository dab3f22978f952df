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
from ._base.errors import RangeError, ShapeError
from ._base.optional import require
from ._catalogue import get
from ._problems.classes import Problem
from .benchmark._consistency import Rows, checked, listed

__all__ = ["contours", "convergence", "data_profile", "performance_profile"]

_DASHES = ("-", "--", "-.", ":")
_MAX_TICKS = 12
_LEGEND_WIDTH = 55
"""In characters."""


def performance_profile(rows: Rows, tau: float | None = None, ax: Any = None, *, cost: str = "evaluations") -> Any:
    """Draw the performance profiles of Dolan and Moré (2002).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not. The profile of s at a factor alpha >= 1 is the fraction of the cases c with
    ``t(c, s) <= alpha * min_r t(c, r) < inf``, where r runs over all solvers.
    `lvtest.benchmark.performance_profile` gives the curves as data.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    tau : float, optional
        With `tau`, a case is solved if the solver's result x is feasible and ``F(x) - f_L <= tau * abs(F(x0) - f_L)``.
        Here f_L is the row's ``target`` or, if no optimum is known, the lowest feasible result of any solver. By
        default a case is solved if ``row.solved`` is true, and problems with no known optimum are left out.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default those of a new figure.
    cost : {"evaluations", "nfev", "ngev", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. Counts are taken at the first evaluation that passed the
        test, and are at least 1. "seconds" is the time of the whole trial.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Raises
    ------
    RangeError
        If the rows cannot be compared, as when their starts or tolerances differ, or if no case is left.
    MissingExtraError
        If matplotlib is not installed.

    Warns
    -----
    UserWarning
        If cases or solvers are left out, such as a case that not every solver was run on, or if settings differ.

    Examples
    --------
    >>> solvers = [lvtest.interop.ScipySolver(method) for method in ("SLSQP", "Nelder-Mead")]
    >>> rows = lvtest.benchmark.run(solvers, ["test06/CB2", "test19/DEM"], budget=200)
    >>> ax = lvtest.plots.performance_profile(rows, tau=1e-3)
    >>> ax.get_ylabel()
    'fraction of 2 cases solved'
    """
    profiles = benchmark.performance_profile(rows, tau, cost=cost)
    ax = _shares(_axes(ax), profiles, 1)
    ax.set(xlabel=f"{cost}, relative to the best solver's", title=_title("Performance profile", tau))
    return ax


def data_profile(rows: Rows, tau: float | None = None, ax: Any = None, *, cost: str = "evaluations") -> Any:
    """Draw the data profiles of Moré and Wild (2009).

    A case is a problem with a start. Let t(c, s) be the cost at which solver s solves case c, or infinity if it does
    not, and n(c) the number of variables. The profile of s at kappa is the fraction of the cases c with
    ``t(c, s) <= kappa * (n(c) + 1)``. So kappa is the cost in simplex gradients.
    `lvtest.benchmark.data_profile` gives the curves as data.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    tau : float, optional
        With `tau`, a case is solved if the solver's result x is feasible and ``F(x) - f_L <= tau * abs(F(x0) - f_L)``.
        Here f_L is the row's ``target`` or, if no optimum is known, the lowest feasible result of any solver. By
        default a case is solved if ``row.solved`` is true, and problems with no known optimum are left out.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default those of a new figure.
    cost : {"evaluations", "nfev", "ngev", "seconds"}, default "evaluations"
        The measure of cost; "evaluations" is ``nfev + ngev``. Counts are taken at the first evaluation that passed the
        test, and are at least 1. "seconds" is the time of the whole trial.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on. Save the picture with ``ax.figure.savefig(path)``.

    Raises
    ------
    RangeError
        If the rows cannot be compared, as when their starts or tolerances differ, or if no case is left.
    MissingExtraError
        If matplotlib is not installed.

    Warns
    -----
    UserWarning
        If cases or solvers are left out, such as a case that not every solver was run on, or if settings differ.

    Examples
    --------
    >>> solvers = [lvtest.interop.ScipySolver(method) for method in ("SLSQP", "Nelder-Mead")]
    >>> rows = lvtest.benchmark.run(solvers, ["test06/CB2", "test19/DEM"], budget=200)
    >>> ax = lvtest.plots.data_profile(rows, tau=1e-3)
    >>> ax.get_ylabel()
    'fraction of 2 cases solved'
    """
    profiles = benchmark.data_profile(rows, tau, cost=cost)
    ax = _shares(_axes(ax), profiles, min(each.x.min(initial=1) for each in profiles.values()))
    ax.set(xlabel=f"{cost} / (n + 1)", title=_title("Data profile", tau))
    return ax


def convergence(rows: Rows, problem: Problem | str, start: int = 0, ax: Any = None) -> Any:
    """Draw each solver's progress on one problem from one start.

    A curve is the best feasible F so far, minus the target, against ``nfev``, on logarithmic axes. It is cut off below
    at the row's tolerance. If no optimum is known, the lowest value of any solver takes the place of the target.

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
    own = [row for row in listed(rows) if (row.problem, row.start) == (p.id, start) and row.history]
    if len(sizes := {(row.n, row.q) for row in own}) > 1:
        if not isinstance(problem, Problem):
            raise RangeError(f"the rows have {p} at {len(sizes)} sizes; choose one by passing lvtest.get(name, n=...)")
        own = [row for row in own if (row.n, row.q) == (p.n, p.sizes.get("q"))]
    (chosen,) = checked(own, uses_tolerance=False)
    if not chosen:
        raise RangeError(f"no row has a feasible evaluation of {p} from start {start}")
    ax, lowest = _axes(ax), min(row.history[-1][1] for row in chosen)
    for i, row in enumerate(chosen):
        counts, f = np.transpose([*row.history, (row.nfev, row.history[-1][1])])
        gaps = np.fmax(f - (lowest if math.isnan(row.target) else row.target), np.fmax(row.tolerance, 1e-16))
        ax.step(np.maximum(counts, 1), gaps, _dashes(i), where="post")
    ax.set(xscale="log", yscale="log", xlabel="evaluations", ylabel="best F − target", title=str(p))
    return _with_legend(ax, [row.solver for row in chosen])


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
        (x, y), reach = marked.mean(axis=0), max(1.0, 0.9 * np.ptp(marked, axis=0).max())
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
    for (x, y), style, label in zip(marked, ("o", "*"), ("start", "minimiser"), strict=False):
        ax.plot(x, y, style, color="orangered", markeredgecolor="white", markersize=9 + 6 * (style == "*"), label=label)
    ax.set(xlim=box[:2], ylim=box[2:], xlabel="$x_1$", ylabel="$x_2$", title=str(p))
    ax.legend()
    return ax


def _axes(ax: Any) -> Any:
    return require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1] if ax is None else ax


def _title(name: str, tau: float | None) -> str:
    return name if tau is None else f"{name}, \N{GREEK SMALL LETTER TAU} = {tau:g}"


def _dashes(i: int) -> str:
    """With ten colours, this gives forty different lines."""
    return _DASHES[(i + i // 20) % len(_DASHES)]


def _shares(ax: Any, profiles: dict[str, benchmark.Profile], left: float) -> Any:
    right = 2 * max(each.x.max(initial=max(left, 2)) for each in profiles.values())
    for i, (x, share, cases) in enumerate(profiles.values()):
        ax.step([left, *x, right], [0, *share, len(x) / cases], _dashes(i), where="post")
    ax.set_xscale("log", base=2)
    powers = range(math.floor(math.log2(left)), math.floor(math.log2(right)) + 1)
    ticks = [2.0**power for power in powers if power % math.ceil(len(powers) / _MAX_TICKS) == 0]
    ax.set_xticks(ticks, [f"{tick:.0f}" if tick >= 1 else f"1/{1 / tick:.0f}" for tick in ticks])
    ax.set(xlim=(left, right), ylim=(0, 1.02), ylabel=f"fraction of {cases} cases solved")
    ax.grid(alpha=0.3)
    return _with_legend(ax, list(profiles))


def _with_legend(ax: Any, names: list[str]) -> Any:
    """Put the legend below the axes, where it covers no curve.

    Names are set afterwards: matplotlib would hide one that starts with an underscore, and typeset one with $.
    """
    below = require("matplotlib.transforms", "plot").offset_copy(ax.transAxes, ax.figure, y=-32, units="points")
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below, "frameon": False}
    columns = max(1, min(4, _LEGEND_WIDTH // (8 + max(map(len, names)))))
    legend = ax.legend(ax.get_lines()[-len(names) :], ["?"] * len(names), ncols=columns, **place)
    if (figure := ax.figure.figure).get_layout_engine() is None:  # or the legend would fall off the page
        figure.set_layout_engine("tight")
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=name, parse_math=False)
    return ax
