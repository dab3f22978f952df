"""The programmes of Hock and Schittkowski (1981) in the FSQP guide. Nonlinear constraints come first."""

from math import prod

from numpy import array, exp, hstack, log

from . import Number, Vector
from .common import table
from .test06 import rosen_suzuki, wong1_terms, wong2_terms
from .test19 import COLVILLE_A, COLVILLE_B, COLVILLE_C, COLVILLE_D, colville_cubic, colville_dual_terms


def p12(x: Vector) -> Number:
    x1, x2 = x
    return x1**2 / 2 + x2**2 - x1 * x2 - 7 * x1 - 7 * x2


def p12_constraints(x: Vector) -> Vector:
    x1, x2 = x
    return [4 * x1**2 + x2**2 <= 25]


def p29(x: Vector) -> Number:
    x1, x2, x3 = x
    return -x1 * x2 * x3


def p29_constraints(x: Vector) -> Vector:
    x1, x2, x3 = x
    return [x1**2 + 2 * x2**2 + 4 * x3**2 <= 48]


def p30(x: Vector) -> Number:
    return sum(x**2)


def p30_constraints(x: Vector) -> Vector:
    x1, x2, _ = x
    return [x1**2 + x2**2 >= 1, x >= table("1 -10 -10"), x <= 10]


def p31(x: Vector) -> Number:
    x1, x2, x3 = x
    return 9 * x1**2 + x2**2 + 9 * x3**2


def p31_constraints(x: Vector) -> Vector:
    x1, x2, _ = x
    return [x1 * x2 >= 1, x >= table("-10 1 -10"), x <= table("10 10 1")]


def p32(x: Vector) -> Number:
    x1, x2, x3 = x
    return (x1 + 3 * x2 + x3) ** 2 + 4 * (x1 - x2) ** 2


def p32_constraints(x: Vector) -> Vector:
    x1, x2, x3 = x
    return [6 * x2 + 4 * x3 - x1**3 >= 3, x1 + x2 + x3 == 1, x >= 0]


def p33(x: Vector) -> Number:
    x1, _, x3 = x
    return (x1 - 1) * (x1 - 2) * (x1 - 3) + x3


def p33_constraints(x: Vector) -> Vector:
    x1, x2, x3 = x
    return [x1**2 + x2**2 <= x3**2, x1**2 + x2**2 + x3**2 >= 4, x >= 0, x3 <= 5]


def p34(x: Vector) -> Number:
    return -x[0]


def p34_constraints(x: Vector) -> Vector:
    x1, x2, x3 = x
    return [exp(x1) <= x2, exp(x2) <= x3, x >= 0, x <= table("100 100 10")]


def p43(x: Vector) -> Number:
    return rosen_suzuki(x)[0]


def p43_terms(x: Vector) -> Vector:
    x1, x2, x3, x4 = x
    g1 = x1**2 + x2**2 + x3**2 + x4**2 + x1 - x2 + x3 - x4 - 8
    g2 = x1**2 + 2 * x2**2 + x3**2 + 2 * x4**2 - x1 - x4 - 10
    g3 = 2 * x1**2 + x2**2 + x3**2 + 2 * x1 - x2 - x4 - 5
    return array([g1, g2, g3])


def p43_constraints(x: Vector) -> Vector:
    return [p43_terms(x) <= 0]


def p51(x: Vector) -> Number:
    x1, x2, x3, x4, x5 = x
    return (x1 - x2) ** 2 + (x2 + x3 - 2) ** 2 + (x4 - 1) ** 2 + (x5 - 1) ** 2


def p51_constraints(x: Vector) -> Vector:
    x1, x2, x3, x4, x5 = x
    return [x1 + 3 * x2 == 4, x3 + x4 == 2 * x5, x2 == x5]


P57_A = table("""
    8 8 10 10 10 10 12 12 12 12 14 14 14 16 16 16 18 18 20 20 20 22
    22 22 24 24 24 26 26 26 28 28 30 30 30 32 32 34 36 36 38 38 40 42
""")
P57_B = table("""
    .49 .49 .48 .47 .48 .47 .46 .46 .45 .43 .45 .43 .43 .44 .43 .43 .46 .45 .42 .42 .43 .41
    .41 .40 .42 .40 .40 .41 .40 .41 .41 .40 .40 .40 .38 .41 .40 .40 .41 .38 .40 .40 .39 .39
""")


def p57(x: Vector) -> Number:
    x1, x2 = x
    return sum((P57_B - x1 - (0.49 - x1) * exp(-x2 * (P57_A - 8))) ** 2)


def p57_constraints(x: Vector) -> Vector:
    x1, x2 = x
    return [0.49 * x2 - x1 * x2 >= 0.09, x1 >= 0.4, x2 >= -4]


def p66(x: Vector) -> Number:
    x1, _, x3 = x
    return 0.2 * x3 - 0.8 * x1


def p76(x: Vector) -> Number:
    x1, x2, x3, x4 = x
    return x1**2 + x2**2 / 2 + x3**2 + x4**2 / 2 - x1 * x3 + x3 * x4 - x1 - 3 * x2 + x3 - x4


def p76_constraints(x: Vector) -> Vector:
    x1, x2, x3, x4 = x
    return [x1 + 2 * x2 + x3 + x4 <= 5, 3 * x1 + x2 + 2 * x3 - x4 <= 4, x2 + 4 * x3 >= 1.5, x >= 0]


P84_C = table("""
    -8720288.849   150512.5253   -156.6950325   476470.3222   729482.8271
    -145421.402    2931.1506     -40.427932     5106.192      15711.36
    -155011.1084   4360.53352    12.9492344     10236.884     13176.786
    -326669.5104   7390.68412    -27.8986976    16643.076     30988.146
""").reshape(4, 5)


def p84(x: Vector) -> Number:
    return 24345 - x[0] * (P84_C[0] @ hstack([1, x[1:]]))


def p84_terms(x: Vector) -> Vector:
    u1, u2, u3 = x[0] * (P84_C[1:] @ hstack([1, x[1:]]))
    return array([-u1, u1 - 294000, -u2, u2 - 294000, -u3, u3 - 277200])


def p84_bounds(x: Vector) -> Vector:
    return [x >= table("0 1.2 20 9 6.5"), x <= table("1000 2.4 60 9.3 7")]


def p84_constraints(x: Vector) -> Vector:
    return [p84_terms(x) <= 0, *p84_bounds(x)]


def p86(x: Vector) -> Number:
    return colville_cubic(x)


def p86_constraints(x: Vector) -> Vector:
    return [COLVILLE_A @ x >= COLVILLE_B, x >= 0]


def p93_terms(x: Vector) -> Vector:
    x1, x2, x3, x4 = x[:4]
    return x1 * x4 * (x1 + x2 + x3), x2 * x3 * (x1 + 1.57 * x2 + x4)


def p93(x: Vector) -> Number:
    x5, x6 = x[4:]
    u, v = p93_terms(x)
    return (0.0204 + 0.0607 * x5**2) * u + (0.0187 + 0.0437 * x6**2) * v


def p93_constraints(x: Vector) -> Vector:
    x5, x6 = x[4:]
    u, v = p93_terms(x)
    return [0.001 * prod(x) >= 2.07, 0.00062 * x5**2 * u + 0.00058 * x6**2 * v <= 1, x >= 0]


def p100(x: Vector) -> Number:
    f, _ = wong1_terms(x)
    return f


def p100_constraints(x: Vector) -> Vector:
    _, c = wong1_terms(x)
    return [array(c) <= 0]


def p110(x: Vector) -> Number:
    return sum(log(x - 2) ** 2 + log(10 - x) ** 2) - prod(x) ** 0.2


def p110_constraints(x: Vector) -> Vector:
    return [x >= 2.001, x <= 9.999]


def p113(x: Vector) -> Number:
    f, _ = wong2_terms(x)
    return f


def p113_constraints(x: Vector) -> Vector:
    _, c = wong2_terms(x)
    return [c[[0, 1, 2, 3, 6]] <= 0, c[[4, 5, 7]] <= 0]


def p117(x: Vector) -> Number:
    z, y = x[:10], x[10:]
    return y @ COLVILLE_C @ y + 2 * COLVILLE_D @ y**3 - COLVILLE_B @ z


def p117_terms(x: Vector) -> Vector:
    return colville_dual_terms(y=x[10:], z=x[:10])


def p117_constraints(x: Vector) -> Vector:
    return [p117_terms(x) <= 0, x >= 0]


def p118(x: Vector) -> Number:
    u, v, w = x.reshape(5, 3).T
    return sum(2.3 * u + 0.0001 * u**2 + 1.7 * v + 0.0001 * v**2 + 2.2 * w + 0.00015 * w**2)


def p118_constraints(x: Vector) -> Vector:
    u, v, w = x.reshape(5, 3).T
    change = x[3:] - x[:-3]
    return [
        change >= -7,
        change <= table("6 7 6 " * 4),
        u + v + w >= table("60 50 70 85 100"),
        x >= table("8 43 3 " + "0 0 0 " * 4),
        x <= table("21 57 16 " + "90 120 60 " * 4),
    ]
