"""TEST06: the partial functions of section 2 of Luksan and Vlcek (2000). Its approximation problems are in `fits`."""

from numpy import arange, array, cos, exp, hstack, hypot, sin

from . import Number, Vector, fits, numbered
from .common import penalised


def cb2(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1**2 + x2**4, (2 - x1) ** 2 + (2 - x2) ** 2, 2 * exp(x2 - x1)])


def wf(x: Vector) -> Vector:
    x1, x2 = x
    ratio = 10 * x1 / (x1 + 0.1)
    return (array([x1 + ratio, -x1 + ratio, x1 - ratio]) + 2 * x2**2) / 2


def spiral(x: Vector) -> Vector:
    x1, x2 = x
    r = hypot(x1, x2)
    return array([x1 - r * cos(r), x2 - r * sin(r)]) ** 2 + 0.005 * (x1**2 + x2**2)


def evd52(x: Vector) -> Vector:
    x1, x2, x3 = x
    f1 = x1**2 + x2**2 + x3**2 - 1
    f2 = x1**2 + x2**2 + (x3 - 2) ** 2
    f3 = x1 + x2 + x3 - 1
    f4 = x1 + x2 - x3 + 1
    f5 = 2 * x1**3 + 6 * x2**2 + 2 * (5 * x3 - x1 + 1) ** 2
    f6 = x1**2 - 9 * x3
    return array([f1, f2, f3, f4, f5, f6])


def rosen_suzuki(x: Vector) -> Vector:
    """In 2.5, the report prints 2 x1^2 + 2 x4^2 - x1 in c3, where the routines have x1^2 + 2 x1."""
    x1, x2, x3, x4 = x
    f = x1**2 + x2**2 + 2 * x3**2 + x4**2 - 5 * x1 - 5 * x2 - 21 * x3 + 7 * x4
    c1 = x1**2 + x2**2 + x3**2 + x4**2 + x1 - x2 + x3 - x4 - 8
    c2 = x1**2 + 2 * x2**2 + x3**2 + 2 * x4**2 - x1 - x4 - 10
    c3 = x1**2 + x2**2 + x3**2 + 2 * x1 - x2 - x4 - 5
    return penalised(f, 10, [c1, c2, c3])


def polak6(x: Vector) -> Vector:
    x1, x2, x3, x4 = x
    u = x1 - (x4 + 1) ** 4
    return rosen_suzuki([u, x2 - u**4, x3, x4])


def wong1_terms(x: Vector) -> tuple[Number, Vector]:
    x1, x2, x3, x4, x5, x6, x7 = x
    f = (x1 - 10) ** 2 + 5 * (x2 - 12) ** 2 + x3**4 + 3 * (x4 - 11) ** 2 + 10 * x5**6
    f += 7 * x6**2 + x7**4 - 4 * x6 * x7 - 10 * x6 - 8 * x7
    return f, [
        2 * x1**2 + 3 * x2**4 + x3 + 4 * x4**2 + 5 * x5 - 127,
        7 * x1 + 3 * x2 + 10 * x3**2 + x4 - x5 - 282,
        23 * x1 + x2**2 + 6 * x6**2 - 8 * x7 - 196,
        4 * x1**2 + x2**2 - 3 * x1 * x2 + 2 * x3**2 + 5 * x6 - 11 * x7,
    ]


def wong1(x: Vector) -> Vector:
    f, c = wong1_terms(x)
    return penalised(f, 10, c)


def wong2_terms(x: Vector) -> tuple[Number, Vector]:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 = x
    f = x1**2 + x2**2 + x1 * x2 - 14 * x1 - 16 * x2 + (x3 - 10) ** 2 + 4 * (x4 - 5) ** 2
    f += (x5 - 3) ** 2 + 2 * (x6 - 1) ** 2 + 5 * x7**2 + 7 * (x8 - 11) ** 2
    f += 2 * (x9 - 10) ** 2 + (x10 - 7) ** 2 + 45
    c = [
        3 * (x1 - 2) ** 2 + 4 * (x2 - 3) ** 2 + 2 * x3**2 - 7 * x4 - 120,
        5 * x1**2 + 8 * x2 + (x3 - 6) ** 2 - 2 * x4 - 40,
        0.5 * (x1 - 8) ** 2 + 2 * (x2 - 4) ** 2 + 3 * x5**2 - x6 - 30,
        x1**2 + 2 * (x2 - 2) ** 2 - 2 * x1 * x2 + 14 * x5 - 6 * x6,
        4 * x1 + 5 * x2 - 3 * x7 + 9 * x8 - 105,
        10 * x1 - 8 * x2 - 17 * x7 + 2 * x8,
        -3 * x1 + 6 * x2 + 12 * (x9 - 8) ** 2 - 7 * x10,
        -8 * x1 + 2 * x2 + 5 * x9 - 2 * x10 - 12,
    ]
    return f, array(c)


def wong2(x: Vector) -> Vector:
    f, c = wong2_terms(x)
    return penalised(f, 10, c)


def wong3_terms(x: Vector) -> tuple[Number, Vector]:
    """In 2.21 and 4.9, the report prints 5 x11 for 15 x11 in the second of the further terms."""
    x1, x2 = x[:2]
    x11, x12, x13, x14, x15, x16, x17, x18, x19, x20 = x[10:]
    f, c = wong2_terms(x[:10])
    f += (x11 - 9) ** 2 + 10 * (x12 - 1) ** 2 + 5 * (x13 - 7) ** 2 + 4 * (x14 - 14) ** 2
    f += 27 * (x15 - 1) ** 2 + x16**4 + (x17 - 2) ** 2 + 13 * (x18 - 2) ** 2
    f += (x19 - 3) ** 2 + x20**2 + 50
    further = [
        x1 + x2 + 4 * x11 - 21 * x12,
        x1**2 + 15 * x11 - 8 * x12 - 28,
        4 * x1 + 9 * x2 + 5 * x13**2 - 9 * x14 - 87,
        3 * x1 + 4 * x2 + 3 * (x13 - 6) ** 2 - 14 * x14 - 10,
        14 * x1**2 + 35 * x15 - 79 * x16 - 92,
        15 * x2**2 + 11 * x15 - 61 * x16 - 54,
        5 * x1**2 + 2 * x2 + 9 * x17**4 - x18 - 68,
        x1**2 - x2 + 19 * x19 - 20 * x20 + 19,
        7 * x1**2 + 5 * x2**2 + x19**2 - 30 * x20,
    ]
    return f, hstack([c, further])


def wong3(x: Vector) -> Vector:
    f, c = wong3_terms(x)
    return penalised(f, 10, c)


def polak2(x: Vector) -> Vector:
    x1, x2, x3, x4 = x[:4]
    return exp(1e-8 * x1**2 + array([x2 + 2, x2 - 2]) ** 2 + x3**2 + 4 * x4**2 + sum(x[4:] ** 2))


def polak3(x: Vector) -> Vector:
    """The report divides each term by i + j, where the routines multiply."""
    j = arange(11)
    return array([sum((i + j) * exp((x - sin(i - 1 + 2 * j)) ** 2)) for i in range(1, 11)])


FORMULAS = numbered(
    *(cb2, wf, spiral, evd52, rosen_suzuki, polak6, fits.pbc3, fits.bard, fits.kowalik_osborne, fits.davidon2),
    *(fits.oet5, fits.oet6, fits.gamma, fits.rational_exp, fits.pbc1, fits.evd61, fits.transformer),
    *(fits.digital_filter, wong1, wong2, wong3, polak2, polak3, fits.watson, fits.osborne2),
)
