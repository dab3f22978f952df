"""The problems of Zhou and Tits (1991). Those of their Table 1 are in `hock_schittkowski`."""

from numpy import arange, array, exp, hstack, linspace, sin, sqrt

from . import Formula, Vector, fits, test06, test19, test22
from . import hock_schittkowski as hs
from .common import penalised
from .hock_schittkowski import p43, p43_terms, p84, p84_bounds, p84_terms, p117, p117_terms
from .test06 import wong2_terms
from .test22 import mad6


def colv(x: Vector) -> Vector:
    return penalised(p117(x), 10, p117_terms(x))


def colv_constraints(x: Vector) -> Vector:
    return [x >= 0]


def freudenstein(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1 - 13 + ((5 - x2) * x2 - 2) * x2, x1 - 29 + ((x2 + 1) * x2 - 14) * x2])


HETTICH_T = linspace(0.25, 1, 5)


def hettich(x: Vector, t: Vector = HETTICH_T) -> Vector:
    x1, x2, x3, x4 = x
    return sqrt(t) + (x1 * t**2 + x2 * t + x3) ** 2 - x4


def short_mad6(x: Vector) -> Vector:
    return mad6(hstack([x, 3.5]))


def short_mad6_constraints(x: Vector) -> Vector:
    return [hstack([x, 3.5]) - hstack([0, x]) >= 0.425]


def mad8(x: Vector) -> Vector:
    others = sum(x) - x - 1
    inner = [others[k] + c * x[k] ** 2 for k in range(1, len(x) - 1) for c in (1, 2)]
    return hstack([others[0] + x[0] ** 2, inner, others[-1] + x[-1] ** 2])


def mad8_constraints(x: Vector) -> Vector:
    return [x[: len(x) // 2] >= 0.5]


def polk1(x: Vector) -> Vector:
    x1, x2 = x
    return exp(x1**2 / 1000 + array([x2 - 1, x2 + 1]) ** 2)


def polk3(x: Vector) -> Vector:
    j = arange(11)
    return array([sum(exp((x - sin(i - 1 + 2 * j)) ** 2) / (i + j)) for i in range(1, 11)])


def polk4(x: Vector) -> Vector:
    x1, x2 = x
    return array([2 * x1**2 + 2 * x2**2 - x1 - 1, 0.01 * (x1**2 + x2**2 - 1), 100000 * ((x1 - 2) ** 2 - 1) + x2**2])


def p43m(x: Vector) -> Vector:
    return penalised(p43(x), 15, p43_terms(x)[:2])


def p43m_constraints(x: Vector) -> Vector:
    return [p43_terms(x)[2:] <= 0]


def p84m(x: Vector) -> Vector:
    return penalised(p84(x), 20, p84_terms(x)[4:])


def p84m_constraints(x: Vector) -> Vector:
    return [p84_terms(x)[:4] <= 0, *p84_bounds(x)]


def p113m(x: Vector) -> Vector:
    f, c = wong2_terms(x)
    return penalised(f, 10, c[[4, 5, 7]])


def p113m_constraints(x: Vector) -> Vector:
    _, c = wong2_terms(x)
    return [c[[0, 1, 2, 3, 6]] <= 0]


def p117m(x: Vector) -> Vector:
    return penalised(p117(x), 10, p117_terms(x)[:2])


def p117m_constraints(x: Vector) -> Vector:
    return [p117_terms(x)[2:] <= 0, x >= 0]


_PROGRAMMES = 12, 29, 30, 31, 32, 33, 34, 43, 51, 57, 76, 84, 86, 93, 100, 110, 113, 117, 118
FORMULAS = {
    **{f"p{k}": Formula(getattr(hs, f"p{k}"), getattr(hs, f"p{k}_constraints")) for k in _PROGRAMMES},
    "p66": Formula(hs.p66, hs.p34_constraints),
    "bard": Formula(fits.bard),
    "cb2": Formula(test06.cb2),
    "cb3": Formula(test19.cb3),
    "colv": Formula(colv, colv_constraints),
    "davd2": Formula(fits.davidon2),
    "f&r": Formula(freudenstein),
    "hettich": Formula(hettich),
    "r-s": Formula(test06.rosen_suzuki),
    **dict.fromkeys(["wats-6", "wats-20"], Formula(fits.watson)),
    "wong": Formula(test06.wong1),
    "kiw1": Formula(test19.shor),
    "kiw4": Formula(test19.crescent),
    "mad1": test22.FORMULAS["1"],
    "mad2": test22.FORMULAS["2"],
    "mad4": test22.FORMULAS["3"],
    "mad5": Formula(test22.mad4),
    "mad6": Formula(short_mad6, short_mad6_constraints),
    **dict.fromkeys(["mad8-10", "mad8-30", "mad8-50"], Formula(mad8, mad8_constraints)),
    "polk1": Formula(polk1),
    "polk2": Formula(test06.polak2),
    "polk3": Formula(polk3),
    "polk4": Formula(polk4),
    "p43m": Formula(p43m, p43m_constraints),
    "p84m": Formula(p84m, p84m_constraints),
    "p113m": Formula(p113m, p113m_constraints),
    "p117m": Formula(p117m, p117m_constraints),
}
