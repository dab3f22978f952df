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

_FULL_WIDTH_OFFSET = 0xFEE0
"""From an ASCII character to its full-width form, which East Asian keyboards type."""
_PLAIN = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")  # hyphens, dashes and the minus sign
    | dict.fromkeys("\u00a0\u2009\u202f'\u2019", " ")  # all separate thousands
    | dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-", strict=True))
    | {chr(_FULL_WIDTH_OFFSET + code): chr(code) for code in range(ord("!"), ord("~") + 1)}
)
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_POWER = re.compile(
    r"(?:^([+-]?)|(?<=[0-9.])\s*(?:[×x*·⋅]|\\times|\\cdot)\s*)10\s*(?:\^|\*\*)\s*[({]?([+-]?[0-9]+)[)}]?$"
)
"""A power of ten at the end, alone or after a factor: 10^-3, or 2×10^3."""
# Fortran leaves out the letter of an exponent that has three digits. Julia writes f, and Mathematica *^.
_NUMBER = re.compile(r"([+-]?) ?([0-9.,][0-9., ]*?)(?:(?:[edqf]|\*\^)([+-]?[0-9]{1,4})|([+-][0-9]{3}))?")
_ORDINARY = re.compile(r"[+-]?(?:[0-9]{1,30}|[0-9]{0,30}\.(?:[0-9]{1,2}|[0-9]{4,60}))(?:[eE][+-]?[0-9]{1,3})?")
"""Most numbers, which can be read in just one way: no three digits follow the point."""
_PRINTED = re.compile(r"-?[0-9]{1,30}(?:\.[0-9]{1,60})?(?:e[+-][0-9]{2,3})?")
"""A number as C's %g prints it."""
_INFINITY = re.compile(r"[+-]?(inf|infinity|∞)")
_LONGEST_NUMBER = 400
"""In characters. The largest double has 309 digits before its point."""
_FOUR_DECIMALS = 0.5e-4
"""The rounding error of a value with four decimals."""
_NEGLIGIBLE = 1e-7
"""The relative difference up to which a value with fewer decimals equals a longer one."""
_FEWEST_TO_SHOW_FORMAT = 10
"""So many numbers, most of one length and none ending in 0, tell their format."""
_DIGITS = {
    point: re.compile(
        rf"([0-9]+|[1-9][0-9]{{0,2}}([{other} ])[0-9]{{3}}(?:\2[0-9]{{3}})*|(?=[{point}][0-9]))(?:[{point}]([0-9]*))?"
    )
    for point, other in (".,", ",.")
}
"""By the decimal mark. The groups are the whole part, the mark between its thousands, and the fraction."""
_COUNT_LIMIT = 2**63
"""A count fits a signed 64-bit integer."""
_MISSING = {"", "nan", "-nan", "+nan", "na", "n/a", "#n/a", "none", "null", "missing", "-", "--", "<na>", "<missing>"}


class UnreadableError(FileFormatError):
    """A cell holds no number. That costs its row alone."""


class Numerals:
    """Reads the numbers of one file. Those that allow one reading alone tell what 1,234 means in the others."""

    def __init__(self, cells: Iterable[str], decimal: str | None) -> None:
        self.decimal = decimal
        self.seen = {decimal} if decimal else {point for cell in cells for point in _only_mark(cell)}
        """The decimal marks that the file is known to use."""
        self.precision = 0
        """The significant digits of a column of F that dropped its trailing zeros. Otherwise 0."""

    def restore_zeros(self, results: list[str]) -> None:
        """A format such as %.6g drops trailing zeros: it prints 22.6000 as 22.6. A long column shows that it did."""
        numbers = [Decimal(cell).as_tuple() for cell in results if _PRINTED.fullmatch(cell)]
        fractions = [each.digits for each in numbers if int(each.exponent) < 0]
        keeps_zeros = any(digits[-1] == 0 for digits in fractions)
        if keeps_zeros or len(fractions) < _FEWEST_TO_SHOW_FORMAT:
            return
        lengths = [len(digits) for digits in fractions]
        longest = max(lengths)
        if 2 * lengths.count(longest) > len(lengths):  # most have all the digits of the format
            self.precision = longest

    def result(self, cell: str) -> Decimal:
        """The number of F, with the zeros that its column dropped."""
        value = self.number(cell, "f")
        if not value.is_finite() or value == 0:  # these have no significant digits
            return value
        sign, digits, exponent = value.as_tuple()
        missing = self.precision - len(digits)
        if missing <= 0:
            return value
        return Decimal((sign, digits + (0,) * missing, int(exponent) - missing))

    def number(self, cell: str, column: str) -> Decimal:
        """With the digits that were typed. NaN for a missing value."""
        if self.decimal != "," and _ORDINARY.fullmatch(cell):  # a short cut, for speed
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
        if len(set(found.values())) == 1:  # the decimal mark makes no difference
            return next(iter(found.values()))
        return self._choose_reading(found, text, cell, column)

    def _choose_reading(self, found: dict[str, Decimal], text: str, cell: str, column: str) -> Decimal:
        """A lone point is a decimal point, unless the file has decimal commas. A comma needs other numbers to tell."""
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
        value = whole.pop() if len(whole) == 1 else self.number(cell, column)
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
    """Whether the shorter is the longer rounded. A number of few digits, such as 0 or -44, is not taken for rounded."""
    if not (a.is_finite() and b.is_finite()):
        return str(a) == str(b)
    short = max(a, b, key=half_unit)
    is_rounded = len(short.as_tuple().digits) >= FEWEST_DIGITS and abs(float(a - b)) <= half_unit(short)
    return is_rounded or float(a) == float(b)


def finer_of_one_value(a: str, b: str) -> str | None:
    """If two texts print one value, the one with more places. A format such as %g prints 2.0000000001 as 2."""
    for first, second in product(_readings(_plain(a)).values(), _readings(_plain(b)).values()):
        rounding = max(half_unit(first), half_unit(second))
        if rounding > _FOUR_DECIMALS:  # so short a number is rather exact than rounded
            rounding = _NEGLIGIBLE * max(1.0, abs(float(first)))
        if same_figure(first, second) or abs(float(first - second)) <= rounding:
            return a if half_unit(first) <= half_unit(second) else b
    return None


def rough_value(cell: str) -> float:
    """For comparing the numbers of one log with each other; NaN if there is none. 1,234 is taken to be 1234."""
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
    commas_separate = "." in text or text.count(",") > 1  # whereas "1,5" may be one number
    if len(entries) == 1 and commas_separate:
        return text.split(",")
    return entries


def _plain(cell: str) -> str:
    """In lower case and plain characters, and with a power of ten as an exponent."""
    if "$" in cell:
        cell = from_latex(cell)
    if len(cell) >= _LONGEST_NUMBER:
        return "?"  # which is neither a number nor a missing one
    text = _RAISED.sub(r"^\g<0>", cell)  # or 10³ would become 103
    text = text.translate(_PLAIN).strip().lower()
    return _POWER.sub(_as_exponent, text)


def _as_exponent(power: re.Match[str]) -> str:
    sign, exponent = power.groups()
    if sign is None:  # it follows a factor, as in 2×10^3
        return f"e{exponent}"
    return f"{sign}1e{exponent}"


def _is_whole(value: Decimal) -> bool:
    return value.is_finite() and abs(value) < _COUNT_LIMIT and value == value.to_integral_value()


def _readings(text: str) -> dict[str, Decimal]:
    """The value for each decimal mark under which the text is a well-formed number."""
    parts = _NUMBER.fullmatch(text)
    if parts is None:
        return {}
    sign, mantissa, lettered_exponent, bare_exponent = parts.groups()
    exponent = lettered_exponent or bare_exponent
    found = {}
    for mark, pattern in _DIGITS.items():
        digits = pattern.fullmatch(mantissa)
        if digits is None:
            continue
        whole, thousands_mark, fraction = digits.groups()
        if thousands_mark and exponent:  # thousands are not grouped before an exponent
            continue
        whole = re.sub(r"\D", "", whole)
        found[mark] = Decimal(f"{sign}0{whole}.{fraction or ''}e{exponent or 0}")
    return found


def _only_mark(cell: str) -> Iterable[str]:
    """The decimal mark, if the cell is a number under just one."""
    if _ORDINARY.fullmatch(cell):
        return ["."] if "." in cell else []
    found = _readings(_plain(cell))
    return found if len(found) == 1 else ()
