"""Numbers as Fortran, spreadsheets and typesetters write them."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Iterable

from .._base.errors import FileFormatError

_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u00a0\u2009\u202f'\u2019", " ")  # all separate thousands
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
# Fortran leaves out the letter of an exponent that has three digits.
_NUMBER = re.compile(r"([+-]?)([0-9.,][0-9., ]*?)(?:[edq]([+-]?[0-9]+)|([+-][0-9]{3}))?")
_DIGITS = {
    point: re.compile(
        rf"([0-9]+|[1-9][0-9]{{0,2}}([{other} ])[0-9]{{3}}(?:\2[0-9]{{3}})*|(?=[{point}][0-9]))(?:[{point}]([0-9]*))?"
    )
    for point, other in (".,", ",.")
}
_MISSING = {"", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "none", "null", "missing", "-"}


class Numerals:
    """Reads the numbers of one file. Those that allow one reading alone tell what 1,234 means in the others."""

    def __init__(self, cells: Iterable[str], decimal: str | None) -> None:
        self.decimal = decimal
        self.seen = {decimal} if decimal else {point for cell in cells for point in _only_mark(cell)}

    def real(self, cell: str, column: str) -> float:
        """NaN for a missing value."""
        text = _plain(cell)
        if text in _MISSING:
            return math.nan
        if re.fullmatch(r"[+-]?(inf|infinity|∞)", text):
            return -math.inf if text[0] == "-" else math.inf
        found = {mark: value for mark, value in _readings(text).items() if self.decimal in (None, mark)}
        if not found:
            why = "Fortran's sign of a field too narrow" if set(text) == {"*"} else "which is not a number"
            raise FileFormatError(f"{column} is {reprlib.repr(cell)}, {why}")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        # A lone point is a decimal point, unless the file has decimal commas. A comma is never taken on trust.
        if "." in text and "," not in self.seen:
            return found["."]
        if "," in text and len(self.seen) == 1:
            return found[next(iter(self.seen))]
        raise FileFormatError(
            f"{column} is {cell!r}, which may be {found['.']:.15g} or {found[',']:.15g}; "
            "pass --decimal point or --decimal comma"
        )

    def count(self, cell: str, column: str) -> int:
        """Of the two readings of 1,234 or 1.234, just one is whole."""
        whole = {value for value in _readings(_plain(cell)).values() if value.is_integer()}
        value = whole.pop() if len(whole) == 1 else self.real(cell, column)
        if not value.is_integer():
            raise FileFormatError(f"{column} is {reprlib.repr(cell)}, which is not a whole number")
        return int(value)


def vector_cells(cell: str) -> list[str]:
    """The entries of a vector in one cell: "1.5 2", "[1.5, 2]", "1.5,2" or "1,5; 2"."""
    text = cell.strip().removeprefix("array").strip("[](){} ")
    entries = [entry.rstrip(",") for entry in re.split(r"[\s;]+", text) if entry.rstrip(",")]
    if len(entries) == 1 and ("." in text or text.count(",") > 1):
        return text.split(",")
    return entries


def _plain(cell: str) -> str:
    return cell.translate(_PLAIN).strip().lower()


def _readings(text: str) -> dict[str, float]:
    """The value for each decimal mark under which the text is a well-formed number."""
    parts = _NUMBER.fullmatch(text) if len(text) < 400 else None
    if parts is None:
        return {}
    found = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(parts[2]):
            exponent = parts[3] or parts[4]
            if not (digits[2] and exponent):  # thousands are not grouped before an exponent
                whole = re.sub(r"\D", "", digits[1])
                found[mark] = float(f"{parts[1]}0{whole}.{digits[3] or 0}e{exponent or 0}")
    return found


def _only_mark(cell: str) -> Iterable[str]:
    found = _readings(_plain(cell))
    return found if len(found) == 1 else ()
