"""TEST22: the partial functions and the constraints of section 4 of Luksan and Vlcek (2000)."""

from numpy import arange, array, cos, exp, hstack, hypot, linspace, log, pi, sin, sinh

from . import Formula, Number, Vector, numbered
from .common import penalised, table
from .test06 import wong2_terms, wong3_terms


def mad1(x: Vector) -> Vector:
    x1, x2 = x
    return array([x1**2 + x2**2 + x1 * x2 - 1, sin(x1), -cos(x2)])


def mad1_constraints(x: Vector) -> Vector:
    x1, x2 = x
    return [x1 + x2 >= 0.5]


def mad2_constraints(x: Vector) -> Vector:
    """The report writes this row with the other sign."""
    x1, x2 = x
    return [3 * x1 + x2 <= -2.5]


def mad4(x: Vector) -> Vector:
    x1, x2 = x
    return array([-exp(x1 - x2), sinh(x1 - 1) - 1, -log(x2) - 1])


def mad4_constraints(x: Vector) -> Vector:
    """The report has no bound on x2."""
    x1, x2 = x
    return [0.05 * x1 - x2 >= -0.5, x2 >= 0.01]


def mad5_constraints(x: Vector) -> Vector:
    """The report has no bound on x2."""
    x1, x2 = x
    return [-0.9 * x1 + x2 >= 1, x2 >= 0.01]


def pentagon(x: Vector) -> Vector:
    x1, x2, x3, x4, x5, x6 = x
    return -array([hypot(x1 - x3, x2 - x4), hypot(x3 - x5, x4 - x6), hypot(x5 - x1, x6 - x2)])


def pentagon_constraints(x: Vector) -> Vector:
    """The report has cos and sin exchanged, and prints no start."""
    angle = 2 * pi * arange(5) / 5
    return [u * sin(angle) + v * cos(angle) <= 1 for u, v in x.reshape(3, 2)]


def mad6(x: Vector) -> Vector:
    """In 4.6, the report has F = max f, where the routines have max |f|."""
    theta = pi / 180 * (8.5 + 0.5 * arange(1, 164))
    return 1 / 15 + 2 / 15 * sum(cos(2 * pi * sin(theta) * xj) for xj in x)


def mad6_constraints(x: Vector) -> Vector:
    """The report counts the bounds on x1 and x7 among its rows."""
    return [x[0] >= 0.4, x[1:] - x[:-1] >= 0.4, x[5] - x[3] == 1, x[6] == 3.5]


EQUIL_W = table("""
    3    1    0.1  0.1  5    0.1  0.1  6
    0.1  10   0.1  0.1  5    0.1  0.1  0.1
    0.1  9    10   0.1  4    0.1  7    0.1
    0.1  0.1  0.1  10   0.1  3    0.1  0.1
    0.1  0.1  0.1  0.1  0.1  0.1  0.1  11
""").reshape(5, 8)
EQUIL_A = table("""
    1    1    1    1    1    1    1    1
    2    0.8  1    0.5  1    1    1    1
    1    1.2  0.8  1.2  1.6  2    0.6  0.1
    2    0.1  0.6  2    1    1    1    2
    1.2  1.2  0.8  1    1.2  0.1  3    4
""").reshape(5, 8)
EQUIL_B = table("0.5 1.2 0.8 2 1.5")


def equil(x: Vector) -> Vector:
    traders = zip(EQUIL_A, EQUIL_W, EQUIL_B, strict=True)
    return sum(a * (w @ x) / (x**b * (a @ x ** (1 - b))) - w for a, w, b in traders)


def equil_constraints(x: Vector) -> Vector:
    """The report has x >= 0."""
    return [sum(x) == 1, x >= 1e-8]


def constrained_wong2(x: Vector) -> Vector:
    f, c = wong2_terms(x)
    return penalised(f, 10, c[[0, 1, 2, 3, 6]])


def wong2_constraints(x: Vector) -> Vector:
    _, c = wong2_terms(x)
    return [c[[4, 5, 7]] <= 0]


def constrained_wong3(x: Vector) -> Vector:
    """In f13, the report prints -x9 for -x2."""
    f, c = wong3_terms(x)
    return penalised(f, 10, c[[0, 1, 2, 3, 6, *range(9, 17)]])


def wong3_constraints(x: Vector) -> Vector:
    _, c = wong3_terms(x)
    return [c[[4, 5, 7, 8]] <= 0]


def mad8(x: Vector) -> Vector:
    """In f1, the report prints x1^2 for 2 x1^2."""
    i = arange(1, 39)
    xk = x[i // 2]
    return -1 + (1 + i % 2) * xk**2 + sum(x) - xk


def mad8_constraints(x: Vector) -> Vector:
    return [x[:10] >= 0.5]


def bp_filter(x: Vector) -> Vector:
    """The report has F = max f, prints log x for log t, and alternates r and -r.

    Its step in t is sixty times as long, and it starts with x8 = 0.981.
    """
    t = hstack([0.967320, linspace(0.987423, 1.012577, 61), 1.032680])
    phi = sum(log((x[i + 4] ** 2 - t**2) ** 2 + t**2 * x[i] ** 2) for i in range(4)) / 2 - 4 * log(t)
    r = phi - x[8]
    return hstack([r[0] + 3.0164, r[1:62], -r[1:62], r[62] + 3.0164])


def bp_filter_constraints(x: Vector) -> Vector:
    """The report has no bounds, and writes the rows with the other sign."""
    return [10000 * x[:4] - x[4:8] >= 0, x[:8] >= 0]


def hs114(x: Vector) -> Vector:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, _ = x
    a = 0.99
    f = 5.04 * x1 + 0.035 * x2 + 10 * x3 + 3.36 * x5 - 0.063 * x4 * x7
    alkylate = 1.12 * x1 + 0.13167 * x1 * x8 - 0.00667 * x1 * x8**2
    octane = 1.098 * x8 - 0.038 * x8**2 + 0.325 * x6 + 57.425
    acid = 98000 * x3 / (x4 * x9 + 1000 * x3) - x6
    ratio = (x2 + x5) / x1 - x8
    c = [alkylate - x4 / a, a * x4 - alkylate, octane - x7 / a, a * x7 - octane, acid, -acid, ratio, -ratio]
    return penalised(f, 500, c)


def hs114_constraints(x: Vector) -> Vector:
    """The report has 145 <= x10 <= 162."""
    x1, _, _, x4, x5, _, x7, _, x9, x10 = x
    a, b = 0.99, 0.9
    return [
        b * x9 + 0.222 * x10 <= 35.82,
        x9 / b + 0.222 * x10 >= 35.82,
        3 * x7 - a * x10 >= 133,
        3 * x7 - x10 / a <= 133,
        1.22 * x4 - x1 - x5 == 0,
        x >= table("1e-5 1e-5 1e-5 1e-5 1e-5 85 90 3 1.2 140"),
        x <= table("2000 16000 120 5000 2000 93 95 12 4 160"),
    ]


DEMBO3_A = table("""
    1.715 0.035 4.0565 10 3000 -0.063 0.59553571e-2 0.88392857 -0.1175625 1.1088
    0.1303533 -0.0066033 0.66173269e-3 0.17239878e-1 -0.56595559e-2
    -0.19120592e-1 0.5685075e2 1.08702 0.32175 -0.03762
    0.006198 0.24623121e4 -0.25125634e2 0.16118996e3 5000 -0.48951e6 0.44333333e2 0.33
    0.022556 -0.007595 0.00061 -0.0005 0.819672 0.819672 24500 -250 0.10204082e-1 0.12244898e-4
    0.0000625 0.0000625 -0.00007625 1.22 1 -1
""")


def dembo3(x: Vector) -> Vector:
    x1, x2, x3, x4, x5, x6, x7 = x
    a = dict(enumerate(DEMBO3_A, start=1))
    f = a[1] * x1 + a[2] * x1 * x6 + a[3] * x3 + a[4] * x2 + a[5] + a[6] * x3 * x5
    signomials = [
        a[7] * x6**2 + a[8] * x3 / x1 + a[9] * x6,
        (a[10] + a[11] * x6 + a[12] * x6**2) * x1 / x3,
        a[13] * x6**2 + a[14] * x5 + a[15] * x4 + a[16] * x6,
        (a[17] + a[18] * x6 + a[19] * x4 + a[20] * x6**2) / x5,
        a[21] * x7 + (a[22] / x4 + a[23]) * x2 / x3,
        (a[24] + (a[25] + a[26] / x4) * x2 / x3) / x7,
        (a[27] + a[28] * x7) / x5,
        (a[33] * x1 + a[34]) / x3,
        (a[35] / x4 + a[36]) * x2 / x3,
        a[37] * x4 + a[38] * x3 * x4 / x2,
        a[39] * x1 * x6 + a[40] * x1 + a[41] * x3,
        (a[42] * x3 + a[43]) / x1 + a[44] * x6,
    ]
    return penalised(f, 100000, array(signomials) - 1)


def dembo3_constraints(x: Vector) -> Vector:
    x1, _, x3, _, x5, _, x7 = x
    a = dict(enumerate(DEMBO3_A, start=1))
    return [
        a[29] * x5 + a[30] * x7 <= 1,
        a[31] * x3 + a[32] * x1 <= 1,
        x >= table("1 1 1 85 90 3 145"),
        x <= table("2000 120 5000 93 95 12 162"),
    ]


def dembo5(x: Vector) -> Vector:
    x1, x2, x3, x4, x5, x6, x7, x8 = x
    signomials = [
        (833.33252 * x4 / x1 + 100 - 83333.333 / x1) / x6,
        (x4 + 1250 * (x5 - x4) / x2) / x7,
        (1250000 / x3 + x5 - 2500 * x5 / x3) / x8,
    ]
    return penalised(x1 + x2 + x3, 100000, array(signomials) - 1)


def dembo5_constraints(x: Vector) -> Vector:
    x4, x5, x6, x7, x8 = x[3:]
    return [
        0.0025 * (x4 + x6) <= 1,
        0.0025 * (x5 + x7 - x4) <= 1,
        0.01 * (x8 - x5) <= 1,
        x >= table("100 1000 1000 10 10 10 10 10"),
        x <= table("10000 10000 10000 1000 1000 1000 1000 1000"),
    ]


def dembo7(x: Vector, weight: Number = 1000) -> Vector:
    x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13, x14, x15, x16 = x
    a, b, c, d = 1.262626, -1.231060, 0.034750, 0.009750
    u, v = x[:5], x[5:10]
    signomials = [
        *(c * u / v + 100 * d * u - d * u**2 / v),
        (x6 + (x1 - x6) * x12 / x11) / x7,
        x7 / x8 + 0.002 * (x7 - x1) * x12 / x8 + 0.002 * (x2 / x8 - 1) * x13,
        x8 + 0.002 * (x8 - x2) * x13 + 0.002 * (x3 - x9) * x14 + x9,
        (x9 + (x4 - x8) * x15 / x14 + 500 * (x10 - x9) / x14) / x3,
        (x5 / x4 - 1) * x16 / x15 + x10 / x4 + 500 * (1 - x10 / x4) / x15,
        0.9 / x4 + 0.002 * (1 - x5 / x4) * x16,
        *(x12 / x11, x4 / x5, x3 / x4, x2 / x3, x1 / x2, x9 / x10, x8 / x9),
    ]
    return penalised((a + b * u) @ x[11:], weight, array(signomials) - 1)


def dembo7_toms811(x: Vector) -> Vector:
    return dembo7(x, weight=2000)


def dembo7_constraints(x: Vector) -> Vector:
    """The report's upper bounds on x11 to x16 are a tenth of these."""
    x11, x12 = x[10:12]
    return [
        0.002 * (x11 - x12) <= 1,
        x >= table("0.1 0.1 0.1 0.1 0.9 1e-4 0.1 0.1 0.1 0.1 1 1e-6 1 500 500 1e-6"),
        x <= table("0.9 0.9 0.9 0.9 1 0.1 0.9 0.9 0.9 0.9 10000 5000 5000 10000 10000 5000"),
    ]


FORMULAS = numbered(
    Formula(mad1, mad1_constraints),
    Formula(mad1, mad2_constraints),
    Formula(mad4, mad4_constraints),
    Formula(mad4, mad5_constraints),
    Formula(pentagon, pentagon_constraints),
    Formula(mad6, mad6_constraints),
    Formula(equil, equil_constraints),
    Formula(constrained_wong2, wong2_constraints),
    Formula(constrained_wong3, wong3_constraints),
    Formula(mad8, mad8_constraints),
    Formula(bp_filter, bp_filter_constraints),
    Formula(hs114, hs114_constraints),
    Formula(dembo3, dembo3_constraints),
    Formula(dembo5, dembo5_constraints),
    Formula(dembo7, dembo7_constraints),
) | {"15@toms811": Formula(dembo7_toms811, dembo7_constraints)}
