"""What a solver reports."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .._base.arrays import Array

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
class Result(Iterate):
    """The outcome of `solve`: the point found, the counts, and why the run ended.

    Attributes
    ----------
    x : ndarray, shape (n,)
        The last iterate if the status is ``"converged"``, and otherwise the iterate with the lowest F. If no feasible
        point was found, it is infeasible.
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
          evidence of a local minimum, not a proof.
        - ``"stalled"``: the method stopped by itself, but the restarts found a lower F or did not return to F(x).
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

    @property
    def success(self) -> bool:
        """Whether the status is ``"converged"``."""
        return self.status == "converged"


class Stop(Exception):
    """Raised anywhere in a method to end the run with this status and message."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message


class Ended(Stop):
    """The method has stopped by itself at the run's last iterate. Restarts will decide the status.

    `accuracy` is the relative error in F that the method's stopping rule allows. It is None if the method stopped
    without meeting that rule, as when a line search fails.
    """

    def __init__(self, message: str, accuracy: float | None) -> None:
        super().__init__("converged", message)
        self.accuracy = accuracy
