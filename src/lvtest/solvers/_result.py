"""What a solver reports."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .._core.base.arrays import Array

Status = Literal["converged", "stalled", "budget", "stopped", "qp-failed", "non-finite", "infeasible", "unbounded"]


@dataclass(frozen=True, eq=False)
class Iterate:
    """The state of a run after one iteration, as `solve` passes it to a callback.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The current iterate. It is a copy, which the callback may keep or change.
    f : float
        The objective F(x).
    nit : int
        The number of iterations so far.
    nfev : int
        The number of points so far at which the objective or the constraints were evaluated, including the points of
        finite differences.
    ngev : int
        The number of points so far at which derivatives were evaluated or estimated.

    Examples
    --------
    Stop at the first iterate with F < 2:

    >>> from lvtest.solvers import solve
    >>> r = solve("test06/CB2", callback=lambda iterate: iterate.f < 2)
    >>> r.status, r.f < 2
    ('stopped', True)
    """

    x: Array
    f: float
    nit: int
    nfev: int
    ngev: int


@dataclass(frozen=True, eq=False)
class Multipliers:
    """The Lagrange multipliers at the point of a `Result`.

    With the Jacobians J of the partial functions and C of the nonlinear constraints, and the matrix A of the linear
    ones, the gradient of the Lagrangian is ``partials @ J + bounds + linear @ A + nonlinear @ C``. A multiplier is
    positive at an upper limit, and negative at a lower one.

    Attributes
    ----------
    partials : ndarray, shape (m,)
        Those of the partial functions. Their absolute values sum to 1. One is negative where F is the largest absolute
        value, and equals minus that function. If that F is 0, the two signs cancel, and the sum is less.
    bounds : ndarray, shape (n,)
        Those of the bounds on each variable.
    linear : ndarray, shape (rows,)
        Those of the linear constraints.
    nonlinear : ndarray, shape (k,)
        Those of the constraints ``c(x) <= 0``.

    Examples
    --------
    >>> from lvtest.solvers import solve
    >>> solve("test06/CB2").multipliers.partials.round(3).tolist()
    [0.43, 0.57, 0.0]
    """

    partials: Array
    bounds: Array
    linear: Array
    nonlinear: Array


class SparseMultipliers(Multipliers):
    """Those of a working set among m functions. `partials` is formed on demand, so memory does not grow with m."""

    _m: int
    _working_set: NDArray[np.intp]
    _on_working_set: Array

    def __init__(self, of_subset: Multipliers, working_set: NDArray[np.intp], m: int) -> None:
        state = vars(self)  # the class is frozen
        state.update(bounds=of_subset.bounds, linear=of_subset.linear, nonlinear=of_subset.nonlinear)
        state.update(_m=m, _working_set=working_set, _on_working_set=of_subset.partials)

    @property
    def partials(self) -> Array:
        """The multipliers of all m functions."""
        of_all = np.zeros(self._m)
        of_all[self._working_set] = self._on_working_set
        return of_all


@dataclass(frozen=True, eq=False)
class Result(Iterate):
    """The outcome of `solve`: the point found, the counts, and why the run ended.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The last iterate if the status is ``"converged"``, and otherwise the feasible iterate with the lowest F. If no
        feasible point was found, it is infeasible.
    f : float
        The objective F(x). It is NaN if the run ended before it had F at a feasible point.
    nit : int
        The number of iterations.
    nfev : int
        The number of points at which the objective or the constraints were evaluated. It includes the points of finite
        differences, and those of the restarts that test the result. The restarts are left out only after a published
        method on a `Problem`, so that the count can be compared with the paper's.
    ngev : int
        The number of points at which derivatives were evaluated or estimated. Restarts count as for ``nfev``.
    status : str
        Why the run ended:

        - ``"converged"``: the method stopped by itself, and restarts from nearby points found no lower F. This is
          evidence of a local minimum, not a proof. If a limit cut the restarts short, or with ``confirm=False``, it
          rests on the method's own stopping rule, and ``message`` says so.
        - ``"stalled"``: the method stopped by itself, but the restarts found a lower F or did not return to F(x).
          With ``confirm=False``: it stopped without meeting its stopping rule.
        - ``"budget"``: ``maxiter`` or ``maxfev`` was reached.
        - ``"stopped"``: the callback ended the run.
        - ``"infeasible"``: no feasible point was found.
        - ``"non-finite"``: F at the start, or a derivative at an iterate, is NaN or infinite.
        - ``"unbounded"``: F appears to be unbounded below.
        - ``"qp-failed"``: a quadratic programming subproblem could not be solved accurately.
    message : str
        The reason in words. Its wording may change between releases, so a program should test ``status``.
    method : str
        The name of the method that ran, one of ``METHODS``.
    active_share : float or None
        For a smoothing method, the fraction of the partial functions that were differentiated, averaged over its
        evaluations of derivatives. None for the other methods.
    multipliers : Multipliers or None
        The multipliers at x, for the methods that solve a quadratic programme in the partial functions: ``"sqp"``, and
        those of Lukšan and of FSQP. None for the others, and if the run ended before it had the derivatives at x.
    optimality : float or None
        The 2-norm of the Lagrangian's gradient with these multipliers, which is FSQP's ``ktnorm``. None without them.
    violation : float
        The largest violation of a bound or a constraint at x, as in `Problem.violation`. It is NaN if the run ended
        before it had the nonlinear constraints there, and in a result that an earlier release has pickled.

    Examples
    --------
    >>> from lvtest.solvers import solve
    >>> r = solve("test06/CB2")
    >>> r.method, r.status, r.success, round(r.f, 6)
    ('sqp', 'converged', True, 1.952224)
    >>> solve("test06/CB2", maxiter=2).status
    'budget'
    """

    status: Status
    message: str
    method: str
    active_share: float | None = None
    multipliers: Multipliers | None = None
    optimality: float | None = None
    violation: float = math.nan
    _is_refuted: bool = field(default=False, repr=False)
    """Whether the status is "stalled" because a restart lowers F."""

    @property
    def success(self) -> bool:
        """Whether the status is ``"converged"``."""
        return self.status == "converged"


class Stop(Exception):
    """Raised anywhere in a method to end the run with this status and message."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message


class Refuted(Stop):
    """A restart has lowered the F at which a published method stopped."""

    def __init__(self, message: str) -> None:
        super().__init__("stalled", message)


class AllowanceSpent(Stop):
    """The restarts have used the evaluations that they are allowed without lowering F."""

    def __init__(self) -> None:
        super().__init__("budget", "the restarts' own limit on evaluations was reached")


class Ended(Stop):
    """The method has stopped by itself at the run's last iterate. Restarts will decide the status.

    `accuracy` is the relative error in F that the method's stopping rule allows. It is None if the method stopped
    without meeting that rule, as when a line search fails.
    """

    def __init__(self, message: str, accuracy: float | None) -> None:
        super().__init__("converged", message)
        self.accuracy = accuracy
