"""Decorators that let the usual call of a function reach the fast path without a Python frame.

The function itself serves every other call, such as one with `workers`, and keeps its docstring and signature.
"""

from collections.abc import Callable
from functools import update_wrapper
from typing import Any, TypeVar, cast

from . import _extension
from .spec import TEST19

_F = TypeVar("_F", bound=Callable[..., Any])


def at_one_point(fast: Callable[..., Any]) -> Callable[[_F], _F]:
    """For a problem's method whose result at one point is ``fast(self._spec.packed, x, self._tally)``."""
    return _shortcut(fast, ("_spec", "packed", "_tally"))


def legacy_evaluation(collection: int, what: int) -> Callable[[_F], _F]:
    """For a legacy routine, whose default edition is "original". Those of TEST19 take no KA."""
    ka = (1,) if collection == TEST19 else ()
    return _shortcut(_extension.point_legacy, ("original", collection, what, *ka))


def _shortcut(fast: Callable[..., Any], fixed: tuple[object, ...]) -> Callable[[_F], _F]:
    def decorate(function: _F) -> _F:
        return cast(_F, update_wrapper(_extension.shortcut(function, fast, fixed), function))

    return decorate
