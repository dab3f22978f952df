"""The components f1 and f2 of the DC problems."""

import numpy as np

from . import branches, fsqp
from .formula import Reference
from .jet import stack


def size(r):
    return branches.magnitude("size", r)


def top(*pieces):
    return branches.largest("top", *pieces)


def dc1(x):
    x1, x2 = x
    a, b = x1**2 - 2 * x1 + x2**2 - 4 * x2 + 4, 2 * x1**2 - 5 * x1 + x2**2 - 2 * x2 + 4
    c = x1**2 + 2 * x2**2 - 4 * x2 + 1
    return top(fsqp.cb3(x)) + a + b + c, top(a + b, b + c, a + c)


def dc2(x):
    return size(x[0] - 1) + 200 * top(0.0, size(x[0]) - x[1]), 100 * (size(x[0]) - x[1])


def dc3(x):
    x1, x2, x3, x4 = x
    f1 = size(x1 - 1) + 200 * top(0.0, size(x1) - x2) + 180 * top(0.0, size(x3) - x4) + size(x3 - 1)
    f1 += 10.1 * (size(x2 - 1) + size(x4 - 1)) + 4.95 * size(x2 + x4 - 2)
    return f1, 100 * (size(x1) - x2) + 90 * (size(x3) - x4) + 4.95 * size(x2 - x4)


def dc4(x):
    return len(x) * top(size(x)), size(x).sum()


def dc5(x):
    residuals = (0.05 * np.arange(1, 21)[:, None]) ** np.arange(len(x)) @ (x - 1 / len(x))
    return 20 * top(size(residuals)), size(residuals).sum()


def dc6(x):
    return x[1] + 0.1 * (x @ x) + 10 * top(0.0, -x[1]), size(x).sum()


def dc7(x):
    x1, x2 = x
    pieces = x @ x + size(x2), x1 + x @ x + size(x2) - 0.5, size(x1 - x2) + size(x2) - 1, x1 + x @ x
    return dc2(x)[0] + 10 * top(*pieces), dc2(x)[1] + 10 * (x @ x + size(x2))


def dc8(x):
    x1, x2, x3 = x
    f1 = 9 - 8 * x1 - 6 * x2 - 4 * x3 + 2 * size(x).sum() + 4 * x1**2 + 2 * x2**2 + 2 * x3**2
    return f1 + 10 * top(0.0, x1 + x2 + 2 * x3 - 3, -x), size(x1 - x2) + size(x1 - x3)


def dc9(x):
    x1, x2, x3, x4 = x
    f1 = sum(u**2 + (u - 1) ** 2 + 2 * (u - 2) ** 2 + (u - 3) ** 2 for u in (x1, x3))
    f1 += sum(2 * v**2 + (v - 1) ** 2 + 2 * (v - 2) ** 2 for v in (x2, x4))
    sites = (2, 0), (2, 1), (3, 0), (0, 2), (1, 2)
    return f1, sum(top((x1 - a) ** 2 + (x2 - b) ** 2, (x3 - a) ** 2 + (x4 - b) ** 2) for a, b in sites)


def dc10(x):
    return x @ x, size(x[1:] - x[:-1]).sum()


def acad(x):
    return 1.5 * (x @ x) + x.sum(), size(x).sum() + (x @ x) / 2


_PAIRS = {f"dc/{f.__name__.removeprefix('dc')}": f for f in (dc1, dc2, dc3, dc4, dc5, dc6, dc7, dc8, dc9, dc10, acad)}
COMPONENTS = {id: Reference(lambda x, pair=pair: stack(*pair(x))) for id, pair in _PAIRS.items()}
DIFFERENCES = {id: Reference(lambda x, pair=pair: pair(x)[0] - pair(x)[1]) for id, pair in _PAIRS.items()}
