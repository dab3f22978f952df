"""Reads the vectors of one column of a port's table, with how far printing may have moved each entry."""

from __future__ import annotations

import re
from contextlib import suppress
from decimal import Decimal
from functools import cached_property, partial

import numpy as np

from .._core.base.arrays import Array
from .._support.digits import FEWEST_DIGITS, Precision, half_unit
from .._tables.numerals import Numerals, UnreadableError, vector_cells
from .matching import Numbers

_FLOATS = re.compile(r"[0-9e+\-. ]*")
_CONSTRUCTOR = re.compile(r"\b(?:(?:np|numpy)\.\w++|array|c|Float64)(?=[(\[])|, ?dtype=[\w.]++")
"""What NumPy, R and Julia print around a vector or a number."""
_MAX_SURVEYED = 20_000
"""So many of a column's numbers tell its format."""


def split_vector(cell: str) -> list[str]:
    return vector_cells(_CONSTRUCTOR.sub("", cell))


def survey(vectors: list[list[str]]) -> list[list[str]]:
    """An evenly spread part of a column."""
    return vectors[:: sum(map(len, vectors)) // _MAX_SURVEYED + 1]


class Column:
    def __init__(self, role: str, vectors: list[list[str]], of_file: Numerals) -> None:
        self.role = role
        self._surveyed = survey(vectors)
        entries = [entry for vector in self._surveyed for entry in vector]
        # A program that writes decimal commas leaves our probes as the text that they were.
        has_points = role == "x" and not any("," in entry for entry in entries)
        is_grouped = has_points and of_file.decimal == "," and "." not in Numerals(entries, None).seen
        self.numerals = Numerals((), ".") if has_points and not is_grouped else of_file

    def read(self, entries: list[str]) -> Numbers:
        return Numbers(self._values(entries), partial(self._radii, entries), partial(self._last_places, entries))

    def _values(self, entries: list[str]) -> Array:
        if "," not in self.numerals.seen and _FLOATS.fullmatch(" ".join(entries)):
            with suppress(ValueError):  # such as Fortran's 1.0-100
                return np.array(entries, dtype=np.float64)
        return np.array([float(number) for number in self._numbers(entries)])

    def _numbers(self, entries: list[str]) -> list[Decimal]:
        return [self.numerals.number(entry, self.role) for entry in entries]

    def _last_places(self, entries: list[str]) -> Array:
        return np.array([half_unit(number) if number.is_finite() else 0.0 for number in self._numbers(entries)])

    @cached_property
    def _sample(self) -> list[list[Decimal]]:
        vectors = []
        for entries in self._surveyed:
            with suppress(UnreadableError):  # its own row fails
                vectors.append([number for number in self._numbers(entries) if number.is_finite()])
        return vectors

    @cached_property
    def _precision(self) -> Precision:
        """The column's format, if it has a fixed number of digits or of decimals."""
        return Precision.of(number for vector in self._sample for number in vector)

    @cached_property
    def _may_be_num2str(self) -> bool:
        return all(_digits(vector) <= _num2str_digits(vector) for vector in self._sample)

    @cached_property
    def _may_be_numpy(self) -> bool:
        """NumPy prints an array with 8 decimals, in fixed or in scientific notation."""
        return all(_digits(vector) <= 9 or min(map(half_unit, vector)) >= 0.5e-8 for vector in self._sample)

    def _radii(self, entries: list[str]) -> Array:
        """The largest rounding error under any format that could have printed the whole column."""
        numbers = self._numbers(entries)
        formats = [self._precision]
        if self._precision.digits >= FEWEST_DIGITS and self._may_be_num2str:
            formats.append(Precision(_num2str_digits(numbers), 0.0))
        if self._precision.digits >= FEWEST_DIGITS and self._may_be_numpy:
            formats.append(Precision(9, 0.5e-8))
        return np.array([max(each.radius(number) for each in formats) for number in numbers])


def _digits(vector: list[Decimal]) -> int:
    return Precision.of(vector).digits


def _num2str_digits(vector: list[Decimal]) -> int:
    """Octave's and MATLAB's num2str gives the largest entry 4 decimals, and each at least 5 significant digits."""
    return 5 + max([0, *(number.adjusted() for number in vector if number.is_finite() and number)])
