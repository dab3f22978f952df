"""Asks which column is the result, where the one that is headed so may hold the known optima."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from typing import Any

from .._core.base.errors import FileFormatError
from .._optima.rounded import judge_rounded
from .._support.digits import half_unit
from .._tables.numerals import Numerals
from .._tables.record import Record
from .checked import Checked

_NEAR = 0.5
"""A column looks like results if most of its values are within this fraction of their targets."""
_F = r"f|fx|fval|fun|obj\w*+"
_CLAIM = re.compile(
    rf"(?:\W*+(?:{_F}|fmin|fbest|x|value|result|best|min|minimum|final|new|found|computed|obtained|reached)\b)++\W*+|"
    rf"(?=.*\b(?:ours?|my|mine|proposed)\b).*\b(?:{_F}|fmin|fbest|value|result|best)\b.*"
)
"""A heading that calls itself the result, as f_best and "f (ours)" do."""
_VALUE_OF_F = re.compile(rf"(?!.*\b(?:std\w*|sd|var\w*|dev\w*|x0|in|prev\w*|per|ratio)\b).*\b(?:{_F})\b")
"""A heading such as f_bundle."""

_Column = list[tuple[Checked, Decimal]]


def refuse_alternative_columns(
    records: list[Record], checked: list[Checked], result: str, numerals: Numerals, limits: Mapping[str, Any]
) -> None:
    """Raise if another column may be the result, and would change a verdict."""
    _refuse_beside_wrapped_heading(records, checked, numerals, limits)
    passes = [row for row in checked if _passes(row)]
    may_be_the_optima = all(_repeats_optimum(row, row.typed) for row in passes)
    for title, column in _alternative_columns(records, checked, numerals).items():
        words = title.casefold().replace("_", " ")
        if not (_CLAIM.fullmatch(words) or (may_be_the_optima and _looks_like_results(words, column))):
            continue
        if all(_repeats_optimum(row, value) for row, value in column):
            continue
        verdicts = (judge_rounded(row.problem, value, **limits).verdict for row, value in column if _passes(row))
        if "missed" in verdicts:
            raise _unclear(result, title)


def _refuse_beside_wrapped_heading(
    records: list[Record], checked: list[Checked], numerals: Numerals, limits: Mapping[str, Any]
) -> None:
    """A heading such as "Global / value" has no more claim to be the result than any other that is unexplained."""
    for heading in dict.fromkeys(record.wrapped for record in records if record.wrapped):
        places = [at for at, record in enumerate(records) if record.wrapped == heading]
        columns = _alternative_columns([records[at] for at in places], [checked[at] for at in places], numerals)
        for title, column in columns.items():
            # As "Bundle / size" does beside "Bundle / value".
            counts_for_result = _holds_counts(column) and title.split()[0] == heading.split()[0]
            if counts_for_result or all(_repeats_optimum(row, value) for row, value in column):
                continue
            for row, value in column:
                if (judge_rounded(row.problem, value, **limits).verdict == "missed") != (
                    row.judgement.verdict == "missed"
                ):
                    raise _unclear(heading, title)


def _unclear(result: str, other: str) -> FileFormatError:
    return FileFormatError(
        f"{result!r} and {other!r} could each be the result, and their verdicts differ. "
        "Name the result with --column f=NAME or f=POSITION, once for each solver's column"
    )


def _alternative_columns(records: list[Record], checked: list[Checked], numerals: Numerals) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    for record, row in zip(records, checked, strict=True):
        for title, cell in record.alternatives:
            with suppress(FileFormatError):
                if (value := numerals.number(cell, title)).is_finite():
                    columns.setdefault(title, []).append((row, value))
    return columns


def _passes(row: Checked) -> bool:
    return row.judgement.verdict in ("reached", "lower")


def _repeats_optimum(row: Checked, number: Decimal) -> bool:
    """Whether it is the published value to the digits given, or f_opt to the last bit, as no solver's result is."""
    p = row.problem
    if not number.is_finite() or p.f_opt is None:
        return False
    if float(number) == p.f_opt:
        return True
    published = p.f_opt if p.f_published is None else p.f_published
    return abs(number - Decimal(repr(published))) <= Decimal(repr(half_unit(number)))


def _holds_counts(column: _Column) -> bool:
    return all(int(value.as_tuple().exponent) >= 0 for _, value in column)


def _looks_like_results(words: str, column: _Column) -> bool:
    if _holds_counts(column):
        return False
    ratios = [float(value) / row.judgement.target for row, value in column if row.judgement.target]
    # Where every target is 0 there is no scale, and any value may be a result.
    is_near = not ratios or 2 * sum(abs(ratio - 1) < _NEAR for ratio in ratios) > len(ratios)
    return is_near or _VALUE_OF_F.match(words) is not None
