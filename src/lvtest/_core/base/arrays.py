"""The array type, and small operations on arrays."""

from __future__ import annotations

from typing import Any

import numpy as np

Array = np.ndarray[tuple[Any, ...], np.dtype[np.float64]]


def frozen(values: Any) -> Array:
    """A copy in immutable memory, so that its writeable flag cannot be set again."""
    array = np.asarray(values, dtype=np.float64)
    return np.frombuffer(array.tobytes()).reshape(array.shape)


def signed(a: Array, absolute: bool) -> Array:
    """With absolute values, -a is stacked under a, which makes F a plain maximum."""
    return np.concatenate([a, -a]) if absolute else a
