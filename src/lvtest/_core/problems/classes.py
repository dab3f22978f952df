"""Problem objects: immutable, stateless views of the compiled kernels."""

from __future__ import annotations

import importlib
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base import inputs
from ..base.arrays import Array
from ..base.public import publish
from ..base.threads import worker_count
from ..native import (
    batches,
    limits,
    point_hessian,
    point_partials,
    point_subgradient,
    point_value,
    point_value_and_subgradient,
    point_violation,
    recorded,
    structs,
    sums,
    tallies,
)
from ..native.budgets import stop_caller
from ..native.shortcuts import at_one_point
from ..native.spec import GRADIENT, HESSIAN, VALUE, Spec
from ..native.tallies import GRADIENTS, HESSIANS, VALUES, uncounted
from .constraints import Bounds as Bounds
from .constraints import Linear as Linear

if TYPE_CHECKING:
    from collections.abc import Callable

    from numpy.typing import ArrayLike, NDArray

    from .errata import Erratum
    from .optima import Proof

    Index = ArrayLike | slice | None


class _OnDemand:
    """A lazy field: if it is given as a function, that is called on first access."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, p: object, owner: type | None = None) -> Array | None:
        if p is None:
            raise AttributeError(self.name)  # tells dataclass that there is no default
        found: Array | Callable[[], Array] | None = vars(p)[self.name]
        if callable(found):
            built = vars(p)["_as_built"]
            is_as_built = built[self.name] is found
            found = vars(p)[self.name] = found()
            if is_as_built:
                built[self.name] = found
        return found

    def __set__(self, p: object, given: Array | Callable[[], Array] | None) -> None:
        vars(p)[self.name] = given


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Problem:
    """A test problem: minimise F(x) subject to `bounds`, `linear` and ``constraints(x) <= 0``.

    Get one from `lvtest.get` or `lvtest.problems`; do not call the constructor. ``p(x)`` is short for ``p.value(x)``.

    Attributes
    ----------
    id : str
        The collection and the problem's number or key in it, such as ``"test06/6"``.
    name : str
        The problem's name, such as ``"Polak 6"``.
    edition : {"corrected", "original", "toms811"}
        Which version of the routines it computes; see `lvtest.get`.
    n : int
        The number of variables.
    x0 : ndarray, shape (n,)
        The starting point.
    bounds : Bounds
        The bounds on the variables, which are infinite for a free variable.
    linear : Linear
        The linear constraints, with empty arrays if there are none.
    source : str
        The paper that defines the problem and prints `f_published`.
    convex : bool
        Whether F, as computed, is convex on all of R^n. The constraints play no part.
    f_printed : str or None
        The published optimal value with exactly its printed digits, or None if none is published.
    f_opt : float or None
        The minimum reached from the start `x0`; a nonconvex problem may have lower ones. In the collections dc, hmm
        and test29, and for p33, p57 and f&r of fsqp, it is instead the lowest value known. None if no minimum is
        known at this size.
    x_opt : ndarray of shape (n,), or None
        The minimiser at which F is `f_opt`. In hmm and test29 it is computed on first access.
    residual_opt : float or None
        The stationarity residual at `x_opt`: the distance from 0 to the convex hull of the active gradients plus the
        normal cone of the constraints.
    note : str
        Any remark on the problem or its published value, or an empty string.
    erratum : Erratum or None
        How the published value differs from `f_opt`, if rounding does not explain it.
    proof : Proof or None
        A proved enclosure of the minimum at `x_opt`. Of the report's 65 problems, 34 have a global proof and 31 a
        local one; three of the proofs have an unchecked step. None in the other collections, and for Transformer in
        the editions ``"original"`` and ``"toms811"``.

    Notes
    -----
    Every method takes one point of shape (n,), or a batch of shape (..., n) whose leading axes come first in the
    result. Lists and arrays of any real type, stride and byte order are accepted. No call changes x, and every
    result is a new array. A point gives the same bits alone, in a batch, and through `lvtest.legacy` in the same
    edition. A batch releases the GIL.

    A NaN that enters the formula comes out as NaN, and where F is NaN, so are its subgradient and Hessian.

    Problems are immutable and keep no state, so any number can be used at once, from any thread. Their arrays are
    read-only: give ``p.x0.copy()`` to a solver that works in place. A copy or a pickle holds only the call to
    `lvtest.get`, and what ``dataclasses.replace`` has changed.

    The problem that `lvtest.benchmark.run` hands to a solver counts its evaluations, and has two more attributes:
    ``budget``, the number of evaluations allowed, and ``seed``, an integer seed for the trial's random numbers.

    Examples
    --------
    >>> p = lvtest.get("test19/LQ")
    >>> p.n, p.x0.tolist(), p(p.x0)
    (2, [-0.5, -0.5], 1.0)
    >>> p.value(np.zeros((100, 50, p.n))).shape
    (100, 50)
    """

    id: str
    name: str
    edition: str
    n: int
    x0: Array
    bounds: Bounds
    linear: Linear
    source: str
    convex: bool
    f_printed: str | None
    f_opt: float | None
    x_opt: _OnDemand = _OnDemand()
    residual_opt: float | None
    note: str = ""
    erratum: Erratum | None = None
    proof: Proof | None = None
    _spec: Spec
    _constraint_spec: Spec | None = None
    """The nonlinear constraints, which the Fortran gives as the pieces of another problem."""
    _sizes: dict[str, Any] = field(default_factory=dict)
    _as_built: dict[str, Any] = field(default_factory=dict)
    """The public fields as `lvtest.get` gave them. `dataclasses.replace` hands this on, so a change can be seen."""

    if TYPE_CHECKING:
        _tally: object = field(init=False)

    def __post_init__(self) -> None:
        if not self._as_built:
            public = {name: value for name, value in vars(self).items() if not name.startswith("_")}
            object.__setattr__(self, "_as_built", public | {"__class__": type(self)})
        object.__setattr__(self, "_tally", self._new_tally())

    @property
    def sizes(self) -> dict[str, Any]:
        """The keywords of `lvtest.get` that give this size, such as ``{"n": 30}``; empty if it is fixed."""
        return dict(self._sizes)

    @property
    def collection(self) -> str:
        """The name of the problem's collection, such as ``"test06"``."""
        return self.id.partition("/")[0]

    @property
    def f_published(self) -> float | None:
        """The published optimal value as a float, or None if none is published."""
        return None if self.f_printed is None else float(self.f_printed)

    @property
    def m_nonlinear(self) -> int:
        """The number of nonlinear constraints. Only the collection fsqp has any."""
        return 0 if self._constraint_spec is None else self._constraint_spec.pieces

    @at_one_point(point_value)
    def value(self, x: ArrayLike, *, workers: int = 1) -> Any:
        """Value of the objective F (TFFU19, or the maximum over TAFU06 or TAFU22).

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        float, or ndarray of shape (...)
            F(x): a float for one point. The constraints are ignored; see `violation`.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> p = lvtest.get("test19/LQ")
        >>> p.value([1, 0])
        -1.0
        >>> p.value([[1, 0], [2, 2]]).tolist()
        [-1.0, 3.0]
        """
        if workers == 1 and (f := point_value(self._spec.packed, x, self._tally)) is not None:
            return f
        if self._spec.pieces > sums.BLOCK and inputs.points(x, self.n, str(self)).ndim == 1:
            # Threads share the pieces of one point.
            point = inputs.point(x, self.n, str(self))
            threads = worker_count(workers, str(self))
            f = sums.sums(self._spec, point, sums.HIGHEST, 0, 1, False, threads).top
        else:
            f = _plain(batches.values(self._spec, x, workers, str(self)))
        self._count(x, VALUES, f)
        return f

    __call__ = value

    @at_one_point(point_subgradient)
    def subgradient(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """A subgradient of F: the gradient of the active branch (TFGU19).

        F has smooth branches, and one is active at x if it equals F there. At a kink, a maximum is as a rule
        differentiated as the first of its largest terms, and ``abs(r)`` at r = 0 as +r. The manual's pages on the
        editions and the scalable problems list the exceptions; see also `DCProblem`.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., n)
            One subgradient for each point. Where F is differentiable, it is the gradient.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> lvtest.get("test19/LQ").subgradient([2, 2]).tolist()
        [3.0, 3.0]
        """
        if workers == 1 and (g := point_subgradient(self._spec.packed, x, self._tally)) is not None:
            return g
        f, g = batches.subgradients(self._spec, x, workers, str(self))
        self._count(x, GRADIENTS, f)
        return g

    @at_one_point(point_value_and_subgradient)
    def value_and_subgradient(self, x: ArrayLike, *, workers: int = 1) -> tuple[Any, Array]:
        """Value and a subgradient of F, from one evaluation (TFFU19 and TFGU19).

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        f : float, or ndarray of shape (...)
            F(x), as from `value`.
        g : ndarray, shape (..., n)
            The gradient of the active branch, as from `subgradient`.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> f, g = lvtest.get("test19/LQ").value_and_subgradient([2, 2])
        >>> f, g.tolist()
        (3.0, [3.0, 3.0])
        """
        if workers == 1 and (both := point_value_and_subgradient(self._spec.packed, x, self._tally)) is not None:
            return both
        f, g = batches.subgradients(self._spec, x, workers, str(self))
        self._count(x, VALUES | GRADIENTS, f)
        return _plain(f), g

    @at_one_point(point_hessian)
    def hessian(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """Hessian of the active branch of F (TFHD19, unpacked).

        The branch is the one whose gradient `subgradient` returns.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., n, n)
            A dense symmetric matrix for each point.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.
        TooLargeError
            If the result would not fit in memory.

        Examples
        --------
        >>> lvtest.get("test19/LQ").hessian([2, 2]).tolist()
        [[2.0, 0.0], [0.0, 2.0]]
        """
        if workers == 1 and (h := point_hessian(self._spec.packed, x, self._tally)) is not None:
            return h
        h = batches.active_hessians(self._spec, x, workers, str(self))
        self._count(x, HESSIANS)
        return h

    def constraints(self, x: ArrayLike) -> Array:
        """Values of the nonlinear constraints c(x) <= 0.

        Only the collection fsqp has nonlinear constraints. For other problems the result is empty.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.

        Returns
        -------
        ndarray, shape (..., m_nonlinear)
            Entry k is c_k(x), which is positive if constraint k is violated.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.

        Examples
        --------
        >>> lvtest.get("fsqp/p12").constraints([1, 2]).tolist()  # 4 x1^2 + x2^2 - 25
        [-17.0]
        """
        return self._constraints(VALUE, x)

    def constraint_jacobian(self, x: ArrayLike) -> Array:
        """Jacobian of the nonlinear constraints c(x) <= 0.

        Only the collection fsqp has nonlinear constraints. For other problems the result is empty.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.

        Returns
        -------
        ndarray, shape (..., m_nonlinear, n)
            Row k is the gradient of c_k.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.

        Examples
        --------
        >>> lvtest.get("fsqp/p12").constraint_jacobian([1, 2]).tolist()
        [[8.0, 4.0]]
        """
        return self._constraints(GRADIENT, x)

    def constraint_hessians(self, x: ArrayLike) -> Array:
        """Hessians of the nonlinear constraints c(x) <= 0.

        Only the collection fsqp has nonlinear constraints. For other problems the result is empty.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.

        Returns
        -------
        ndarray, shape (..., m_nonlinear, n, n)
            Matrix k is the Hessian of c_k.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.

        Examples
        --------
        >>> lvtest.get("fsqp/p12").constraint_hessians([1, 2]).tolist()
        [[[8.0, 0.0], [0.0, 2.0]]]
        """
        return self._constraints(HESSIAN, x)

    def _constraints(self, order: int, x: ArrayLike) -> Array:
        if self._constraint_spec is None:
            return np.empty(inputs.points(x, self.n, str(self)).shape[:-1] + (0,) + (self.n,) * order)
        if (found := point_partials(self._constraint_spec.packed, x, order, None)) is not None:
            return found
        return batches.pieces(self._constraint_spec, order, x, None, 1, str(self))

    def violation(self, x: ArrayLike, *, workers: int = 1) -> Any:
        """Largest violation of any bound, linear constraint or nonlinear constraint.

        It is the largest of 0 and the entries of ``bounds.lb - x``, ``x - bounds.ub``, ``linear.lb - linear.A @ x``,
        ``linear.A @ x - linear.ub`` and ``constraints(x)``. Nothing is scaled.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        float, or ndarray of shape (...)
            0 if x is feasible, and NaN if x has a NaN.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> p = lvtest.get("test22/MAD1")  # x1 + x2 >= 0.5
        >>> p.violation([0, 0]), p.violation([1, 2])
        (0.5, 0.0)
        """
        is_plain = workers == 1 and self._constraint_spec is None
        if is_plain and (found := point_violation(self._spec.packed, x, self._limits)) is not None:
            return found
        (worst,) = batches.run(self._violations, self._spec, x, [()], workers, str(self))
        return _plain(worst)

    def _violations(self, count: int, flat: Array, worst: Array) -> None:
        x = flat.reshape(count, self.n)
        self._limits.violations(x, worst)
        if self.m_nonlinear:
            np.maximum(worst, self.constraints(x).max(axis=-1), out=worst)

    def _new_tally(self) -> object:
        """Where its evaluations are counted. Under `lvtest record`, each object is a run."""
        return recorded.begin_object_run(self._as_struct()) if recorded.FOLDER else None

    def _as_struct(self) -> bytes:
        return structs.python_problem(self.id, self._spec, self._constraint_spec, self._limits)

    def _count(
        self, x: ArrayLike, asked: int, f: Any = None, chosen: NDArray[np.intc] | None = None, is_bound: bool = False
    ) -> None:
        """Count a call that the fast path declined. `f` is F at each point, or a lower bound on it."""
        if not tallies.is_counted(self._tally):
            return
        points = inputs.points(x, self.n, str(self))
        if not tallies.count(self._spec, self._tally, points, asked, chosen, f, f is not None and not is_bound):
            self._refuse_call()

    def _refuse_call(self) -> None:
        """The budget is spent. A trial's own problem overrides this."""
        stop_caller()

    @cached_property
    @uncounted
    def _initial_value(self) -> float:
        return float(self.value(self.x0))

    @cached_property
    def _is_constrained(self) -> bool:
        return bool(self.m_nonlinear or len(self.linear.lb) or np.isfinite(self.bounds).any())

    @cached_property
    def _limits(self) -> limits.Limits:
        return limits.pack(self.n, *self.bounds, *self.linear)

    def __str__(self) -> str:
        return f"{self.id} ({self.name})"

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name}={size}" for name, size in ({"n": self.n} | self._sizes).items())
        return f"<{type(self).__name__} {self}, {sizes}, edition {self.edition}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds only the public call that makes the problem, so it opens in any later release."""
        get = importlib.import_module("lvtest").get  # by name, as the pickle will: the catalogue is a layer above
        built = self._as_built
        own = {name: value for name, value in vars(self).items() if name not in _INTERNAL} | {"__class__": type(self)}
        state = {name: value for name, value in own.items() if name not in built or value is not built[name]}
        if self._tally:
            state["_recorded"] = recorded.FOLDER, self._tally
        return partial(get, edition=built["edition"], **self._sizes), (built["id"],), state or None

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Make the user's changes again.

        Within one recording, a copy counts into the same run. A pool makes one for each call of `p.value`.
        """
        changes = dict(state)
        folder, tally = changes.pop("_recorded", (None, None))
        for name, value in changes.items():
            object.__setattr__(self, name, value)
        vars(self).pop("_limits", None)
        object.__setattr__(self, "_tally", tally if folder == recorded.FOLDER and tally else self._new_tally())


_INTERNAL = {"_spec", "_constraint_spec", "_component_spec", "_sizes", "_as_built", "_tally"}
_INTERNAL |= {"_initial_value", "_is_constrained", "_limits"}
"""The attributes that `lvtest.get` makes again, or that follow from the others."""


class MinimaxProblem(Problem):
    """A problem whose objective is the maximum of m smooth functions f_k, the partial functions.

    ``F(x) = max(f_k(x))`` over k, or ``F(x) = max(abs(f_k(x)))`` if `absolute` is true. The problems of test06,
    test22, assf and fsqp are of this class. It has all the attributes and methods of `Problem`.

    Examples
    --------
    >>> p = lvtest.get("test06/CB2")
    >>> p.m, p.absolute
    (3, False)
    >>> p.partials(p.x0).tolist(), p.value(p.x0)
    ([20.0, 0.0, 2.0], 20.0)
    """

    @property
    def m(self) -> int:
        """The number of partial functions (NA in the Fortran)."""
        return self._spec.pieces

    @property
    def absolute(self) -> bool:
        """Whether F is the maximum of the partial functions' absolute values (IEXT = 0 in the Fortran)."""
        return self._spec.absolute

    def partials(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Any:
        """Values of the partial functions (TAFU06 or TAFU22).

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        index : int, sequence, slice or mask, optional
            The partial functions to evaluate, counted from 0. By default all m. Negative entries are refused,
            since they usually come from confusing KA with KA - 1.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., m)
            Entry k is f_k(x), with its sign even if F takes absolute values. An integer `index` drops that axis, and
            gives a float for one point.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n, or a mask does not have length m.
        InputTypeError
            If `x` does not hold real numbers, or `index` holds floats.
        RangeError
            If an index is outside 0 to m - 1, or `workers` is 0 or below -1.
        TooLargeError
            If the result would not fit in memory.

        Examples
        --------
        >>> p = lvtest.get("test06/CB2")
        >>> p.partials([2, 2]).tolist()
        [20.0, 0.0, 2.0]
        >>> p.partials([2, 2], index=0)
        20.0
        """
        if workers == 1 and (f := point_partials(self._spec.packed, x, VALUE, index, self._tally)) is not None:
            return f
        return _plain(self._pieces(VALUE, x, index, workers))

    def jacobian(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        """Jacobian of the partial functions (TAGU06 or TAGU22).

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        index : int, sequence, slice or mask, optional
            The partial functions to differentiate, counted from 0. By default all m. Negative entries are refused,
            since they usually come from confusing KA with KA - 1.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., m, n)
            Row k is the gradient of f_k. An integer `index` drops that axis.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n, or a mask does not have length m.
        InputTypeError
            If `x` does not hold real numbers, or `index` holds floats.
        RangeError
            If an index is outside 0 to m - 1, or `workers` is 0 or below -1.
        TooLargeError
            If the result would not fit in memory.

        Examples
        --------
        >>> p = lvtest.get("test06/CB2")
        >>> p.jacobian([1, 1], index=0).tolist()
        [2.0, 4.0]
        >>> p.jacobian(np.ones((100, 2)), index=[0, 2]).shape
        (100, 2, 2)
        """
        if workers == 1 and (g := point_partials(self._spec.packed, x, GRADIENT, index, self._tally)) is not None:
            return g
        return self._pieces(GRADIENT, x, index, workers)

    def hessians(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        """Hessians of the partial functions (TAHD06 or TAHD22, unpacked).

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        index : int, sequence, slice or mask, optional
            The partial functions to differentiate, counted from 0. By default all m. Negative entries are refused,
            since they usually come from confusing KA with KA - 1.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., m, n, n)
            Matrix k is the Hessian of f_k. An integer `index` drops that axis.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n, or a mask does not have length m.
        InputTypeError
            If `x` does not hold real numbers, or `index` holds floats.
        RangeError
            If an index is outside 0 to m - 1, or `workers` is 0 or below -1.
        TooLargeError
            If the result would not fit in memory.

        Examples
        --------
        >>> lvtest.get("test06/CB2").hessians([1, 1], index=0).tolist()
        [[2.0, 0.0], [0.0, 12.0]]
        """
        if workers == 1 and (h := point_partials(self._spec.packed, x, HESSIAN, index, self._tally)) is not None:
            return h
        return self._pieces(HESSIAN, x, index, workers)

    def _pieces(self, order: int, x: ArrayLike, index: Index, workers: int) -> Array:
        chosen = None if index is None else inputs.indices(index, self.m, str(self))
        found = batches.pieces(self._spec, order, x, chosen, workers, str(self))
        largest = None
        if order == VALUE and tallies.is_counted(self._tally):
            largest = np.abs(found) if self.absolute else found
            if chosen is None or chosen.ndim:
                largest = largest.max(axis=-1, initial=-np.inf)
        self._count(x, 1 << order, largest, chosen, is_bound=True)
        return found

    def _value_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: sums.Members | None = None
    ) -> sums.Sums:
        """For the smoothing methods. These two are methods so that they are counted."""
        found = sums.sums(self._spec, x, kind, level, t, False, workers, members)
        self._count(x, VALUES, found.top)
        return found

    def _derivative_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: sums.Members | None = None
    ) -> sums.Sums:
        found = sums.sums(self._spec, x, kind, level, t, True, workers, members)
        self._count(x, GRADIENTS)
        return found


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DCProblem(Problem):
    """A problem whose objective is a difference of convex (DC) functions, F = f1 - f2.

    The problems of the collection dc are of this class. It has all the attributes and methods of `Problem`.
    `subgradient` returns g1 - g2, where g1 and g2 are the subgradients of f1 and f2 from `component_subgradients`.
    The derivative of ``abs(r)`` at r = 0 is taken as 0.

    Examples
    --------
    >>> p = lvtest.get("dc/2")
    >>> p.components([2, 1]).tolist(), p.value([2, 1])
    ([201.0, 100.0], 101.0)
    """

    _component_spec: Spec

    def components(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """Values of the convex components f1 and f2 of F = f1 - f2.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., 2)
            f1(x) and f2(x).

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> lvtest.get("dc/2").components([2, 1]).tolist()
        [201.0, 100.0]
        """
        return self._components(VALUE, x, workers)

    def component_subgradients(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """Subgradients of the convex components f1 and f2 of F = f1 - f2.

        Parameters
        ----------
        x : array_like, shape (..., n)
            One point, or a batch of points.
        workers : int, default 1
            Threads that share a batch; -1 is one for each core.

        Returns
        -------
        ndarray, shape (..., 2, n)
            Row 0 is a subgradient of f1, and row 1 of f2. The derivative of ``abs(r)`` at r = 0 is taken as 0.

        Raises
        ------
        ShapeError
            If the last axis of `x` does not have length n.
        InputTypeError
            If `x` does not hold real numbers.
        RangeError
            If `workers` is 0 or below -1.

        Examples
        --------
        >>> lvtest.get("dc/2").component_subgradients([2, 1]).tolist()
        [[201.0, -200.0], [100.0, -100.0]]
        """
        return self._components(GRADIENT, x, workers)

    def _components(self, order: int, x: ArrayLike, workers: int) -> Array:
        spec = self._component_spec
        if workers == 1 and (found := point_partials(spec.packed, x, order, None, self._tally)) is not None:
            return found
        found = batches.pieces(spec, order, x, None, workers, str(self))
        self._count(x, 1 << order)
        return found


def _plain(values: Array) -> Any:
    return float(values) if values.ndim == 0 else values


publish("lvtest", [Problem, MinimaxProblem, DCProblem])
