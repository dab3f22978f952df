"""The starts of the problems that scale, as functions of n."""

from numpy import arange, full, hstack, where

from . import Vector


def start_ramp(n: int) -> Vector:
    i = arange(1, n + 1)
    return where(2 * i < n + 1, i, -i)


def start_scaled_ramp(n: int) -> Vector:
    return start_ramp(n) / n


def start_zeros(n: int) -> Vector:
    return full(n, 0.0)


def start_ones(n: int) -> Vector:
    return full(n, 1.0)


def start_twos(n: int) -> Vector:
    return full(n, 2.0)


def start_minus_ones(n: int) -> Vector:
    return full(n, -1.0)


def start_minus_halves(n: int) -> Vector:
    return full(n, -0.5)


def start_reciprocal(n: int) -> Vector:
    return full(n, 1 / n)


def start_tenths(n: int) -> Vector:
    return 0.1 * arange(1, n + 1)


def start_brown2(n: int) -> Vector:
    return hstack([-1.0, 1.0] * n)[:n]


def start_crescent(n: int) -> Vector:
    return hstack([-1.5, 2.0] * n)[:n]


def start_problem11(n: int) -> Vector:
    return hstack([full(n - 1, 0.5), -2])


def start_problem13(n: int) -> Vector:
    return hstack([-0.8, 1.2, -1.2, 0.8] * n)[:n]


def start_parabola(n: int) -> Vector:
    t = arange(1, n + 1) / (n + 1)
    return t * (t - 1)
