"""Results as CSV, Markdown or LaTeX."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from .._core.base.errors import InputTypeError, RangeError, UnknownNameError
from .._core.base.inputs import choice
from . import _comparable
from ._joining import joined
from ._layouts import latex, long, plain, summary, wide
from ._layouts.grid import Request
from ._outputs import replace_atomically
from ._row import Row
from ._store import Rows

_SUFFIXES = (".csv", ".md", ".tex")
_COLUMNS = {"long": long.COLUMNS, "wide": wide.COLUMNS, "summary": summary.COLUMNS}
_TABLES = {"long": long.table, "wide": wide.table, "summary": summary.table}


def write_table(
    rows: Rows,
    path: str | os.PathLike[str],
    *,
    layout: str = "long",
    show: str = "f",
    columns: Sequence[str] | None = None,
    caption: str | None = None,
    tabular: bool = False,
) -> None:
    """Write the rows of a benchmark as a table in CSV, Markdown or LaTeX.

    By default LaTeX is a series of floats, each of which fits a page of an 11 pt ``article`` in one or two columns.
    The wide and summary layouts need the package booktabs.

    Parameters
    ----------
    rows : iterable of Row, or path
        The rows of a benchmark, or the results file that holds them.
    path : path
        The file to write or replace. Its suffix gives the format: .csv, .md or .tex.
    layout : {"long", "wide", "summary"}, default "long"
        "long" has a line for each trial. In CSV it includes x. "wide" has a line for each problem and start, with F
        and the counts of each solver, and ends with totals. It marks the misses, and the solver that needed the fewest
        evaluations. "summary" has a line for each problem, with each solver's successes among its starts, its best
        feasible F and its mean counts. ``lvtest check`` reads the CSV of the first two.
    show : {"f", "gap"}, default "f"
        What the wide and summary layouts give for each solver: F, or the gap ``F - target``.
    columns : sequence of str, optional
        The columns to print, in this order. Every layout has "f", "nit", "nfev", "ngev" and "seconds". "wide" also has
        "violation", and "summary" has "solved". "long" also has "solver", "problem", "n", "edition", "q", "start",
        "status", "verdict", "violation", "source" and, in CSV, "x". The columns that identify a line always stay.
    caption : str, optional
        Plain text above a table in Markdown or LaTeX. The label of ``results.tex`` is then ``tab:results``.
    tabular : bool, default False
        Write LaTeX as one bare ``tabular``, for a float of your own. It is not fitted to the page.

    Raises
    ------
    UnknownNameError
        If the suffix, `layout`, `show` or a column is none of the above.
    RangeError
        If an option could have no effect, or if a wide or summary table has no rows or rows that cannot be compared.
    FileFormatError
        If `path` is a results file, which is never overwritten.

    Warns
    -----
    UserWarning
        If rows of one problem and start were judged differently, or different budgets favour a solver; in a wide or
        summary table, if not every solver was run on every problem and start; and in a summary, if the starts differ.

    Examples
    --------
    >>> rows = lvtest.benchmark.run({"idle": lambda p: (p.x0, p.value(p.x0))}, "test19/DEM")
    >>> lvtest.benchmark.write_table(rows, "table.csv", layout="wide", show="gap")
    >>> from pathlib import Path
    >>> Path("table.csv").read_text().splitlines()[1]
    'test19/5,DEM,2,-3.0,9.0,1,missed'
    """
    layout, request = _options(path, layout, show, columns, caption, tabular)
    table = _TABLES[layout](_comparable_rows(joined(rows), layout), request)
    suffix = Path(path).suffix.lower()
    if suffix == ".csv":
        text = plain.as_csv(table)
    elif suffix == ".md":
        text = plain.as_markdown(table, caption or "")
    elif tabular:
        text = latex.as_tabular(table, caption or "")
    else:
        text = latex.as_floats(table, caption or "", Path(path).stem)
    with replace_atomically(path) as file:
        file.write(text.encode(errors="backslashreplace"))


def check_table_options(
    path: str | os.PathLike[str],
    layout: str = "long",
    show: str = "f",
    columns: Sequence[str] | None = None,
    caption: str | None = None,
    tabular: bool = False,
) -> None:
    """Raise as `write_table` would for these options, so that a command can do so before a long run."""
    _options(path, layout, show, columns, caption, tabular)


def _options(
    path: str | os.PathLike[str],
    layout: str,
    show: str,
    columns: Sequence[str] | None,
    caption: str | None,
    tabular: bool,
) -> tuple[str, Request]:
    suffix = Path(path).suffix.lower()
    if suffix not in _SUFFIXES:
        raise UnknownNameError(f"a table's name ends in one of {', '.join(_SUFFIXES)}, got {path}")
    layout = choice(layout, "layout", tuple(_TABLES))
    show = choice(show, "show", ("f", "gap"))
    names = () if columns is None else _column_names(columns, layout)
    if show != "f" and layout == "long":
        raise RangeError('show="gap" has no effect without layout="wide" or "summary"')
    if show != "f" and names and "f" not in names:
        raise RangeError('show="gap" has no effect without the column f')
    if "x" in names and suffix != ".csv":
        raise RangeError(f"only a .csv table has room for the column x, got {path}")
    if not isinstance(caption, str | None):
        raise InputTypeError(f"a caption is text, got {caption!r:.80}")
    if caption and suffix == ".csv":
        raise RangeError("a caption has no effect in CSV; write a .md or .tex table")
    if tabular and suffix != ".tex":
        raise RangeError(f"tabular has no effect but in a .tex table, got {path}")
    return layout, Request(names, show, is_exact=suffix == ".csv")


def _column_names(columns: Sequence[str], layout: str) -> tuple[str, ...]:
    """One string is taken as on the command line: names with commas between them."""
    if not isinstance(columns, Iterable):
        raise InputTypeError(f"columns is a list of names, got {columns!r:.80}")
    given = [name.strip() for name in columns.split(",")] if isinstance(columns, str) else columns
    names = tuple(choice(name, f"column of the {layout} layout", _COLUMNS[layout]) for name in given)
    if not names:
        raise RangeError(f"columns is empty; choose from {', '.join(_COLUMNS[layout])}")
    if repeated := [name for name in names if names.count(name) > 1]:
        raise RangeError(f"the column {repeated[0]} is named twice")
    return names


def _comparable_rows(rows: list[Row], layout: str) -> list[Row]:
    """The long layout only lists its rows, so it refuses none. The summary pairs no starts."""
    compares = layout != "long"
    if compares and not rows:
        raise RangeError(f"a {layout} table needs at least one row")
    if compares:
        rows = _comparable.without_repeats(rows)
    cases = list(_comparable.by_case(rows).values())
    _comparable.require_comparable(cases, is_strict=compares, pairs_starts=layout != "summary")
    _comparable.warn_of_budgets(cases)
    if compares:
        _comparable.warn_of_other_problems(cases)
        _comparable.warn_of_counting(cases)
    return rows
