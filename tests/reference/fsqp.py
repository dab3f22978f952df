"""The problems of Zhou and Tits (1991). A programme gives f, its nonlinear g <= 0, and its linear l <= 0."""

import math

import numpy as np
from numpy import exp, log, sin, sqrt

from . import constrained, fitting, minimax, nonsmooth
from .fitting import table
from .formula import Reference
from .jet import stack
from .nonsmooth import COLVILLE_A, COLVILLE_B, COLVILLE_C, COLVILLE_D, COLVILLE_E

P57_A = table("""8 8 10 10 10 10 12 12 12 12 14 14 14 16 16 16 18 18 20 20 20 22
    22 22 24 24 24 26 26 26 28 28 30 30 30 32 32 34 36 36 38 38 40 42""")
P57_B = table(""".49 .49 .48 .47 .48 .47 .46 .46 .45 .43 .45 .43 .43 .44 .43 .43 .46 .45 .42 .42 .43 .41
    .41 .40 .42 .40 .40 .41 .40 .41 .41 .40 .40 .40 .38 .41 .40 .40 .41 .38 .40 .40 .39 .39""")
P84_C = table("""
    -8720288.849   150512.5253   -156.6950325   476470.3222   729482.8271
    -145421.402    2931.1506     -40.427932     5106.192      15711.36
    -155011.1084   4360.53352    12.9492344     10236.884     13176.786
    -326669.5104   7390.68412    -27.8986976    16643.076     30988.146
""").reshape(4, 5)


def both(h):
    """An equality as two inequalities."""
    return [*h, *-h]


def p12(x1, x2):
    return x1**2 / 2 + x2**2 - x1 * x2 - 7 * x1 - 7 * x2, [4 * x1**2 + x2**2 - 25], []


def p29(x1, x2, x3):
    return -x1 * x2 * x3, [x1**2 + 2 * x2**2 + 4 * x3**2 - 48], []


def p30(x1, x2, x3):
    return x1**2 + x2**2 + x3**2, [1 - x1**2 - x2**2], []


def p31(x1, x2, x3):
    return 9 * x1**2 + x2**2 + 9 * x3**2, [1 - x1 * x2], []


def p32(x1, x2, x3):
    return (x1 + 3 * x2 + x3) ** 2 + 4 * (x1 - x2) ** 2, [x1**3 - 6 * x2 - 4 * x3 + 3], both(stack(x1 + x2 + x3 - 1))


def p33(x1, x2, x3):
    return (x1 - 1) * (x1 - 2) * (x1 - 3) + x3, [x1**2 + x2**2 - x3**2, 4 - x1**2 - x2**2 - x3**2], []


def p34(x1, x2, x3):
    return -x1, [exp(x1) - x2, exp(x2) - x3], []


def p43(x1, x2, x3, x4):
    g = [
        x1**2 + x2**2 + x3**2 + x4**2 + x1 - x2 + x3 - x4 - 8,
        x1**2 + 2 * x2**2 + x3**2 + 2 * x4**2 - x1 - x4 - 10,
        2 * x1**2 + x2**2 + x3**2 + 2 * x1 - x2 - x4 - 5,
    ]
    return minimax.rosen_suzuki([x1, x2, x3, x4])[0], g, []


def p51(x1, x2, x3, x4, x5):
    f = (x1 - x2) ** 2 + (x2 + x3 - 2) ** 2 + (x4 - 1) ** 2 + (x5 - 1) ** 2
    return f, [], both(stack(x1 + 3 * x2 - 4, x3 + x4 - 2 * x5, x2 - x5))


def p57(x1, x2):
    return ((P57_B - x1 - (0.49 - x1) * exp(-x2 * (P57_A - 8))) ** 2).sum(), [x1 * x2 - 0.49 * x2 + 0.09], []


def p66(x1, x2, x3):
    return 0.2 * x3 - 0.8 * x1, *p34(x1, x2, x3)[1:]


def p76(x1, x2, x3, x4):
    f = x1**2 + x2**2 / 2 + x3**2 + x4**2 / 2 - x1 * x3 + x3 * x4 - x1 - 3 * x2 + x3 - x4
    return f, [], [x1 + 2 * x2 + x3 + x4 - 5, 3 * x1 + x2 + 2 * x3 - x4 - 4, 1.5 - x2 - 4 * x3]


def p84(x1, *others):
    u = x1 * (P84_C @ stack(1.0, *others))
    return 24345 - u[0], [-u[1], u[1] - 294000, -u[2], u[2] - 294000, -u[3], u[3] - 277200], []


def p86(*x):
    x = stack(*x)
    return COLVILLE_E @ x + x @ COLVILLE_C @ x + COLVILLE_D @ x**3, [], [*(COLVILLE_B - COLVILLE_A @ x)]


def p93(x1, x2, x3, x4, x5, x6):
    u, v = x1 * x4 * (x1 + x2 + x3), x2 * x3 * (x1 + 1.57 * x2 + x4)
    g = [2.07 - 0.001 * x1 * x2 * x3 * x4 * x5 * x6, 0.00062 * x5**2 * u + 0.00058 * x6**2 * v - 1]
    return (0.0204 + 0.0607 * x5**2) * u + (0.0187 + 0.0437 * x6**2) * v, g, []


def p100(*x):
    pieces = minimax.wong1(x)
    return pieces[0], [*((pieces[1:] - pieces[0]) / 10)], []


def p110(*x):
    return sum(log(xi - 2) ** 2 + log(10 - xi) ** 2 for xi in x) - math.prod(x) ** 0.2, [], []


def p113(*x):
    f, c = minimax._wong_shared(x)
    return f + 45, [c[0], c[1], c[2], c[3], c[6]], [c[4], c[5], c[7]]


def p117(*x):
    w, y = stack(*x[:10]), stack(*x[10:])
    g = w @ COLVILLE_A - 2 * (COLVILLE_C @ y) - 3 * COLVILLE_D * y**2 - COLVILLE_E
    return y @ COLVILLE_C @ y + 2 * (COLVILLE_D @ y**3) - COLVILLE_B @ w, [*g], []


def p118(*x):
    p, q, r = (stack(*x[start::3]) for start in range(3))
    f = (2.3 * p + 0.0001 * p**2 + 1.7 * q + 0.0001 * q**2 + 2.2 * r + 0.00015 * r**2).sum()
    rows = [*(table("60 50 70 85 100") - p - q - r)]
    for v, rise in ((p, 6), (q, 7), (r, 6)):
        rows += [*(v[1:] - v[:-1] - rise), *(v[:-1] - v[1:] - 7)]
    return f, [], rows


def converted(parent, weight, pick):
    """The programme with some constraints turned into pieces. `pick(g, l)` gives those, and the g that stay."""

    def programme(*x):
        f, *constraints = parent(*x)
        taken, kept = pick(*constraints)
        return minimax.penalised(f, weight, *taken), kept, []

    return programme


def mad8(x):
    others = x.sum() - x - 1
    pairs = ([others[k] + x[k] ** 2, others[k] + 2 * x[k] ** 2] for k in range(1, len(x) - 1))
    return stack(others[0] + x[0] ** 2, *(piece for pair in pairs for piece in pair), others[-1] + x[-1] ** 2)


def freudenstein(x):
    x1, x2 = x
    return stack(x1 - 13 + ((5 - x2) * x2 - 2) * x2, x1 - 29 + ((x2 + 1) * x2 - 14) * x2)


def hettich(x, t=fitting.grid(0.25, 1, 5)):  # noqa: B008
    return sqrt(t) + (x[0] * t**2 + x[1] * t + x[2]) ** 2 - x[3]


def polk1(x):
    return exp(x[0] ** 2 / 1000 + (x[1] - np.array([1, -1])) ** 2)


def polk3(x):
    i, j = np.ogrid[1:11, 0:11]
    return (exp((x - sin(i - 1 + 2 * j)) ** 2) / (i + j)).sum(axis=1)


def polk4(x):
    x1, x2 = x
    return stack(2 * x1**2 + 2 * x2**2 - x1 - 1, 0.01 * (x1**2 + x2**2 - 1), 1e5 * ((x1 - 2) ** 2 - 1) + x2**2)


def crescent(x):
    circle = x[0] ** 2 + (x[1] - 1) ** 2
    return stack(circle + x[1] - 1, -circle + x[1] + 1)


def cb3(x):
    return stack(x[0] ** 4 + x[1] ** 2, minimax.cb2(x)[1:])


_TABLE_1 = p12, p29, p30, p31, p32, p33, p34, p43, p51, p57, p66, p76, p84, p86, p93, p100, p110, p113, p117, p118
PROGRAMMES = {each.__name__: each for each in _TABLE_1} | {
    "colv": converted(p117, 10, lambda g, _: (g, [])),
    "p43m": converted(p43, 15, lambda g, _: (g[:2], g[2:])),
    "p84m": converted(p84, 20, lambda g, _: (g[4:], g[:4])),
    "p113m": converted(p113, 10, lambda g, rows: (rows, g)),
    "p117m": converted(p117, 10, lambda g, _: (g[:2], g[2:])),
}
_PLAIN = {
    "cb2": minimax.cb2,
    "cb3": cb3,
    "r-s": minimax.rosen_suzuki,
    "wong": minimax.wong1,
    "kiw1": nonsmooth.shor_pieces,
    "kiw4": crescent,
    **dict.fromkeys(["mad1", "mad2"], constrained.mad1),
    **dict.fromkeys(["mad4", "mad5"], constrained.mad4),
    "polk1": polk1,
    "polk2": minimax.polak2,
    "polk3": polk3,
    "polk4": polk4,
    **{name: lambda x, programme=programme: stack(programme(*x)[0]) for name, programme in PROGRAMMES.items()},
}
_ABSOLUTE = {
    "bard": fitting.bard,
    "davd2": fitting.davidon2,
    "f&r": freudenstein,
    "hettich": hettich,
    **dict.fromkeys(["wats-6", "wats-20"], fitting.watson),
    "mad6": lambda x: constrained.mad6(stack(x, 3.5)),
    **dict.fromkeys(["mad8-10", "mad8-30", "mad8-50"], mad8),
}
PARTIALS = {f"fsqp/{name}": Reference(f, name in _ABSOLUTE) for name, f in (_PLAIN | _ABSOLUTE).items()}
