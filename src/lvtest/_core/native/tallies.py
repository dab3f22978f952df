"""Counts the calls of problem objects that the fast path has declined. src/c/python/counting.h explains a tally."""

from __future__ import annotations

from contextlib import ContextDecorator
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _extension
from ._extension import is_counted
from .spec import GRADIENT, HESSIAN, VALUE, Spec

if TYPE_CHECKING:
    from numpy.typing import NDArray

__all__ = ["GRADIENTS", "HESSIANS", "VALUES", "count", "is_counted", "uncounted"]

VALUES = 1 << VALUE
GRADIENTS = 1 << GRADIENT
HESSIANS = 1 << HESSIAN
"""What a call asks for. Values may come with one of the others."""


def count(
    spec: Spec, tally: object, x: NDArray[Any], asked: int, chosen: NDArray[np.intc] | None, f: Any, is_exact: bool
) -> bool:
    """Count a call at the points x, of shape (..., n). False if the budget refuses any of them.

    `f` holds F at each point if `is_exact`, and else a lower bound on it, or is None.
    """
    points = np.require(x, np.float64, ["C", "A"]).reshape(-1, spec.n)
    positions = None if chosen is None else np.ravel(chosen)
    values = None if f is None else np.ravel(np.asarray(f, np.float64))
    return _extension.count_batch(spec.packed, tally, points, asked, positions, values, is_exact)


class _Uncounted(ContextDecorator):
    def __enter__(self) -> None:
        _extension.suspend_counting(1)

    def __exit__(self, *error: object) -> None:
        _extension.suspend_counting(-1)


uncounted = _Uncounted()
"""A context, or a decorator, for lvtest's own judging: no trial or recording counts this thread's calls of objects."""
