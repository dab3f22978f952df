"""The problems of the FSQP 2.0 guide, Zhou and Tits (1991), Tables 1 and 2.

The guide only names them. The definitions are those of the papers that it cites, and the starts of Table 2 are inferred
from its iteration counts.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..native.spec import NUMBERS, TEST06, TEST19, TEST22
from .classes import MinimaxProblem
from .errata import Erratum, Kind
from .extras import make, report_problem, spec
from .optima import stored_optimum
from .published import published
from .registry import Collection

INF = np.inf
FSQP, FSQP_CONSTRAINTS = NUMBERS["FSQP"], NUMBERS["FSQP_CONSTRAINTS"]
COLV, FREUDENSTEIN, HETTICH, KIW4, MAD6, MAD8, POLK1, POLK3, POLK4 = range(201, 210)
"""The numbers of fortran/extras/fsqp.f90."""


class FsqpRow(NamedTuple):
    number: int
    x0: Any
    """The start, or the id of the report's problem whose start and constraints these are."""
    m: int = 1
    nonlinear: int = 0
    bounds: Any = (-INF, INF)
    linear: Callable[[], Any] = lambda: ((), (), ())
    absolute: bool = False
    convex: bool = False
    kernels: int = FSQP


def _colville_rows() -> Any:
    """A x >= b of p86, read off its dual p117, in whose functions A and b are the coefficients of w."""
    dual = build("p117")
    origin = np.zeros(15)
    return dual.constraint_jacobian(origin)[:, :10].T, -dual.subgradient(origin)[:10], INF


def _p118_rows() -> Any:
    changes = (np.eye(15, k=3) - np.eye(15))[:12]
    sums = np.kron(np.eye(5), np.ones(3))
    return np.vstack([changes, sums]), [-7] * 12 + [60, 50, 70, 85, 100], [6, 7, 6] * 4 + [INF] * 5


def _mad6_rows() -> Any:
    """Neighbours among 0, x1, ..., x6, 3.5 are at least 0.425 apart."""
    return np.eye(7, 6) - np.eye(7, 6, k=-1), [0.425] * 6 + [0.425 - 3.5], INF


def mad8(n: int) -> FsqpRow:
    return FsqpRow(MAD8, [100] * n, 2 * n - 2, bounds=([0.5] * (n // 2) + [-INF] * (n // 2), INF), absolute=True)


_P34 = FsqpRow(34, [0, 1.05, 2.9], 1, 2, (0, [100, 100, 10]), convex=True)
_P84 = FsqpRow(84, [2.52, 2, 37.5, 9.25, 6.8], 1, 6, ([0, 1.2, 20, 9, 6.5], [1000, 2.4, 60, 9.3, 7]))
_P113 = FsqpRow(113, [2, 3, 5, 5, 1, 2, 7, 3, 6, 10], 1, 5, convex=True)
_P117 = FsqpRow(117, [0.001] * 6 + [60] + [0.001] * 8, 1, 5, (0, INF))
_P51_ROWS = [[1, 3, 0, 0, 0], [0, 0, 1, 1, -2], [0, 1, 0, 0, -1]], [4, 0, 0], [4, 0, 0]
_P76_ROWS = [[1, 2, 1, 1], [3, 1, 2, -1], [0, 1, 4, 0]], [-INF, -INF, 1.5], [5, 4, INF]
_P118_BOUNDS = [8, 43, 3] + [0] * 12, [21, 57, 16] + [90, 120, 60] * 4

ROWS = {
    "p12": FsqpRow(12, [0, 0], 1, 1, convex=True),
    "p29": FsqpRow(29, [1, 1, 1], 1, 1),
    "p30": FsqpRow(30, [1, 1, 1], 1, 1, ([1, -10, -10], 10), convex=True),
    "p31": FsqpRow(31, [1, 1, 1], 1, 1, ([-10, 1, -10], [10, 10, 1]), convex=True),
    "p32": FsqpRow(32, [0.1, 0.7, 0.2], 1, 1, (0, INF), lambda: ([1, 1, 1], 1, 1), convex=True),
    "p33": FsqpRow(33, [0, 0, 3], 1, 2, (0, [INF, INF, 5])),
    "p34": _P34,
    "p43": FsqpRow(43, [0] * 4, 1, 3, convex=True),
    "p51": FsqpRow(51, [2.5, 0.5, 2, -1, 0.5], linear=lambda: _P51_ROWS, convex=True),
    "p57": FsqpRow(57, [0.42, 5], 1, 1, ([0.4, -4], INF)),
    "p66": _P34._replace(number=66),
    "p76": FsqpRow(76, [0.5] * 4, bounds=(0, INF), linear=lambda: _P76_ROWS, convex=True),
    "p84": _P84,
    "p86": FsqpRow(86, [0, 0, 0, 0, 1], bounds=(0, INF), linear=_colville_rows),
    "p93": FsqpRow(93, [5.54, 4.4, 12.02, 11.82, 0.702, 0.852], 1, 2, (0, INF)),
    "p100": FsqpRow(100, "test06/19", 1, 4),
    "p110": FsqpRow(110, [9] * 10, bounds=(2.001, 9.999)),
    "p113": _P113._replace(linear=lambda: report_problem("test22/8").linear),
    "p117": _P117,
    "p118": FsqpRow(118, [20, 55, 15] + [20, 60, 20] * 4, bounds=_P118_BOUNDS, linear=_p118_rows, convex=True),
    "bard": FsqpRow(8, "test06/8", 15, absolute=True, kernels=TEST06),
    "cb2": FsqpRow(3, "test19/3", 3, convex=True, kernels=TEST19),
    "cb3": FsqpRow(4, "test19/3", 3, convex=True, kernels=TEST19),
    "colv": _P117._replace(number=COLV, m=6, nonlinear=0),
    "davd2": FsqpRow(10, "test06/10", 20, absolute=True, convex=True, kernels=TEST06),
    "f&r": FsqpRow(FREUDENSTEIN, [15, -2], 2, absolute=True),
    "hettich": FsqpRow(HETTICH, [0, -0.5, 1, 1.5], 5, absolute=True),
    "r-s": FsqpRow(5, "test06/5", 4, convex=True, kernels=TEST06),
    "wats-6": FsqpRow(24, [0] * 6, 31, absolute=True, kernels=TEST06),
    "wats-20": FsqpRow(24, [0] * 20, 31, absolute=True, kernels=TEST06),
    "wong": FsqpRow(19, [3, 3, 0, 5, 1, 3, 0], 5, kernels=TEST06),
    "kiw1": FsqpRow(12, "test19/12", 10, convex=True, kernels=TEST19),
    "kiw4": FsqpRow(KIW4, "test19/2", 2),
    "mad1": FsqpRow(1, "test22/1", 3, kernels=TEST22),
    "mad2": FsqpRow(2, "test22/2", 3, kernels=TEST22),
    "mad4": FsqpRow(3, "test22/3", 3, kernels=TEST22),
    "mad5": FsqpRow(4, [-1, 3], 3, kernels=TEST22),
    "mad6": FsqpRow(MAD6, [0.5, 1, 1.5, 2, 2.5, 3], 163, linear=_mad6_rows, absolute=True),
    "mad8-10": mad8(10),
    "mad8-30": mad8(30),
    "mad8-50": mad8(50),
    "polk1": FsqpRow(POLK1, [50, 0.05], 2, convex=True),
    "polk2": FsqpRow(22, "test06/22", 2, convex=True, kernels=TEST06),
    "polk3": FsqpRow(POLK3, "test06/23", 10, convex=True),
    "polk4": FsqpRow(POLK4, [0.9, 0.1], 3, convex=True),
    "p43m": FsqpRow(1043, [0] * 4, 3, 1, convex=True),
    "p84m": _P84._replace(number=1084, m=3, nonlinear=4),
    "p113m": _P113._replace(number=1113, m=4),
    "p117m": _P117._replace(number=1117, m=3, nonlinear=3),
}

_STOPPED_EARLY: tuple[Kind, str] = "not a minimum", "The run met its stopping rule there."
_ERRATA: dict[str, tuple[Kind, str]] = {
    "p33": ("not a minimum", "It is the value at the Kuhn-Tucker point (0, 0, 2)."),
    "p57": ("not a minimum", "It is a value on a plateau."),
    "colv": ("unattainable", "It is the minimum without the partial function f + 10 g1."),
    "f&r": ("not a minimum", "It is a local minimum."),
    "mad6": ("unattainable", "The guide's other mode has 0.113104727."),
    **dict.fromkeys(
        ["p34", "p51", "p93", "p113", "cb2", "hettich", "wats-6", "wats-20", "kiw4", "polk3", "polk4"], _STOPPED_EARLY
    ),
}


def collection(name: str) -> Collection:
    title = "Zhou and Tits (1991), Tables 1 and 2"
    return Collection(name, title, {key: key for key in ROWS}, lambda key: (), lambda key, edition: build(key))


def build(key: str, row: FsqpRow | None = None) -> MinimaxProblem:
    """The problem of this key; or that of another `row`, under the key's name."""
    row = row or ROWS[key]
    setup = row.x0, row.bounds, row.linear()
    if isinstance(row.x0, str):
        like = report_problem(row.x0)
        setup = like.x0, like.bounds, like.linear
    n = len(setup[0])
    line = next((line for line in published("fsqp1991") if line["problem"] == key), {})  # that of FSQP-AL
    kind, reason = _ERRATA.get(key, (None, ""))
    erratum = None if kind is None else Erratum(kind, line["objective"], reason)
    origin = ", after Hock and Schittkowski (1981)" if key[1].isdigit() else ""
    return make(
        MinimaxProblem,
        *setup,
        id=f"fsqp/{key}",
        name=key,
        source=f"Zhou and Tits (1991), Table {line.get('table')}{origin}",
        convex=row.convex,
        f_printed=line.get("objective"),
        note=str(erratum or ""),
        erratum=erratum,
        **stored_optimum("fsqp", f"fsqp/{key}", "corrected", n),
        _spec=spec(row.kernels, row.number, n, row.m, row.absolute),
        _constraint_spec=spec(FSQP_CONSTRAINTS, row.number, n, row.nonlinear) if row.nonlinear else None,
    )
