"""Problem objects: immutable, stateless views of the compiled kernels."""

from __future__ import annotations

import importlib
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base import inputs
from .._base.arrays import Array
from .._base.threads import worker_count
from .._native import batches, limits, point_hessian, point_partials, point_subgradient, point_value, sums
from .._native.spec import GRADIENT, HESSIAN, VALUE, Spec

if TYPE_CHECKING:
    from collections.abc import Callable

    from numpy.typing import ArrayLike

    from .errata import Erratum
    from .optima import Proof

    Index = ArrayLike | slice | None


class Bounds(NamedTuple):
    """lb <= x <= ub, each of shape (n,), with ±inf on an open side. IX, XL and XU in the Fortran."""

    lb: Array
    ub: Array

    def pairs(self) -> list[tuple[float, float]]:
        """(lb, ub) for each variable, which is what SciPy's `bounds=` takes. It would misread the Bounds itself."""
        return list(zip(self.lb.tolist(), self.ub.tolist(), strict=True))


class Linear(NamedTuple):
    """lb <= A @ x <= ub, with A of shape (rows, n) and ±inf on an open side. IC, CL, CU and CG in the Fortran."""

    A: Array
    lb: Array
    ub: Array


class _OnDemand:
    """A field that may be given as a function, which is called at the first reading."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, p: object, owner: type | None = None) -> Array | None:
        if p is None:
            raise AttributeError(self.name)  # tells dataclass that there is no default
        found: Array | Callable[[], Array] | None = vars(p)[self.name]
        if callable(found):
            found = vars(p)[self.name] = found()
        return found

    def __set__(self, p: object, given: Array | Callable[[], Array] | None) -> None:
        vars(p)[self.name] = given


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Problem:
    """Minimise F(x) subject to `bounds`, `linear` and `constraints(x) <= 0`. Made by `lvtest.get`, not by hand.

    Every evaluation takes one point of shape (n,) or a batch of shape (..., n), and returns new arrays. A batch
    releases the GIL, and is shared among `workers` threads (-1: one for each core).
    """

    id: str
    """Such as "test06/6"."""
    name: str
    edition: str
    n: int
    x0: Array
    bounds: Bounds
    linear: Linear
    source: str
    """The paper that defines the problem and prints `f_published`."""
    convex: bool
    f_printed: str | None
    """The published optimum with exactly its printed digits."""
    f_opt: float | None
    """F at `x_opt`: the minimum that is reached from `x0`, so a nonconvex problem may have lower ones.

    In the collections dc, hmm and test29, and for p33, p57 and f&r of fsqp, it is the lowest value known.
    """
    x_opt: _OnDemand = _OnDemand()
    residual_opt: float | None
    """The distance from 0 to the hull of the active gradients plus the normal cone, at `x_opt`."""
    note: str = ""
    """What to know about the published figure."""
    erratum: Erratum | None = None
    """If the published figure is not the minimum rounded: its `kind` says how it differs."""
    proof: Proof | None = None
    """A proved enclosure of the minimum at `x_opt`: `.scope`, `.lower`, `.upper` and `.method`."""
    _spec: Spec
    _constraint_spec: Spec | None = None
    """The nonlinear constraints, which the Fortran gives as the pieces of another problem."""
    _sizes: dict[str, Any] = field(default_factory=dict)

    @property
    def sizes(self) -> dict[str, Any]:
        """The keywords of `get` that give this size, such as {"n": 30}. Empty if the problem does not scale."""
        return dict(self._sizes)

    @property
    def collection(self) -> str:
        """Such as "test06"."""
        return self.id.partition("/")[0]

    @property
    def f_published(self) -> float | None:
        """The published optimum, or None if there is none."""
        return None if self.f_printed is None else float(self.f_printed)

    @property
    def m_nonlinear(self) -> int:
        """The number of nonlinear constraints. Only the collection fsqp has any."""
        return 0 if self._constraint_spec is None else self._constraint_spec.pieces

    def value(self, x: ArrayLike, *, workers: int = 1) -> Any:
        """F(x): a float, or shape (...) for a batch. TFFU19, or the maximum over TAFU06 or TAFU22 by IEXT."""
        if workers == 1 and (f := point_value(self._spec.packed, x)) is not None:
            return f
        if self._spec.pieces > sums.BLOCK and inputs.points(x, self.n, str(self)).ndim == 1:
            # Threads share the pieces of one point.
            point, threads = inputs.point(x, self.n, str(self)), worker_count(workers, str(self))
            return sums.sums(self._spec, point, sums.HIGHEST, 0, 1, False, threads).top
        return _plain(batches.values(self._spec, x, workers, str(self)))

    __call__ = value

    def subgradient(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """The gradient of the first active piece, of shape (..., n). TFGU19."""
        if workers == 1 and (both := point_subgradient(self._spec.packed, x)) is not None:
            return both[1]
        return batches.subgradients(self._spec, x, workers, str(self))[1]

    def value_and_subgradient(self, x: ArrayLike, *, workers: int = 1) -> tuple[Any, Array]:
        """`value(x)` and `subgradient(x)` from one evaluation."""
        if workers == 1 and (both := point_subgradient(self._spec.packed, x)) is not None:
            return both
        f, g = batches.subgradients(self._spec, x, workers, str(self))
        return _plain(f), g

    def hessian(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """The Hessian of the first active piece, of shape (..., n, n). TFHD19, unpacked."""
        if workers == 1 and (h := point_hessian(self._spec.packed, x)) is not None:
            return h
        return batches.active_hessians(self._spec, x, workers, str(self))

    def constraints(self, x: ArrayLike) -> Array:
        """The nonlinear constraints, which hold where they are <= 0, of shape (..., m_nonlinear)."""
        return self._constraints(VALUE, x)

    def constraint_jacobian(self, x: ArrayLike) -> Array:
        """Their gradients, of shape (..., m_nonlinear, n)."""
        return self._constraints(GRADIENT, x)

    def constraint_hessians(self, x: ArrayLike) -> Array:
        """Their Hessians, of shape (..., m_nonlinear, n, n)."""
        return self._constraints(HESSIAN, x)

    def _constraints(self, order: int, x: ArrayLike) -> Array:
        if self._constraint_spec is None:
            return np.empty(inputs.points(x, self.n, str(self)).shape[:-1] + (0,) + (self.n,) * order)
        return self._pieces_of(self._constraint_spec, order, x)

    def _pieces_of(self, spec: Spec, order: int, x: ArrayLike, workers: int = 1) -> Array:
        """All the pieces of a companion problem in the Fortran."""
        if workers == 1 and (found := point_partials(spec.packed, x, order, None)) is not None:
            return found
        return batches.pieces(spec, order, x, None, workers, str(self))

    def violation(self, x: ArrayLike, *, workers: int = 1) -> Any:
        """The largest violation of any constraint: a float, or shape (...). 0 if x is feasible, NaN if x has a NaN."""
        (worst,) = batches.run(self._violations, self._spec, x, [()], workers, str(self))
        return _plain(worst)

    def _violations(self, count: int, flat: Array, worst: Array) -> None:
        x = flat.reshape(count, self.n)
        self._limits.violations(x, worst)
        if self.m_nonlinear:
            np.maximum(worst, self.constraints(x).max(axis=-1), out=worst)

    def _uncounted(self) -> Problem:
        """The same functions outside a benchmark's counts, for checking a result after the run."""
        return self

    @cached_property
    def _limits(self) -> limits.Limits:
        return limits.pack(*self.bounds, *self.linear)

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
        return partial(get, edition=self.edition, **self._sizes), (self.id,)


class MinimaxProblem(Problem):
    """F(x) is the largest of m smooth partial functions, or of their absolute values.

    `index` picks some of them, counted from 0: a sequence, a slice or a mask, or an integer, which drops that axis.
    """

    @property
    def m(self) -> int:
        """The number of partial functions, NA."""
        return self._spec.pieces

    @property
    def absolute(self) -> bool:
        """Whether F takes absolute values, IEXT == 0."""
        return self._spec.absolute

    def partials(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Any:
        """The partial functions with their signs, of shape (..., m). TAFU06 or TAFU22."""
        if workers == 1 and (f := point_partials(self._spec.packed, x, VALUE, index)) is not None:
            return f
        return _plain(self._pieces(VALUE, x, index, workers))

    def jacobian(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        """Their gradients, of shape (..., m, n). TAGU06 or TAGU22."""
        if workers == 1 and (g := point_partials(self._spec.packed, x, GRADIENT, index)) is not None:
            return g
        return self._pieces(GRADIENT, x, index, workers)

    def hessians(self, x: ArrayLike, index: Index = None, *, workers: int = 1) -> Array:
        """Their Hessians, of shape (..., m, n, n). TAHD06 or TAHD22, unpacked."""
        if workers == 1 and (h := point_partials(self._spec.packed, x, HESSIAN, index)) is not None:
            return h
        return self._pieces(HESSIAN, x, index, workers)

    def _pieces(self, order: int, x: ArrayLike, index: Index, workers: int) -> Array:
        chosen = None if index is None else inputs.indices(index, self.m, str(self))
        return batches.pieces(self._spec, order, x, chosen, workers, str(self))

    def _value_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: sums.Members | None = None
    ) -> sums.Sums:
        """For the smoothing methods. These two are methods so that a benchmark can count them."""
        return sums.sums(self._spec, x, kind, level, t, False, workers, members)

    def _derivative_sums(
        self, x: Array, kind: int, level: float, t: float, workers: int, members: sums.Members | None = None
    ) -> sums.Sums:
        return sums.sums(self._spec, x, kind, level, t, True, workers, members)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class DCProblem(Problem):
    """F = f1 - f2, with f1 and f2 convex. Its subgradient is the difference of theirs; |r| has slope 0 at 0."""

    _component_spec: Spec

    def components(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """f1 and f2, of shape (..., 2)."""
        return self._pieces_of(self._component_spec, VALUE, x, workers)

    def component_subgradients(self, x: ArrayLike, *, workers: int = 1) -> Array:
        """A subgradient of each, of shape (..., 2, n)."""
        return self._pieces_of(self._component_spec, GRADIENT, x, workers)


def _plain(values: Array) -> Any:
    return float(values) if values.ndim == 0 else values
