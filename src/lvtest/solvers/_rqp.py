"""Recursive quadratic programming: Algorithms 3.1, 3.2 and 3.3 of Lukšan (1985), under their step numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from .._base.inputs import choice, integer, number
from . import _qp
from ._line_searches import SUFFICIENT, search
from ._run import Run, finite, top
from ._stages import conclude, linearly_feasible_start

if TYPE_CHECKING:
    from .._base.arrays import Array

UPDATES = ("dfp", "bfgs", "hoshino")
"""The paper's MET = 1, 2 and 3."""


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
        self.run, self.update, self.mod = run, choice(update, "update", UPDATES), integer(mod, "solve", "mod", 0, 1)
        self.eps, self.tolx = number(eps, "solve", "eps", 0), number(tolx, "solve", "tolx", 0)
        self.tolf = (1e-30 if run.has_linear_limits else 1e-6) if tolf is None else number(tolf, "solve", "tolf", 0)
        self.restart = 12 * run.n if restart is None else integer(restart, "solve", "restart", 1)
        self.x = linearly_feasible_start(run)
        self.f = run.pieces(self.x)
        run.begin(self.x, top(self.f), maxiter=300)
        self.jacobian = finite(run.jacobian(self.x))
        self.h = np.eye(run.n)
        self.slow = 0

    def subproblem(self, f: Array, radius: float = np.inf) -> _qp.Step:
        return _qp.solve_qp(_qp.root(self.h), f, self.jacobian, _qp.rows_at(self.run, self.x, radius))

    def direction(self, radius: float = np.inf) -> _qp.Step:
        """Steps 5 and 6. Here p = s'g is -s'Gs, so the restart of Step 7 for p > 0 cannot arise."""
        step = self.subproblem(self.f, radius)
        if step.curvature <= self.eps**2:
            self.end("the step is below eps")
        return step

    def line_search(self, kind: str, step: _qp.Step) -> tuple[float, Array, Array]:
        found = search(self.run, kind, self.x, self.f, self.jacobian @ step.d, step.d, -step.curvature)
        if found[0] == 0:
            self.end("the line search finds no decrease")
        return found

    def move(self, x: Array, f: Array, weights: Array) -> bool:
        """Take the step, test for slow convergence, and update the metric. Returns whether it was restarted."""
        run = self.run
        run.count_iteration()
        run.accept(x, top(f))
        jacobian = finite(run.jacobian(x))
        d, y, change = x - self.x, weights @ (jacobian - self.jacobian), top(f) - top(self.f)
        self.x, self.f, self.jacobian = x, f, jacobian
        is_slow = np.linalg.norm(d) <= self.tolx * np.linalg.norm(x) or abs(change) <= self.tolf * abs(top(f))
        self.slow = self.slow + 1 if is_slow else 0
        if self.slow == 2:
            self.end("two steps in a row were below tolx or tolf")
        restarted = run.nit % self.restart == 0
        self.h = np.eye(run.n) if restarted else updated(self.h, d, y, self.update, self.mod)
        return restarted

    def end(self, why: str) -> NoReturn:
        conclude(self.run, why, self.x, self.f, self.jacobian)


def updated(h: Array, d: Array, y: Array, update: str, mod: int) -> Array:
    """Steps 3 and 4: the update (3.1) of the inverse Hessian estimate, skipped by (3.3) or damped by (3.4)."""
    hy = h @ y
    sigma, tau = y @ d, y @ hy
    if not tau > 0 or (mod == 0 and sigma < 1e-2 * tau):
        return h
    if mod == 1 and sigma < 0.1 * tau:
        mu = 0.9 * tau / (tau - sigma)
        d, sigma = mu * d + (1 - mu) * hy, mu * sigma + (1 - mu) * tau
    terms = {
        "dfp": [(1 / sigma, d), (-1 / tau, hy)],
        "bfgs": [(-1 / (sigma + tau), hy), (1 / (sigma + tau), (sigma + tau) / sigma * d - hy)],
        "hoshino": [(2 / sigma, d), (-1 / (sigma + tau), d + hy)],
    }
    result: Array = h + sum(weight * np.outer(v, v) for weight, v in terms[update])
    return result


def rqp(run: Run, *, line_search: str = "B", **shared: Any) -> NoReturn:
    """Algorithm 3.1."""
    kind, state = choice(line_search, "line_search", ("A", "B")), Iteration(run, **shared)
    while True:
        step = state.direction()
        state.move(*state.line_search(kind, step)[1:], step.weights)


def watchdog(run: Run, *, line_search: str = "A", nl: int = 2, nu: int = 5, **shared: Any) -> NoReturn:
    """Algorithm 3.2. The paper does not name its line search; the counts of Table 3 fit A."""
    kind = choice(line_search, "line_search", ("A", "B"))
    nl, nu = integer(nl, "solve", "nl", 1), integer(nu, "solve", "nu", 0)
    state = Iteration(run, **shared)
    kl, ku, relaxed = 0, nu, False
    while True:
        step, k = state.direction(), run.nit
        if k == kl:
            saved = state.x, state.f, state.jacobian, step
        while True:
            if relaxed:
                alpha, x = 1.0, run.clip(state.x + step.d)
                f = run.pieces(x)
            else:
                alpha, x, f = state.line_search(kind, step)
            if k == kl:
                goal = top(saved[1]) - SUFFICIENT * alpha * step.curvature
            relaxed = top(f) <= goal and k >= ku
            if top(f) <= top(saved[1]):
                kl = k + 1
            if k < kl + nl and top(f) < np.inf:
                break
            state.x, state.f, state.jacobian, step = saved  # Step 16
            kl, ku, relaxed = k, k + nu, False
        if state.move(x, f, step.weights):
            kl, ku, relaxed = run.nit, run.nit + nu, False


def trust(run: Run, *, h0: float = 1.0, **shared: Any) -> NoReturn:
    """Algorithm 3.3."""
    radius, state = number(h0, "solve", "h0", 1e-300), Iteration(run, **shared)
    while True:
        step = state.direction(radius)
        predicted = top(state.f) - step.z - step.curvature / 2
        if not predicted > 0 or radius <= 1e-16 * np.abs(state.x).max():
            state.end("the model promises no decrease")
        x = run.clip(state.x + step.d)
        f = run.pieces(x)
        ratio = (top(state.f) - top(f)) / predicted
        if ratio <= 0.75 and np.isfinite(f).all():
            projection = state.subproblem(f - state.jacobian @ step.d, radius)
            expected = (top(state.f) - projection.z + (step.curvature - projection.curvature) / 2) / predicted
            if ratio >= 0.25:
                radius *= 2 if 0.9 <= expected <= 1.1 else 1
            elif 0.75 <= expected <= 1.25:
                step, x = projection, run.clip(state.x + projection.d)
                f = run.pieces(x)
                ratio = (top(state.f) - top(f)) / predicted
        limited = np.abs(step.d).max() >= radius * (1 - 1e-10)
        if ratio > 0.75 and limited:
            radius *= 4 if ratio > 0.9 else 2
        elif ratio < 0.25:
            radius *= min(0.5, max(0.1, (1 - ratio) / 2 if limited else (1 - ratio / 2) / 2))
        if ratio > 0:
            state.move(x, f, step.weights)
