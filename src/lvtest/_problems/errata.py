"""How a printed optimum differs from the minimum, where rounding does not explain it."""

from __future__ import annotations

from typing import Literal, NamedTuple

_WORDS = {
    "truncated": "is truncated, not rounded",
    "not a minimum": "is not the minimum: f_opt is lower",
    "unattainable": "cannot be attained: f_opt is higher",
}

Kind = Literal["truncated", "not a minimum", "unattainable"]


class Erratum(NamedTuple):
    kind: Kind
    printed: str
    """The figure that this was found of. It excuses no other."""
    reason: str = ""

    def __str__(self) -> str:
        return f"The printed {self.printed} {_WORDS[self.kind]}. {self.reason}".strip()
