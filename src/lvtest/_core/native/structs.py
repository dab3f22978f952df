"""The structs of src/c/counting as NumPy's dtypes. src/c/python/struct_fields.c tells their layouts."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np

from . import _extension
from .limits import Limits
from .spec import Spec

LAYOUT, _FIELDS = _extension.struct_fields()
"""The version of the structs that processes share."""


@cache
def struct(name: str) -> np.dtype[Any]:
    """The dtype of a struct, with those of its fields that Python uses."""
    fields = {}
    itemsize = 0
    for owner, field, offset, size, struct_size, entry in _FIELDS:
        if owner == name:
            fields[field] = _field_dtype(entry, size), offset
            itemsize = struct_size
    formats, offsets = zip(*fields.values(), strict=True)
    return np.dtype({"names": list(fields), "formats": formats, "offsets": offsets, "itemsize": itemsize})


def _field_dtype(entry: str, size: int) -> np.dtype[Any]:
    if entry == "S1":
        return np.dtype(f"S{size}")
    one = struct("improvement") if entry == "V" else np.dtype(entry)
    return one if size == one.itemsize else np.dtype((one, size // one.itemsize))


def python_problem(id: str, spec: Spec, constraints: Spec | None, limits: Limits) -> bytes:
    """The struct of this name: what the counters need to know of a problem."""
    head = np.zeros((), struct("python_problem"))
    head["id"] = id.encode(errors="replace")
    head["spec"] = spec.packed
    if constraints:
        head["constraints"] = constraints.packed
    head["bounded"] = limits.bounded
    head["rows"] = limits.rows
    return head.tobytes() + limits.packed.tobytes()
