"""Reads the stored minimisers and proofs, which tools/compute_optima.py and tools/write_proofs.py write."""

from __future__ import annotations

import json
from functools import cache
from typing import Any, Literal, NamedTuple

from ..base.arrays import frozen
from ..base.files import package_text
from ..base.public import publish


class Proof(NamedTuple):
    """A proved enclosure ``lower <= minimum <= upper``, as found in `lvtest.Problem.proof`.

    The proof is in ball arithmetic, and is about the problem's formula with exact constants. Of the report's 65
    proofs, 34 are global and 31 local. Three have a step that no program checks: "by argument" in `method`.

    Attributes
    ----------
    scope : {"global", "local"}
        ``"global"``: no feasible point has F below `lower`. ``"local"``: F has a local minimum in the enclosure, and
        may have lower ones elsewhere.
    lower, upper : float
        The ends of the enclosure, rounded outward. ``upper - lower <= 1e-12 * max(1, abs(upper))``.
    method : str
        The argument, such as ``"growth and convexity"``. Here "growth" is quadratic growth of F around the minimiser.
        The manual's page on the optima gives each argument.
    rounding : float
        How far binary64 rounding can move F at the minimiser. A computed value, such as ``f_opt``, may lie this far
        outside the enclosure.

    Examples
    --------
    >>> proof = lvtest.get("test06/CB2").proof
    >>> proof.scope, round(proof.lower, 12), round(proof.upper, 12)
    ('global', 1.952224493871, 1.952224493871)
    """

    scope: Literal["global", "local"]
    lower: float
    upper: float
    method: str
    rounding: float

    def admits(self, f: float) -> bool:
        """Return whether a computed value equals the proved minimum, up to rounding.

        Parameters
        ----------
        f : float
            A value of F, computed in binary64.

        Returns
        -------
        bool
            Whether ``lower - rounding <= f <= upper + rounding``.

        Examples
        --------
        >>> p = lvtest.get("test06/CB2")
        >>> p.proof.admits(p.f_opt), p.proof.admits(1.9522245)
        (True, False)
        """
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
    entries: dict[str, Any] = json.loads(package_text("_core", "problems", "data", "optima", f"{file}.json"))
    return entries


publish("lvtest", [Proof])
