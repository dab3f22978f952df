"""What the routines return at kinks, ties, guards and singular points."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lvtest
from lvtest import legacy

EDITIONS = ["original", "toms811", "corrected"]
every_edition = pytest.mark.parametrize("edition", EDITIONS)


def sparse(n, entries):
    """A vector with the given entries, counted from 1, and zeros elsewhere."""
    x = np.zeros(n)
    for i, value in entries.items():
        x[i - 1] = value
    return x


def unpack(packed, n):
    h = np.empty((n, n))
    rows, columns = np.tril_indices(n)
    h[rows, columns] = h[columns, rows] = packed
    return h


def evaluate(number, x, edition, ka=None):
    """Value, gradient and full Hessian from the legacy calls."""
    section, next = map(int, number.split("."))
    routines = {
        2: (legacy.tafu06, legacy.tagu06, legacy.tahd06),
        3: (legacy.tffu19, legacy.tfgu19, legacy.tfhd19),
        4: (legacy.tafu22, legacy.tagu22, legacy.tahd22),
    }[section]
    head = (len(x),) if ka is None else (len(x), ka)
    f, g, h = (routine(*head, x, next, edition=edition) for routine in routines)
    return f, g, unpack(h, len(x))


J10, J50 = np.arange(1, 11), np.arange(1, 51)
HILBERT = 1 / (J50[:, None] + J50 - 1)
ROOT = np.sqrt(0.75)  # its square rounds to just below 0.75

# Problem, point, gradient, and the diagonal of a diagonal Hessian (None: not checked).
TIES = [
    ("3.2", [0, 0], [0, -1], 2),
    ("3.2", [1, 1], [2, 1], 2),
    ("3.2", [ROOT, 1.5], [-2 * ROOT, 0], -2),  # the pieces round to a tie; the circle decides
    ("3.3", [1, 1], [2, 4], [2, 12]),
    ("3.4", [1, 1], [4, 2], [12, 2]),
    ("3.5", [1, 1], [5, 1], 0),
    ("3.5", [0, -3], [5, 1], 0),
    ("3.5", [-1, 1], [-5, 1], 0),
    ("3.6", [0, 4], [0, 8], 2),
    ("3.6", [2, 2], [4, 4], 2),
    ("3.6", [0, 2], [-40, -6], 2),
    ("3.7", [1, 0], [-1, -1], 0),
    ("3.8", [0.8, 0.6], [31, 24], 40),
    ("3.8", [0, 1], [-1, 40], 40),
    ("3.9", [0, 1], [-1, 7.5], 7.5),
    ("3.10", [1, 1], [9, 16], 0),
    ("3.10", [1, -1], [9, -16], 0),
    ("3.10", [0, 2], [9, 16], 0),
    ("3.10", [0, -2], [9, -16], 0),
    ("3.10", [0, 0], [9, 16], 0),
    ("3.10", [-1, 0.0], [0, 16], None),
    ("3.10", [-1, -0.0], [0, -16], None),
    ("3.11", [0, 1, 2, -1], [-5, -3, -13, 5], [2, 2, 4, 2]),
    ("3.12", [0, 1, 0, 0, 1], [-20, 0, -10, -10, -20], 10),  # pieces 2 and 3
    ("3.13", [0, 0, 0, 0, 1], [-35, 37, -56, -58, 54], None),
    ("3.13", [-0.5, 0, 0, 0, 1], [-112, -43, -196, -290, -186], None),  # row 9, not row 10
    ("3.14", [-1, 0.0, 3, 0, 0], [10, 30, 60, 0, 0], None),
    ("3.14", [-1, -0.0, 3, 0, 0], [10, 30, 60, 0, 0], None),
    ("3.16", np.zeros(10), -np.exp(J10) * np.sin(J10), None),
    ("3.19", np.zeros(20), np.zeros(20), sparse(20, {1: 2})),
    ("3.19", sparse(20, {3: -2, 7: 2}), sparse(20, {3: -4}), sparse(20, {3: 2})),
    ("3.20", np.zeros(20), sparse(20, {1: 1}), 0),
    ("3.20", sparse(20, {1: -0.0}), sparse(20, {1: -1}), 0),
    ("3.20", sparse(20, {3: -2, 7: 2}), sparse(20, {3: -1}), 0),
    ("3.22", np.zeros(50), sparse(50, {1: 50}) - 1, 0),
    ("3.22", sparse(50, {4: 1, 9: 1}), sparse(50, {4: 50}) - 1, 0),
    ("3.23", np.zeros(50), HILBERT[0], 0),
    ("3.23", -np.zeros(50), HILBERT[0], 0),
    ("3.24", np.zeros(50), HILBERT.sum(axis=0), 0),
    ("3.24", -np.zeros(50), HILBERT.sum(axis=0), 0),
]

# Problem, point on a kink, and a direction into the piece that is taken there.
SIDES = [
    ("3.15", [2, 2, 7, 0, -2, 1], sparse(6, {5: 1})),  # a zero residual
    ("3.21", np.zeros(48), sparse(48, {11: 1, 16: -1})),
    ("3.25", [1, -1, 1, -1, 0.0] + [1] * 10, sparse(15, {1: 1})),  # a zero cubic sum
    ("3.25", [1] * 14 + [0.0], sparse(15, {15: 1})),
    ("3.25", [1] * 14 + [-0.0], sparse(15, {15: 1})),
    ("3.25", [1] * 14 + [59.5], sparse(15, {15: -1})),  # P1 = 0
]


@every_edition
@pytest.mark.parametrize("number, x, gradient, diagonal", TIES, ids=[tie[0] for tie in TIES])
def test_tie_goes_to_the_documented_piece(edition, number, x, gradient, diagonal):
    _, g, h = evaluate(number, x, edition)
    assert_allclose(g, gradient, rtol=1e-14)
    if diagonal is not None:
        assert_array_equal(h, np.eye(len(x)) * diagonal)
    p = lvtest.get(number, edition=edition)
    assert_array_equal(p.subgradient(x), g)
    assert_array_equal(p.hessian(x), h)


@every_edition
@pytest.mark.parametrize("number, x, direction", SIDES, ids=[side[0] for side in SIDES])
def test_kink_is_differentiated_from_the_documented_side(edition, number, x, direction):
    _, g, h = evaluate(number, x, edition)
    _, g_taken, h_taken = evaluate(number, x + 1e-10 * direction, edition)
    _, g_other, _ = evaluate(number, x - 1e-10 * direction, edition)
    assert_allclose(g, g_taken, rtol=0, atol=1e-5)
    assert_allclose(h, h_taken, rtol=0, atol=1e-5)
    assert abs(g - g_other).max() > 1


@every_edition
def test_minimax_tie_goes_to_the_first_partial_function(edition):
    p = lvtest.get("2.1", edition=edition)
    assert_array_equal(p.partials([1, 1]), [2, 2, 2])
    assert_array_equal(p.subgradient([1, 1]), [2, 4])
    assert_array_equal(p.hessian([1, 1]), [[2, 0], [0, 12]])


@every_edition
def test_zero_distance_in_steiner_does_not_spoil_other_points(edition):
    x = np.array(lvtest.get("3.18").x0)
    x[[1, 7]] = x[[0, 6]]
    f, g, h = evaluate("3.18", x, edition)
    concerned = np.isin(np.arange(12), [0, 1, 6, 7])
    assert np.isfinite(f)
    assert_array_equal(np.isnan(g), concerned)
    assert_array_equal(np.isnan(h), np.outer(concerned, concerned))


@every_edition
def test_gamma_does_not_divide_by_a_zero_base(edition):
    # With t = 1 the function is x1 |B|**1.5 / e - 1, and here B = x2 + 2.
    f, g, h = evaluate("2.13", [1, -2, 0, 1], edition, ka=1)
    assert f == -1
    assert_allclose([g[0], g[1], h[1, 1]], np.array([1e-45, 1.5e-15, 0.75e15]) / np.e, rtol=1e-12)
    assert np.isfinite(h).all()


@every_edition
def test_gamma_does_not_raise_a_negative_base(edition):
    assert evaluate("2.13", [1, -6, 0, 1], edition, ka=1)[0] == pytest.approx(8 / np.e - 1)


@every_edition
def test_pole_of_gamma_is_not_hidden(edition):
    for part in evaluate("2.13", [1, 1, 1, -1], edition, ka=1):
        assert not np.isfinite(part).all()


@every_edition
@pytest.mark.parametrize("i", [3, 7])
def test_filter_does_not_divide_by_a_zero_denominator(edition, i):
    # With KA = 1 each sum of squares is (1 + x[i] + x[i + 1])**2.
    f, g, h = evaluate("2.18", sparse(9, {i: -1, 9: 1}), edition, ka=1)
    assert f == pytest.approx(1e15 - 1, rel=1e-14)
    assert_allclose([g[0], g[i - 1], g[8], h[i - 1, i - 1]], [1e15, 0, 1e15, -1e45], rtol=1e-14)


@every_edition
@pytest.mark.parametrize("i", [1, 5])
def test_filter_guards_a_zero_numerator_in_derivatives_only(edition, i):
    f, g, h = evaluate("2.18", sparse(9, {i: -1, 9: 1}), edition, ka=1)
    assert f == -1
    assert_allclose([g[i - 1], g[8], h[i - 1, i - 1]], [0, 1e-15, 1e15], rtol=1e-14)


@every_edition
def test_filter_guard_does_not_act_at_the_start(edition):
    f, g, h = evaluate("2.18", lvtest.get("2.18").x0, edition, ka=21)
    assert_allclose([f, h[1, 1]], [3.8e-17, 2.566e15], rtol=0.02)
    assert_allclose(g, sparse(9, {1: 0.3142568}), rtol=0, atol=1e-7)


@every_edition
def test_filter_hessian_at_zero_gain_is_nan_in_legacy_editions_only(edition):
    x = [*lvtest.get("2.18").x0[:8], 0]
    _, g, h = evaluate("2.18", x, edition, ka=3)
    spoiled = (np.arange(9) < 8) & (edition != "corrected")
    assert np.isfinite(g).all()
    assert_array_equal(np.isnan(h), np.outer(spoiled, spoiled))


@every_edition
@pytest.mark.parametrize("i", [0, 2, 4])
def test_transformer_at_zero_length_is_nan_in_legacy_editions_only(edition, i):
    x = np.array(lvtest.get("2.17").x0)
    x[i] = 0
    f, g, h = evaluate("2.17", x, edition, ka=3)
    spoiled = (np.arange(6) == i) & (edition != "corrected")
    assert np.isfinite(f)
    assert_array_equal(np.isnan(g), spoiled)
    assert_array_equal(np.isnan(h), spoiled[:, None] | spoiled)


@every_edition
@pytest.mark.parametrize("number, x", [("2.3", [0, 0]), ("4.5", [1, 2, 1, 2, 0, 0])])
def test_zero_radius_does_not_give_finite_derivatives(edition, number, x):
    f, g, h = evaluate(number, x, edition, ka=1)
    assert f == 0
    assert np.isnan(g[:4]).all()
    assert np.isnan(h[:4, :4]).all()


@every_edition
@pytest.mark.parametrize(
    "number, ka, x, value",
    [
        ("2.1", 3, [0, 710], np.inf),  # overflow
        ("2.1", 3, [0, 700], 2 * np.exp(700.0)),  # no clamped exponent
        ("2.2", 1, [-0.1, 0], -np.inf),  # a pole
        ("2.7", 2, [1, 0, 1], np.nan),
        ("4.3", 3, [0, -1], np.nan),  # the logarithm of a negative number
        ("4.7", 1, [-1, 1, 1, 1, 1, 1, 1, 1], np.nan),  # a fractional power of one
    ],
)
def test_ieee_results_are_not_clamped(edition, number, ka, x, value):
    assert_allclose(evaluate(number, x, edition, ka)[0], value, rtol=1e-14)


@every_edition
def test_maximum_does_not_start_from_a_sentinel(edition):
    assert evaluate("3.22", np.full(50, -(2.0**240)), edition)[0] == 0
