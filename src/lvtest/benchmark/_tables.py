"""Results as CSV, Markdown or LaTeX."""

from __future__ import annotations

import csv
import io
import math
import os
from pathlib import Path

from .._base.errors import RangeError, UnknownNameError
from .._base.inputs import choice
from . import _comparable, _wide
from ._naming import count_text, general, value_text, violation_text
from ._outputs import replace_atomically
from ._row import Row
from ._store import Rows, load_rows
from ._text import in_csv, in_latex, in_markdown

_COLUMNS = ("solver", "problem", "n", "start", "status", "verdict", "f", "violation", "nfev", "ngev", "seconds")
_TEXT_COLUMNS = ("solver", "problem", "edition", "status", "verdict")
_DIGITS = 10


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
        If rows of one problem and start were judged differently, or different budgets favour a solver; and in a wide
        table, if not every solver was run on every problem and start.

    Examples
    --------
    >>> rows = lvtest.benchmark.run({"idle": lambda p: (p.x0, p.value(p.x0))}, "test19/DEM")
    >>> lvtest.benchmark.write_table(rows, "table.csv", layout="wide", show="gap")
    >>> from pathlib import Path
    >>> Path("table.csv").read_text().splitlines()[1]
    'test19/5,DEM,2,-3.0,9.0,1,missed'
    """
    suffix = table_suffix(path)
    show = choice(show, "show", ("f", "gap"))
    is_wide = choice(layout, "layout", ("long", "wide")) == "wide"
    if show != "f" and not is_wide:
        raise RangeError('show="gap" has no effect without layout="wide"')
    listed = _comparable.without_repeats(load_rows(rows)) if is_wide else load_rows(rows)
    if is_wide and not listed:
        raise RangeError("a wide table needs at least one row")

    cases = list(_comparable.by_case(listed).values())
    _comparable.require_comparable(cases, is_strict=is_wide)
    _comparable.warn_of_budgets(cases)
    if is_wide:
        _comparable.warn_of_other_problems(cases)
        _comparable.warn_of_counting(cases)
    text = _WIDE_WRITERS[suffix](listed, show) if is_wide else _WRITERS[suffix](listed)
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
        cells = ("" if column in row.estimated else getattr(row, column) for column in others)
        writer.writerow([in_csv(row.solver), *cells, " ".join(map(repr, row.x))])
    return text.getvalue()


def _columns(rows: list[Row]) -> list[str]:
    """With q and the edition, where nothing else tells two rows apart."""
    columns = list(_COLUMNS)
    for name in ("edition", "q"):
        if len({(row.problem, getattr(row, name)) for row in rows}) > len({row.problem for row in rows}):
            columns.insert(columns.index("start"), name)
    return columns


def _cell(row: Row, column: str) -> str:
    if column == "f":
        return value_text(row, _DIGITS, general)
    if column == "violation":
        return violation_text(row)
    if column == "seconds":
        return "" if math.isnan(row.seconds) else f"{row.seconds:.3f}"
    if column in ("nfev", "ngev"):
        return count_text([row], column)
    value = getattr(row, column)
    return "" if value is None else str(value)


def _markdown(rows: list[Row]) -> str:
    columns = _columns(rows)
    lines = [columns, ["---"] * len(columns)]
    lines += [[in_markdown(_cell(row, column)) for column in columns] for row in rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _latex(rows: list[Row]) -> str:
    columns = _columns(rows)
    alignment = "".join("l" if column in _TEXT_COLUMNS else "r" for column in columns)
    head = [rf"\begin{{tabular}}{{{alignment}}}", " & ".join(columns) + r" \\", r"\hline"]
    lines = [" & ".join(in_latex(_cell(row, column)) for column in columns) + r" \\" for row in rows]
    return "\n".join([*head, *lines, r"\end{tabular}", ""])


_WRITERS = {".csv": _csv, ".md": _markdown, ".tex": _latex}
_WIDE_WRITERS = {".csv": _wide.as_csv, ".md": _wide.as_markdown, ".tex": _wide.as_latex}
