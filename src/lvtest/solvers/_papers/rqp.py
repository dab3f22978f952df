"""Recursive quadratic programming: Algorithms 3.1, 3.2 and 3.3 of Lukšan (1985), with their step numbers."""

from __future__ import annotations

from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..._core.base.arrays import Array
from ..._core.base.inputs import choice, integer, number
from .._result import Ended
from .._shared import qp
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import MIN_POSITIVE, RESOLUTION, Run, finite, max_or_inf
from .line_searches import SUFFICIENT, search

UPDATES = ("dfp", "bfgs", "hoshino")
"""The paper's MET = 1, 2 and 3."""
_TOLF, _TOLF_WITH_CONSTRAINTS = 1e-6, 1e-30
"""The defaults of tolf. The second all but turns the test off."""
_RESTART_PER_VARIABLE = 12
"""By default the metric is reset after this many iterations for each variable."""
_MAXITER = 300
"""Far more than a run takes that converges superlinearly."""
_SLOW_STEPS = 2
"""One slow step may be chance; this many in a row end the run."""
_SKIP_BELOW = 1e-2
"""(3.3): an update with y'd below this fraction of y'Hy would leave H nearly singular."""
_DAMP_BELOW = 0.1
"""(3.4): y'd is raised to this fraction of y'Hy instead."""
_POOR, _GOOD, _VERY_GOOD = 0.25, 0.75, 0.9
"""Algorithm 3.3's thresholds on the ratio of the actual decrease to the predicted one."""
_CLOSE, _FAIR = (0.9, 1.1), (0.75, 1.25)
"""If the ratio expected of the corrected step is in the first range, the radius grows. In the second, that step is
tried."""
_GROWTH, _FAST_GROWTH = 2, 4
"""The factors by which the radius grows after a good and a very good step."""
_MIN_KEPT, _MAX_KEPT = 0.1, 0.5
"""The fraction of the radius that is left after a poor step."""
_ON_BOUNDARY = 1 - 1e-10
"""A step longer than this fraction of the radius is on the boundary of the trust region, up to rounding."""


class Iteration:
    """The steps that the three algorithms share."""

    def __init__(
        self,
        run: Run,
        *,
        update: str = "bfgs",
        mod: int = 0,
        eps: float = 1e-10,
        tolx: float = 1e-8,
        tolf: float | None = None,
        restart: int | None = None,
    ) -> None:
        self.run = run
        self.update = choice(update, "update", UPDATES)
        self.mod = integer(mod, "solve", "mod", 0, 1)
        self.eps = number(eps, "solve", "eps", 0)
        self.tolx = number(tolx, "solve", "tolx", 0)
        if tolf is None:
            self.tolf = _TOLF_WITH_CONSTRAINTS if run.has_linear_limits else _TOLF
        else:
            self.tolf = number(tolf, "solve", "tolf", 0)
        self.restart = _RESTART_PER_VARIABLE * run.n if restart is None else integer(restart, "solve", "restart", 1)
        self.x = linearly_feasible_start(run)
        self.f = run.pieces(self.x)
        run.begin(self.x, max_or_inf(self.f), maxiter=_MAXITER)
        self.jacobian = finite(run.jacobian(self.x))
        self.h = np.eye(run.n)
        self.slow = 0

    def subproblem(self, f: Array, radius: float = np.inf) -> qp.Step:
        return qp.solve_qp(qp.root(self.h), f, self.jacobian, qp.rows_at(self.run, self.x, radius))

    def direction(self, radius: float = np.inf) -> qp.Step:
        """Steps 5 and 6. Here p = s'g is -s'Gs, so the restart of Step 7 for p > 0 cannot arise."""
        step = self.subproblem(self.f, radius)
        if step.curvature <= self.eps**2:
            self.end("the step is below eps")
        return step

    def line_search(self, kind: str, step: qp.Step) -> tuple[float, Array, Array]:
        found = search(self.run, kind, self.x, self.f, self.jacobian @ step.d, step.d, -step.curvature)
        if found[0] == 0:
            self.end("the line search finds no decrease", rule_is_met=False)
        return found

    def move(self, x: Array, f: Array, weights: Array) -> bool:
        """Take the step, test for slow convergence, and update the metric. Returns whether it was restarted."""
        run = self.run
        run.count_iteration()
        run.accept(x, max_or_inf(f))
        jacobian = finite(run.jacobian(x))
        d = x - self.x
        y = weights @ (jacobian - self.jacobian)
        change = max_or_inf(f) - max_or_inf(self.f)
        self.x, self.f, self.jacobian = x, f, jacobian
        is_slow = np.linalg.norm(d) <= self.tolx * np.linalg.norm(x) or abs(change) <= self.tolf * abs(max_or_inf(f))
        self.slow = self.slow + 1 if is_slow else 0
        if self.slow == _SLOW_STEPS:
            self.end("two steps in a row were below tolx or tolf")
        restarted = run.nit % self.restart == 0
        self.h = np.eye(run.n) if restarted else updated(self.h, d, y, self.update, self.mod)
        return restarted

    def end(self, why: str, rule_is_met: bool = True) -> NoReturn:
        raise Ended(why, max(self.eps, self.tolx, self.tolf) if rule_is_met else None)


def updated(h: Array, d: Array, y: Array, update: str, mod: int) -> Array:
    """Steps 3 and 4: the update (3.1) of the inverse Hessian approximation, skipped by (3.3) or damped by (3.4)."""
    hy = h @ y
    sigma, tau = y @ d, y @ hy
    if not tau > 0 or (mod == 0 and sigma < _SKIP_BELOW * tau):
        return h
    if mod == 1 and sigma < _DAMP_BELOW * tau:
        mu = (1 - _DAMP_BELOW) * tau / (tau - sigma)
        d = mu * d + (1 - mu) * hy
        sigma = mu * sigma + (1 - mu) * tau
    terms = {
        "dfp": [(1 / sigma, d), (-1 / tau, hy)],
        "bfgs": [(-1 / (sigma + tau), hy), (1 / (sigma + tau), (sigma + tau) / sigma * d - hy)],
        "hoshino": [(2 / sigma, d), (-1 / (sigma + tau), d + hy)],
    }
    result: Array = h + sum(weight * np.outer(v, v) for weight, v in terms[update])
    return result


def rqp(run: Run, *, line_search: str = "B", **shared: Any) -> NoReturn:
    """Algorithm 3.1."""
    kind = choice(line_search, "line_search", ("A", "B"))
    state = Iteration(run, **shared)
    while True:
        step = state.direction()
        _, x, f = state.line_search(kind, step)
        state.move(x, f, step.weights)


class _Checkpoint(NamedTuple):
    """An iterate, and the step from it."""

    x: Array
    f: Array
    jacobian: Array
    step: qp.Step


def watchdog(run: Run, *, line_search: str = "A", nl: int = 2, nu: int = 5, **shared: Any) -> NoReturn:
    """Algorithm 3.2. The paper does not name its line search; the counts of Table 3 fit A."""
    kind = choice(line_search, "line_search", ("A", "B"))
    nl = integer(nl, "solve", "nl", 1)
    nu = integer(nu, "solve", "nu", 0)
    state = Iteration(run, **shared)
    kl = 0  # the iteration that starts from the best point, to which Step 16 returns
    ku = nu  # the first iteration after which a step may be relaxed
    relaxed = False  # whether the next step is taken in full, without a line search
    while True:
        step = state.direction()
        k = run.nit
        if k == kl:
            best = _Checkpoint(state.x, state.f, state.jacobian, step)
        while True:
            if relaxed:
                alpha = 1.0
                x = run.clip(state.x + step.d)
                f = run.pieces(x)
            else:
                alpha, x, f = state.line_search(kind, step)
            if k == kl:
                goal = max_or_inf(best.f) - SUFFICIENT * alpha * step.curvature
            relaxed = max_or_inf(f) <= goal and k >= ku
            if max_or_inf(f) <= max_or_inf(best.f):
                kl = k + 1
            if k < kl + nl and max_or_inf(f) < np.inf:
                break
            state.x, state.f, state.jacobian, step = best  # Step 16
            kl = k
            ku = k + nu
            relaxed = False
        if state.move(x, f, step.weights):
            kl = run.nit
            ku = run.nit + nu
            relaxed = False


def trust(run: Run, *, h0: float = 1.0, **shared: Any) -> NoReturn:
    """Algorithm 3.3."""
    radius = number(h0, "solve", "h0", MIN_POSITIVE)
    state = Iteration(run, **shared)
    while True:
        step = state.direction(radius)
        predicted = max_or_inf(state.f) - step.z - step.curvature / 2
        if not predicted > 0 or radius <= RESOLUTION * np.abs(state.x).max():
            state.end("the model predicts no decrease", rule_is_met=False)
        x = run.clip(state.x + step.d)
        f = run.pieces(x)
        ratio = (max_or_inf(state.f) - max_or_inf(f)) / predicted
        if ratio <= _GOOD and np.isfinite(f).all():
            # The second-order correction: the same programme, with the curvature that the pieces showed along d.
            projection = state.subproblem(f - state.jacobian @ step.d, radius)
            expected = (max_or_inf(state.f) - projection.z + (step.curvature - projection.curvature) / 2) / predicted
            if ratio >= _POOR:
                if min(_CLOSE) <= expected <= max(_CLOSE):
                    radius *= _GROWTH
            elif min(_FAIR) <= expected <= max(_FAIR):
                step = projection
                x = run.clip(state.x + projection.d)
                f = run.pieces(x)
                ratio = (max_or_inf(state.f) - max_or_inf(f)) / predicted
        radius = _next_radius(radius, step.d, ratio)
        if ratio > 0:
            state.move(x, f, step.weights)


def _next_radius(radius: float, d: Array, ratio: float) -> float:
    """The radius after the step d, which achieved `ratio` times the predicted decrease."""
    is_on_boundary = np.abs(d).max() >= radius * _ON_BOUNDARY
    if ratio > _GOOD and is_on_boundary:
        return radius * (_FAST_GROWTH if ratio > _VERY_GOOD else _GROWTH)
    if ratio < _POOR:
        kept = (1 - ratio) / 2 if is_on_boundary else (1 - ratio / 2) / 2
        return radius * min(_MAX_KEPT, max(_MIN_KEPT, kept))
    return radius
