"""TEST19: the objectives of section 3 of Luksan and Vlcek (2000), misprints corrected."""

import json
import math
from pathlib import Path

import numpy as np
from numpy import cos, exp, sin, sqrt

from . import fitting, minimax
from .branches import argmax, holds, largest, largest_magnitude, magnitude, positive_part
from .fitting import table
from .formula import collection
from .jet import plain, stack

SHOR_A = table("""
    0 0 0 0 0    2 1 1 1 3    1 2 1 1 2    1 4 1 2 2    3 2 1 0 1
    0 2 1 0 1    1 1 1 1 1    1 0 1 2 1    0 0 2 1 0    1 1 2 0 0
""").reshape(10, 5)
SHOR_B = table("1 5 10 2 4 3 1.7 2.5 6 3.5")
COLVILLE_A = table("""
    -16 2 0 1 0    0 -2 0 4 2        -3.5 0 2 0 0      0 -2 0 -4 -1    0 -9 -2 1 -2.8
    2 0 -4 0 0     -1 -1 -1 -1 -1    -1 -2 -3 -2 -1    1 2 3 4 5       1 1 1 1 1
""").reshape(10, 5)
COLVILLE_B = table("-40 -2 -0.25 -4 -4 -1 -40 -60 5 1")
COLVILLE_C = table("""
     30 -20 -10  32 -10
    -20  39  -6 -31  32
    -10  -6  10  -6 -10
     32 -31  -6  39 -20
    -10  32 -10 -20  30
""").reshape(5, 5)
COLVILLE_D = table("4 8 10 6 2")
COLVILLE_E = table("-15 -27 -36 -18 -12")
TR48 = {
    key: np.array(value)
    for key, value in json.loads((Path(__file__).parents[1] / "data/tr48.json").read_text()).items()
}


def rosenbrock(x):
    x1, x2 = x
    return 100 * (x2 - x1**2) ** 2 + (1 - x1) ** 2


def crescent(x):
    x1, x2 = x
    r = x1**2 + (x2 - 1) ** 2 - 1
    return largest("piece", x2 + r, x2 - r)


def cb2(x):
    return largest("piece", minimax.cb2(x))


def cb3(x):
    x1, x2 = x
    return largest("piece", x1**4 + x2**2, minimax.cb2(x)[1:])


def dem(x):
    x1, x2 = x
    return largest("piece", 5 * x1 + x2, -5 * x1 + x2, x1**2 + x2**2 + 4 * x2)


def ql(x):
    x1, x2 = x
    return largest("piece", minimax.penalised(x @ x, 10, -4 * x1 - x2 + 4, -x1 - 2 * x2 + 6))


def lq(x):
    return -x.sum() + positive_part("circle", x @ x - 1)


def mifflin1(x):
    return -x[0] + 20 * largest("piece", (x**2).sum() - 1, 0.0)


def mifflin2(x):
    r = x @ x - 1
    return -x[0] + 2 * r + 1.75 * magnitude("circle", r)


def wolfe(x):
    x1, x2 = x
    if holds("cone", plain(x1) > abs(plain(x2))):
        return 5 * sqrt(9 * x1**2 + 16 * x2**2)
    if holds("right half", plain(x1) > 0):
        return 9 * x1 + 16 * magnitude("x2 on the right", x2)
    return 9 * x1 + 16 * magnitude("x2 on the left", x2) - x1**9


def rosen_suzuki(x):
    return largest("piece", minimax.rosen_suzuki(x))


def shor_pieces(x):
    return SHOR_B * ((x - SHOR_A) ** 2).sum(axis=1)


def shor(x):
    return largest("piece", shor_pieces(x))


def colville1_pieces(x):
    return stack(0.0, COLVILLE_B - COLVILLE_A @ x)


def colville1(x):
    cubic = COLVILLE_D @ x**3 + x @ COLVILLE_C @ x + COLVILLE_E @ x
    return cubic + 50 * largest("piece", colville1_pieces(x))


def hs78(x):
    x1, x2, x3, x4, x5 = x
    residuals = stack(x @ x - 10, x2 * x3 - 5 * x4 * x5, x1**3 + x2**3 + 1)
    return math.prod(x) + 10 * magnitude("residual", residuals).sum()


def el_attar(x):
    return magnitude("residual", fitting.evd61(x)).sum()


def _maxquad_piece(x, i):
    index = np.arange(1, 11)
    j, k = index[:, None], index
    a = np.triu(exp(j / k) * cos(j * k) * sin(i), 1)
    a = a + a.T
    a += np.diag(index / 10 * abs(sin(i)) + abs(a).sum(axis=1))
    return x @ a @ x - x @ (exp(index / i) * sin(i * index))


def maxquad(x):
    return largest("piece", *(_maxquad_piece(x, i) for i in range(1, 6)))


def gill(x):
    return largest(
        "piece",
        ((x - 1) ** 2).sum() + 1e-3 * (x @ x - 0.25) ** 2,
        (fitting.watson(x) ** 2).sum(),
        (100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[1:]) ** 2).sum(),
    )


def steiner2(x):
    u, v = x[:6], x[6:]
    spokes = sqrt((table("0 2 3 4 5 6") - u) ** 2 + (table("2 3 -1 -0.5 2 2") - v) ** 2)
    u, v = stack(0.0, u, 5.5), stack(0.0, v, -1.0)
    path = sqrt((u[1:] - u[:-1]) ** 2 + (v[1:] - v[:-1]) ** 2)
    return table("2 1 1 5 1 1") @ spokes + table("1 1 1 2 3 2 1") @ path


def maxq(x):
    return largest("piece", x**2)


def maxl(x):
    return largest_magnitude("piece", x)


def tr48(x):
    a = TR48["a"]
    i = argmax("source", plain(x) - a.T)
    return TR48["d"] @ (x[i] - a[i, np.arange(48)]) - TR48["s"] @ x


def goffin(x):
    return len(x) * largest("piece", x) - x.sum()


def hilbert(n):
    i, j = np.ogrid[1 : n + 1, 1 : n + 1]
    return 1 / (i + j - 1)


def mxhilb(x):
    return largest_magnitude("row", hilbert(len(x)) @ x)


def l1hilb(x):
    return magnitude("row", hilbert(len(x)) @ x).sum()


def shell_dual(x):
    y, z = x[:5], x[5:]
    p = z @ COLVILLE_A - 2 * (COLVILLE_C @ y) - 3 * COLVILLE_D * y**2 - COLVILLE_E
    penalty = positive_part("constraint", p).sum() + positive_part("bound", -x).sum()
    cubic = magnitude("cubic", COLVILLE_D @ y**3)
    return 2 * cubic + y @ COLVILLE_C @ y - COLVILLE_B @ z + 100 * penalty


TEST19 = collection(
    "test19",
    [
        rosenbrock,
        crescent,
        cb2,
        cb3,
        dem,
        ql,
        lq,
        mifflin1,
        mifflin2,
        wolfe,
        rosen_suzuki,
        shor,
        colville1,
        hs78,
        el_attar,
        maxquad,
        gill,
        steiner2,
        maxq,
        maxl,
        tr48,
        goffin,
        mxhilb,
        l1hilb,
        shell_dual,
    ],
)
