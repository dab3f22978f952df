"""TEST22: the partial functions of section 4 of Luksan and Vlcek (2000), misprints corrected."""

import numpy as np
from numpy import cos, exp, log, pi, sin, sinh, sqrt

from . import minimax
from .fitting import grid, table
from .formula import collection
from .jet import stack
from .minimax import penalised

MAD6_THETA = pi / 180 * (8.5 + 0.5 * np.arange(1, 164))
EQUIL_W = table("""
    3    1    0.1  0.1  5    0.1  0.1  6
    0.1  10   0.1  0.1  5    0.1  0.1  0.1
    0.1  9    10   0.1  4    0.1  7    0.1
    0.1  0.1  0.1  10   0.1  3    0.1  0.1
    0.1  0.1  0.1  0.1  0.1  0.1  0.1  11
""").reshape(5, 8)
EQUIL_A = table("""
    1    1    1    1    1    1    1    1
    2    0.8  1    0.5  1    1    1    1
    1    1.2  0.8  1.2  1.6  2    0.6  0.1
    2    0.1  0.6  2    1    1    1    2
    1.2  1.2  0.8  1    1.2  0.1  3    4
""").reshape(5, 8)
EQUIL_B = table("0.5 1.2 0.8 2 1.5")
DEMBO3_A = table("""
    1.715 0.035 4.0565 10 3000 -0.063 0.59553571e-2 0.88392857 -0.1175625 1.1088
    0.1303533 -0.0066033 0.66173269e-3 0.17239878e-1 -0.56595559e-2
    -0.19120592e-1 0.5685075e2 1.08702 0.32175 -0.03762
    0.006198 0.24623121e4 -0.25125634e2 0.16118996e3 5000 -0.48951e6 0.44333333e2 0.33
    0.022556 -0.007595 0.00061 -0.0005 0.819672 0.819672 24500 -250 0.10204082e-1 0.12244898e-4
    0.0000625 0.0000625 -0.00007625 1.22 1 -1
""")


def mad1(x):
    x1, x2 = x
    return stack(x1**2 + x2**2 + x1 * x2 - 1, sin(x1), -cos(x2))


def mad4(x):
    x1, x2 = x
    return stack(-exp(x1 - x2), sinh(x1 - 1) - 1, -log(x2) - 1)


def pentagon(x):
    sides = x - x[[2, 3, 4, 5, 0, 1]]
    return -sqrt(sides[0::2] ** 2 + sides[1::2] ** 2)


def mad6(x, theta=MAD6_THETA):
    return 1 / 15 + 2 / 15 * cos(2 * pi * x * sin(theta)[:, None]).sum(axis=1)


def equil(x):
    return sum(a * (w @ x) / (x**b * (a @ x ** (1 - b))) - w for a, w, b in zip(EQUIL_A, EQUIL_W, EQUIL_B, strict=True))


def wong2(x):
    """Problem 2.20 less the partial functions that have become linear constraints."""
    return minimax.wong2(x)[[0, 1, 2, 3, 4, 7]]


def wong3(x):
    """Problem 2.21 less the partial functions that have become linear constraints."""
    return minimax.wong3(x)[[0, 1, 2, 3, 4, 7, *range(10, 18)]]


def mad8(x):
    i = np.arange(1, 39)
    xk = x[i // 2]
    return -1 + (1 + i % 2) * xk**2 + (x.sum() - xk)


def bp_filter(x):
    t = stack(0.967320, grid(0.987423, 1.012577, 61), 1.032680)
    phi = sum(log((x[i + 4] ** 2 - t**2) ** 2 + t**2 * x[i] ** 2) for i in range(4)) / 2
    r = phi - 4 * log(t) - x[8]
    return stack(r[0] + 3.0164, r[1:62], -r[1:62], r[62] + 3.0164)


def hs114(x):
    x1, x2, x3, x4, x5, x6, x7, x8, x9, _ = x
    a = 0.99
    alkylate = 1.12 * x1 + 0.13167 * x1 * x8 - 0.00667 * x1 * x8**2
    octane = 1.098 * x8 - 0.038 * x8**2 + 0.325 * x6 + 57.425
    acid = 98000 * x3 / (x4 * x9 + 1000 * x3) - x6
    ratio = (x2 + x5) / x1 - x8
    return penalised(
        5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7,
        500,
        alkylate - x4 / a,
        a * x4 - alkylate,
        octane - x7 / a,
        a * x7 - octane,
        acid,
        -acid,
        ratio,
        -ratio,
    )


def dembo3(x):
    x1, x2, x3, x4, x5, x6, x7 = x
    a = dict(enumerate(DEMBO3_A, start=1))
    f = a[1] * x1 + a[2] * x1 * x6 + a[3] * x3 + a[4] * x2 + a[5] + a[6] * x3 * x5
    signomials = stack(
        a[7] * x6**2 + a[8] * x3 / x1 + a[9] * x6,
        (a[10] + a[11] * x6 + a[12] * x6**2) * x1 / x3,
        a[13] * x6**2 + a[14] * x5 + a[15] * x4 + a[16] * x6,
        (a[17] + a[18] * x6 + a[19] * x4 + a[20] * x6**2) / x5,
        a[21] * x7 + (a[22] / x4 + a[23]) * x2 / x3,
        (a[24] + (a[25] + a[26] / x4) * x2 / x3) / x7,
        (a[27] + a[28] * x7) / x5,
        (a[33] * x1 + a[34]) / x3,
        (a[35] / x4 + a[36]) * x2 / x3,
        a[37] * x4 + a[38] * x3 * x4 / x2,
        a[39] * x1 * x6 + a[40] * x1 + a[41] * x3,
        (a[42] * x3 + a[43]) / x1 + a[44] * x6,
    )
    return penalised(f, 1e5, signomials - 1)


def dembo5(x):
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    signomials = stack(
        (833.33252 * x4 / x1 + 100 - 83333.333 / x1) / x6,
        (x4 + 1250 * (x5 - x4) / x2) / x7,
        (1250000 / x3 + x5 - 2500 * x5 / x3) / x8,
    )
    return penalised(x1 + x2 + x3, 1e5, signomials - 1)


def dembo7(x):
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16 = x
    a, b, c, d = 1.262626, -1.231060, 0.034750, 0.009750
    u, v = x[:5], x[5:10]
    signomials = stack(
        c * u / v + 100 * d * u - d * u**2 / v,
        (x6 + (x1 - x6) * x12 / x11) / x7,
        x7 / x8 + 0.002 * (x7 - x1) * x12 / x8 + 0.002 * (x2 / x8 - 1) * x13,
        x8 + 0.002 * (x8 - x2) * x13 + 0.002 * (x3 - x9) * x14 + x9,
        (x9 + (x4 - x8) * x15 / x14 + 500 * (x10 - x9) / x14) / x3,
        (x5 / x4 - 1) * x16 / x15 + x10 / x4 + 500 * (1 - x10 / x4) / x15,
        0.9 / x4 + 0.002 * (1 - x5 / x4) * x16,
        x12 / x11,
        x4 / x5,
        x3 / x4,
        x2 / x3,
        x1 / x2,
        x9 / x10,
        x8 / x9,
    )
    return penalised((a + b * u) @ x[11:], 1e3, signomials - 1)


TEST22 = collection(
    "test22",
    [
        mad1,
        mad1,
        mad4,
        mad4,
        pentagon,
        mad6,
        equil,
        wong2,
        wong3,
        mad8,
        bp_filter,
        hs114,
        dembo3,
        dembo5,
        dembo7,
    ],
    absolute={6, 10, 11},
)
