"""Reads the stored minimisers and proofs, which tools/compute_optima.py and tools/write_proofs.py write."""

from __future__ import annotations

import json
from functools import cache
from typing import Any, Literal, NamedTuple

from .._base.arrays import frozen
from .._base.files import package_text


class Proof(NamedTuple):
    """It is proved, in ball arithmetic, that F has a minimum between `lower` and `upper`."""

    scope: Literal["global", "local"]
    """"global": no feasible point has an F below `lower`. "local" claims that only near the minimiser."""
    lower: float
    upper: float
    method: str
    rounding: float
    """How far binary64 arithmetic can move F at the minimiser."""

    def admits(self, f: float) -> bool:
        """Whether f is the minimum, to rounding."""
        return self.lower - self.rounding <= f <= self.upper + self.rounding


def stored_proof(id: str, edition: str) -> Proof | None:
    entries = _read("proofs")
    entry = entries.get(f"{id}@{edition}", entries.get(id))
    return None if entry is None else Proof(**entry)


def stored_optimum(file: str, key: str, edition: str, n: int) -> dict[str, Any]:
    """The keywords f_opt, x_opt and residual_opt of a problem; None where the file has no entry."""
    entries = _read(file)
    entry = entries.get(f"{key}@{edition}", entries.get(key))
    if entry is None:
        return dict.fromkeys(("f_opt", "x_opt", "residual_opt"))
    return {"f_opt": entry["f"], "x_opt": frozen(entry["x"][:n]), "residual_opt": entry["residual"]}


@cache
def _read(file: str) -> dict[str, Any]:
    entries: dict[str, Any] = json.loads(package_text("_problems", "data", "optima", f"{file}.json"))
    return entries
