"""Draws profiles on matplotlib's axes, alone or as the panels of one figure."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from .._support.optional import require
from ._costs import Measure
from ._profiles import Curves, Profile, data_curves, performance_curves
from ._store import Rows

_DASHES = ("-", "--", "-.", ":")
_MAX_TICKS = 12
_LEGEND_WIDTH = 55
"""In characters, under one pair of axes."""
_KINDS = {
    "performance": (performance_curves, "Performance profile", "{}, relative to the best"),
    "data": (data_curves, "Data profile", "{}, divided by n + 1"),
}
_COSTS = {"nit": "iterations"}

Profiles = dict[str, Profile]


def draw_curves(ax: Any, profiles: Profiles, ends: dict[str, float] | None = None) -> Any:
    styles = {name: {"linestyle": dashes(at)} for at, name in enumerate(profiles)}
    return with_legend(ax, _draw_steps(ax, profiles, ends or {}, _span([profiles]), styles))


def draw_profile(new_axes: Callable[[], Any], kind: str, rows: Rows, measure: Measure) -> Any:
    """The axes are made only once the rows have proved to be comparable."""
    curves = _KINDS[kind][0](rows, measure)
    ax = draw_curves(new_axes(), curves.profiles, curves.ends)
    _label(ax, kind, curves.measure)
    return ax


def draw_panels(figure: Any, rows: Rows, measures: Sequence[Measure]) -> None:
    """A row of two panels for each measure. Each column has one scale, and the figure one legend."""
    columns: dict[str, list[Curves]] = {}
    for kind, (compute, *_) in _KINDS.items():
        columns[kind] = [compute(rows, measure) for measure in measures]
    names = dict.fromkeys(name for panel in columns["data"] for name in panel.profiles)
    styles = {name: {"linestyle": dashes(at), "color": f"C{at % 10}"} for at, name in enumerate(names)}

    figure.set_figheight(figure.get_figheight() * (0.25 + 0.75 * len(measures)) + 0.11 * len(names))
    grid = figure.subplots(len(measures), len(_KINDS), squeeze=False)
    lines: dict[str, Any] = {}
    for axes, (kind, panels) in zip(grid.T, columns.items(), strict=True):
        span = _span([panel.profiles for panel in panels])
        for ax, panel in zip(axes, panels, strict=True):
            lines |= _draw_steps(ax, panel.profiles, panel.ends, span, styles)
            _label(ax, kind, panel.measure)
    _add_legend(figure, lines, len(_KINDS) * _LEGEND_WIDTH, loc="outside lower center")


def dashes(at: int) -> str:
    """With ten colours, this gives forty different lines."""
    return _DASHES[(at + at // 20) % len(_DASHES)]


def with_legend(ax: Any, lines: dict[str, Any]) -> Any:
    """Put the legend below the axes, where it covers no curve."""
    below = require("matplotlib.transforms", "plot").offset_copy(ax.transAxes, ax.figure, y=-32, units="points")
    _add_legend(ax, lines, _LEGEND_WIDTH, loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below)
    if (figure := ax.figure.figure).get_layout_engine() is None:  # or the legend would fall off the page
        figure.set_layout_engine("tight")
    return ax


def _add_legend(owner: Any, lines: dict[str, Any], width: int, **place: Any) -> None:
    """Names are set afterwards: matplotlib would hide one that starts with an underscore, and typeset one with $."""
    columns = max(1, min(4, width // (8 + max(map(len, lines)))))
    legend = owner.legend(list(lines.values()), ["?"] * len(lines), ncols=columns, frameon=False, **place)
    for text, name in zip(legend.get_texts(), lines, strict=True):
        text.set(text=name, parse_math=False)


def _span(panels: list[Profiles]) -> tuple[float, float]:
    curves = [curve for profiles in panels for curve in profiles.values()]
    return min(curve.x.min(initial=1) for curve in curves), 2 * max(curve.x.max(initial=2) for curve in curves)


def _draw_steps(
    ax: Any, profiles: Profiles, ends: dict[str, float], span: tuple[float, float], styles: dict[str, dict[str, str]]
) -> dict[str, Any]:
    left, right = span
    lines = {}
    for name, (x, share, cases) in profiles.items():
        end = max(left, min(right, ends.get(name, right)))
        (lines[name],) = ax.step([left, *x, end], [0, *share, len(x) / cases], where="post", **styles[name])
    ax.set_xscale("log", base=2)
    powers = range(math.floor(math.log2(left)), math.floor(math.log2(right)) + 1)
    ticks = [2.0**power for power in powers if power % math.ceil(len(powers) / _MAX_TICKS) == 0]
    ax.set_xticks(ticks, [f"{tick:.0f}" if tick >= 1 else f"1/{1 / tick:.0f}" for tick in ticks])
    ax.set(xlim=span, ylim=(0, 1.02), ylabel=f"fraction of {cases} cases solved")
    ax.grid(alpha=0.3)
    return lines


def _label(ax: Any, kind: str, measure: Measure) -> None:
    _, title, xlabel = _KINDS[kind]
    if measure.tau is not None:
        title += f", \N{GREEK SMALL LETTER TAU} = {measure.tau:g}"
    if measure.reference == "best":
        title += ", against the best value found"
    cost = _COSTS.get(measure.cost, measure.cost)
    counted = f"total {cost}" if measure.count == "total" else f"{cost} until the test is met"
    ax.set(title=title, xlabel=xlabel.format(counted))
