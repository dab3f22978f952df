"""The convex components f1 and f2 of the problems of Joki, Bagirov, Karmitsa and Makela."""

from numpy import arange, array

from . import Formula, Vector, numbered, starts
from .test19 import cb3


def dc1(x: Vector) -> Vector:
    x1, x2 = x
    a = x1**2 - 2 * x1 + x2**2 - 4 * x2 + 4
    b = 2 * x1**2 - 5 * x1 + x2**2 - 2 * x2 + 4
    c = x1**2 + 2 * x2**2 - 4 * x2 + 1
    return max(cb3(x)) + a + b + c, max(a + b, b + c, a + c)


def dc2(x: Vector) -> Vector:
    x1, x2 = x
    return abs(x1 - 1) + 200 * max(0, abs(x1) - x2), 100 * (abs(x1) - x2)


def dc3(x: Vector) -> Vector:
    x1, x2, x3, x4 = x
    f1 = abs(x1 - 1) + 200 * max(0, abs(x1) - x2) + 180 * max(0, abs(x3) - x4) + abs(x3 - 1)
    f1 += 10.1 * (abs(x2 - 1) + abs(x4 - 1)) + 4.95 * abs(x2 + x4 - 2)
    return f1, 100 * (abs(x1) - x2) + 90 * (abs(x3) - x4) + 4.95 * abs(x2 - x4)


def dc4(x: Vector) -> Vector:
    return len(x) * max(abs(x)), sum(abs(x))


def dc5(x: Vector) -> Vector:
    n = len(x)
    residuals = array([t ** arange(n) @ (x - 1 / n) for t in 0.05 * arange(1, 21)])
    return 20 * max(abs(residuals)), sum(abs(residuals))


def dc6(x: Vector) -> Vector:
    x1, x2 = x
    return x2 + 0.1 * (x1**2 + x2**2) + 10 * max(0, -x2), abs(x1) + abs(x2)


def dc7(x: Vector) -> Vector:
    x1, x2 = x
    f1, f2 = dc2(x)
    r = x1**2 + x2**2
    f1 += 10 * max(r + abs(x2), x1 + r + abs(x2) - 0.5, abs(x1 - x2) + abs(x2) - 1, x1 + r)
    return f1, f2 + 10 * (r + abs(x2))


def dc8(x: Vector) -> Vector:
    x1, x2, x3 = x
    f1 = 9 - 8 * x1 - 6 * x2 - 4 * x3 + 2 * sum(abs(x)) + 4 * x1**2 + 2 * x2**2 + 2 * x3**2
    return f1 + 10 * max(0, x1 + x2 + 2 * x3 - 3, -x1, -x2, -x3), abs(x1 - x2) + abs(x1 - x3)


def dc9(x: Vector) -> Vector:
    x1, x2, x3, x4 = x
    f1 = sum(u**2 + (u - 1) ** 2 + 2 * (u - 2) ** 2 + (u - 3) ** 2 for u in (x1, x3))
    f1 += sum(2 * v**2 + (v - 1) ** 2 + 2 * (v - 2) ** 2 for v in (x2, x4))
    sites = (2, 0), (2, 1), (3, 0), (0, 2), (1, 2)
    return f1, sum(max((x1 - a) ** 2 + (x2 - b) ** 2, (x3 - a) ** 2 + (x4 - b) ** 2) for a, b in sites)


def dc10(x: Vector) -> Vector:
    return sum(x**2), sum(abs(x[1:] - x[:-1]))


def acad(x: Vector) -> Vector:
    return 1.5 * sum(x**2) + sum(x), sum(abs(x)) + sum(x**2) / 2


FORMULAS = numbered(
    *(dc1, dc2, dc3, Formula(dc4, start=starts.start_ramp), Formula(dc5, start=starts.start_zeros)),
    *(dc6, dc7, dc8, dc9, Formula(dc10, start=starts.start_tenths)),
) | {"acad": Formula(acad)}
