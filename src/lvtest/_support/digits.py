"""Bounds on the rounding error of a printed number."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

FEWEST_DIGITS = 4
"""A number with fewer significant digits is taken as exact: its rounding error would hide almost any miss."""


def half_unit(number: Decimal) -> float:
    """Half a unit in the last printed place."""
    return float(f"0.5e{number.as_tuple().exponent}")


class Precision(NamedTuple):
    """The format in which some numbers were printed, as far as they show it."""

    digits: int
    """The largest number of significant digits among them."""
    finest: float
    """The smallest `half_unit` among them."""

    @classmethod
    def of(cls, numbers: Iterable[Decimal]) -> Precision:
        finite = [number for number in numbers if number.is_finite()]
        digits = max((len(number.as_tuple().digits) for number in finite), default=0)
        return cls(digits, min(map(half_unit, finite), default=0.0))

    def radius(self, number: Decimal) -> float:
        """The largest rounding error of one of them. A short number, such as 1 or 0, has lost trailing zeros."""
        if self.digits < FEWEST_DIGITS or not number.is_finite():
            return 0.0
        significant = float(f"5e{number.adjusted() - self.digits}") if number else 0.5 * 10.0**-self.digits
        return min(half_unit(number), max(self.finest, significant)) * (1 + 1e-9)  # a tie may round either way
