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
from ._outputs import replace_atomically
from ._row import Row
from ._text import in_csv, in_latex, in_markdown

_COLUMNS = ("solver", "problem", "n", "start", "status", "verdict", "f", "violation", "nfev", "ngev", "seconds")
_FORMS = {"f": ".10g", "violation": ".1e", "seconds": ".3f"}


def write_table(rows: Rows, path: str | os.PathLike[str], *, layout: str = "long", show: str = "f") -> None:
    """Write the rows of a benchmark as a table in CSV, Markdown or LaTeX.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    path : path
        The file to write or replace. Its suffix gives the format: .csv, .md or .tex.
    layout : {"long", "wide"}, default "long"
        "long" has a line for each trial. In CSV it includes x, and ``lvtest check`` reads it. "wide" has a line for
        each problem and start, with F and the counts of each solver, and ends with totals. It marks the misses, and
        the solver that needed the fewest evaluations. In LaTeX it needs the packages booktabs and longtable.
    show : {"f", "gap"}, default "f"
        What the wide layout gives for each solver: F, or the gap ``F - target``.

    Raises
    ------
    UnknownNameError
        If the suffix, `layout` or `show` is none of the above.
    RangeError
        If ``show="gap"`` comes with the long layout, or if a wide table has no rows or rows that cannot be compared.
    FileFormatError
        If `path` is a results file, which is never overwritten.

    Warns
    -----
    UserWarning
        If settings differ between rows, or if not every solver was run on every problem and start.

    Examples
    --------
    >>> rows = lvtest.benchmark.run({"idle": lambda p: (p.x0, p.value(p.x0))}, "test19/DEM")
    >>> lvtest.benchmark.write_table(rows, "table.csv", layout="wide", show="gap")
    >>> from pathlib import Path
    >>> Path("table.csv").read_text().splitlines()[1]
    'test19/5,DEM,2,-3.0,9.0,1,missed'
    """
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
    with replace_atomically(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def table_suffix(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in _WRITERS:
        raise UnknownNameError(f"a table's name ends in one of {', '.join(_WRITERS)}, got {path}")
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
