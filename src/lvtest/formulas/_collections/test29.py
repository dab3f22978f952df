"""Ten problems of Luksan's TEST29, as public copies give them."""

from math import prod

from numpy import arange, cos, hstack, sin, sinh, where

from . import Formula, Number, Vector, starts
from .common import table
from .test19 import l1hilb, maxl


def neighbours(x: Vector, last: Number = 0) -> Vector:
    """x[i - 1] and x[i + 1] for each i, with 0 before the first entry and `last` after the last."""
    return hstack([0, x[:-1]]), hstack([x[1:], last])


def problem6(x: Vector) -> Number:
    left, right = neighbours(x)
    return max(abs((3 - 2 * x) * x + 1 - left - right))


def problem11(x: Vector) -> Number:
    u, v = x[:-1], x[1:]
    return sum(abs(u + v * ((5 - v) * v - 2) - 13) + abs(u + v * ((1 + v) * v - 14) - 29))


def problem13(x: Vector) -> Number:
    """z[j] holds entry j of every window of four that starts at x1, x3, x5, ..."""
    z = {j: x[j - 1 : len(x) - 4 + j : 2] for j in (1, 2, 3, 4)}
    sign = prod(where(z[j] < 0, -1, 1) for j in z)
    total = 0
    for k, y in enumerate(table("-14.4 -6.8 -4.2 -3.2"), start=1):
        terms = sum(p**2 / k * prod(abs(z[j]) ** (j / (p * k)) for j in z) for p in (1, 2, 3))
        total = total + sum(abs(y + sign * terms))
    return total


def problem17(x: Vector) -> Number:
    """Row b of `groups` holds x[5b - 4] to x[5b]."""
    groups = x.reshape(-1, 5)
    b = arange(1, len(groups) + 1).reshape(-1, 1)
    r = 5 - b * (1 - cos(groups)) - sin(groups) - cos(groups).sum(axis=1, keepdims=True)
    return max(abs(r.ravel()))


def problem19(x: Vector) -> Number:
    left, right = neighbours(x)
    return max(((3 - 2 * x) * x + 1 - left - 2 * right) ** 2)


def problem20(x: Vector) -> Number:
    left, right = neighbours(x)
    return max(abs((x / 2 - 3) * x - 1 + left + 2 * right))


def problem22(x: Vector) -> Number:
    left, right = neighbours(x)
    h = 1 / (len(x) + 1)
    return max(abs(2 * x - left - right + h**2 * (x + h * arange(1, len(x) + 1) + 1) ** 3 / 2))


def problem24(x: Vector) -> Number:
    left, right = neighbours(x, last=1)
    h = 1 / (len(x) + 1)
    return max(abs(2 * x - left - right + 10 * h**2 * sinh(10 * x)))


FORMULAS = {
    "2": Formula(maxl, start=starts.start_scaled_ramp),
    "5": Formula(l1hilb, start=starts.start_ones),
    "6": Formula(problem6, start=starts.start_minus_ones),
    "11": Formula(problem11, start=starts.start_problem11),
    "13": Formula(problem13, start=starts.start_problem13),
    "17": Formula(problem17, start=starts.start_reciprocal),
    "19": Formula(problem19, start=starts.start_minus_ones),
    "20": Formula(problem20, start=starts.start_minus_ones),
    "22": Formula(problem22, start=starts.start_parabola),
    "24": Formula(problem24, start=starts.start_ones),
}
