"""Tables 1 to 5 of Lukšan (1985)."""

from __future__ import annotations

from dataclasses import fields
from decimal import Decimal
from functools import cache
from typing import TYPE_CHECKING, Any

from .._core.catalogue import get
from .._core.problems import fsqp
from .._core.problems.classes import MinimaxProblem, Problem
from .._core.problems.published import published
from ..solvers import Result, solve
from ..solvers._papers.rqp import UPDATES
from . import Table, status_of, with_progress

if TYPE_CHECKING:
    from .._core.base.arrays import Array

_METHODS = {"3.1": "rqp", "3.2": "rqp-watchdog", "3.3": "rqp-trust"}
_SETTINGS = ("line_search", "MET", "MOD", "NU", "h0")
_IN_THE_REPORT = {"U1": "2.1", "U2": "2.5", "U3": "2.14", "U4": "2.17", "U5": "2.19", "U6": "2.20", "U7": "2.21"}
_IN_THE_REPORT |= {"L1": "4.1", "L2": "4.2", "L3": "4.3", "L4": "4.4", "L5": "4.6"}
_LAST_PIECE = {"U2": (10, 0), "U7": (-70, 70)}
"""The paper's last piece has a x1^2 + b x1 more than the report's."""


class _Variant(MinimaxProblem):
    """U2 or U7. It is a problem object so that, as on the others, the restart after the run is not counted."""

    def partials(self, x: Any, index: Any = None, *, workers: int = 1) -> Any:
        a, b = _LAST_PIECE[self.name]
        f = super().partials(x)
        f[-1] += (a * x[0] + b) * x[0]
        return f

    def jacobian(self, x: Any, index: Any = None, *, workers: int = 1) -> Array:
        a, b = _LAST_PIECE[self.name]
        g = super().jacobian(x)
        g[-1, 0] += 2 * a * x[0] + b
        return g


def _problem(name: str) -> Problem:
    if name == "L6":
        return fsqp.build("mad8-20", fsqp.mad8(20))
    p = get(_IN_THE_REPORT[name])
    if name not in _LAST_PIECE:
        return p
    given: dict[str, Any] = {each.name: getattr(p, each.name) for each in fields(p)} | {"name": name}
    return _Variant(**given)


@cache
def _run(name: str, algorithm: str, line_search: str, met: str, mod: str, nu: str, h0: str) -> Result:
    own: dict[str, Any] = {
        "3.1": {"line_search": line_search},
        "3.2": {"nu": int(nu or 0)},
        "3.3": {"h0": float(h0 or 0)},
    }
    options = own[algorithm] | {"update": UPDATES[int(met) - 1], "mod": int(mod)}
    return solve(_problem(name), _METHODS[algorithm], **options)


def _result(line: dict[str, str]) -> Result:
    return _run(line["problem"], line["algorithm"], *(line[key] for key in _SETTINGS))


def _reaches(name: str, f: float) -> bool:
    """Whether f is the optimum to the precision that Table 1 states, or one unit of its last digit; -44 is exact."""
    (line,) = (line for line in published("rqp1985_optima") if line["problem"] == name)
    printed = Decimal(line["f_published"])
    unit = 10.0 ** int(printed.as_tuple().exponent) if "." in line["f_published"] else 0
    return abs(f - float(printed)) <= max(unit, float(line["precision"]) * abs(float(printed)))


def _published_counts(line: dict[str, str]) -> str:
    if line["failure"]:
        return line["failure"]
    if not line["NI"]:
        return "illegible"
    return f"{line['NI']}-{line['NF']}-{line['NG']}"


def table(name: str) -> Table:
    number = name[-1]
    if number == "1":
        return _optima()
    rows: list[dict[str, Any]] = []
    gaps = []
    for line in with_progress([line for line in published("rqp1985") if line["table"] == number]):
        r = _result(line)
        rows.append(
            {
                **{key: line[key] for key in ("problem", *_SETTINGS)},
                "published": _published_counts(line),
                "ours": f"{r.nit}-{r.nfev + 1}-{r.ngev + 1}",
                "f": r.f,
                "reached": _reaches(line["problem"], r.f),
                "status": status_of(r),
            }
        )
        if line["NI"]:
            gaps.append(abs(r.nit - int(line["NI"])))
    return Table(
        f"Lukšan (1985), Table {number}: NI-NF-NG of {r.method}. Like the paper's, our NF and NG are one more than the "
        "points evaluated.\nNI, NF and NG count iterations, function evaluations and gradient evaluations.\n"
        "The paper's failures are F1, more than 300 iterations, and F2, a final point that is not a solution.",
        rows,
        f"Of {len(gaps)} published NI, ours equals {gaps.count(0)} and is within 2 of {sum(gap <= 2 for gap in gaps)}. "
        f"{sum(row['reached'] for row in rows)} of {len(rows)} runs reach the optimum to the precision of Table 1",
    )


def _optima() -> Table:
    rows: list[dict[str, Any]] = []
    for optimum in with_progress(published("rqp1985_optima")):
        lines = [line for line in published("rqp1985") if line["problem"] == optimum["problem"]]
        best = {
            method: min(_result(line).f for line in lines if line["algorithm"] == algorithm)
            for algorithm, method in _METHODS.items()
        }
        missed = [method for method, f in best.items() if not _reaches(optimum["problem"], f)]
        rows.append(
            {"problem": optimum["problem"], "published": optimum["f_published"], **best, "missed": " ".join(missed)}
        )
    counts = (f"{method} {sum(method not in row['missed'].split() for row in rows)}" for method in _METHODS.values())
    title = "Lukšan (1985), Table 1: each algorithm's best value over the settings of Tables 2 to 5"
    return Table(title, rows, f"Reached to the stated precision, of {len(rows)}: {', '.join(counts)}")
