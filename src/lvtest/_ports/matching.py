"""Whether a port's outputs at one point are ours, up to rounding.

docs/reference/compare.md gives the rule as formulas.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.problems.classes import MinimaxProblem, Problem

TOLERANCE = 1e-9
_MAX_RADIUS = 1e-3
"""Relative to max(1, |value|). Rounding that is coarser than this excuses no difference."""
_MAX_DIRECTIONS = 200


class Numbers(NamedTuple):
    """A vector that a port gave."""

    values: Array
    radii: Callable[[], Array | float] = lambda: 0.0
    """How far printing may have moved each entry. It is needed only where the values differ."""
    last_places: Callable[[], Array | float] = lambda: 0.0
    """Half a unit in each entry's own last place, even where its column shows that more digits would be printed."""


class Sample(NamedTuple):
    """What a port gave at one point, or for the start."""

    x: Numbers | None = None
    values: tuple[Numbers, ...] = ()
    """F, or the partial functions, or both."""
    derivatives: tuple[Numbers, ...] = ()
    """A subgradient of F, or the Jacobian row by row, or both."""
    start: Numbers | None = None
    error: str = ""
    """Why there is no value."""
    line: int | None = None


class Finding(NamedTuple):
    part: str
    """"F", "partials", "subgradient", "Jacobian" or "start"."""
    fault: str = ""
    """Empty if they agree."""
    excuse: str = ""
    """Why a difference is no fault: "digits", "kink" or "not finite"."""
    rounding: float = 0.0
    """If the excuse is "digits": the largest difference, relative to max(1, |value|)."""


def findings(p: Problem, sample: Sample, tolerance: float) -> list[Finding]:
    found = [Finding("F", sample.error)] if sample.error else []
    with np.errstate(all="ignore"):
        if sample.start is not None:
            found.append(_start(p, sample.start, tolerance))
        if sample.x is not None:
            found += (_values(p, sample.x, each, tolerance) for each in sample.values)
            found += (_derivatives(p, sample.x, each, tolerance) for each in sample.derivatives)
    return found


def _start(p: Problem, theirs: Numbers, tolerance: float) -> Finding:
    if theirs.values.size != p.n:
        return Finding("start", f"the start has {theirs.values.size} entries, but n is {p.n}")
    allowed = tolerance * np.maximum(1, np.abs(p.x0))
    return _finding("start", theirs, p.x0, allowed, lambda i: f"entry {i + 1} of the start")


def _values(p: Problem, x: Numbers, theirs: Numbers, tolerance: float) -> Finding:
    count = theirs.values.size
    if count == 1:
        f, g = p.value_and_subgradient(x.values)
        part = "F"
        ours = np.array([f])
        slopes = g[None]
    elif isinstance(p, MinimaxProblem) and count == p.m:
        part = "partials"
        ours = p.partials(x.values)
        slopes = p.jacobian(x.values)
    else:
        due = f"F or the {p.m} partial functions" if isinstance(p, MinimaxProblem) else "F alone"
        return Finding("partials", f"there are {count} values, where {due} should be")
    slopes = np.where(np.isfinite(slopes), np.abs(slopes), 0)
    allowed = tolerance * np.maximum(np.maximum(1, np.abs(ours)), slopes @ np.abs(x.values))

    def from_rounding_x() -> tuple[Array, Array]:
        change = (slopes * x.radii()).sum(axis=1)
        return -change, change

    return _finding(
        part, theirs, ours, allowed, lambda k: "F" if count == 1 else f"partial function {k + 1}", from_rounding_x
    )


def _derivatives(p: Problem, x: Numbers, theirs: Numbers, tolerance: float) -> Finding:
    count = theirs.values.size
    evaluate: Callable[[Array], Array]
    if count == p.n:
        part = "subgradient"
        evaluate = p.subgradient
    elif isinstance(p, MinimaxProblem) and count == p.m * p.n:
        part = "Jacobian"
        evaluate = p.jacobian
    else:
        due = f"n = {p.n}"
        if isinstance(p, MinimaxProblem):
            due += f" or m n = {p.m * p.n}"
        return Finding("subgradient", f"the gradient has {count} entries, where {due} should be")
    rows = evaluate(x.values).reshape(-1, p.n)
    allowed = np.repeat(tolerance * np.abs(rows).max(axis=1, initial=1, where=np.isfinite(rows)), p.n)

    def range_nearby() -> tuple[Array, Array]:
        """How far each entry falls and rises within the uncertainty of x. On a kink, that includes the jump."""
        steps = tolerance * np.maximum(np.abs(x.values), tolerance) + x.radii()
        fall = np.zeros(count)
        rise = np.zeros(count)
        for first in range(min(p.n, _MAX_DIRECTIONS)):
            step = np.where(np.arange(p.n) % _MAX_DIRECTIONS == first, steps, 0)
            changes = evaluate(x.values + np.stack([step, -step])).reshape(2, count) - rows.ravel()
            changes[~np.isfinite(changes)] = 0
            fall += changes.min(axis=0, initial=0)
            rise += changes.max(axis=0, initial=0)
        return fall, rise

    def name(at: int) -> str:
        row, column = divmod(at, p.n)
        function = "F" if count == p.n else f"f{row + 1}"
        return f"d{function}/dx{column + 1}"

    found = _finding(part, theirs, rows.ravel(), allowed, name, range_nearby)
    scale = allowed / tolerance if tolerance else 1
    jumps = found.excuse == "digits" and (np.abs(theirs.values - rows.ravel()) > 10 * _MAX_RADIUS * scale).any()
    return Finding(part, excuse="kink") if jumps else found


def _finding(
    part: str,
    theirs: Numbers,
    ours: Array,
    allowed: Array,
    name: Callable[[int], str],
    range_from_x: Callable[[], tuple[Array | float, Array | float]] = lambda: (0.0, 0.0),
) -> Finding:
    difference = theirs.values - ours
    finite = np.isfinite(ours)
    agrees = np.where(finite, np.abs(difference) <= allowed, ~np.isfinite(theirs.values))
    if agrees.all():
        return Finding(part, excuse="" if finite.any() else "not finite")
    fall, rise = range_from_x()
    scale = np.maximum(1, np.abs(ours))
    slack = allowed + np.minimum(theirs.radii(), _MAX_RADIUS * scale)
    agrees |= finite & (fall - slack <= difference) & (difference <= rise + slack)
    if agrees.all():
        return Finding(part, excuse="digits", rounding=float(np.abs(difference / scale)[finite].max()))
    at = int(np.argmin(agrees))
    fault = f"{name(at)} is {theirs.values[at]:.15g}, and ours is {ours[at]:.15g}"
    if others := int((~agrees).sum()) - 1:
        fault += f" ({others} more of the {ours.size} entries differ)"
    if (np.abs(difference) <= theirs.last_places() + allowed)[~agrees].all():
        fault += " (that is ours, rounded; print more digits)"
    return Finding(part, fault)


def matches(p: Problem, samples: Iterable[Sample], tolerance: float) -> bool:
    """Whether there is no fault in any sample, and something finite to compare."""
    compared = False
    for finding in (finding for sample in samples for finding in findings(p, sample, tolerance)):
        if finding.fault:
            return False
        compared |= finding.excuse != "not finite"
    return compared
