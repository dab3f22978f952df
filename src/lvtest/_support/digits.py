"""Bounds on the rounding error of a printed number."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

FEWEST_DIGITS = 4
"""A figure with fewer significant digits is taken as exact: its rounding error would hide almost any miss."""


def half_unit(figure: Decimal) -> float:
    """Half a unit in the last printed place."""
    return float(f"0.5e{figure.as_tuple().exponent}")


class Precision(NamedTuple):
    """The format in which some numbers were printed, as far as they show it."""

    digits: int
    """The largest number of significant digits among them."""
    finest: float
    """The smallest `half_unit` among them."""

    @classmethod
    def of(cls, figures: Iterable[Decimal]) -> Precision:
        finite = [figure for figure in figures if figure.is_finite()]
        digits = max((len(figure.as_tuple().digits) for figure in finite), default=0)
        return cls(digits, min(map(half_unit, finite), default=0.0))

    def radius(self, figure: Decimal) -> float:
        """The largest rounding error of one of them. A short figure, such as 1 or 0, has lost trailing zeros."""
        if self.digits < FEWEST_DIGITS or not figure.is_finite():
            return 0.0
        significant = float(f"5e{figure.adjusted() - self.digits}") if figure else 0.5 * 10.0**-self.digits
        return min(half_unit(figure), max(self.finest, significant)) * (1 + 1e-9)  # a tie may round either way
