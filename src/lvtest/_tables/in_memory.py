"""Rows of cells from a DataFrame or from mappings, so that they are read like a file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._core.base.errors import InputTypeError
from .._core.problems.classes import Problem
from .formats import Rows, records


def read(source: Any) -> Rows:
    """The rows are counted from 1."""
    if hasattr(source, "itertuples"):
        return _from_pandas(source)
    mappings = source.to_dicts() if hasattr(source, "to_dicts") else source  # polars
    is_sequence = isinstance(mappings, Iterable) and not isinstance(mappings, Mapping | bytes)
    mappings = list(mappings) if is_sequence else [None]  # which is refused below
    if not all(isinstance(each, Mapping) for each in mappings):
        raise InputTypeError(
            f"lvtest.check takes a path, a DataFrame or a list of mappings, got {type(source).__name__} {source!r:.60}"
        )
    return records.rows(list(enumerate(mappings, start=1)), _text)


def _from_pandas(frame: Any) -> Rows:
    # An unnamed index of integers only counts the rows.
    has_labels = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    names = [str(name or "") for name in frame.index.names] if has_labels else []
    levels = range(frame.columns.nlevels)
    for level in levels:
        titles = [str(title) for title in frame.columns.get_level_values(level)]
        over_index = names if level == levels[-1] else [""] * len(names)
        yield 0, over_index + titles
    index = [frame.index.get_level_values(level) for level in range(len(names))]
    columns = [frame.iloc[:, at].array for at in range(frame.shape[1])]  # which keeps the digits of a float32
    for number, cells in enumerate(zip(*index, *columns, strict=True), start=1):
        yield number, list(map(_text, cells))


def _text(value: Any) -> str:
    """A float keeps its shortest text, so 1.952 is judged as it would be in a file."""
    if isinstance(value, Problem):
        return f"{value.id} (n={value.n})" if "n" in value.sizes else value.id
    if isinstance(value, list | tuple | np.ndarray):
        return " ".join(map(_text, np.ravel(value) if isinstance(value, np.ndarray) else value))
    return "" if value is None else " ".join(str(value).split())
