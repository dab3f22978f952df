"""Examples 1 to 45 of Zhou and Yang (2020). The paper prints no optima."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..base.errors import RangeError, TooLargeError
from ..base.inputs import size
from ..native.spec import NUMBERS, TEST06, TEST19
from .classes import MinimaxProblem
from .extras import make, ramp, report_problem, spec
from .fsqp import FSQP, KIW4, POLK1, POLK3
from .optima import stored_optimum
from .registry import Collection

ASSF = NUMBERS["ASSF"]
MAX_FUNCTIONS = 100_000_000
MAX_VARIABLES = 1000
"""The largest n of Example 11, whose n times q is also at most MAX_FUNCTIONS."""


class ExampleRow(NamedTuple):
    x0: Any
    """The start, or the id of the report's problem that has it."""
    m: int = 0
    """The number of partial functions, or 0 if q sets it."""
    absolute: bool = False
    """Whether the paper lists each function with both signs."""
    convex: bool = False
    kernel: tuple[int, int] | None = None
    """The collection and number of the same function elsewhere."""
    note: str = ""


def _ramp(n: int) -> Any:
    return 2 * ramp(n) / n


_LOCAL = "f_opt is the local minimum that is reached from the start; lower ones exist."
_START = "The printed start has 20 entries. This one follows the pattern of Examples 13, 17 and 18."
ROWS = {
    1: ExampleRow([1, 1, 1], absolute=True, convex=True),
    2: ExampleRow([5], absolute=True, convex=True),
    3: ExampleRow("test06/11", absolute=True),
    4: ExampleRow("test06/10", absolute=True, convex=True),
    5: ExampleRow("test06/15", absolute=True),
    6: ExampleRow("test06/7", absolute=True),
    7: ExampleRow("test06/14", absolute=True),
    8: ExampleRow("test06/12", absolute=True),
    9: ExampleRow([1] * 6),
    10: ExampleRow("test06/16", absolute=True, note=_LOCAL),
    11: ExampleRow(None, convex=True, note="The random data are our own, so the paper's results do not apply."),
    12: ExampleRow([0, 0], 3, convex=True, kernel=(TEST06, 1)),
    13: ExampleRow(_ramp(20), 20, convex=True, kernel=(TEST19, 19)),
    14: ExampleRow("test06/3", 2, note="The angle is r^2, where SPIRAL has r."),
    15: ExampleRow(_ramp(100), 100, convex=True, kernel=(TEST19, 19), note=_START),
    16: ExampleRow(_ramp(200), 200, convex=True, kernel=(TEST19, 19), note=_START),
    17: ExampleRow(_ramp(100), 50, convex=True),
    18: ExampleRow(_ramp(200), 50, convex=True),
    19: ExampleRow("test06/8", 15, absolute=True),
    20: ExampleRow("test06/9", 11, absolute=True, note="y1 is 0.1951, where Kowalik-Osborne has 0.1957."),
    21: ExampleRow("test06/19", 5, kernel=(TEST06, 19)),
    22: ExampleRow("test06/20", 9, convex=True, kernel=(TEST06, 20)),
    23: ExampleRow("test06/21", 18, convex=True, note="As printed, which differs from Wong 3 in two terms."),
    24: ExampleRow("test19/12", 10, convex=True, kernel=(TEST19, 12)),
    25: ExampleRow("test06/25", 65, absolute=True, note=_LOCAL),
    26: ExampleRow("test19/20", 20, absolute=True, convex=True),
    27: ExampleRow("test19/22", 50, convex=True),
    28: ExampleRow("test19/2", 2, kernel=(FSQP, KIW4)),
    29: ExampleRow([50, 0.05], 2, convex=True, kernel=(FSQP, POLK1)),
    30: ExampleRow("test19/7", 2, convex=True, kernel=(TEST19, 7)),
    31: ExampleRow([-1, -1], 2, convex=True),
    32: ExampleRow("test19/9", 2, convex=True),
    33: ExampleRow("test19/4", 3, convex=True, note="As printed: CB3 without the factor 2 in its last function."),
    34: ExampleRow("test19/5", 3, convex=True, kernel=(TEST19, 5)),
    35: ExampleRow("test19/6", 3, convex=True, kernel=(TEST19, 6)),
    36: ExampleRow([1.2, 1], 2, absolute=True),
    37: ExampleRow("test06/5", 4, convex=True, kernel=(TEST06, 5)),
    38: ExampleRow("test06/22", 2, convex=True, note="As printed: 2 x4^2, where Polak 2 has 4 x4^2."),
    39: ExampleRow(
        "test06/23", 10, convex=True, kernel=(FSQP, POLK3), note="The printed weights divide by 0; see polk3."
    ),
    40: ExampleRow("test06/2", 3, note="As printed: -2 x2^2 in the last function, where WF has +2 x2^2."),
    41: ExampleRow([3, 1], 3, absolute=True),
    42: ExampleRow([0.1, 0.1], 2),
    43: ExampleRow("test06/4", 6, kernel=(TEST06, 4)),
    44: ExampleRow("test06/6", 4, kernel=(TEST06, 6)),
    45: ExampleRow(
        "test06/18", 41, absolute=True, kernel=(TEST06, 18), note="Unbounded as printed, so this is Filter."
    ),
}


def collection(name: str) -> Collection:
    names = {str(number): f"Example {number}" for number in ROWS}
    return Collection(name, "Zhou and Yang (2020), who print no optima", names, _scales, _build)


def _scales(key: str) -> tuple[str, ...]:
    if key == "11":
        return ("n", "q")
    return () if ROWS[int(key)].m else ("q",)


def _build(key: str, edition: str, n: int = 10, q: int = 1000) -> MinimaxProblem:
    row = ROWS[int(key)]
    id = f"assf/{key}"
    x0 = report_problem(row.x0).x0 if isinstance(row.x0, str) else row.x0
    m = row.m
    sizes = {}
    if key == "11":
        sizes["n"] = n = size(n, id, "n", 1, MAX_VARIABLES)
        x0 = np.full(n, 1 / n)
    if not m:
        sizes["q"] = q = size(q, id, "q", 4 if row.absolute else 2, MAX_FUNCTIONS)
        if row.absolute and q % 2:
            raise RangeError(f"{id} has each function with both signs, so it takes an even q, got {q}")
        if key == "11" and n * q > MAX_FUNCTIONS:
            raise TooLargeError(f"{id} takes n times q of at most {MAX_FUNCTIONS}, got {n} times {q}")
        m = q // 2 if row.absolute else q
    return make(
        MinimaxProblem,
        x0,
        id=id,
        name=f"Example {key}",
        source=f"Zhou and Yang (2020), Example {key}",
        convex=row.convex,
        f_printed=None,
        note=row.note,
        **stored_optimum("assf", sized_key(id, sizes), "corrected", len(x0)),
        _spec=spec(*row.kernel or (ASSF, int(key)), len(x0), m, row.absolute),
        _sizes=sizes,
    )


def sized_key(id: str, sizes: dict[str, int]) -> str:
    """The key of a stored optimum."""
    return " ".join([id, *(f"{name}={value}" for name, value in sizes.items())])
