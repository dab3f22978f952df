"""Numbers as Fortran, spreadsheets and typesetters write them."""

from __future__ import annotations

import math
import re
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from itertools import product

from .._core.base.errors import FileFormatError
from .._support.digits import FEWEST_DIGITS, half_unit
from .markup import from_latex

_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u00a0\u2009\u202f'\u2019", " ")  # all separate thousands
    | dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True))
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_POWER = re.compile(
    r"(?:^([+-]?)|(?<=[0-9.])\s*(?:[×x*·⋅]|\\times|\\cdot)\s*)10\s*(?:\^|\*\*)\s*[({]?([+-]?[0-9]+)[)}]?$"
)
# Fortran leaves out the letter of an exponent that has three digits. Julia writes f, and Mathematica *^.
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9., ]*?)(?:(?:[edqf]|\*\^)([+-]?[0-9]{1,4})|([+-][0-9]{3}))?")
_ORDINARY = re.compile(r"[+-]?(?:[0-9]{1,30}|[0-9]{0,30}\.(?:[0-9]{1,2}|[0-9]{4,60}))(?:[eE][+-]?[0-9]{1,3})?")
"""Most numbers, which can be read in just one way: no three digits follow the point."""
_PRINTED = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,60})?(?:e[+-][0-9]{2,3})?")
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)")
_LONGEST = 400
_FOUR_DECIMALS = 0.5e-4
_NEGLIGIBLE = 1e-7
_TELLING = 10
"""So many figures, most of one length and none ending in 0, tell their format."""
_DIGITS = {
    point: re.compile(
        rf"([0-9]+|[1-9][0-9]{{0,2}}([{other} ])[0-9]{{3}}(?:\2[0-9]{{3}})*|(?=[{point}][0-9]))(?:[{point}]([0-9]*))?"
    )
    for point, other in (".,", ",.")
}
_MISSING = {"", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "none", "null", "missing", "-", "--", "<na>", "<missing>"}


class UnreadableError(FileFormatError):
    """A cell holds no number. That costs its row alone."""


class Numerals:
    """Reads the numbers of one file. Those that allow one reading alone tell what 1,234 means in the others."""

    def __init__(self, cells: Iterable[str], decimal: str | None) -> None:
        self.decimal = decimal
        self.seen = {decimal} if decimal else {point for cell in cells for point in _only_mark(cell)}
        self.precision = 0

    def restore_zeros(self, results: list[str]) -> None:
        """A format such as %.6g drops trailing zeros: it prints 22.6000 as 22.6. A long column shows that it did."""
        figures = [Decimal(cell).as_tuple() for cell in results if _PRINTED.fullmatch(cell)]
        lengths = [len(each.digits) for each in figures if int(each.exponent) < 0]
        dropped = not any(each.digits[-1] == 0 and int(each.exponent) < 0 for each in figures)
        if dropped and len(lengths) >= _TELLING and 2 * lengths.count(max(lengths)) > len(lengths):
            self.precision = max(lengths)

    def result(self, cell: str) -> Decimal:
        """The figure of F, with the zeros that its column dropped."""
        value = self.figure(cell, "f")
        sign, digits, exponent = value.as_tuple()
        missing = self.precision - len(digits) if value.is_finite() and value else 0
        return Decimal((sign, digits + (0,) * missing, int(exponent) - missing)) if missing > 0 else value

    def figure(self, cell: str, column: str) -> Decimal:
        """With the digits that were typed. NaN for a missing value."""
        if self.decimal != "," and _ORDINARY.fullmatch(cell):
            return Decimal(cell)
        text = _plain(cell)
        if text in _MISSING:
            return Decimal("NaN")
        if _INFINITY.fullmatch(text):
            return Decimal("-Infinity" if text[0] == "-" else "Infinity")
        found = {mark: value for mark, value in _readings(text).items() if self.decimal in (None, mark)}
        if not found:
            why = "Fortran's sign of a field too narrow" if set(text) == {"*"} else "which is not a number"
            raise UnreadableError(f"{column} is {reprlib.repr(cell)}, {why}")
        if len(set(found.values())) == 1:
            return next(iter(found.values()))
        return self._choose_reading(found, text, cell, column)

    def _choose_reading(self, found: dict[str, Decimal], text: str, cell: str, column: str) -> Decimal:
        """A lone point is a decimal point, unless the file has decimal commas. A comma is never taken on trust."""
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
        whole = {value for value in _readings(_plain(cell)).values() if _is_whole(value)}
        value = whole.pop() if len(whole) == 1 else self.figure(cell, column)
        if not _is_whole(value):
            raise FileFormatError(f"{column} is {reprlib.repr(cell)}, which is not a whole number")
        return int(value)


def is_number(cell: str) -> bool:
    """Under either decimal mark; or what a program prints in place of a finite number."""
    if _ORDINARY.fullmatch(cell):
        return True
    text = _plain(cell)
    return text == "nan" or set(text) == {"*"} or bool(_INFINITY.fullmatch(text) or _readings(text))


def same_figure(a: Decimal, b: Decimal) -> bool:
    """Whether the shorter is the longer rounded. A figure of few digits, such as 0 or -44, is not taken for rounded."""
    if not (a.is_finite() and b.is_finite()):
        return str(a) == str(b)
    short = max(a, b, key=half_unit)
    is_rounded = len(short.as_tuple().digits) >= FEWEST_DIGITS and abs(float(a - b)) <= half_unit(short)
    return is_rounded or float(a) == float(b)


def finer_of_one_value(a: str, b: str) -> str | None:
    """If two texts print one value, the one with more places. A format such as %g prints 2.0000000001 as 2."""
    for first, second in product(_readings(_plain(a)).values(), _readings(_plain(b)).values()):
        rounding = max(half_unit(first), half_unit(second))
        if rounding > _FOUR_DECIMALS:  # so short a figure is rather exact than rounded
            rounding = _NEGLIGIBLE * max(1.0, abs(float(first)))
        if same_figure(first, second) or abs(float(first - second)) <= rounding:
            return a if half_unit(first) <= half_unit(second) else b
    return None


def rough_value(cell: str) -> float:
    """For comparing the figures of one log with each other; NaN if there is none. 1,234 is taken to be 1234."""
    return next(map(float, _readings(_plain(cell)).values()), math.nan)


def unmarked(cell: str) -> list[str]:
    """For a number with a mark, as in 7.2*, <1e-10 or 1.95 ± 0.01: the number, and its spread if it has one."""
    parts = re.split(r"±|\+/?-", _plain(cell).strip("<≤~≈*†‡§^ "), maxsplit=1)
    return parts if not is_number(cell) and all(_readings(_plain(part)) for part in parts) else []


def is_missing(cell: str) -> bool:
    return _plain(cell) in _MISSING


def vector_cells(cell: str) -> list[str]:
    """The entries of a vector in one cell: "1.5 2", "[1.5, 2]", "1.5,2" or "1,5; 2"."""
    text = re.sub(r"[][(){}]", " ", cell.strip().removeprefix("array")).strip()
    entries = [entry.rstrip(",") for entry in re.split(r"[\s;]+", text) if entry.rstrip(",")]
    if len(entries) == 1 and ("." in text or text.count(",") > 1):
        return text.split(",")
    return entries


def _plain(cell: str) -> str:
    """In lower case and plain characters, and with a power of ten as an exponent."""
    if "$" in cell:
        cell = from_latex(cell)
    if len(cell) >= _LONGEST:
        return "?"  # which is neither a number nor a missing one
    text = _RAISED.sub(r"^\g<0>", cell).translate(_PLAIN).strip().lower()
    return _POWER.sub(_as_exponent, text)


def _as_exponent(power: re.Match[str]) -> str:
    sign, exponent = power.groups()
    if sign is None:  # it follows a factor, as in 2×10^3
        return f"e{exponent}"
    return f"{sign}1e{exponent}"


def _is_whole(value: Decimal) -> bool:
    return value.is_finite() and abs(value) < 2**63 and value == value.to_integral_value()


def _readings(text: str) -> dict[str, Decimal]:
    """The value for each decimal mark under which the text is a well-formed number."""
    parts = _NUMBER.fullmatch(text)
    if parts is None:
        return {}
    found = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(parts[2]):
            exponent = parts[3] or parts[4]
            if not (digits[2] and exponent):  # thousands are not grouped before an exponent
                whole = re.sub(r"\D", "", digits[1])
                found[mark] = Decimal(f"{parts[1]}0{whole}.{digits[3] or ''}e{exponent or 0}")
    return found


def _only_mark(cell: str) -> Iterable[str]:
    if _ORDINARY.fullmatch(cell):
        return ["."] if "." in cell else []
    found = _readings(_plain(cell))
    return found if len(found) == 1 else ()
