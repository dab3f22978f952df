"""The residuals of the approximation problems in section 2 of Luksan and Vlcek (2000).

Where the data are a function of t, the grid is an argument that defaults to the report's.
"""

from functools import cache

import mpmath
import numpy as np
from numpy import arctan, cos, exp, pi, sin, sqrt

from .branches import magnitude
from .jet import stack


def table(text):
    """The numbers in a text, as a vector."""
    return np.array(text.split(), dtype=float)


def grid(first, last, points):
    """Equally spaced points, both ends included."""
    return first + (last - first) * np.arange(points) / (points - 1)


PBC3_T = grid(0, 10, 21)
DAVIDON_T = 0.2 * np.arange(1, 21)
OET5_T = grid(0.25, 1, 21)
OET6_T = grid(-0.5, 0.5, 21)
EXP_T = grid(-1, 1, 21)
PBC1_T = grid(-1, 1, 30)
EVD61_T = grid(0, 5, 51)
BARD_Y = table("0.14 0.18 0.22 0.25 0.29 0.32 0.35 0.39 0.37 0.58 0.73 0.96 1.34 2.10 4.39")
KOWALIK_Y = table("0.1957 0.1947 0.1735 0.16 0.0844 0.0627 0.0456 0.0342 0.0323 0.0235 0.0246")
KOWALIK_U = table("4 2 1 0.5 0.25 0.167 0.125 0.1 0.0833 0.0714 0.0625")
GAMMA_T = table("""
    1 1.01 1.02 1.03 1.05 1.075 1.1 1.125 1.15 1.2 1.25 1.3 1.35 1.4 1.5 1.6 1.7 1.8 1.9 2 2.1
    2.2 2.3 2.5 2.75 3 3.25 3.5 4 4.5 5 5.5 6 6.5 7 7.5 8 8.5 9 10 11 12
    13 15 17.5 20 22.5 25 30 35 40 50 60 70 80 100 150 200 300 500 1e5
""")
TRANSFORMER_T = table("0.5 0.6 0.7 0.77 0.9 1 1.1 1.23 1.3 1.4 1.5")
FILTER_T = stack(grid(0, 0.05, 6), grid(0.07, 0.46, 14), 0.5, grid(0.54, 0.93, 14), grid(0.95, 1, 6))
OSBORNE_Y = table("""
    1.366 1.191 1.112 1.013 0.991 0.885 0.831 0.847 0.786 0.725 0.746
    0.679 0.608 0.655 0.616 0.606 0.602 0.626 0.651 0.724 0.649 0.649
    0.694 0.644 0.624 0.661 0.612 0.558 0.553 0.495 0.500 0.423 0.395
    0.375 0.372 0.391 0.396 0.405 0.428 0.429 0.523 0.562 0.607 0.653
    0.672 0.708 0.633 0.668 0.645 0.632 0.591 0.559 0.597 0.625 0.739
    0.710 0.729 0.720 0.636 0.581 0.428 0.292 0.162 0.098 0.054
""")  # The routines have 0.553 for the 29th, which is printed as 0.533.


def pbc3(x, t=PBC3_T):
    x1, x2, x3 = x
    y = 3 / 20 * exp(-t) + exp(-5 * t) / 52 - exp(-2 * t) * (3 * sin(2 * t) + 11 * cos(2 * t)) / 65
    return x3 / x2 * exp(-t * x1) * sin(t * x2) - y


def bard(x):
    x1, x2, x3 = x
    u = np.arange(1, 16)
    v = 16 - u
    return BARD_Y - x1 - u / (v * x2 + np.minimum(u, v) * x3)


def kowalik_osborne(x):
    x1, x2, x3, x4 = x
    u = KOWALIK_U
    return KOWALIK_Y - x1 * (u**2 + x2 * u) / (u**2 + x3 * u + x4)


def davidon2(x, t=DAVIDON_T):
    x1, x2, x3, x4 = x
    return (x1 + x2 * t - exp(t)) ** 2 + (x3 + x4 * sin(t) - cos(t)) ** 2


def oet5(x, t=OET5_T):
    x1, x2, x3, x4 = x
    return x4 - (x1 * t**2 + x2 * t + x3) ** 2 - sqrt(t)


def oet6(x, t=OET6_T):
    x1, x2, x3, x4 = x
    return x1 * exp(x3 * t) + x2 * exp(x4 * t) - 1 / (1 + t)


@cache
def _gamma_root(t):
    """(Gamma(t + 1) e^t)^(1/(t + 1/2)), correctly rounded: the power magnifies its error by t."""
    with mpmath.workdps(40):
        t = mpmath.mpf(t)
        return float((mpmath.gamma(t + 1) * mpmath.exp(t)) ** (1 / (t + 0.5)))


def gamma(x, t=GAMMA_T):
    x1, x2, x3, x4 = x
    base = magnitude("base", t + x2 + 1 / (x3 * t + x4))
    return x1 * (base / np.array([_gamma_root(ti) for ti in t])) ** (t + 0.5) - 1


def rational_exp(x, t=EXP_T):
    x1, x2, x3, x4, x5 = x
    return (x1 + x2 * t) / (1 + x3 * t + x4 * t**2 + x5 * t**3) - exp(t)


def pbc1(x, t=PBC1_T):
    x1, x2, x3, x4, x5 = x
    y = sqrt((8 * t - 1) ** 2 + 1) * arctan(8 * t) / (8 * t)
    return (x1 + x2 * t + x3 * t**2) / (1 + x4 * t + x5 * t**2) - y


def evd61(x, t=EVD61_T):
    x1, x2, x3, x4, x5, x6 = x
    y = 0.5 * exp(-t) - exp(-2 * t) + 0.5 * exp(-3 * t)
    y += 1.5 * exp(-1.5 * t) * sin(7 * t) + exp(-2.5 * t) * sin(5 * t)
    return x1 * exp(-x2 * t) * cos(x3 * t + x4) + x5 * exp(-x6 * t) - y


def transformer(x, t=TRANSFORMER_T):
    v, w = 1, 10
    for k in (4, 2, 0):
        angle, z = pi / 2 * t * x[k], x[k + 1]
        c, s = cos(angle), sin(angle)
        v, w = c * v + 1j * s / z * w, c * w + 1j * s * z * v
    reflection = 1 - 2 * v / (w + v)
    return sqrt(reflection.real**2 + reflection.imag**2)


def digital_filter(x, t=FILTER_T):
    """Without the routines' guard for a zero denominator, where no derivative exists."""
    q1, q2, q3, q4 = (
        (a + (1 + b) * cos(pi * t)) ** 2 + ((1 - b) * sin(pi * t)) ** 2 for a, b in zip(x[0:8:2], x[1:8:2], strict=True)
    )
    return sqrt(q1 / q2) * sqrt(q3 / q4) * x[8] - abs(1 - 2 * t)


def watson(x):
    j = np.arange(len(x))
    t = np.arange(1, 30)[:, None] / 29
    return stack(x[0], x[1] - x[0] ** 2 - 1, (j * t ** (j - 1)) @ x - (t**j @ x) ** 2 - 1)


def osborne2(x):
    t = 0.1 * np.arange(65)
    peaks = sum(x[i] * exp(-x[i + 4] * (t - x[i + 7]) ** 2) for i in (1, 2, 3))
    return OSBORNE_Y - x[0] * exp(-x[4] * t) - peaks
