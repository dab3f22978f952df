"""Writes a table as CSV or Markdown."""

from __future__ import annotations

import csv
import io

from .escaping import in_csv, in_markdown
from .grid import MARKS, Cell, Column, Table


def as_csv(table: Table) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(in_csv(_full_title(column)) for column in table.columns)
    writer.writerows([cell.text for cell in line] for line in table.lines)
    return text.getvalue()


def as_markdown(table: Table, caption: str) -> str:
    header = [in_markdown(_full_title(column)) for column in table.columns]
    rule = ["---" if column.is_text else "--:" for column in table.columns]
    body = ([_markdown_cell(cell) for cell in line] for line in table.lines)
    grid = "\n".join(f"| {' | '.join(texts)} |" for texts in (header, rule, *body))
    # Pandoc takes this for the caption, and the word keeps a leading "1." or "-" from starting a list.
    above = [f"Table: {in_markdown(caption)}"] if caption else []
    below = [in_markdown(note).replace(r"\: ", ": ") for note in table.notes]
    return "\n\n".join([*above, grid, *below]) + "\n"


def _full_title(column: Column) -> str:
    return column.title if column.solver is None else f"{column.solver} {column.title}"


def _markdown_cell(cell: Cell) -> str:
    text = in_markdown(cell.text)
    if cell.is_best and text:
        text = f"**{text}**"
    return text + MARKS.get(cell.mark, "")
