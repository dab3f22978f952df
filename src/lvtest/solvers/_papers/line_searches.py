"""The line searches A and B of Lukšan (1985), section 2."""

from __future__ import annotations

import math

import numpy as np

from ..._core.base.arrays import Array
from .._shared.run import BACKTRACK, RESOLUTION, Run, max_or_inf

SUFFICIENT = 1e-2
"""The paper's epsilon 2: the fraction of the predicted decrease that a step must achieve."""
_MIN_INTERVAL = 1e-2
"""The paper's epsilon 0: Algorithm 2.1 ends when its interval is this short."""
_MIN_STEP = 1e-30
"""Ends a search from x = 0, where no step is small enough to be lost to rounding."""
_MIN_FRACTION_A, _MAX_FRACTION_A = 0.1, 0.9
"""Search A keeps each trial step between these fractions of the last one."""
_MIN_FRACTION_B = 1e-2
"""Search B keeps each trial step above this fraction of the last one."""
_MAX_CROSSINGS = 100
"""Algorithm 2.1 ends after a few steps, unless rounding makes it cycle."""


def search(run: Run, kind: str, x: Array, f: Array, slopes: Array, s: Array, p: float) -> tuple[float, Array, Array]:
    """A step length that meets (2.3), its point and the pieces there; 0 if rounding hides every decrease.

    `slopes` are the pieces' derivatives along s, and p = s'g < 0. By (1.6), the first trial (2.2) is always 1.
    """
    alpha = 1.0
    while alpha * np.abs(s).max() > RESOLUTION * np.abs(x).max() and alpha > _MIN_STEP:
        trial = run.clip(x + alpha * s)
        values = run.pieces(trial)
        if max_or_inf(values) <= max_or_inf(f) + SUFFICIENT * alpha * p:
            return alpha, trial, values
        if not np.isfinite(values).all():
            alpha /= BACKTRACK
        elif kind == "A":  # one parabola through F
            fraction = -p * alpha / (2 * (values.max() - f.max() - alpha * p))
            alpha *= min(_MAX_FRACTION_A, max(_MIN_FRACTION_A, fraction))
        else:
            curvatures = (values - f - slopes * alpha) / alpha**2
            last = values.argmax()
            if 2 * curvatures[last] * alpha + slopes[last] < 0:  # Step 4: F is still falling there
                return alpha, trial, values
            shorter = max(lowest_of_parabolas(curvatures, slopes, f, alpha), _MIN_FRACTION_B * alpha)
            alpha = shorter if shorter < alpha else alpha / 2
    return 0.0, x, f


def lowest_of_parabolas(p: Array, q: Array, r: Array, limit: float) -> float:
    """Algorithm 2.1, Steps 4 to 11: roughly where on (0, limit) the largest of p a^2 + q a + r is least."""

    def highest(a: float) -> int:
        return int(((p * a + q) * a + r).argmax())

    # Parabola i is the highest at the low end of the interval, and j at the high end.
    low, high = 0.0, limit
    i, j = highest(0), highest(limit)
    for _ in range(_MAX_CROSSINGS):
        if i == j:
            alpha = _vertex(p[i], q[i], low, high)
        elif p[i] == p[j]:  # their difference is a line
            alpha = -(r[i] - r[j]) / (q[i] - q[j])
        else:
            alpha = _crossing(p[i] - p[j], q[i] - q[j], r[i] - r[j], low, high)
        if high - low <= _MIN_INTERVAL:
            break
        k = highest(alpha)
        if k in (i, j) and (i == j or (2 * p[i] * alpha + q[i]) * (2 * p[j] * alpha + q[j]) <= 0):
            break
        if 2 * p[k] * alpha + q[k] < 0:
            low = alpha
            i = k
        else:
            high = alpha
            j = k
    return float(alpha) if math.isfinite(alpha) else limit / 2


def _vertex(p: float, q: float, low: float, high: float) -> float:
    """Where p a^2 + q a is stationary. For a line, the end of the interval at which it is lower."""
    if p:
        return -q / (2 * p)
    return low if q > 0 else high


def _crossing(p: float, q: float, r: float, low: float, high: float) -> float:
    """A root of p a^2 + q a + r, the difference of two parabolas. If the interval has none, its midpoint."""
    middle = -q / p / 2
    radicand = middle**2 - r / p
    if radicand >= 0:
        for root in (middle + math.sqrt(radicand), middle - math.sqrt(radicand)):
            if low < root < high:
                return root
    return (low + high) / 2
