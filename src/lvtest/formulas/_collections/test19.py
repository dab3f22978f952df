"""TEST19: the objectives of section 3 of Luksan and Vlcek (2000)."""

from numpy import arange, array, cos, diag, exp, hstack, hypot, maximum, sin, sqrt, triu, where

from . import Number, Vector, numbered
from .common import penalised, table
from .fits import evd61, watson
from .test06 import cb2, rosen_suzuki
from .tr48 import tr48


def rosenbrock(x: Vector) -> Number:
    x1, x2 = x
    return 100 * (x2 - x1**2) ** 2 + (1 - x1) ** 2


def crescent(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1**2 + (x2 - 1) ** 2 + x2 - 1, -(x1**2) - (x2 - 1) ** 2 + x2 + 1])


def max_crescent(x: Vector) -> Number:
    return max(crescent(x))


def max_cb2(x: Vector) -> Number:
    return max(cb2(x))


def cb3(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1**4 + x2**2, (2 - x1) ** 2 + (2 - x2) ** 2, 2 * exp(x2 - x1)])


def max_cb3(x: Vector) -> Number:
    return max(cb3(x))


def dem(x: Vector) -> Vector:
    x1, x2 = x
    return array([5 * x1 + x2, -5 * x1 + x2, x1**2 + x2**2 + 4 * x2])


def max_dem(x: Vector) -> Number:
    return max(dem(x))


def ql(x: Vector) -> Vector:
    x1, x2 = x
    return penalised(x1**2 + x2**2, 10, [-4 * x1 - x2 + 4, -x1 - 2 * x2 + 6])


def max_ql(x: Vector) -> Number:
    return max(ql(x))


def lq(x: Vector) -> Vector:
    x1, x2 = x
    return array([-x1 - x2, -x1 - x2 + (x1**2 + x2**2 - 1)])


def max_lq(x: Vector) -> Number:
    return max(lq(x))


def mifflin1(x: Vector) -> Number:
    x1, x2 = x
    return -x1 + 20 * max(x1**2 + x2**2 - 1, 0)


def mifflin2(x: Vector) -> Number:
    x1, x2 = x
    r = x1**2 + x2**2 - 1
    return -x1 + 2 * r + 1.75 * abs(r)


def wolfe(x: Vector) -> Number:
    x1, x2 = x
    size = abs(x2)
    linear = 9 * x1 + 16 * size
    return where(x1 > size, 5 * sqrt(9 * x1**2 + 16 * x2**2), where(x1 > 0, linear, linear - x1**9))


def max_rosen_suzuki(x: Vector) -> Number:
    return max(rosen_suzuki(x))


SHOR_A = table("""
    0 0 0 0 0    2 1 1 1 3    1 2 1 1 2    1 4 1 2 2    3 2 1 0 1
    0 2 1 0 1    1 1 1 1 1    1 0 1 2 1    0 0 2 1 0    1 1 2 0 0
""").reshape(10, 5)
SHOR_B = table("1 5 10 2 4 3 1.7 2.5 6 3.5")


def shor(x: Vector) -> Vector:
    return SHOR_B * array([sum((x - row) ** 2) for row in SHOR_A])


def max_shor(x: Vector) -> Number:
    return max(shor(x))


COLVILLE_A = table("""
    -16    2   0   1   0
      0   -2   0   4   2
     -3.5  0   2   0   0
      0   -2   0  -4  -1
      0   -9  -2   1  -2.8
      2    0  -4   0   0
     -1   -1  -1  -1  -1
     -1   -2  -3  -2  -1
      1    2   3   4   5
      1    1   1   1   1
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


def colville_cubic(x: Vector) -> Number:
    return COLVILLE_D @ x**3 + x @ COLVILLE_C @ x + COLVILLE_E @ x


def colville1(x: Vector) -> Number:
    return colville_cubic(x) + 50 * max(0, *(COLVILLE_B - COLVILLE_A @ x))


def hs78(x: Vector) -> Number:
    x1, x2, x3, x4, x5 = x
    residuals = array([sum(x**2) - 10, x2 * x3 - 5 * x4 * x5, x1**3 + x2**3 + 1])
    return x1 * x2 * x3 * x4 * x5 + 10 * sum(abs(residuals))


def el_attar(x: Vector) -> Number:
    return sum(abs(evd61(x)))


def maxquad_piece(x: Vector, i: int) -> Number:
    k = arange(1, 11)
    j = k.reshape(10, 1)
    upper = triu(exp(j / k) * cos(j * k) * sin(i), 1)
    a = upper + upper.T
    a = a + diag(k / 10 * abs(sin(i)) + abs(a).sum(axis=1))
    b = exp(k / i) * sin(i * k)
    return x @ a @ x - b @ x


def maxquad(x: Vector) -> Number:
    """The report starts at zero, and the routines at all ones."""
    return max([maxquad_piece(x, i) for i in range(1, 6)])


def gill(x: Vector) -> Number:
    """In f1, the report prints the sum of (xi^2 - 1/4)^2."""
    f1 = sum((x - 1) ** 2) + 0.001 * (sum(x**2) - 0.25) ** 2
    f2 = sum(watson(x) ** 2)
    f3 = sum(100 * (x[1:] - x[:-1] ** 2) ** 2 + (1 - x[1:]) ** 2)
    return max(f1, f2, f3)


def steiner2(x: Vector) -> Number:
    """Six points (u, v), each joined to a site, lie on a path from (0, 0) to (5.5, -1)."""
    u, v = x[:6], x[6:]
    to_sites = hypot(table("0 2 3 4 5 6") - u, table("2 3 -1 -0.5 2 2") - v)
    u, v = hstack([0, u, 5.5]), hstack([0, v, -1])
    along_path = hypot(u[1:] - u[:-1], v[1:] - v[:-1])
    return table("2 1 1 5 1 1") @ to_sites + table("1 1 1 2 3 2 1") @ along_path


def maxq(x: Vector) -> Number:
    return max(x**2)


def maxl(x: Vector) -> Number:
    return max(abs(x))


def goffin(x: Vector) -> Number:
    return 50 * max(x) - sum(x)


def hilbert_times(x: Vector) -> Vector:
    j = arange(1, len(x) + 1)
    return array([x @ (1 / (i + j - 1)) for i in j])


def mxhilb(x: Vector) -> Number:
    return max(abs(hilbert_times(x)))


def l1hilb(x: Vector) -> Number:
    return sum(abs(hilbert_times(x)))


def colville_dual_terms(y: Vector, z: Vector) -> Vector:
    return z @ COLVILLE_A - 2 * COLVILLE_C @ y - 3 * COLVILLE_D * y**2 - COLVILLE_E


def shell_dual(x: Vector) -> Number:
    """The report has y last, and so starts with x7 = 60 where the routines have x12 = 60."""
    y, z = x[:5], x[5:]
    penalty = sum(maximum(0, colville_dual_terms(y, z))) + sum(maximum(0, -x))
    return 2 * abs(COLVILLE_D @ y**3) + y @ COLVILLE_C @ y - COLVILLE_B @ z + 100 * penalty


FORMULAS = numbered(
    *(rosenbrock, max_crescent, max_cb2, max_cb3, max_dem, max_ql, max_lq, mifflin1, mifflin2, wolfe),
    *(max_rosen_suzuki, max_shor, colville1, hs78, el_attar, maxquad, gill, steiner2, maxq, maxl),
    *(tr48, goffin, mxhilb, l1hilb, shell_dual),
)
