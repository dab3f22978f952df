"""The residuals of the approximation problems in section 2 of Luksan and Vlcek (2000).

Where another collection uses a finer grid, the points t are an argument, which defaults to the report's.
"""

from math import lgamma

from numpy import arange, arctan, array, cos, exp, hstack, hypot, linspace, minimum, pi, sin, sqrt, where

from . import Vector
from .common import table

PBC3_T = linspace(0, 10, 21)


def pbc3(x: Vector, t: Vector = PBC3_T) -> Vector:
    x1, x2, x3 = x
    y = 3 / 20 * exp(-t) + exp(-5 * t) / 52 - exp(-2 * t) * (3 * sin(2 * t) + 11 * cos(2 * t)) / 65
    return x3 / x2 * exp(-t * x1) * sin(t * x2) - y


def bard(x: Vector) -> Vector:
    """The report prints no y, and has the model minus the data."""
    x1, x2, x3 = x
    y = table("0.14 0.18 0.22 0.25 0.29 0.32 0.35 0.39 0.37 0.58 0.73 0.96 1.34 2.10 4.39")
    u = arange(1, 16)
    v = 16 - u
    return y - x1 - u / (v * x2 + minimum(u, v) * x3)


def kowalik_osborne(x: Vector) -> Vector:
    """The report has the model minus the data."""
    x1, x2, x3, x4 = x
    y = table("0.1957 0.1947 0.1735 0.16 0.0844 0.0627 0.0456 0.0342 0.0323 0.0235 0.0246")
    u = table("4 2 1 0.5 0.25 0.167 0.125 0.1 0.0833 0.0714 0.0625")
    return y - x1 * (u**2 + x2 * u) / (u**2 + x3 * u + x4)


DAVIDON_T = 0.2 * arange(1, 21)


def davidon2(x: Vector, t: Vector = DAVIDON_T) -> Vector:
    x1, x2, x3, x4 = x
    return (x1 + x2 * t - exp(t)) ** 2 + (x3 + x4 * sin(t) - cos(t)) ** 2


OET5_T = linspace(0.25, 1, 21)


def oet5(x: Vector, t: Vector = OET5_T) -> Vector:
    x1, x2, x3, x4 = x
    return x4 - (x1 * t**2 + x2 * t + x3) ** 2 - sqrt(t)


OET6_T = linspace(-0.5, 0.5, 21)


def oet6(x: Vector, t: Vector = OET6_T) -> Vector:
    x1, x2, x3, x4 = x
    return x1 * exp(x3 * t) + x2 * exp(x4 * t) - 1 / (1 + t)


GAMMA_T = table("""
    1 1.01 1.02 1.03 1.05 1.075 1.1 1.125 1.15 1.2 1.25 1.3 1.35 1.4 1.5 1.6 1.7 1.8 1.9 2 2.1
    2.2 2.3 2.5 2.75 3 3.25 3.5 4 4.5 5 5.5 6 6.5 7 7.5 8 8.5 9 10 11 12
    13 15 17.5 20 22.5 25 30 35 40 50 60 70 80 100 150 200 300 500 100000
""")
GAMMA_ROOT = array([exp((lgamma(t + 1) + t) / (t + 0.5)) for t in GAMMA_T])


def gamma(x: Vector) -> Vector:
    """x1 |base|^(t + 1/2) / (Gamma(t + 1) e^t) - 1, with the divisor inside the power, so that it does not overflow.

    The report takes no absolute value of the base.
    """
    x1, x2, x3, x4 = x
    t = GAMMA_T
    base = t + x2 + 1 / (x3 * t + x4)
    return x1 * (abs(base) / GAMMA_ROOT) ** (t + 0.5) - 1


EXP_T = linspace(-1, 1, 21)


def rational_exp(x: Vector, t: Vector = EXP_T) -> Vector:
    """In 2.14, the report has F = max f, where the routines have max |f|."""
    x1, x2, x3, x4, x5 = x
    return (x1 + x2 * t) / (1 + x3 * t + x4 * t**2 + x5 * t**3) - exp(t)


PBC1_T = linspace(-1, 1, 30)


def pbc1(x: Vector, t: Vector = PBC1_T) -> Vector:
    x1, x2, x3, x4, x5 = x
    y = sqrt((8 * t - 1) ** 2 + 1) * where(abs(t) > 0, arctan(8 * t) / (8 * t), 1)
    return (x1 + x2 * t + x3 * t**2) / (1 + x4 * t + x5 * t**2) - y


EVD61_T = linspace(0, 5, 51)


def evd61(x: Vector, t: Vector = EVD61_T) -> Vector:
    x1, x2, x3, x4, x5, x6 = x
    y = 0.5 * exp(-t) - exp(-2 * t) + 0.5 * exp(-3 * t)
    y += 1.5 * exp(-1.5 * t) * sin(7 * t) + exp(-2.5 * t) * sin(5 * t)
    return x1 * exp(-x2 * t) * cos(x3 * t + x4) + x5 * exp(-x6 * t) - y


def transformer(x: Vector) -> Vector:
    """|1 - 2 v / (w + v)| after three stages, for the complex v = v1 + i v2 and w = w1 + i w2.

    The editions original and toms811 round c, s / z and s * z to binary32.
    """
    t = table("0.5 0.6 0.7 0.77 0.9 1 1.1 1.23 1.3 1.4 1.5")
    v1, v2, w1, w2 = 1, 0, 10, 0
    for length, z in (x[4:6], x[2:4], x[0:2]):
        c, s = cos(pi / 2 * t * length), sin(pi / 2 * t * length)
        v1, v2, w1, w2 = c * v1 - s / z * w2, c * v2 + s / z * w1, c * w1 - s * z * v2, c * w2 + s * z * v1
    return hypot(w1 - v1, w2 - v2) / hypot(w1 + v1, w2 + v2)


FILTER_T = hstack([linspace(0, 0.05, 6), linspace(0.07, 0.46, 14), 0.5, linspace(0.54, 0.93, 14), linspace(0.95, 1, 6)])


def digital_filter(x: Vector) -> Vector:
    """The routines put 1e-30 for a q2 or q4 of exactly 0."""
    t = FILTER_T
    q1, q2, q3, q4 = ((a + (1 + b) * cos(pi * t)) ** 2 + ((1 - b) * sin(pi * t)) ** 2 for a, b in x[:8].reshape(4, 2))
    return x[8] * sqrt(q1 / q2) * sqrt(q3 / q4) - abs(1 - 2 * t)


def watson(x: Vector) -> Vector:
    """In 2.24, the report leaves out the - 1 of f3 to f31."""
    j = arange(len(x))
    rest = [sum(j * t ** (j - 1) * x) - sum(t**j * x) ** 2 - 1 for t in arange(1, 30) / 29]
    return hstack([x[0], x[1] - x[0] ** 2 - 1, rest])


OSBORNE_Y = table("""
    1.366 1.191 1.112 1.013 0.991 0.885 0.831 0.847 0.786 0.725 0.746
    0.679 0.608 0.655 0.616 0.606 0.602 0.626 0.651 0.724 0.649 0.649
    0.694 0.644 0.624 0.661 0.612 0.558 0.553 0.495 0.500 0.423 0.395
    0.375 0.372 0.391 0.396 0.405 0.428 0.429 0.523 0.562 0.607 0.653
    0.672 0.708 0.633 0.668 0.645 0.632 0.591 0.559 0.597 0.625 0.739
    0.710 0.729 0.720 0.636 0.581 0.428 0.292 0.162 0.098 0.054
""")


def osborne2(x: Vector) -> Vector:
    """The report prints 0.533 for the 29th y, where the routines have 0.553."""
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11 = x
    t = 0.1 * arange(65)
    peaks = x2 * exp(-x6 * (t - x9) ** 2) + x3 * exp(-x7 * (t - x10) ** 2) + x4 * exp(-x8 * (t - x11) ** 2)
    return OSBORNE_Y - x1 * exp(-x5 * t) - peaks
