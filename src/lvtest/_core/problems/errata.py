"""How a printed optimum differs from the minimum, where rounding does not explain it."""

from __future__ import annotations

from typing import Literal, NamedTuple

from ..base.public import publish

_WORDS = {
    "truncated": "is truncated, not rounded",
    "not a minimum": "is not the minimum: f_opt is lower",
    "unattainable": "cannot be attained: f_opt is higher",
}

Kind = Literal["truncated", "not a minimum", "unattainable"]


class Erratum(NamedTuple):
    """How a published optimal value differs from the minimum, as found in `lvtest.Problem.erratum`.

    The minimum is ``f_opt``, as a rule the one reached from the start. ``str(erratum)`` gives a sentence.

    Attributes
    ----------
    kind : {"truncated", "not a minimum", "unattainable"}
        The published value is the minimum with its digits cut off instead of rounded, or is above the minimum, or is
        below it and cannot be attained.
    printed : str
        The published value, with its printed digits. The erratum applies to no other value.
    reason : str
        The cause, if it is known, or an empty string.

    Examples
    --------
    >>> print(lvtest.get("OET6").erratum)
    The printed 0.20160753e-2 is truncated, not rounded.
    """

    kind: Kind
    printed: str
    reason: str = ""

    def __str__(self) -> str:
        return f"The printed {self.printed} {_WORDS[self.kind]}. {self.reason}".strip()


publish("lvtest", [Erratum])
