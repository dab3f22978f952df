"""Where the report of Lukšan and Vlček (2000) prints another function or start than the routines have, in a form that a
port can be tested for."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.problems.classes import Problem
from ..formulas._text import plain_function, plain_text


class Misprint(NamedTuple):
    remark: str
    ours: str = ""
    """A part of the text of our formula."""
    printed: str = ""
    """What the report has in its place."""
    drops_absolute_value: bool = False


_PLAIN_MAXIMUM = Misprint("The report has F = max f, where the routines have max |f|.", drops_absolute_value=True)
_WONG3 = Misprint("The report prints 5 x11 for 15 x11.", "15 * x11", "5 * x11")
_OTHER_SIGN = "The report has the model minus the data."

FORMULAS = {
    "test06/5": [
        Misprint(
            "The report prints 2 x1^2 + 2 x4^2 - x1 in f4, where the routines have x1^2 + 2 x1.",
            "c3 = x1**2 + x2**2 + x3**2 + 2 * x1",
            "c3 = 2 * x1**2 + x2**2 + x3**2 + 2 * x4**2 - x1",
        )
    ],
    "test06/8": [Misprint(_OTHER_SIGN, "return y - x1 - u", "return -y + x1 + u")],
    "test06/9": [Misprint(_OTHER_SIGN, "return y - x1", "return -y + x1")],
    "test06/13": [Misprint("The report takes no absolute value of the base.", "abs(base)", "base")],
    "test06/14": [_PLAIN_MAXIMUM],
    "test06/21": [_WONG3],
    "test06/23": [
        Misprint("The report divides each term by i + j, where the routines multiply.", "(i + j) *", "1 / (i + j) *")
    ],
    "test06/24": [Misprint("The report leaves out the - 1 of f3 to f31.", "** 2 - 1 for", "** 2 for")],
    "test06/25": [
        Misprint("The report prints 0.533 for the 29th y, where the routines have 0.553.", "0.558 0.553", "0.558 0.533")
    ],
    "test19/17": [
        Misprint(
            "In f1, the report prints the sum of (xi^2 - 1/4)^2.", "(sum(x**2) - 0.25) ** 2", "sum((x**2 - 0.25) ** 2)"
        )
    ],
    "test19/25": [Misprint("The report has the five cubic variables last.", "x[:5], x[5:]", "x[10:], x[:10]")],
    "test22/6": [_PLAIN_MAXIMUM],
    "test22/9": [_WONG3, Misprint("In f13, the report prints -x9 for -x2.", "x1**2 - x2 + 19", "x1**2 - x[8] + 19")],
    "test22/10": [Misprint("In f1, the report prints x1^2 for 2 x1^2.", "(1 + i % 2)", "(1 + i % 2 - (i == 1))")],
    "test22/11": [
        _PLAIN_MAXIMUM,
        Misprint("The report's step in t is sixty times as long.", "0.987423, 1.012577", "0.987423, 2.496663"),
        Misprint("The report alternates the two signs.", "r[1:62], -r[1:62]", "*((v, -v) for v in r[1:62])"),
    ],
}

STARTS = {
    "test19/16": ("The report starts at zero, and the routines at all ones.", dict.fromkeys(range(10), 0.0)),
    "test19/25": ("The report starts with x7 = 60, and the routines with x12 = 60.", {6: 60.0, 11: 1e-4}),
    "test22/11": ("The report starts with x8 = 0.981, and the routines with 0.988.", {7: 0.981}),
}
"""A remark, and the entries that differ, by their index from 0."""

DISPUTED_STARTS = ("test29/2", "test29/22")
"""Public copies disagree on these. The problem's note says how."""


def variant(p: Problem, misprints: Sequence[Misprint]) -> Callable[[Array], tuple[float, Array]]:
    """F and the partial functions with these misprints."""
    text = plain_text(p)
    for each in misprints:
        text = text.replace(each.ours, each.printed)
    function = plain_function(p, text)
    is_absolute = getattr(p, "absolute", False) and not any(each.drops_absolute_value for each in misprints)

    def evaluate(x: Array) -> tuple[float, Array]:
        partials = np.atleast_1d(function(x))
        return float(np.max(np.abs(partials) if is_absolute else partials)), partials

    return evaluate
