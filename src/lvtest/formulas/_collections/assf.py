"""Examples 1 to 45 of Zhou and Yang (2020). Of functions that they list with both signs, the first half."""

from numpy import arange, array, cos, exp, linspace, log, pi, sin, sqrt

from . import Formula, Vector, fits, fsqp, numbered, starts, test06, test19
from .common import penalised, table
from .fits import bard, davidon2, evd61, kowalik_osborne, oet6, osborne2, pbc1, pbc3, rational_exp
from .fsqp import hettich
from .test06 import wf, wong3_terms
from .test19 import cb3


def example1(x: Vector, q: int) -> Vector:
    x1, x2, x3 = x
    y = linspace(0, 1, q // 2)
    return sin(y) - (x3 * y**2 + x2 * y + x1)


def example2(x: Vector, q: int) -> Vector:
    y = linspace(0, 1, q // 2)
    return (2 * y**2 - 1) * x[0] + y * (1 - y) * (1 - x[0])


def example3(x: Vector, q: int) -> Vector:
    return hettich(x, linspace(0.25, 1, q // 2))


def example4(x: Vector, q: int) -> Vector:
    return davidon2(x, linspace(0, 4, q // 2))


def example5(x: Vector, q: int) -> Vector:
    return pbc1(x, linspace(-1, 1, q // 2))


def example6(x: Vector, q: int) -> Vector:
    """At x2 = 0, the problem object gives the limit."""
    return pbc3(x, linspace(0, 10, q // 2))


def example7(x: Vector, q: int) -> Vector:
    return rational_exp(x, linspace(-1, 1, q // 2))


def example8(x: Vector, q: int) -> Vector:
    return oet6(x, linspace(-0.5, 0.5, q // 2))


def example9(x: Vector, q: int) -> Vector:
    x1, x2, x3, x4, x5, x6 = x
    y = linspace(0, 10, q)
    waves = x1**2 * exp(-x2 * y) * cos(x3 * y + x4) ** 2 + x2**2 * x3**2 * exp(-x1 * y) * sin(x2 * y) ** 2
    return waves - cos(y) + exp((1 - x6) ** 2 * y + x5**2)


def example10(x: Vector, q: int) -> Vector:
    y = linspace(0, 10, q // 2)
    return pbc3(x[:3], y) + evd61(x, y)


def scrambled(z: Vector) -> Vector:
    """A hash of 32-bit integers."""
    for _ in range(2):
        z = (z ^ z >> 16) * 0x45D9F3B % 2**32
    return z ^ z >> 16


def normal_data(n: int, q: int) -> Vector:
    """Standard normal u and b, of shape (q, n), and c, by the Box-Muller transform."""
    streams = scrambled((scrambled(2020) + arange(1, q + 1)) % 2**32).reshape(q, 1)
    draws = scrambled(streams ^ scrambled(arange(1, 2 * n + 3)))
    radius, angle = sqrt(-2 * log((draws[:, ::2] + 0.5) / 2**32)), 2 * pi * draws[:, 1::2] / 2**32
    sines, cosines = radius * sin(angle), radius * cos(angle)
    return sines[:, 1:], cosines[:, 1:], cosines[:, 0]


def example11(x: Vector, q: int) -> Vector:
    u, b, c = normal_data(len(x), q)
    return (x @ x + (u @ x) ** 2) / 2 + b @ x + c


def squares(x: Vector) -> Vector:
    return x**2


def example14(x: Vector) -> Vector:
    x1, x2 = x
    s = x1**2 + x2**2
    return array([x1 - sqrt(s) * cos(s), x2 - sqrt(s) * sin(s)]) ** 2 + 0.005 * s


def example17(x: Vector) -> Vector:
    return x[0::2] ** 2 + x[1::2] ** 2


def example18(x: Vector) -> Vector:
    return x[0::4] ** 2 + x[1::4] ** 2 + x[2::4] ** 2 + x[3::4] ** 2


def example19(x: Vector) -> Vector:
    return -bard(x)


def example20(x: Vector) -> Vector:
    f = -kowalik_osborne(x)
    f[0] += 0.1957 - 0.1951
    return f


def example23(x: Vector) -> Vector:
    f, c = wong3_terms(x)
    f += 13 * (x[7] - 2) ** 2 - 13 * (x[17] - 2) ** 2
    c[16] += 7 * x[0] - 7 * x[0] ** 2
    return penalised(f, 10, c)


def example25(x: Vector) -> Vector:
    f = osborne2(x)
    f[28] += 0.533 - 0.553
    return f


def example26(x: Vector) -> Vector:
    return x


def example27(x: Vector) -> Vector:
    return 50 * x - sum(x)


def example31(x: Vector) -> Vector:
    x1, x2 = x
    return array([-x1, -x1 + x1**2 + x2**2 - 1])


def example32(x: Vector) -> Vector:
    x1, x2 = x
    r = x1**2 + x2**2 - 1
    return -x1 + 2 * r + table("1.75 -1.75") * r


def example33(x: Vector) -> Vector:
    return cb3(x) * table("1 1 0.5")


def example36(x: Vector) -> Vector:
    x1, x2 = x
    return array([10 * (x2 - x1**2), 1 - x1])


def example38(x: Vector) -> Vector:
    x1, x2, x3, x4 = x[:4]
    return exp(1e-8 * x1**2 + array([x2 + 2, x2 - 2]) ** 2 + x3**2 + 2 * x4**2 + sum(x[4:] ** 2))


def example40(x: Vector) -> Vector:
    f = wf(x)
    f[2] -= 2 * x[1] ** 2
    return f


def example41(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1**2 + x2**2 + x1 * x2, sin(x1), cos(x2)])


def example42(x: Vector) -> Vector:
    x1, x2 = x
    return 50 * array([x1 + x2**4 - 1, x1 - x2**4 + 1]) ** 2 + 3 * x1**2


FORMULAS = numbered(
    *(example1, example2, example3, example4, example5, example6, example7, example8, example9, example10),
    Formula(example11, start=starts.start_reciprocal),
    *(test06.cb2, squares, example14, squares, squares, example17, example18, example19, example20),
    *(test06.wong1, test06.wong2, example23, test19.shor, example25, example26, example27, test19.crescent),
    *(fsqp.polk1, test19.lq, example31, example32, example33, test19.dem, test19.ql, example36),
    *(test06.rosen_suzuki, example38, fsqp.polk3, example40, example41, example42, test06.evd52, test06.polak6),
    fits.digital_filter,
)
