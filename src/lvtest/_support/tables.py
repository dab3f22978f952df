"""Plain-text tables and vectors, and JSON."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from .._core.base.arrays import Array

_MAX_CELL_WIDTH = 40
"""A longer text of a user's is cut, or one cell would widen every row."""
_MAX_TERMINAL_ENTRIES = 100


def format_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Left-aligned columns under a header, without a final newline."""
    lines = [header, *([printable(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip() for line in lines
    )


def shortened(cell: str) -> str:
    return cell if len(cell) <= _MAX_CELL_WIDTH else f"{cell[: _MAX_CELL_WIDTH - 3]}..."


def short_names(names: Iterable[str]) -> dict[str, str]:
    """Each name shortened, unless two would then look the same."""
    short = {name: shortened(name) for name in names}
    uses = Counter(short.values())
    return {name: cut if uses[cut] == 1 else name for name, cut in short.items()}


def printable(cell: str) -> str:
    """Escape control characters, so that a user's text cannot send commands to the terminal."""
    if cell.isprintable():
        return cell
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in cell)


def json_ready(facts: Mapping[str, object]) -> dict[str, object]:
    """With lists for arrays, and null for NaN and the infinities, which JSON lacks."""
    return {key: _json_value(value) for key, value in facts.items()}


def _json_value(value: object) -> object:
    if isinstance(value, np.ndarray):
        return np.where(np.isfinite(value), value, np.array(None)).tolist()
    return None if isinstance(value, float) and not math.isfinite(value) else value


def format_vector(values: Sequence[float] | Array) -> str:
    """Space-separated numbers that read back exactly. A terminal gets only the ends of a long vector."""
    if len(values) > _MAX_TERMINAL_ENTRIES and sys.stdout.isatty():
        return f"{format_vector(values[:4])} ... {format_vector(values[-4:])} (a pipe or file gets all {len(values)})"
    return " ".join(repr(float(value)) for value in values)
