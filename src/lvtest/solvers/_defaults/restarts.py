"""The test that decides between the statuses "converged" and "stalled": can a restart lower F?

When a method stops at x, a default method starts anew from a perturbed point x + h, with no memory of the path to x. If
it ends at the same value of F, within a tolerance, x is confirmed. The perturbation serves two purposes. It moves off a
kink, where one subgradient or a difference quotient misleads. And in a valley that the method cannot follow, it moves x
along the valley, so that the two values differ. docs/solvers.md gives the formulas, and their symbols are used here.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from ..._base.arrays import Array
from .._result import Ended, Iterate, Stop
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import NOISE, Run
from . import exchange

_ACCURACY = 1e-8
"""The relative tolerance of a default: a tenth of what `lvtest check` allows."""
_PAPERS_ACCURACY = 1e-6
"""The smallest relative accuracy that is required of a published method."""
_RISE = 1e4
"""R / delta for a default: each component of h should raise F by about this many tolerances."""
_MAX_IDLE, _MAX_RESTARTS = 4, 50
"""The limits on consecutive restarts that do not lower F, and on all restarts."""
REFUTED = "a restart lowers F"
"""The words by which `lvtest reproduce` recognises this cause of the status "stalled"."""

Tolerance = Callable[[Run, Array, float, Array], float]
Method = Callable[[Run], Any]


def confirm_default(run: Run, end: Ended, method: Method) -> NoReturn:
    """Restart until F stops decreasing. An iterate of a restart that lowers F becomes an iterate of the run."""

    def adopt(iterate: Iterate) -> None:
        if iterate.f < run.last[1]:
            run.count_iteration()
            run.accept(iterate.x, iterate.f)

    tolerance, excesses = partial(_defaults_tolerance, max(_ACCURACY, end.accuracy or 0)), list[float]()
    for number in range(_MAX_RESTARTS):
        f = run.last[1]
        excess = _restart(run, method, number, adopt, tolerance, _RISE)
        excesses = [] if run.last[1] < f else [*excesses, excess]
        if _has_enough_restarts(run, excesses):
            _conclude(end, is_confirmed=min(excesses) <= 10)
    raise Stop("stalled", f"{end.message}, but F is still decreasing after {_MAX_RESTARTS} restarts")


def confirm_published(run: Run, end: Ended, method: Method) -> NoReturn:
    """Test the result of a published method without changing it. Any iterate below F - delta makes it "stalled"."""

    def refute(iterate: Iterate) -> None:
        raise Stop("stalled", f"{end.message}, but {REFUTED} by at least {run.last[1] - iterate.f:.1e}")

    tolerance = partial(_papers_tolerance, accuracy := max(end.accuracy or 0, _PAPERS_ACCURACY))
    excesses = list[float]()
    while not _has_enough_restarts(
        run, excesses
    ):  # the perturbation is about as long as a default's, whatever the accuracy
        excesses.append(_restart(run, method, len(excesses), refute, tolerance, _RISE * _ACCURACY / accuracy))
    _conclude(end, is_confirmed=end.accuracy is not None or min(excesses) <= 10)


def _has_enough_restarts(run: Run, excesses: list[float]) -> bool:
    """Whether enough restarts have been made, given the excess e of each since F last decreased.

    From a concave kink F may decrease on one side only. With few variables it is cheap to try several sides.
    """
    required = 1 if run.evaluations.may_be_convex else max(1, 2 * _MAX_IDLE // run.n)
    return sum(each <= 1 for each in excesses) >= required or len(excesses) == _MAX_IDLE


def _defaults_tolerance(accuracy: float, run: Run, x: Array, f: float, g: Array) -> float:
    return run.tolerance(accuracy, x, f, g, floor=1e-2)


def _papers_tolerance(accuracy: float, run: Run, x: Array, f: float, g: Array) -> float:
    return run.tolerance(5 * accuracy, x, f, g, floor=1) + _PAPERS_ACCURACY * abs(f)


def _conclude(end: Ended, is_confirmed: bool) -> NoReturn:
    if is_confirmed:
        raise Stop("converged", f"{end.message}, and a restart finds no lower F")
    raise Stop("stalled", f"{end.message}, but restarts end at a higher F; the derivatives may be wrong or noisy")


def _restart(
    run: Run, method: Method, number: int, on_lower: Callable[[Iterate], None], tolerance: Tolerance, rise: float
) -> float:
    """Restart near the last iterate x. Returns the excess e = (F' - F) / delta, where F' is its lowest value.

    `on_lower` is called with each feasible iterate below F - delta. Each component of h raises F by about `rise` times
    delta. For `number` 0, h points away from x0, and for 1 it is the opposite. Each further pair has new random
    factors, and reverses the sign of every other component.
    """
    x, f = run.last
    if not run.is_feasible(x):
        raise Stop("qp-failed", "inexact steps have left the linear constraints")
    g = np.nan_to_num(_slopes(run, x), posinf=0)
    pair, side = divmod(number, 2)
    signs = np.where(x < run.x0, -1, 1) * (-1) ** (side + pair * np.arange(run.n))
    direction = signs * np.random.default_rng(pair).uniform(0.5, 1, run.n)
    # Differences are less accurate than exact derivatives, and a longer perturbation makes up for that.
    rise *= tolerance(run, x, f, g) * (1 if run.functions.jac else 100)
    lengths = _perturbation_lengths(run, direction, g, rise)

    def watch(iterate: Iterate) -> None:
        if iterate.f < f - tolerance(restart, x, f, g) and restart.is_feasible(iterate.x):
            on_lower(iterate)

    restart = run.restart(run.clip(x + direction * lengths), 10 * lengths, watch)
    try:
        method(restart)
    except Stop as stop:
        if not isinstance(stop, Ended) and stop.status not in ("non-finite", "qp-failed", "infeasible"):
            raise
    watch(Iterate(*restart.best, 0, 0, 0))
    excess = (restart.best[1] - f) / max(tolerance(restart, x, f, g), np.finfo(float).tiny)
    if restart.best[1] - f <= NOISE * (run.f_start - f):  # where F cancels to 0, this may be its rounding error
        excess = min(excess, 10)
    return float(np.nan_to_num(excess, nan=np.inf))


def _perturbation_lengths(run: Run, direction: Array, g: Array, rise: float) -> Array:
    """Lengths l with g_i(x + direction l) l_i within a factor of 100 of `rise`, or the fifth attempt at them.

    They come from F alone, and so depend on neither the unit nor the origin of a variable. The square root in the
    iteration is exact where F is quadratic.
    """
    x = run.last[0]
    lengths: Array = 1e-2 * np.maximum(np.abs(x), 1)
    if rise == 0:  # F, its gradient and its decrease all vanish, so they give no scale
        return lengths
    lengths = np.minimum(lengths, rise / g)
    for _ in range(5):
        y = linearly_feasible_start(run.restart(run.clip(x + direction * lengths), lengths, None))
        changes = np.nan_to_num(lengths * _slopes(run, y), nan=np.inf)
        factors = np.clip(np.where(changes == 0, 1, np.sqrt(rise / changes)), 1e-3, 1e3)
        lengths = lengths * factors
        if (np.abs(np.log10(factors)) < 1).all():
            break
    return lengths


def _slopes(run: Run, x: Array) -> Array:
    """For each variable, the largest |derivative| among the n + 1 largest pieces at x. NaN where F is not finite."""
    if exchange.has_many_pieces(run):
        return exchange.slopes_at_peaks(run, x)
    f = run.pieces(x)
    if not np.isfinite(f.max()):
        return np.full(run.n, np.nan)
    slopes: Array = np.abs(run.jacobian(x)[np.argsort(f)[-run.n - 1 :]]).max(axis=0)
    return slopes
