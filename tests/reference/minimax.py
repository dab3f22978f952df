"""TEST06: the partial functions of section 2 of Luksan and Vlcek (2000), misprints corrected."""

import numpy as np
from numpy import cos, exp, sin, sqrt

from . import fitting
from .formula import collection
from .jet import stack


def penalised(objective, weight, *constraints):
    """The minimax form of a nonlinear programme: f, then f + weight * c for each c <= 0."""
    return objective + weight * stack(0.0, *constraints)


def cb2(x):
    x1, x2 = x
    return stack(x1**2 + x2**4, (2 - x1) ** 2 + (2 - x2) ** 2, 2 * exp(x2 - x1))


def wf(x):
    x1, x2 = x
    ratio = 10 * x1 / (x1 + 0.1)
    return (stack(x1 + ratio, -x1 + ratio, x1 - ratio) + 2 * x2**2) / 2


def spiral(x):
    r = sqrt(x @ x)
    return (x - r * stack(cos(r), sin(r))) ** 2 + 0.005 * (x @ x)


def evd52(x):
    x1, x2, x3 = x
    return stack(
        x1**2 + x2**2 + x3**2 - 1,
        x1**2 + x2**2 + (x3 - 2) ** 2,
        x1 + x2 + x3 - 1,
        x1 + x2 - x3 + 1,
        2 * x1**3 + 6 * x2**2 + 2 * (5 * x3 - x1 + 1) ** 2,
        x1**2 - 9 * x3,
    )


def rosen_suzuki(x):
    x1, x2, x3, x4 = x
    return penalised(
        x1**2 + x2**2 + 2 * x3**2 + x4**2 - 5 * x1 - 5 * x2 - 21 * x3 + 7 * x4,
        10,
        x1**2 + x2**2 + x3**2 + x4**2 + x1 - x2 + x3 - x4 - 8,
        x1**2 + 2 * x2**2 + x3**2 + 2 * x4**2 - x1 - x4 - 10,
        x1**2 + x2**2 + x3**2 + 2 * x1 - x2 - x4 - 5,
    )


def polak6(x):
    x1, x2, x3, x4 = x
    u = x1 - (x4 + 1) ** 4
    return rosen_suzuki([u, x2 - u**4, x3, x4])


def wong1(x):
    x1, x2, x3, x4, x5, x6, x7 = x
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2 + 10 * x5**6
    f += 7 * x6**2 + x7**4 - 4 * x6 * x7 - 10 * x6 - 8 * x7
    return penalised(
        f,
        10,
        2 * x1**2 + 3 * x2**4 + x3 + 4 * x4**2 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5 - 282,
        23 * x1 + x2**2 + 6 * x6**2 - 8 * x7 - 196,
        4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7,
    )


def _wong_shared(x):
    """What Wong 2 and 3 have in common: the objective less its constant, and eight constraints."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x[:10]
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2
    f += (x5 - 3) ** 2 + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2
    f += 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2
    return f, stack(
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
    )


def wong2(x):
    f, constraints = _wong_shared(x)
    return penalised(f + 45, 10, constraints)


def wong3(x):
    x1, x2 = x[:2]
    x11, x12, x13, x14, x15, x16, x17, x18, x19, x20 = x[10:]
    f, constraints = _wong_shared(x)
    f += (x11 - 9) ** 2 + 10 * (x12 - 1) ** 2 + 5 * (x13 - 7) ** 2 + 4 * (x14 - 14) ** 2
    f += 27 * (x15 - 1) ** 2 + x16**4 + (x17 - 2) ** 2 + 13 * (x18 - 2) ** 2
    f += (x19 - 3) ** 2 + x20**2 + 95
    return penalised(
        f,
        10,
        constraints,
        x1 + x2 + 4 * x11 - 21 * x12,
        x1**2 + 15 * x11 - 8 * x12 - 28,
        4 * x1 + 9 * x2 + 5 * x13**2 - 9 * x14 - 87,
        3 * x1 + 4 * x2 + 3 * (x13 - 6) ** 2 - 14 * x14 - 10,
        14 * x1**2 + 35 * x15 - 79 * x16 - 92,
        15 * x2**2 + 11 * x15 - 61 * x16 - 54,
        5 * x1**2 + 2 * x2 + 9 * x17**4 - x18 - 68,
        x1**2 - x2 + 19 * x19 - 20 * x20 + 19,
        7 * x1**2 + 5 * x2**2 + x19**2 - 30 * x20,
    )


def polak2(x):
    weights = np.array([1e-8, 1, 1, 4, 1, 1, 1, 1, 1, 1])
    shifts = np.outer([2, -2], np.eye(10)[1])
    return exp((weights * (x + shifts) ** 2).sum(axis=1))


def polak3(x):
    i, j = np.ogrid[1:11, 0:11]
    return ((i + j) * exp((x - sin(i - 1 + 2 * j)) ** 2)).sum(axis=1)


TEST06 = collection(
    "test06",
    [
        cb2,
        wf,
        spiral,
        evd52,
        rosen_suzuki,
        polak6,
        fitting.pbc3,
        fitting.bard,
        fitting.kowalik_osborne,
        fitting.davidon2,
        fitting.oet5,
        fitting.oet6,
        fitting.gamma,
        fitting.rational_exp,
        fitting.pbc1,
        fitting.evd61,
        fitting.transformer,
        fitting.digital_filter,
        wong1,
        wong2,
        wong3,
        polak2,
        polak3,
        fitting.watson,
        fitting.osborne2,
    ],
    absolute={*range(7, 17), 18, 24, 25},
)
