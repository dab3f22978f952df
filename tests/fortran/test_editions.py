"""The legacy editions are `corrected` plus the documented differences, and nothing else.

Each function below turns the exact values ``f`` (m,), gradients ``g`` (m, n) and Hessians
``h`` (m, n, n) at ``x`` into the legacy ones, in place, as docs/editions.md describes.
"""

import numpy as np
import pytest
import samples
from numpy.testing import assert_array_equal

import lvtest
from lvtest import legacy

LINES = {
    line["id"]: line
    for name in ("test06", "test19", "test22")
    for line in samples.load(name)
    if line["capacity_n"] == 50
}


def evaluate(number, edition, x):
    p = lvtest.get(number, edition=edition)
    if number.startswith("3."):
        return [np.array([part]) for part in (p.value(x), p.subgradient(x), p.hessian(x))]
    return [np.array(part) for part in (p.partials(x), p.jacobian(x), p.hessians(x))]


def evd52(x, f, g, h):
    h[4, 0, 0] = 1.6


def polak6(x, f, g, h):
    """The chain rule through Rosen-Suzuki, with -4u and -4 as the derivatives of -u**4."""
    e = np.eye(4)
    u = x[0] - (x[3] + 1) ** 4
    du = e[0] - 4 * (x[3] + 1) ** 3 * e[3]
    ddu = -12 * (x[3] + 1) ** 2 * np.outer(e[3], e[3])
    dv = e[1] - 4 * u * du
    ddv = -4 * np.outer(du, du) - 4 * u * ddu
    inner = np.array([du, dv, e[2], e[3]])
    _, outer_g, outer_h = evaluate("2.5", "corrected", [u, x[1] - u**4, x[2], x[3]])
    g[:] = outer_g @ inner
    h[:] = inner.T @ outer_h @ inner + np.tensordot(outer_g[:, :2], [ddu, ddv], 1)


def pbc3(x, f, g, h):
    h[:, 1, 2] = h[:, 2, 1] = h[:, 1, 2] * np.arange(21) / 2


def pbc1(x, f, g, h):
    h[:] = evaluate("2.15", "corrected", x * [1, 1, 1, -1, 1])[2]


def single(value):
    return np.asarray(value, np.float32).astype(np.float64)


def transformer(x, f, g, h):
    """Closed forms that would be exact, fed a recursion with binary32 coefficients."""
    z = x[1::2]
    for k, t in enumerate([0.5, 0.6, 0.7, 0.77, 0.9, 1.0, 1.1, 1.23, 1.3, 1.4, 1.5]):
        theta = np.pi / 2 * t
        c, s = np.cos(theta * x[::2]), np.sin(theta * x[::2])
        v, w = np.full(4, 1 + 0j), np.full(4, 10 + 0j)
        for m in (2, 1, 0):
            v[m] = single(c[m]) * v[m + 1] + 1j * single(s[m] / z[m]) * w[m + 1]
            w[m] = single(c[m]) * w[m + 1] + 1j * single(s[m] * z[m]) * v[m + 1]
        d = v[0] + w[0]
        rho, scale = 1 - 2 * v[0] / d, 2 / d**2
        v, v_next, w, w_next = v[:3], v[1:], w[:3], w[1:]

        a, b = np.ones(3, complex), np.ones(3, complex)
        a[1] = single(c[0]) + 1j * single(s[0] * z[0])
        b[1] = single(c[0]) + 1j * single(s[0] / z[0])
        a[2] = c[1] * a[1] + 1j * s[1] * z[1] * b[1]
        b[2] = c[1] * b[1] + 1j * s[1] / z[1] * a[1]
        first, e, second = np.zeros(6, complex), np.zeros(6, complex), np.zeros((6, 6), complex)
        first[::2] = theta * (w * v_next - w_next * v) / s
        first[1::2] = (w * v - w_next * v_next) / z
        e[::2] = 1j * theta * (a * w / z + b * z * v)
        e[1::2] = 1j * s * (b * v_next - a * w_next / z**2)
        second[::2, 1::2] = np.diag(1j * theta * (v**2 + w**2 / z**2))
        second[1::2, 1::2] = np.diag((1j * s * (v * v_next - w * w_next / z**2) - first[1::2]) / z)

        f[k] = abs(rho)
        g[k] = (rho.conj() * scale * first).real / f[k]
        upper = rho.conj() * scale * (second - 2 * np.outer(e, first) / d)
        upper += np.outer((scale * first).conj(), scale * first)
        upper = (upper.real - np.outer(g[k], g[k])) / f[k]
        h[k] = np.triu(upper) + np.triu(upper, 1).T


def wong(x, f, g, h):
    h[4, 0, 0] = 12


def wolfe(x, f, g, h):
    if x[0] < 0:
        h[0, 0, 0] = -72 * x[0] ** 8


def el_attar(x, f, g, h):
    h[0, 4, 4] = h[0, 4, 5]


def pentagon(x, f, g, h):
    h[0, 2, 3] = h[0, 3, 2] = h[0, 3, 3]


def equil(x, f, g, h):
    w = np.array(
        [
            [3, 1, 0.1, 0.1, 5, 0.1, 0.1, 6],
            [0.1, 10, 0.1, 0.1, 5, 0.1, 0.1, 0.1],
            [0.1, 9, 10, 0.1, 4, 0.1, 7, 0.1],
            [0.1, 0.1, 0.1, 10, 0.1, 3, 0.1, 0.1],
            [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 11],
        ]
    )
    a = np.array(
        [
            [1, 1, 1, 1, 1, 1, 1, 1],
            [2, 0.8, 1, 0.5, 1, 1, 1, 1],
            [1, 1.2, 0.8, 1.2, 1.6, 2, 0.6, 0.1],
            [2, 0.1, 0.6, 2, 1, 1, 1, 2],
            [1.2, 1.2, 0.8, 1, 1.2, 0.1, 3, 4],
        ]
    )
    b = np.array([0.5, 1.2, 0.8, 2.0, 1.5])
    weight = b * (1 - b) * (w @ x) / (a * x ** (1 - b[:, None])).sum(axis=1) ** 2
    for k, m in np.ndindex(8, 8):
        terms = a[:, k] * a[:, m] * weight / (x[k] * x[m]) ** b
        h[k, m, m] += (1 / x[k] - 1 / x[m]) * terms.sum()


def dembo7(x, f, g, h):
    for part in (f, g, h):
        part[1:] += part[1:] - part[0]


DEFECTS = {
    "2.4": evd52,
    "2.6": polak6,
    "2.7": pbc3,
    "2.15": pbc1,
    "2.17": transformer,
    "2.20": wong,
    "2.21": wong,
    "3.10": wolfe,
    "3.15": el_attar,
    "4.5": pentagon,
    "4.7": equil,
    "4.8": wong,
    "4.9": wong,
}
DIFFERENCES = {"original": DEFECTS, "toms811": {**DEFECTS, "4.15": dembo7}}
# Here `corrected` has its own elementary functions or reciprocals; the legacy editions call the C library and divide.
VECTORISED = {
    "2.7",
    "2.12",
    "2.13",
    "2.16",
    "2.18",
    "2.23",
    "2.25",
    "3.15",
    "3.16",
    "3.23",
    "3.24",
    "4.6",
    "4.7",
    "4.11",
}
TOMS_XMAX = {"2.3": 1.0, "2.12": 0.1, "2.22": 10.0}


def points(number):
    """The sampled points; for Wolfe, whose defect needs x1 < 0, their mirror images too."""
    x = np.array([point["x"] for point in LINES[number]["points"]])
    return np.vstack([x, -x]) if number == "3.10" else x


def distance(ours, expected):
    """The largest difference, each partial function's output measured against its own size."""
    worst = []
    for a, b in zip(ours, expected, strict=True):
        a, b = a.reshape(len(a), -1), b.reshape(len(b), -1)
        worst.append(np.max(abs(a - b).max(axis=1) / np.maximum(1, abs(b).max(axis=1))))
    return np.max(worst)


def assert_agree(number, ours, exact):
    """In every bit, or to rounding where the elementary functions differ."""
    if number in VECTORISED:
        assert distance([ours], [exact]) <= 1e-12, number
    else:
        assert_array_equal(ours, exact, err_msg=number)


@pytest.mark.parametrize("edition, number", [(e, number) for e in DIFFERENCES for number in DIFFERENCES[e]])
def test_defect_is_present_and_as_documented(edition, number):
    effects = []
    for x in points(number):
        ours, expected = evaluate(number, edition, x), evaluate(number, "corrected", x)
        effects.append(distance(ours, expected))
        DIFFERENCES[edition][number](x, *expected)
        assert distance(ours, expected) <= 1e-11, x
    assert max(effects) > 1e-8


@pytest.mark.parametrize("edition", DIFFERENCES)
def test_sound_problems_agree(edition):
    for number in LINES.keys() - DIFFERENCES[edition].keys():
        for x in points(number):
            ours, exact = evaluate(number, edition, x), evaluate(number, "corrected", x)
            for a, b in zip(ours, exact, strict=True):
                assert_agree(number, a, b)


@pytest.mark.parametrize("edition", DIFFERENCES)
def test_hessian_defects_do_not_reach_values_or_gradients(edition):
    for number in DEFECTS.keys() - {"2.17"}:
        for x in points(number):
            ours, exact = evaluate(number, edition, x), evaluate(number, "corrected", x)
            assert_agree(number, ours[0], exact[0])
            if number != "2.6":
                assert_agree(number, ours[1], exact[1])


def initiate(line, edition):
    if line["collection"] == "19":
        return legacy.tiud19(50, line["next"], edition=edition)._asdict()
    routine = legacy.tiud06 if line["collection"] == "06" else legacy.tild22
    return routine(50, 200, line["next"], edition=edition)._asdict()


@pytest.mark.parametrize("edition", ["toms811", "corrected"])
def test_initiation_differs_in_nothing_but_three_step_limits(edition):
    for number, line in LINES.items():
        expected = initiate(line, "original")
        if edition == "toms811" and number in TOMS_XMAX:
            assert expected["xmax"] == 1000
            expected["xmax"] = TOMS_XMAX[number]
        for name, value in initiate(line, edition).items():
            assert_array_equal(value, expected[name], err_msg=f"{number} {name}")


def test_each_interface_has_its_default_edition():
    x = [1.0, 1.0, 1.0]
    assert legacy.tahd06(3, 5, x, 4)[0] == 1.6
    assert legacy.tiud06(2, 2, 3).xmax == 1000
    assert lvtest.get("2.4").hessians(x)[4, 0, 0] == 16
