"""Results as CSV, Markdown or LaTeX. Whatever a solver is called, its name stays text."""

from __future__ import annotations

import csv
import io
import os
import re
from pathlib import Path

from .._base.errors import UnknownNameError
from ._outputs import replaced
from ._regressions import Rows, listed
from ._row import Row

_COLUMNS = ("solver", "problem", "n", "start", "status", "verdict", "f", "violation", "nfev", "ngev", "seconds")
_FORMS = {"f": ".10g", "violation": ".1e", "seconds": ".3f"}
_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, these two would be arguments of the \\ before it
    "*": "{*}",
}


def write_table(rows: Rows, path: str | os.PathLike[str]) -> None:
    """Write rows, or a results file, as .csv, .md or .tex. `lvtest check` reads the CSV, which also has x."""
    text = _WRITERS[table_suffix(path)](listed(rows))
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
        # A spreadsheet takes what starts otherwise for a formula, a number or a date, unless an apostrophe leads.
        plain = row.solver[:1].isalpha() and row.solver.upper() not in ("TRUE", "FALSE")
        name = row.solver if plain else f"'{row.solver}"
        writer.writerow([name, *(getattr(row, column) for column in others), " ".join(map(repr, row.x))])
    return text.getvalue()


def _cells(row: Row) -> list[str]:
    cells = (format(getattr(row, column), _FORMS.get(column, "")) for column in _COLUMNS)
    return [re.sub(r"[\s\x00-\x1f\x7f]+", " ", cell) for cell in cells]


def _markdown(rows: list[Row]) -> str:
    lines = [list(_COLUMNS), ["---"] * len(_COLUMNS)]
    lines += [[re.sub(r"([\\`*_\[\]<>|&~$!#@:])", r"\\\1", cell) for cell in _cells(row)] for row in rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def _latex(rows: list[Row]) -> str:
    lines = [" & ".join(cell.translate(str.maketrans(_LATEX)) for cell in _cells(row)) + r" \\" for row in rows]
    head = [r"\begin{tabular}{llrrllrrrrr}", " & ".join(_COLUMNS) + r" \\", r"\hline"]
    return "\n".join([*head, *lines, r"\end{tabular}", ""])


_WRITERS = {".csv": _csv, ".md": _markdown, ".tex": _latex}
