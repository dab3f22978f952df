"""Results as CSV, Markdown or LaTeX."""

from __future__ import annotations

import csv
import io
import os
from pathlib import Path

from .._base.errors import RangeError, UnknownNameError
from .._base.inputs import choice
from . import _wide
from ._consistency import Rows, checked, common_cases, listed
from ._outputs import replaced
from ._row import Row
from ._text import in_csv, in_latex, in_markdown

_COLUMNS = ("solver", "problem", "n", "start", "status", "verdict", "f", "violation", "nfev", "ngev", "seconds")
_FORMS = {"f": ".10g", "violation": ".1e", "seconds": ".3f"}


def write_table(rows: Rows, path: str | os.PathLike[str], *, layout: str = "long", show: str = "f") -> None:
    """Write rows, or a results file, as .csv, .md or .tex. `lvtest check` reads the long CSV, which also has x."""
    suffix, show = table_suffix(path), choice(show, "show", ("f", "gap"))
    if choice(layout, "layout", ("long", "wide")) == "wide":
        (distinct,) = checked(rows)
        if not distinct:
            raise RangeError("a wide table needs at least one row")
        text = _WIDE_WRITERS[suffix](distinct, show)
    elif show != "f":
        raise RangeError('show="gap" has no effect without layout="wide"')
    else:
        every = listed(rows)
        common_cases(checked(every, strict=False)[0], "and have no row")
        text = _WRITERS[suffix](every)
    with replaced(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def table_suffix(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise UnknownNameError(f"a table's name ends in {', '.join(_WRITERS)}, got {path}")
    return suffix


def _csv(rows: list[Row]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    others = (*_COLUMNS[1:], "edition", "q")
    writer.writerow(["solver", *others, "x"])
    for row in rows:
        writer.writerow([in_csv(row.solver), *(getattr(row, column) for column in others), " ".join(map(repr, row.x))])
    return text.getvalue()


def _cells(row: Row) -> list[str]:
    return [format(getattr(row, column), _FORMS.get(column, "")) for column in _COLUMNS]


def _markdown(rows: list[Row]) -> str:
    lines = [list(_COLUMNS), ["---"] * len(_COLUMNS)]
    lines += [list(map(in_markdown, _cells(row))) for row in rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _latex(rows: list[Row]) -> str:
    lines = [" & ".join(map(in_latex, _cells(row))) + r" \\" for row in rows]
    head = [r"\begin{tabular}{llrrllrrrrr}", " & ".join(_COLUMNS) + r" \\", r"\hline"]
    return "\n".join([*head, *lines, r"\end{tabular}", ""])


_WRITERS = {".csv": _csv, ".md": _markdown, ".tex": _latex}
_WIDE_WRITERS = {".csv": _wide.as_csv, ".md": _wide.as_markdown, ".tex": _wide.as_latex}
