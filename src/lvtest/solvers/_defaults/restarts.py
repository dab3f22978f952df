"""The test that decides between the statuses "converged" and "stalled": can a restart lower F?

When a method stops at x, a default method restarts from a perturbed point x + h, with no memory of the path to x. If
it ends at the same value of F, within a tolerance, x is confirmed. The perturbation serves two purposes. It moves off a
kink, where one subgradient or a difference quotient misleads. And in a valley that the method cannot follow, it moves x
along the valley, so that the two values differ. Where such a valley may be hidden, one restart is made in whitened
variables. docs/reference/solvers.md gives the formulas, and their symbols are used here.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

import numpy as np

from ..._core.base.arrays import Array
from .._result import AllowanceSpent, Ended, Iterate, Refuted, Stop
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import NOISE, Callback, Run
from . import exchange, whitening
from .sqp import sqp

_ACCURACY = 1e-8
"""The relative tolerance of a default: a tenth of what `lvtest check` allows."""
_PAPERS_ACCURACY = 1e-6
"""The smallest relative accuracy that is required of a published method."""
_RISE = 1e4
"""R / delta for a default: each component of h should raise F by about this many tolerances."""
_MAX_IDLE, _MAX_RESTARTS = 4, 50
"""The limits on consecutive restarts that do not lower F, and on all restarts."""
_RETURNED, _NEARLY_RETURNED = 1, 10
"""The excesses up to which a restart has come back to F, and up to which it still confirms F."""
_MAX_CONDITION, _MAX_CONDITION_OF_PIECES = 1e4, 1e7
"""The condition numbers of the gradients up to which the methods cope without whitening: `sqp` with the second."""
_MAX_WHITENED = 300
"""The largest n for whitening, whose time grows as n^3 and beyond this far exceeds that of the run."""
_MAX_ROUNDING = 1e-3
"""The relative rounding error of F above which no restart can confirm it."""
_COST_FACTOR = 7
"""Restarts that find nothing may take this many times the evaluations that were made before them."""
_MIN_STEPS_WITH_PIECES, _MIN_STEPS = 12, 200
"""But they may always take this many times n + 10, as a run from a good start is much shorter than a restart. With
partial functions, they converge superlinearly, and need fewer."""

Tolerance = Callable[[Run, Array, float, Array], float]
Method = Callable[[Run], Any]


def confirm_default(run: Run, end: Ended, method: Method) -> NoReturn:
    """Restart until F stops decreasing. An iterate of a restart that lowers F becomes an iterate of the run."""

    def adopt(iterate: Iterate) -> None:
        if iterate.f < run.last[1]:
            run.count_iteration()
            run.accept(iterate.x, iterate.f)

    accuracy = max(_ACCURACY, end.accuracy or 0)
    test = _Confirmation(run, end, method, partial(_defaults_tolerance, accuracy), _RISE, on_lower=adopt)
    test.conclude(run.evaluations.nfev, rule_suffices=False)


def confirm_published(run: Run, end: Ended, method: Method, nfev: int) -> NoReturn:
    """Test the result of a published method, which took `nfev` evaluations. A lower F makes it "stalled"."""

    def refute(iterate: Iterate) -> None:
        raise Refuted(f"{end.message}, but a restart lowers F by at least {run.last[1] - iterate.f:.1e}")

    accuracy = max(_PAPERS_ACCURACY, end.accuracy or 0)
    rise = _RISE * _ACCURACY / accuracy  # so the perturbation is about as long as a default's, whatever the accuracy
    test = _Confirmation(run, end, method, partial(_papers_tolerance, accuracy), rise, on_lower=refute)
    test.conclude(nfev, rule_suffices=end.accuracy is not None)


def leave_unconfirmed(run: Run, end: Ended) -> NoReturn:
    """End by the method's own stopping rule alone."""
    _require_feasible(run)
    raise Stop("stalled" if end.accuracy is None else "converged", f"{end.message}; no restart has tested this")


def _require_feasible(run: Run) -> None:
    if not run.is_feasible(run.last[0]):
        raise Stop("qp-failed", "inexact steps have left the linear constraints")


class _Confirmation:
    """The restarts from the last iterate x of a run.

    `on_lower` is called with each feasible iterate below F - delta. Each component of h raises F by about `rise` times
    delta.
    """

    def __init__(
        self, run: Run, end: Ended, method: Method, tolerance: Tolerance, rise: float, on_lower: Callback
    ) -> None:
        self.run = run
        self.end = end
        self.method = method
        self.tolerance = tolerance
        self.rise = rise
        self.on_lower = on_lower
        self.whitened: whitening.Whitened | None = None
        """The run in whitened variables, if a restart has used them since F last decreased."""
        self.is_searching_valley = False
        """Whether the current restart is the first in those variables. Until it ends, x is in doubt."""
        self.has_found_valley = False
        """Whether such a restart has lowered F. All the later restarts are then whitened."""
        self.has_lowered = False
        self.excesses: list[float] = []
        """The excess e of each complete restart since F last decreased."""
        self.latest_excess = math.inf
        """That of the latest restart, also if it was cut short."""

    def conclude(self, nfev: int, rule_suffices: bool) -> NoReturn:
        """Restart until the status is known. With `rule_suffices`, restarts that end higher do not count against x."""
        run = self.run
        counts = self.run.evaluations
        counts.allowance = counts.nfev + _allowance(run, nfev)
        for number in range(_MAX_RESTARTS):
            f = run.last[1]
            try:
                self._restart(number)
            except Stop as stop:
                if stop.status != "budget":
                    raise
                raise self._after_limit(stop, rule_suffices) from None
            if run.last[1] < f:
                self.excesses = []
                self.whitened = None
                counts.allowance = counts.nfev + _allowance(run, counts.nfev)
                continue
            self.excesses.append(self.latest_excess)
            if self._has_enough_restarts() and not self._needs_whitening():
                raise self._verdict(is_confirmed=rule_suffices or min(self.excesses) <= _NEARLY_RETURNED)
        raise Stop("stalled", f"{self.end.message}, but F is still decreasing after {_MAX_RESTARTS} restarts")

    def _needs_whitening(self) -> bool:
        run = self.run
        x, f = run.last
        method = self.method.func if isinstance(self.method, partial) else self.method
        is_too_large = run.n > _MAX_WHITENED or method is exchange.exchange or exchange.has_many_pieces(run)
        if self.whitened or is_too_large:
            return False
        if self.has_found_valley:
            return True
        if abs(f) <= self.tolerance(run, x, f, np.zeros(run.n)):  # an exact fit
            return False
        is_in_doubt = self.has_lowered or max(self.excesses, default=0) > _RETURNED
        if is_in_doubt or method is not sqp:
            return whitening.may_hide_a_valley(run, _MAX_CONDITION)
        # With more pieces than variables, `sqp` has found the valleys from the Jacobian.
        return math.prod(run.shapes.get("fun", ())) <= run.n and whitening.may_hide_a_valley(
            run, _MAX_CONDITION_OF_PIECES
        )

    def _has_enough_restarts(self) -> bool:
        """From a concave kink F may decrease on one side only. With few variables it is cheap to try several sides."""
        required = 1 if self.run.evaluations.may_be_convex else max(1, 2 * _MAX_IDLE // self.run.n)
        returned = sum(excess <= _RETURNED for excess in self.excesses)
        return returned >= required or len(self.excesses) >= _MAX_IDLE

    def _is_lost_in_rounding(self) -> bool:
        """Whether the run has gone so far along a valley that F has few digits left, and is no exact fit."""
        if self.whitened is None:
            return False
        x, f = self.run.last
        decrease = self.run.f_start - f
        return _MAX_ROUNDING * max(abs(f), decrease / 100) < self.whitened.noise(x) < decrease

    def _verdict(self, is_confirmed: bool) -> Stop:
        if is_confirmed and self._is_lost_in_rounding():
            why = "the terms of F cancel so far that rounding may hide a lower F; centre and scale the data"
            return Stop("stalled", f"{self.end.message}, but {why}")
        if is_confirmed:
            return Stop("converged", f"{self.end.message}, and a restart finds no lower F")
        why = "restarts end at a higher F; the derivatives may be wrong or noisy"
        return Stop("stalled", f"{self.end.message}, but {why}")

    def _after_limit(self, limit: Stop, rule_suffices: bool) -> Stop:
        """The end of a run whose restarts have reached a limit. Unless they speak against x, its own rule holds."""
        is_own_limit = isinstance(limit, AllowanceSpent)
        if (self.has_lowered or self.is_searching_valley) and not is_own_limit:
            return limit
        has_returned = min([*self.excesses, self.latest_excess]) <= _NEARLY_RETURNED
        has_ended_higher = bool(self.excesses) and not has_returned
        if self.end.accuracy is None:
            is_converged = has_returned and is_own_limit
        else:
            is_converged = rule_suffices or not has_ended_higher
        if not is_converged:
            return self._verdict(is_confirmed=False) if is_own_limit else limit
        how_far = "one had come back to F" if has_returned else "none had yet come back to F"
        return Stop(
            "converged",
            f"{self.end.message}; this is only partly confirmed, since {limit.message} in restart "
            f"{len(self.excesses) + 1}: no restart had found a lower F, and {how_far}",
        )

    def _frame(self, g: Array) -> Run:
        """The run in the variables of the next restart. Whitening them is not charged to the allowance."""
        if self.is_searching_valley:
            counts = self.run.evaluations
            left = counts.allowance - counts.nfev
            counts.allowance = math.inf
            self.whitened = whitening.whiten(self.run, g)
            counts.allowance = counts.nfev + left
            return self.whitened
        return self.whitened if self.whitened and self.has_found_valley else self.run

    def _restart(self, number: int) -> None:
        """Restart near x, and set `latest_excess` to e = (F' - F) / delta, where F' is the restart's lowest value."""
        run = self.run
        x, f = run.last
        self.latest_excess = math.inf
        self.is_searching_valley = self._needs_whitening()  # before any evaluation, which may reach a limit
        _require_feasible(run)
        g = np.nan_to_num(_slopes(run, x), posinf=0)
        frame = self._frame(g)
        slopes = g if frame is run else np.nan_to_num(_slopes(frame, frame.last[0]), posinf=0)
        direction = _direction(frame, number)
        # Differences are less accurate than exact derivatives, and a longer perturbation makes up for that.
        rise = self.rise * (self.tolerance(frame, x, f, g) * (1 if run.functions.jac else 100))
        lengths = _perturbation_lengths(frame, direction, slopes, rise)

        def watch(iterate: Iterate) -> None:
            y = frame.in_given_variables(iterate.x)
            is_lower = iterate.f < f - self.tolerance(restart, x, f, g)
            if is_lower and restart.is_feasible(iterate.x) and (frame is run or run.is_feasible(y)):
                self.has_lowered = True
                self.has_found_valley |= frame is not run
                run.evaluations.allowance = math.inf
                self.on_lower(Iterate(y, iterate.f, 0, 0, 0))

        restart = frame.restart(frame.clip(frame.last[0] + direction * lengths), 10 * lengths, watch)
        try:
            self.method(restart)
        except Stop as stop:
            end = stop
        if end.status in ("stopped", "unbounded") or isinstance(end, Refuted):
            raise end
        watch(Iterate(*restart.best, 0, 0, 0))
        self.latest_excess = _excess(run, restart.best[1] - f, self.tolerance(restart, x, f, g))
        if end.status == "budget" and not (isinstance(end, AllowanceSpent) and run.last[1] < f):
            raise end


def _allowance(run: Run, nfev: int) -> int:
    """The evaluations that restarts may take without lowering F, after a run of `nfev`."""
    steps = _MIN_STEPS_WITH_PIECES if has_pieces(run) or run.functions.constraints else _MIN_STEPS
    has_derivatives = run.functions.jac and (run.functions.constraints_jac or not run.functions.constraints)
    points_per_step = 1 if has_derivatives else 2 * run.n + 1
    return max(_COST_FACTOR * nfev, steps * (run.n + 10) * points_per_step)


def has_pieces(run: Run) -> bool:
    """Whether F is given as the maximum of several smooth functions."""
    several = math.prod(run.shapes.get("fun", ())) > 1 and not run.functions.is_difference
    return several or run.functions.minimax is not None


def _direction(run: Run, number: int) -> Array:
    """For restart 0, h points away from x0, and for 1 it is the opposite.

    Each further pair has new random factors, and reverses the sign of every other component.
    """
    pair, side = divmod(number, 2)
    signs = np.where(run.last[0] < run.x0, -1, 1) * (-1) ** (side + pair * np.arange(run.n))
    direction: Array = signs * np.random.default_rng(pair).uniform(0.5, 1, run.n)
    return direction


def _excess(run: Run, difference: float, delta: float) -> float:
    """e, for a restart that ends `difference` above F."""
    excess = difference / max(delta, np.finfo(float).tiny)
    if difference <= NOISE * (run.f_start - run.last[1]):  # where F cancels to 0, this may be its rounding error
        excess = min(excess, _NEARLY_RETURNED)
    return float(np.nan_to_num(excess, nan=np.inf))


def _defaults_tolerance(accuracy: float, run: Run, x: Array, f: float, g: Array) -> float:
    return run.tolerance(accuracy, x, f, g, floor=1e-2)


def _papers_tolerance(accuracy: float, run: Run, x: Array, f: float, g: Array) -> float:
    return run.tolerance(5 * accuracy, x, f, g, floor=1) + _PAPERS_ACCURACY * abs(f)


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
