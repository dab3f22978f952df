"""Check the stored optima and the published values against the compiled routines."""

from __future__ import annotations

import math
from dataclasses import dataclass
from decimal import Decimal

from .._core.native.tallies import uncounted
from .._core.problems.classes import Problem
from .._core.problems.errata import Erratum
from .._core.problems.optima import Proof
from .._support.optional import require
from .judging import allowance
from .stationarity import stationarity

FEASIBLE = 1e-9
"""The largest violation of a constraint that passes."""
STATIONARY = 1e-6
"""The largest stationarity residual that passes."""
REPRODUCED = 1e-10
"""How far F(x_opt) may be from f_opt, times max(1, |f_opt|): one ulp moves GAMMA by 1e-11."""


def reaches(f: float, published: float) -> bool:
    """Tell whether f is at most 1e-7 relative plus 1e-9 above the published value; NaN and -inf are not."""
    return math.isfinite(f) and f <= published + allowance(published)


@dataclass(frozen=True)
class Verdict:
    """One problem's line of `lvtest verify`. What could not be measured is None or NaN."""

    id: str
    name: str
    printed: str | None
    f: float = math.nan
    """F(x_opt), evaluated now."""
    digits: int | None = None
    """How many of the printed significant digits agree with f."""
    violation: float = math.nan
    stationarity: float = math.nan
    figure: str | None = None
    """How the printed value relates to f: "rounded", "truncated", "not a minimum", "unattainable" or "wrong"."""
    misses: tuple[str, ...] = ()
    """Each check that failed, in words."""
    proof: Proof | None = None
    """The stored one, against which F(x_opt) is checked."""
    proved: bool | None = None
    """Whether it was proved again, if that was tried."""

    @property
    def ok(self) -> bool:
        """Whether every check passed."""
        return not self.misses


@uncounted
def verify(p: Problem, prove: bool = False) -> Verdict:
    """Evaluate a problem at its x_opt, and judge x_opt, f_opt and the printed value. `prove` repeats its proof."""
    printed = p.f_printed or None
    if p.x_opt is None or p.f_opt is None:
        return Verdict(p.id, p.name, printed, misses=("no minimiser is stored",))
    f = float(p.value(p.x_opt))
    violation = float(p.violation(p.x_opt))
    residual = stationarity(p, p.x_opt)
    misses = _minimiser_misses(p.f_opt, p.proof, f, violation, residual)
    proved = None
    if prove and p.proof is not None:
        fault = _proof_failure(p, p.proof)
        proved = not fault
        if fault:
            misses.append(fault)
    digits = figure = None
    if printed is not None and math.isfinite(f):
        digits = agreeing_digits(f, printed)
        figure = judge_printed(f, printed, p.erratum)
        if figure == "wrong":
            gap = f - float(printed)
            side = "above" if gap > 0 else "below"
            misses.append(f"F(x_opt) is {f!r}, {abs(gap):.1e} {side} the published {printed}")
    return Verdict(p.id, p.name, printed, f, digits, violation, residual, figure, tuple(misses), p.proof, proved)


def _minimiser_misses(f_opt: float, proof: Proof | None, f: float, violation: float, residual: float) -> list[str]:
    """The checks that x_opt fails, given F, the violation and the stationarity residual there. NaN fails each."""
    misses = []
    if not abs(f - f_opt) <= REPRODUCED * max(1.0, abs(f)) or math.isinf(f):
        misses.append(f"F(x_opt) is {f!r}, but the stored f_opt is {f_opt!r}")
    if not violation <= FEASIBLE:
        misses.append(f"x_opt violates a constraint by {violation:.1e} (limit {FEASIBLE:.0e})")
    if not residual <= STATIONARY:
        misses.append(f"x_opt is not stationary: residual {residual:.1e} (limit {STATIONARY:.0e})")
    if proof is not None and not proof.admits(f):
        enclosure = f"[{proof.lower!r}, {proof.upper!r}]"
        misses.append(f"F(x_opt) is {f!r}, over {proof.rounding:.1e} from the proved minimum {enclosure}")
    return misses


def _proof_failure(p: Problem, stored: Proof) -> str:
    """Why a new proof does not confirm the stored one; empty if it does."""
    require("flint", "exact", "python-flint")
    require("sympy", "exact")
    from .proofs.lifting import ProofError
    from .proofs.proving import prove

    try:
        new = prove(p)
    except ProofError as error:
        return f"the proof fails: {error}"
    same = stored.scope == new.scope and stored.rounding <= 2 * new.rounding
    if same and stored.lower <= new.lower and new.upper <= stored.upper:
        return ""
    return f"what is proved is {new}, which does not give the stored {stored}"


def judge_printed(f: float, printed: str, erratum: Erratum | None = None) -> str:
    """Classify a printed value against the finite minimum f.

    It must be f rounded, unless an erratum records this very value as truncated, not a minimum or
    unattainable, and then it must be just that. Anything else is "wrong".
    """
    published = float(printed)
    kind = erratum.kind if erratum and erratum.printed == printed else None
    if kind == "unattainable":
        return "wrong" if reaches(f, published) else "unattainable"
    if not reaches(f, published):
        return "wrong"
    number = Decimal(printed)
    unit = Decimal(1).scaleb(int(number.as_tuple().exponent))  # of the last printed digit
    gap = Decimal(f) - number
    if kind == "not a minimum":
        return "not a minimum" if gap < -unit / 2 else "wrong"
    if kind == "truncated":
        return "truncated" if unit / 2 < abs(Decimal(f)) - abs(number) < unit else "wrong"
    # Both tests are needed: "-44" stands for an exact value, not for anything from -44.5 to -43.5.
    return "rounded" if abs(gap) <= min(unit / 2, Decimal(allowance(published))) else "wrong"


def agreeing_digits(f: float, printed: str) -> int:
    """Count the printed significant digits up to which the gap is at most half a unit."""
    number = Decimal(printed)
    gap = abs(Decimal(f) - number)
    places = range(len(number.as_tuple().digits))
    leading = number.adjusted()
    return sum(gap <= Decimal("0.5").scaleb(leading - place) for place in places)
