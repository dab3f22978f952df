"""FSQP 2.0: the algorithms AL and NL of Zhou and Tits (1991), with their step numbers. Every iterate is feasible."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

import numpy as np
from numpy.linalg import norm

from ..._core.base.inputs import choice, number
from .._result import Ended, Stop
from .._shared import qp
from .._shared.feasibility import linearly_feasible_start
from .._shared.run import NOISE, Run, finite, max_or_inf

if TYPE_CHECKING:
    from ..._core.base.arrays import Array

    Pair = tuple[Callable[[Array], Array], Callable[[Array], Array]]
    Trial = tuple[Array, Array, Array]
    """A point with its pieces and its constraints."""

_ALPHA = 1e-7
"""The fraction of the predicted decrease that a step must achieve."""
_MARGIN, _MARGIN_POWER = 0.01, 2.5
"""The correction aims inside the constraints by min(_MARGIN |d|, |d|^_MARGIN_POWER), which outweighs its own error."""
_AL_ETA, _NL_ETA = 0.1, 3.0
"""The weight of the distance in the programme for the inward direction d1."""
_D0_POWER, _D1_POWER, _D1_FLOOR = 2.1, 2.5, 0.5
"""The constants of AL's weight rho on d1. As rho vanishes faster than |d0|^2, convergence stays superlinear."""
_MEMORY = 4
"""NL compares a trial with the largest F among this many recent iterates."""
_MIN_C, _C_GROWTH, _LONG_STEP = 0.01, 10, 5
"""NL's C grows after an infeasible trial, and is halved, down to its start, after a long d0."""
_THETA = 0.2
"""The fraction of the slope along d0 that NL's global direction must keep."""
_MAX_TILT = 0.5
"""If the local direction needs a larger weight on d1, the global direction replaces it."""
_MIN_STEP = 1e-20
"""Ends an arc search from x = 0, where no step is small enough to be lost to rounding."""
_MAX_UNCHANGED = 5
"""The run ends after this many steps in a row leave F unchanged. It exceeds _MEMORY, so as not to cut NL short."""
_MAXITER, _MAXITER_TO_FEASIBILITY = 500, 1000
"""Far more than a run takes that converges superlinearly."""
_MIN_CURVATURE = 0.2
"""Powell's damping keeps at least this fraction of the old curvature along a step."""
_TESTS = ("kt", "step", "relative-step")


class _SearchFailed(Exception):
    """The arc search has found no acceptable step."""


class _State:
    """An iterate of the problem, or of the feasibility phase, whose objective is the largest constraint."""

    def __init__(self, run: Run, x: Array, objective: Pair, constraints: Pair) -> None:
        self.run = run
        self.objective = objective
        self.constraints = constraints
        self.x = x
        self.c = constraints[0](x)
        self.f = objective[0](x)
        self.hessian = np.eye(run.n)

    def linearise(self) -> None:
        self.df = finite(self.objective[1](self.x))
        self.dc = finite(self.constraints[1](self.x))

    def slope(self, d: Array) -> float:
        """The paper's f'(x, d)."""
        return float((self.f - self.f.max() + self.df @ d).max())

    def sqp_step(self, f: Array, c: Array) -> qp.Step:
        rows = qp.with_constraints(qp.rows_at(self.run, self.x), c, self.dc)
        self.run.root = np.linalg.inv(qp.root(self.hessian)).T.astype(float)
        return qp.solve_qp(self.run.root, f - f.max(), self.df, rows)

    def inward(self, eta: float, centre: Array, f: Array, jacobian: Array) -> Array:
        """Step 1 ii: the d that minimises eta |d - centre|^2 / 2 + max(f + jacobian d)."""
        rows = qp.rows_at(self.run, self.x + centre)
        return centre + qp.solve_qp(np.eye(self.run.n) / eta**0.5, f + jacobian @ centre, jacobian, rows).d

    def correction(self, d: Array) -> Array:
        """The second-order correction of AL's Step 1 iv and NL's Step 1 vii."""
        if len(self.f) == 1 and len(self.c) == 0:
            return 0 * d
        ahead = self.run.clip(self.x + d)
        length = norm(d)
        c = self.constraints[0](ahead) + min(_MARGIN * length, length**_MARGIN_POWER) - self.dc @ d
        f = self.f if len(self.f) == 1 else self.objective[0](ahead) - self.df @ d
        if not np.isfinite(np.append(c, f)).all():
            return 0 * d
        try:
            correction = self.sqp_step(f, c).d - d
        except qp.Failure:
            return 0 * d
        return correction if norm(correction) <= length else 0 * d

    def attempt(self, d: Array, ceiling: float) -> tuple[bool, Trial | None]:
        """Whether x + d is feasible, and the trial if F is also below the ceiling. F is only evaluated if it is."""
        x = self.run.clip(self.x + d)
        c = self.constraints[0](x)
        if not (c <= 0).all():
            return False, None
        f = self.objective[0](x)
        return True, (x, f, c) if max_or_inf(f) <= ceiling else None

    def arc_search(self, d: Array, level: float) -> tuple[float, Trial]:
        correction = self.correction(d)
        t = 1.0
        slope = min(0.0, self.slope(d))
        while t > _MIN_STEP and (self.x + t * d != self.x).any():
            if trial := self.attempt(t * d + t**2 * correction, level + _ALPHA * t * slope)[1]:
                return t, trial
            t /= 2
        raise _SearchFailed

    def move(self, trial: Trial, step: qp.Step) -> None:
        def lagrangian_gradient() -> Array:
            gradient: Array = step.weights @ self.df + step.multipliers[: len(self.c)] @ self.dc
            return gradient

        old_x = self.x
        old_gradient = lagrangian_gradient()
        self.x, self.f, self.c = trial
        self.linearise()
        self.hessian = _damped_bfgs(self.hessian, self.x - old_x, lagrangian_gradient() - old_gradient)


def _damped_bfgs(b: Array, s: Array, y: Array) -> Array:
    """The BFGS update of the Hessian approximation b, with the damping of Powell (1978) that keeps it definite."""
    bs = b @ s
    curvature = s @ bs
    if not curvature > 0:
        return b
    if s @ y < _MIN_CURVATURE * curvature:
        theta = (1 - _MIN_CURVATURE) * curvature / (curvature - s @ y)
        y = theta * y + (1 - theta) * bs
    updated: Array = b - np.outer(bs, bs) / curvature + np.outer(y, y) / (s @ y)
    return updated


def _armijo(state: _State, d0: Array) -> Trial:
    """FSQP-AL, Steps 1 ii to 2."""
    d = d0
    if len(state.c):
        d1 = state.inward(_AL_ETA, d0, np.append(state.f - state.f.max(), state.c), np.vstack([state.df, state.dc]))
        rho = norm(d0) ** _D0_POWER / (norm(d0) ** _D0_POWER + max(_D1_FLOOR, norm(d1) ** _D1_POWER))
        d = (1 - rho) * d0 + rho * d1
    return state.arc_search(d, max_or_inf(state.f))[1]


class _Nonmonotone:
    """FSQP-NL, Steps 1 ii to viii, and the constant C of Step 2."""

    def __init__(self) -> None:
        self.recent: deque[float] = deque(maxlen=_MEMORY)
        self.constant = _MIN_C
        self.t = 1.0

    def __call__(self, state: _State, d0: Array) -> Trial:
        self.recent.append(max_or_inf(state.f))
        level = max(self.recent)
        local = d0
        overall = d0
        if len(state.c):
            local, overall = self.tilt(state, d0)
        elif len(state.f) == 1:
            return state.arc_search(d0, level)[1]
        feasible, trial = state.attempt(local, level + _ALPHA * state.slope(d0))
        if trial:
            self.t = 1.0
        else:
            self.t, trial = state.arc_search(overall, level)
        if norm(d0) > _LONG_STEP:
            self.constant = max(self.constant / 2, _MIN_C)
        elif not feasible:
            self.constant *= _C_GROWTH
        return trial

    def tilt(self, state: _State, d0: Array) -> tuple[Array, Array]:
        """Steps 1 ii to iv: the local and the global direction."""
        turn = state.inward(_NL_ETA, 0 * d0, state.c, state.dc) - d0
        excess = state.c + state.dc @ d0 + min(self.constant * norm(d0) ** 2, norm(d0))
        decreases = -state.dc @ turn
        local = np.where(excess <= 0, 0, np.where(decreases > excess, excess / decreases, 1)).max()
        slack = _THETA * state.slope(d0) - (state.f - state.f.max() + state.df @ d0)
        increases = state.df @ turn
        overall = max(0.0, (slack[increases > 0] / increases[increases > 0]).min(initial=local))
        if self.t < 1 or local > _MAX_TILT:
            local = overall
        return d0 + local * turn, d0 + overall * turn


def _feasible_start(run: Run) -> Array:
    """The feasibility phase: FSQP-AL on the largest nonlinear constraint, until that is at most 0."""
    x = linearly_feasible_start(run)
    if not len(finite(run.constraints(x), "a constraint")):
        return x
    none: Pair = (lambda x: np.empty(0), lambda x: np.empty((0, run.n)))
    state = _State(run, x, (run.constraints, run.constraint_jacobian), none)
    try:
        for k in range(_MAXITER_TO_FEASIBILITY):
            run.best = state.x, np.nan
            if max_or_inf(state.f) <= 0:
                return state.x
            if k == 0:
                state.linearise()
            step = state.sqp_step(state.f, state.c)
            state.move(_armijo(state, step.d), step)
    except _SearchFailed:
        pass
    raise Stop("infeasible", f"no feasible point was found; the largest constraint stays at {max_or_inf(state.f):.3g}")


def _iterate(run: Run, advance: Callable[[_State, Array], Trial], eps: float, test: str) -> NoReturn:
    eps = number(eps, "solve", "eps", 0)
    test = choice(test, "test", _TESTS)
    state = _State(run, _feasible_start(run), (run.pieces, run.jacobian), (run.constraints, run.constraint_jacobian))
    run.begin(state.x, max_or_inf(state.f), maxiter=_MAXITER)
    state.linearise()
    unchanged = 0
    while unchanged < _MAX_UNCHANGED:
        run.count_iteration()
        step = state.sqp_step(state.f, state.c)
        # The Kuhn-Tucker vector is -H d0.
        size = norm(state.hessian @ step.d) if test == "kt" else norm(step.d)
        limit = eps * (norm(state.x) if test == "relative-step" else 1)
        if size <= limit:
            # The decrease of F to first order: along a unit step, or along a step of the length that passes.
            accuracy = limit * (1 if test == "kt" else norm(state.df[state.f.argmax()]))
            raise Ended(f"the {'Kuhn-Tucker vector' if test == 'kt' else 'step'} is below eps", float(accuracy))
        try:
            trial = advance(state, step.d)
        except _SearchFailed:
            break
        before, after = max_or_inf(state.f), max_or_inf(trial[1])
        unchanged = unchanged + 1 if abs(after - before) <= NOISE * abs(before) else 0
        run.accept(trial[0], after)
        state.move(trial, step)
    raise Ended("no further decrease", None)


def fsqp_al(run: Run, *, eps: float = 1e-8, test: str = "kt") -> NoReturn:
    _iterate(run, _armijo, eps, test)


def fsqp_nl(run: Run, *, eps: float = 1e-8, test: str = "kt") -> NoReturn:
    _iterate(run, _Nonmonotone(), eps, test)
