"""Writes a table as LaTeX: as floats that each fit a page, or as one bare tabular.

A longtable is not used, since it fails in two columns, and would need a package.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import cache

from . import fitting, metrics
from .escaping import in_latex, on_one_line
from .fitting import LONGEST_LABEL, TEXT_WIDTH, Fit
from .grid import Cell, Column, Table

_PAGE_ROOM = 490.0
"""In points: the 541 of an 11 pt article's text, less the rules, the space around a caption, and a reserve."""
_CAPTION_SIZE = 11
_LEADING = 1.25
"""From line to line, in font sizes."""
_LEAST_LINES = 10
_OPENING = r"""\par\begingroup
% Each piece is a float, across both columns if there are two; but not within a float or a box.
% LaTeX stops if about 50 floats wait for a page, so they are put out after every 30.
\ifcsname thelvtestpieces\endcsname\else\newcounter{lvtestpieces}\fi
\ifinner\newenvironment{lvtestpiece}{\par}{\par}%
\else\newenvironment{lvtestpiece}{\begin{table*}[!htbp]}{\end{table*}\stepcounter{lvtestpieces}%
  \ifnum\value{lvtestpieces}=30 \clearpage\setcounter{lvtestpieces}{0}\fi}\fi"""
_MARKS = {"missed": r"\rlap{$^\dagger$}", "failed": r"\rlap{$^\ddagger$}", "absent": "--"}
_IN_NUMBERS = str.maketrans({"-": "$-$", "~": r"$\approx$", "≈": r"$\approx$"})
_FORMULAS = {"n": "$n$", "q": "$q$", "F": "$F$", "best F": "best $F$"}


def as_floats(table: Table, caption: str, name: str) -> str:
    """The label of the caption is tab:`name`."""
    table, label_notes = _with_short_labels(table)
    chosen = fitting.fit(table)
    lines = [r"% Needs \usepackage{booktabs}"] if table.is_side_by_side else []
    lines.append(_OPENING)
    font = rf"\fontsize{{{chosen.size}}}{{{chosen.size * _LEADING}}}\selectfont"
    notes = [*label_notes, *fitting.notes_of_omitted(table, chosen), *table.notes]
    pieces = _pieces(table, chosen, notes, caption)
    for count, piece in enumerate(pieces):
        lines.append(r"\begin{lvtestpiece}")
        if caption and count:
            lines.append(r"\centerline{\tablename~\thetable, continued}\medskip")
        elif caption:
            text = _breakable(caption, _CAPTION_SIZE, TEXT_WIDTH / 2)
            label = re.sub(r"[^A-Za-z0-9_.-]", "-", name)
            lines.append(rf"\caption{{{text}}}\label{{tab:{label}}}\medskip")
        lines.append(rf"\centering{font}\setlength{{\tabcolsep}}{{{chosen.gap / 2:.2f}pt}}")
        lines += [*piece, r"\end{lvtestpiece}"]
    return "\n".join([*lines, r"\endgroup", ""])


def as_tabular(table: Table, caption: str) -> str:
    """The caption is its first line. The legend and the sources are comments, for the user's own words."""
    table, label_notes = _with_short_labels(table)
    chosen = fitting.whole(table)
    (part,) = chosen.parts
    room = fitting.width_of(table, chosen, part) / metrics.BOLD  # no wider than the columns are in any font size

    def across(text: str) -> str:
        box = rf"\parbox[t]{{{_ems(room, chosen)}}}{{\raggedright {_breakable(text, chosen.size, room)}\strut}}"
        return rf"\multicolumn{{{len(part)}}}{{@{{}}l@{{}}}}{{{box}}} \\"

    begin, *lines, end = _tabular(table, chosen, part, range(len(table.lines)))
    above = [r"% Needs \usepackage{booktabs}"] if table.is_side_by_side else []
    above += [across(caption)] if caption else []
    below = [across(note) for note in label_notes] + [f"% {in_latex(note)}" for note in table.notes]
    return "\n".join([begin, *above, *lines, *below, end, ""])


def _with_short_labels(table: Table) -> tuple[Table, list[str]]:
    """A label such as a whole command line gives way to a number, which a note explains."""
    places = [at for at, column in enumerate(table.columns) if column.title == "solver"]
    labels = dict.fromkeys(column.solver for column in table.columns if column.solver)
    labels |= dict.fromkeys(line[at].text for line in table.body for at in places)
    short: dict[str | None, str] = {}
    for number, label in enumerate(labels, start=1):
        if metrics.width(label, 8) > LONGEST_LABEL:
            short[label] = f"Solver {number}"
            while short[label] in labels:
                short[label] += "'"
    if not short:
        return table, []
    columns = [column._replace(solver=short.get(column.solver, column.solver)) for column in table.columns]
    body = [line.copy() for line in table.body]
    for line in body:
        for at in places:
            line[at] = line[at]._replace(text=short.get(line[at].text, line[at].text))
    return table._replace(columns=columns, body=body), [f"{key}: {label}" for label, key in short.items()]


def _pieces(table: Table, chosen: Fit, notes: list[str], caption: str) -> Iterator[list[str]]:
    """The content of each float. The notes follow the last line of the last part."""
    caption_lines = metrics.line_count(f"Table 00: {caption}", _CAPTION_SIZE, TEXT_WIDTH) if caption else 0
    page_lines = int((_PAGE_ROOM - caption_lines * _CAPTION_SIZE * _LEADING) / (chosen.size * _LEADING))
    lines_of = cache(lambda text, room: metrics.line_count(text, chosen.size, room))
    lines = table.lines
    for part in chosen.parts:
        own_notes = notes if part is chosen.parts[-1] else []
        wrapped = chosen.wrapped.intersection(part)
        heights = [max((lines_of(line[at].text, chosen.widths[at]) for at in wrapped), default=1) for line in lines]
        heights += [lines_of(note, TEXT_WIDTH) for note in own_notes]
        spans = fitting.spans(table, part)
        head = 1 + max(lines_of(solver or "", fitting.span_width(chosen, solver, span)) for solver, span in spans)
        for page in _pages(heights, max(_LEAST_LINES, page_lines - head)):
            shown = range(page.start, min(page.stop, len(lines)))
            piece = _tabular(table, chosen, part, shown) if shown or not page.start else []
            for note in own_notes[max(0, page.start - len(lines)) : max(0, page.stop - len(lines))]:
                piece.append(rf"\par\smallskip{{\raggedright {_breakable(note, chosen.size, TEXT_WIDTH)}\par}}")
            yield piece


def _pages(heights: list[int], room: int) -> Iterator[range]:
    """Runs of lines of about equal height, so that the last is not left with a line or two."""
    total = sum(heights)
    even = total / max(1, math.ceil(total / room))
    start = 0
    used = 0
    for at, height in enumerate(heights):
        if used and (used >= even or used + height > room):
            yield range(start, at)
            start = at
            used = 0
        used += height
    yield range(start, len(heights))


def _tabular(table: Table, chosen: Fit, part: list[int], shown: range) -> list[str]:
    """Of these columns and lines. The long layout has LaTeX's own rules, and so needs no package."""
    top, middle, bottom = (r"\toprule", r"\midrule", r"\bottomrule") if table.is_side_by_side else (r"\hline",) * 3
    kinds = {at: "l" if table.columns[at].is_text else "r" for at in part}
    kinds |= {at: f"p{{{_ems(chosen.widths[at], chosen)}}}" for at in part if at in chosen.wrapped}
    end = r" \tabularnewline" if part[-1] in chosen.wrapped else r" \\"  # \raggedright redefines \\

    lines = [rf"\begin{{tabular}}{{@{{}}{''.join(kinds.values())}@{{}}}}", top]
    if table.is_side_by_side:
        lines += _labels(table, chosen, part)
        titles = [_title(table.columns[at]) for at in part]
    else:
        titles = [table.columns[at].title for at in part]
    lines += [" & ".join(titles) + r" \\", middle]
    for number in shown:
        if number == len(table.body):
            lines.append(middle)
        cells = table.body[number] if number < len(table.body) else table.totals
        lines.append(" & ".join(_cell(cells[at], table.columns[at], chosen, at) for at in part) + end)
    return [*lines, bottom, r"\end{tabular}"]


def _labels(table: Table, chosen: Fit, part: list[int]) -> list[str]:
    """The line of the solvers' labels, and the rules under them."""
    heads = []
    rules = []
    last = 0
    for solver, span in fitting.spans(table, part):
        last += len(span)
        if solver is None:
            heads += [""] * len(span)
            continue
        room = fitting.span_width(chosen, solver, span)
        text = _breakable(solver, chosen.size, room)
        if metrics.width(solver, chosen.size) > room:
            text = rf"\parbox[b]{{{_ems(room, chosen)}}}{{\centering {text}}}"
        kind, trimmed = ("c@{}", "l") if last == len(part) else ("c", "lr")
        heads.append(rf"\multicolumn{{{len(span)}}}{{{kind}}}{{{text}}}")
        rules.append(rf"\cmidrule({trimmed}){{{last - len(span) + 1}-{last}}}")
    return [" & ".join(heads) + r" \\", "".join(rules)]


def _title(column: Column) -> str:
    return _FORMULAS.get(column.title, column.title.capitalize() if column.is_key else column.title)


def _cell(cell: Cell, column: Column, chosen: Fit, at: int) -> str:
    if at in chosen.wrapped:
        text = r"\raggedright " + _breakable(cell.text, chosen.size, chosen.widths[at])
    elif column.is_text:
        text = in_latex(cell.text)
    else:
        text = cell.text.translate(_IN_NUMBERS)
    return (rf"\textbf{{{text}}}" if cell.is_best else text) + _MARKS.get(cell.mark, "")


def _breakable(text: str, size: int, room: float) -> str:
    """Escaped, and so that LaTeX can break it into lines of this width."""
    runs = [in_latex(run) for run in metrics.unbroken_runs(on_one_line(text), size, room)]
    return "".join(run if run.endswith(" ") else run + r"\allowbreak{}" for run in runs[:-1]) + "".join(runs[-1:])


def _ems(points: float, chosen: Fit) -> str:
    """A length that grows with the font, which in a bare tabular is the user's."""
    return f"{points / metrics.em(chosen.size):.2f}em"
