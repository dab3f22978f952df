"""A convex fit with nearly dependent columns is solved, though its F alone is given."""

import numpy as np
import pytest
import regression_models as models

import lvtest
from lvtest.solvers import solve

U = np.linspace(-1, 1, models.ROWS)
LOSSES = {
    "max": lambda a, b: models.as_one(models.uniform_fit(a, b, 1)),
    "L1": lambda a, b: models.quantile_fit(a, b, 1),
    "squares": lambda a, b: models.least_squares_fit(a, b, 1),
}


def polynomial_fit(loss, degree):
    """The fit in calendar years, and its minimum from the same fit in centred ones."""
    b = np.polyval(np.arange(degree + 1, 0, -1), U) + 0.1 * np.random.default_rng(0).normal(size=len(U))
    centred = LOSSES[loss](np.vander(U, degree + 1), b)
    return LOSSES[loss](np.vander(1990 + 30 * U, degree + 1), b), centred.f(centred.minimiser)


@pytest.mark.parametrize("loss", LOSSES)
@pytest.mark.parametrize("degree", [3, 4])
@pytest.mark.parametrize("has_signs", [False, True])
def test_polynomial_in_calendar_years_is_solved(loss, degree, has_signs):
    """With the coefficients' signs as bounds, the start is a corner that several variables must leave together."""
    fit, minimum = polynomial_fit(loss, degree)
    signs = lvtest.Bounds(np.where(fit.minimiser > 0, 0, -np.inf), np.where(fit.minimiser > 0, np.inf, 0))
    r = solve(fit.f, x0=np.zeros(degree + 1), jac=fit.jac, bounds=signs if has_signs else None)
    assert r.success, r.message
    assert r.f == pytest.approx(minimum, rel=1e-3)
    assert r.f == fit.f(r.x)


@pytest.mark.parametrize("loss", ["max", "squares"])
def test_valley_is_found_without_jac(loss):
    fit, minimum = polynomial_fit(loss, 3)
    assert solve(fit.f, x0=np.zeros(4), maxfev=12_000).f == pytest.approx(minimum, rel=1e-3)


def test_valley_is_found_with_fewer_pieces_than_variables():
    fit, minimum = polynomial_fit("squares", 4)
    halves = np.array([1, 0.5])
    r = solve(lambda x: halves * fit.f(x), x0=np.zeros(5), jac=lambda x: np.outer(halves, fit.jac(x)))
    assert r.f == pytest.approx(minimum, rel=1e-3)


def test_published_method_is_no_success_above_the_valley():
    fit, minimum = polynomial_fit("max", 4)
    r = solve(fit.f, "bfgs", x0=np.zeros(5), jac=fit.jac)
    assert not r.success or r.f == pytest.approx(minimum, rel=1e-3)


def test_limit_that_cuts_the_search_for_a_valley_short_is_no_success():
    fit, _ = polynomial_fit("max", 4)
    given = {"p": fit.f, "x0": np.zeros(5), "jac": fit.jac}
    assert solve(**given, maxfev=solve(**given, confirm=False).nfev + 5).status == "budget"


def test_fit_that_rounding_hides_is_no_success():
    """At the minimiser, terms of 1e13 cancel to residuals of 0.1."""
    fit, _ = polynomial_fit("L1", 6)
    assert not solve(fit.f, x0=np.zeros(7), jac=fit.jac).success


def test_exactly_dependent_columns_do_not_let_x_drift():
    fit, minimum = polynomial_fit("L1", 2)
    repeat = np.eye(3)[:, [0, 1, 2, 2]]
    r = solve(lambda x: fit.f(repeat @ x), x0=np.zeros(4), jac=lambda x: fit.jac(repeat @ x) @ repeat)
    assert r.success, r.message
    assert r.f == pytest.approx(minimum, rel=1e-6)
    assert np.abs(r.x).max() < 100 * np.abs(fit.minimiser).max()
