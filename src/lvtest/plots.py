"""Pictures of benchmark results and of two-variable problems. Each function draws on `ax`, or on a new figure, and
returns the axes: save them with `ax.figure.savefig(path)`. `rows` are those of `lvtest.benchmark`, or their file."""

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
    """Dolan and Moré (2002): the share of cases that each solver solves within a factor of the least cost.

    `lvtest.benchmark.performance_profile` gives the curves, and says what `tau` and `cost` mean.
    """
    profiles = benchmark.performance_profile(rows, tau, cost=cost)
    ax = _shares(_axes(ax), profiles, 1)
    ax.set(xlabel=f"{cost}, relative to the best solver's", title=_title("Performance profile", tau))
    return ax


def data_profile(rows: Rows, tau: float | None = None, ax: Any = None, *, cost: str = "evaluations") -> Any:
    """Moré and Wild (2009): the share of cases that each solver solves within a budget. The rest is as above."""
    profiles = benchmark.data_profile(rows, tau, cost=cost)
    ax = _shares(_axes(ax), profiles, min(each.x.min(initial=1) for each in profiles.values()))
    ax.set(xlabel=f"{cost} / (n + 1)", title=_title("Data profile", tau))
    return ax


def convergence(rows: Rows, problem: Problem | str, start: int = 0, ax: Any = None) -> Any:
    """Each solver's best feasible F, less the target, against its evaluations. The floor is the tolerance."""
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
    """F over box = (left, right, bottom, top), with the start and the minimiser. What is infeasible is hatched."""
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
    """Below the axes, where it covers no curve.

    Names stay text: matplotlib would hide one that starts with an underscore, and typeset one with dollars.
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
