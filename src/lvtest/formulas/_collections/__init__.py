"""The formulas, one module a collection.

They were transcribed by a language model from the papers, not from the Fortran, and checked against the values and
derivatives of the compiled kernels.

These modules are both code and text. Each lists its `FORMULAS` by key, in plain NumPy, and `formulas.source` prints
the definitions that one of them needs. The other arithmetics run that same text, with their own meaning for the
numbers and for the names in `_arithmetics.Arithmetic.names`. So a formula uses no other function that rounds, makes no
array of floats except from written numbers, and chooses only by `max`, `maximum`, `abs` and `where`.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

Vector = Any
"""A NumPy array, of floats or of the numbers of another arithmetic."""
Number = Any


class Formula(NamedTuple):
    function: Callable[..., Any]
    """From x, and q if the problem takes it, to the partial functions, to F, or to the two DC components."""
    constraints: Callable[[Vector], list[Any]] | None = None
    """From x to a list of comparisons, which all hold where x is feasible."""
    start: Callable[[int], Vector] | None = None
    """From n to the start, if the problem scales with n."""


def numbered(*formulas: Formula | Callable[..., Any]) -> dict[str, Formula]:
    """By their keys, from "1" on."""
    return {str(k): each if isinstance(each, Formula) else Formula(each) for k, each in enumerate(formulas, start=1)}
