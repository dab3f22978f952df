"""Checks of users' arguments. `who` names the routine or problem in the message."""

from __future__ import annotations

import numbers
import operator
import reprlib
import sys
from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from .errors import InputTypeError, RangeError, ShapeError, TooLargeError, UnknownNameError

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MAX_DIMENSIONS = 64
"""NumPy's limit. It ends the search of a list that contains itself."""


def integer(value: Any, who: str, name: str, low: int, high: int | None = None) -> int:
    """`value` as an int from `low` to `high`. Floats and booleans are refused."""
    try:
        if isinstance(value, (bool, np.bool_)):
            raise TypeError
        number = operator.index(value)
    except TypeError:
        raise InputTypeError(f"{who} takes an integer {name}, got {_describe(value)}") from None
    if number < low or (high is not None and number > high):
        allowed = f"of at least {low}" if high is None else f"from {low} to {high}"
        raise RangeError(f"{who} takes {name} {allowed}, got {number}")
    return number


def size(value: Any, who: str, name: str, low: int, limit: int) -> int:
    """A size of at least `low`, and not past the stated `limit`."""
    if integer(value, who, name, low) > limit:
        raise TooLargeError(f"{who} takes {name} of at most {limit}, got {value}")
    return int(value)


def number(value: Any, who: str, name: str, low: float) -> float:
    """`value` as a finite float of at least `low`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputTypeError(f"{who} takes a real number for {name}, got {_describe(value)}")
    if not low <= float(value) < np.inf:
        raise RangeError(f"{who} takes a finite {name} of at least {low:g}, got {value}")
    return float(value)


def choice(value: Any, name: str, allowed: tuple[str, ...]) -> str:
    """The one of `allowed` that `value` is, whatever its case."""
    for each in allowed:
        if isinstance(value, str) and value.casefold() == each.casefold():
            return each
    raise UnknownNameError(f"unknown {name} {value!r}; choose from {', '.join(allowed)}")


def real_array(x: Any, who: str, name: str = "x") -> NDArray[Any]:
    """`x` as an array of real numbers. An array is not copied, so its dtype and strides may be any."""
    array = _array(x, who, name)
    if array.dtype.kind in "fiu":
        return array
    if array.dtype.kind != "O":
        kind = {"c": "complex values", "b": "booleans", "U": "text", "S": "bytes"}.get(array.dtype.kind, array.dtype)
        raise InputTypeError(f"{who} takes real numbers for {name}, got {kind}")
    for item in array.flat:
        is_decimal = isinstance(item, numbers.Number) and not isinstance(item, numbers.Complex)
        if not (isinstance(item, numbers.Real) or is_decimal):
            raise InputTypeError(f"{who} takes real numbers for {name}, got {_describe(item)}")
    try:
        return array.astype(np.float64)
    except OverflowError:
        raise RangeError(f"{who} got a number in {name} that is too large for a float") from None


def points(x: Any, n: int, who: str) -> NDArray[Any]:
    """`x` as real numbers of shape (..., n)."""
    array = real_array(x, who)
    if array.shape[-1:] != (n,):
        raise ShapeError(f"{who} takes x of shape (..., {n}), got {array.shape}")
    return array


def point(x: Any, n: int, who: str, name: str = "x") -> NDArray[np.float64]:
    """A copy of `x` as floats of shape (n,)."""
    array = real_array(x, who, name)
    if array.shape != (n,):
        raise ShapeError(f"{who} takes {name} of shape ({n},), got {array.shape}")
    return array.astype(np.float64)


def indices(index: Any, m: int, who: str) -> NDArray[np.intc]:
    """The positions, of shape () or (k,), that an integer, a sequence, a slice or a mask picks out of m."""
    if isinstance(index, slice):
        return _slice_indices(index, m, who)
    array = _array(index, who, "index")
    if array.ndim > 1:
        raise ShapeError(f"{who} takes an integer or a one-dimensional index, got shape {array.shape}")
    if array.dtype.kind == "b" and array.ndim == 1:
        if array.shape != (m,):
            raise ShapeError(f"{who} takes a mask of shape ({m},) for index, got {array.shape}")
        return np.flatnonzero(array).astype(np.intc)
    if array.size:
        suspects = (array.min(), array.max()) if array.dtype.kind in "iu" else array.ravel().tolist()
        for item in suspects:
            integer(item, who, "index", 0, m - 1)
    return array.astype(np.intc)


def _slice_indices(index: slice, m: int, who: str) -> NDArray[np.intc]:
    for end in (index.start, index.stop):
        if end is not None:
            integer(end, who, "end of a slice for index", 0, m)
    if index.step is not None and integer(index.step, who, "step of a slice for index", -m) == 0:
        raise RangeError(f"{who} takes a slice for index whose step is not 0")
    return np.arange(*index.indices(m)).astype(np.intc)


def _array(x: Any, who: str, name: str) -> NDArray[Any]:
    if type(x) is np.ndarray:
        return x
    if isinstance(x, (bytes, bytearray)):
        raise InputTypeError(f"{who} takes numbers for {name}, got bytes")
    try:
        if not _holds_masked_rows(x):
            array = np.asanyarray(x)  # keeps the mask, also of an object that converts itself
            if not _is_masked(array):
                return np.asarray(array)
    except ValueError as error:
        raise ShapeError(f"{who} takes a rectangular array for {name}, got {reprlib.repr(x)}") from error
    raise InputTypeError(f"{who} got {name} with masked entries; fill them first")


def _is_masked(array: NDArray[Any]) -> bool:
    return type(array) is not np.ndarray and bool(np.ma.is_masked(array))


def _holds_masked_rows(x: Any) -> bool:
    """Whether nested sequences hold a masked array at any depth. NumPy would drop the mask and read what it hides."""
    if "numpy.ma" not in sys.modules:
        return False
    level = [x] if _is_nested(type(x)) else []
    for _ in range(_MAX_DIMENSIONS):
        # Judging the types, and not each item, keeps a long list of numbers fast.
        kinds = set(map(type, chain.from_iterable(level)))
        nested = set(filter(_is_nested, kinds))
        maskable = {kind for kind in kinds - nested - {np.ndarray} if not issubclass(kind, (float, int, np.generic))}
        if maskable and any(
            _is_masked(np.asanyarray(item)) for item in chain.from_iterable(level) if type(item) in maskable
        ):
            return True
        if not nested:
            break
        # Each sequence is kept once, however often it is repeated.
        level = list({id(item): item for item in chain.from_iterable(level) if type(item) in nested}.values())
    return False


def _is_nested(kind: type) -> bool:
    return kind is list or (issubclass(kind, Sequence) and not issubclass(kind, (str, bytes, range, memoryview)))


def _describe(value: object) -> str:
    return "None" if value is None else f"{reprlib.repr(value)} ({type(value).__name__})"
