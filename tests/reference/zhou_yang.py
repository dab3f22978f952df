"""Examples 1 to 45 of Zhou and Yang (2020). Of functions listed with both signs, the first half."""

from functools import cache, partial

import numpy as np
from numpy import cos, exp, sin, sqrt

from . import fitting, fsqp, minimax, nonsmooth
from .fitting import grid
from .formula import Reference
from .jet import stack


def example9(x, y):
    x1, x2, x3, x4, x5, x6 = x
    waves = x1**2 * exp(-x2 * y) * cos(x3 * y + x4) ** 2 + x2**2 * x3**2 * exp(-x1 * y) * sin(x2 * y) ** 2
    return waves - cos(y) + exp((1 - x6) ** 2 * y + x5**2)


GRIDS = {  # the formula and its interval
    1: (lambda x, y: sin(y) - (x[2] * y**2 + x[1] * y + x[0]), 0, 1),
    2: (lambda x, y: (2 * y**2 - 1) * x[0] + y * (1 - y) * (1 - x[0]), 0, 1),
    3: (fsqp.hettich, 0.25, 1),
    4: (fitting.davidon2, 0, 4),
    5: (fitting.pbc1, -1, 1),
    6: (fitting.pbc3, 0, 10),
    7: (fitting.rational_exp, -1, 1),
    8: (fitting.oet6, -0.5, 0.5),
    9: (example9, 0, 10),
    10: (lambda x, y: fitting.pbc3(x[:3], y) + fitting.evd61(x, y), 0, 10),
}


def on_grid(number, q, index=slice(None)):
    formula, first, last = GRIDS[number]
    y = grid(first, last, q if number == 9 else q // 2)[index]
    return Reference(lambda x: formula(x, y), number != 9)


def scrambled(z):
    z %= 2**32
    for _ in range(2):
        z = (z ^ z >> 16) * 0x45D9F3B % 2**32
    return z ^ z >> 16


@cache
def random_data(n, q):
    """The recipe of docs/problems.md: u, b and c."""
    streams = scrambled(scrambled(2020) + np.arange(1, q + 1))[:, None]
    draws = scrambled(streams ^ scrambled(np.arange(1, 2 * n + 3)))
    radius, angle = sqrt(-2 * np.log((draws[:, ::2] + 0.5) / 2**32)), 2 * np.pi * draws[:, 1::2] / 2**32
    return (radius * sin(angle))[:, 1:], (radius * cos(angle))[:, 1:], (radius * cos(angle))[:, 0]


def example11(x, q=1000):
    u, b, c = random_data(len(x), q)
    return (x @ x + (u @ x) ** 2) / 2 + b @ x + c


def squares(x, width=1):
    return sum(x[start::width] ** 2 for start in range(width))


def example14(x):
    return (x - sqrt(x @ x) * stack(cos(x @ x), sin(x @ x))) ** 2 + 0.005 * (x @ x)


def example20(x):
    u = fitting.table("4 2 1 0.5 0.25 0.167 0.125 0.1 0.0833 0.0714 0.0625")
    y = fitting.table("0.1951 0.1947 0.1735 0.16 0.0844 0.0627 0.0456 0.0342 0.0323 0.0235 0.0246")
    return x[0] * (u**2 + x[1] * u) / (u**2 + x[2] * u + x[3]) - y


def example23(x):
    return minimax.wong3(x) + 13 * ((x[7] - 2) ** 2 - (x[17] - 2) ** 2) + 70 * (x[0] - x[0] ** 2) * np.eye(18)[17]


def example38(x):
    weights, shifts = np.array([1e-8, 1, 1, 2, 1, 1, 1, 1, 1, 1]), np.outer([2, -2], np.eye(10)[1])
    return exp((weights * (x + shifts) ** 2).sum(axis=1))


def example42(x):
    return 50 * stack(x[0] + x[1] ** 4 - 1, x[0] - x[1] ** 4 + 1) ** 2 + 3 * x[0] ** 2


_FORMULAS = {
    11: example11,
    12: minimax.cb2,
    **dict.fromkeys([13, 15, 16], squares),
    14: example14,
    17: partial(squares, width=2),
    18: partial(squares, width=4),
    19: lambda x: -fitting.bard(x),
    20: example20,
    21: minimax.wong1,
    22: minimax.wong2,
    23: example23,
    24: nonsmooth.shor_pieces,
    25: lambda x: fitting.osborne2(x) + (0.533 - 0.553) * np.eye(65)[28],
    26: lambda x: x,
    27: lambda x: 50 * x - x.sum(),
    28: fsqp.crescent,
    29: fsqp.polk1,
    30: lambda x: -x[0] - x[1] + stack(0.0, x @ x - 1),
    31: lambda x: -x[0] + stack(0.0, x @ x - 1),
    32: lambda x: -x[0] + 2 * (x @ x - 1) + np.array([1.75, -1.75]) * (x @ x - 1),
    33: lambda x: fsqp.cb3(x) * np.array([1, 1, 0.5]),
    34: lambda x: stack(5 * x[0] + x[1], -5 * x[0] + x[1], x @ x + 4 * x[1]),
    35: lambda x: x @ x + 10 * stack(0.0, -4 * x[0] - x[1] + 4, -x[0] - 2 * x[1] + 6),
    36: lambda x: stack(10 * (x[1] - x[0] ** 2), 1 - x[0]),
    37: minimax.rosen_suzuki,
    38: example38,
    39: fsqp.polk3,
    40: lambda x: minimax.wf(x) - np.array([0, 0, 2]) * x[1] ** 2,
    41: lambda x: stack(x @ x + x[0] * x[1], sin(x[0]), cos(x[1])),
    42: example42,
    43: minimax.evd52,
    44: minimax.polak6,
    45: fitting.digital_filter,
}
EXAMPLES = {f"assf/{number}": on_grid(number, 1000) for number in GRIDS} | {
    f"assf/{number}": Reference(formula, number in (19, 20, 25, 26, 36, 41, 45))
    for number, formula in _FORMULAS.items()
}
