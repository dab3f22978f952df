"""The large-scale problems of Haarala, Miettinen and Makela (2004). (u, v) runs over the neighbours in x."""

from numpy import exp, hstack, log, maximum

from . import Formula, Number, Vector, numbered, starts
from .test19 import maxq, mxhilb


def chained_lq(x: Vector) -> Number:
    u, v = x[:-1], x[1:]
    return sum(maximum(-u - v, -u - v + (u**2 + v**2 - 1)))


def cb3_links(x: Vector) -> Vector:
    u, v = x[:-1], x[1:]
    return u**4 + v**2, (2 - u) ** 2 + (2 - v) ** 2, 2 * exp(v - u)


def chained_cb3_1(x: Vector) -> Number:
    c1, c2, c3 = cb3_links(x)
    return sum(maximum(maximum(c1, c2), c3))


def chained_cb3_2(x: Vector) -> Number:
    c1, c2, c3 = cb3_links(x)
    return max(sum(c1), sum(c2), sum(c3))


def active_faces(x: Vector) -> Number:
    return max(log(1 + abs(hstack([x, -sum(x)]))))


def brown2(x: Vector) -> Number:
    u, v = x[:-1], x[1:]
    return sum(abs(u) ** (v**2 + 1) + abs(v) ** (u**2 + 1))


def chained_mifflin2(x: Vector) -> Number:
    u, v = x[:-1], x[1:]
    r = u**2 + v**2 - 1
    return sum(-u + 2 * r + 1.75 * abs(r))


def crescent_links(x: Vector) -> Vector:
    u, v = x[:-1], x[1:]
    q = u**2 + (v - 1) ** 2
    return q + v - 1, -q + v + 1


def chained_crescent_1(x: Vector) -> Number:
    k1, k2 = crescent_links(x)
    return max(sum(k1), sum(k2))


def chained_crescent_2(x: Vector) -> Number:
    k1, k2 = crescent_links(x)
    return sum(maximum(k1, k2))


FORMULAS = numbered(
    Formula(maxq, start=starts.start_ramp),
    Formula(mxhilb, start=starts.start_ones),
    Formula(chained_lq, start=starts.start_minus_halves),
    Formula(chained_cb3_1, start=starts.start_twos),
    Formula(chained_cb3_2, start=starts.start_twos),
    Formula(active_faces, start=starts.start_ones),
    Formula(brown2, start=starts.start_brown2),
    Formula(chained_mifflin2, start=starts.start_minus_ones),
    Formula(chained_crescent_1, start=starts.start_crescent),
    Formula(chained_crescent_2, start=starts.start_crescent),
)
