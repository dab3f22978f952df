"""Seeded regression models on data in raw units, such as calendar years and mileages.

Each minimum is found without our solvers, on the orthonormalised design matrix, and is then F at that point in the
model's own variables.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog, minimize
from scipy.special import expit

ROWS = 60
COVARIATES = {
    "age": (0, 80),
    "score": (-2, 2),
    "year": (2000, 2024),
    "mileage": (1e4, 2e5),
    "concentration": (1e-5, 1e-3),
    "income": (2e4, 1e6),
}


class Model(NamedTuple):
    f: Any
    """F, or the residuals whose largest absolute value is F."""
    jac: Any
    minimiser: Any
    absolute: bool = False


def design(rng):
    """An intercept and two to four covariates; and a linear predictor of order 1 that all of them enter."""
    ranges = rng.permutation(list(COVARIATES.values()))[: rng.integers(2, 5)]
    covariates = rng.uniform(*ranges.T, (ROWS, len(ranges)))
    standardised = (covariates - covariates.mean(axis=0)) / covariates.std(axis=0)
    return np.c_[np.ones(ROWS), covariates], 0.5 + standardised @ rng.uniform(-0.6, 0.6, len(ranges))


def smooth(a, loss, derivative):
    """F(x) = sum(loss(a x))."""
    q, r = np.linalg.qr(a)
    found = minimize(lambda z: loss(q @ z).sum(), np.zeros(len(r)), jac=lambda z: derivative(q @ z) @ q, tol=1e-14)
    return Model(lambda x: loss(a @ x).sum(), lambda x: derivative(a @ x) @ a, np.linalg.solve(r, found.x))


def poisson(rng):
    a, predictor = design(rng)
    counts = rng.poisson(np.exp(predictor))
    return smooth(a, lambda u: np.exp(u) - counts * u, lambda u: np.exp(u) - counts)


def logistic(rng):
    a, predictor = design(rng)
    labels = rng.random(ROWS) < expit(predictor)
    return smooth(a, lambda u: np.logaddexp(0, u) - labels * u, lambda u: expit(u) - labels)


def responses(rng):
    """A design matrix, and responses with heavy tails in a unit between 0.01 and 10,000."""
    a, predictor = design(rng)
    unit = 10.0 ** rng.integers(-2, 5)
    return a, unit * (predictor + 0.2 * rng.laplace(size=ROWS)), unit


def least_squares(rng):
    return least_squares_fit(*responses(rng))


def least_squares_fit(a, b, unit):
    return smooth(a, lambda u: (u - b) ** 2, lambda u: 2 * (u - b))


def huber(rng):
    return huber_fit(*responses(rng))


def huber_fit(a, b, unit):
    def derivative(u):
        return np.clip(u - b, -0.2 * unit, 0.2 * unit)

    return smooth(a, lambda u: derivative(u) * (u - b - derivative(u) / 2), derivative)


def quantile(rng):
    """At the median, this is an L1 fit."""
    return quantile_fit(*responses(rng), level=rng.choice([0.5, 0.5, 0.9]))


def quantile_fit(a, b, unit, level=0.5):
    (q, r), eye = np.linalg.qr(a), np.eye(ROWS)
    cost = np.r_[np.zeros(len(r)), np.full(ROWS, level), np.full(ROWS, 1 - level)]
    bounds = [(None, None)] * len(r) + [(0, None)] * 2 * ROWS
    z = unit * linprog(cost, A_eq=np.c_[q, eye, -eye], b_eq=b / unit, bounds=bounds).x[: len(r)]

    def slopes(x):
        return level - (b < a @ x)

    return Model(lambda x: slopes(x) @ (b - a @ x), lambda x: -slopes(x) @ a, np.linalg.solve(r, z))


def chebyshev(rng):
    """An L-infinity fit: on the covariates, or by a quadratic or cubic in calendar years."""
    a, b, unit = responses(rng)
    if rng.random() < 0.5:
        years = np.linspace(1965, 2024, ROWS)
        a, b = np.vander(years, rng.integers(3, 5)), b + unit * ((years - 1990) / 10) ** 3
    return uniform_fit(a, b, unit)


def uniform_fit(a, b, unit):
    (q, r), ones = np.linalg.qr(a), np.ones((ROWS, 1))
    rows = np.block([[q, -ones], [-q, -ones]])
    z = unit * linprog(np.eye(len(r) + 1)[-1], rows, np.r_[b, -b] / unit, bounds=(None, None)).x[:-1]
    return Model(lambda x: a @ x - b, lambda x: a, np.linalg.solve(r, z), absolute=True)


def as_one(model):
    """A uniform fit as one nonsmooth F."""

    def subgradient(x):
        residuals = model.f(x)
        k = np.abs(residuals).argmax()
        return np.sign(residuals[k]) * model.jac(x)[k]

    return Model(lambda x: np.abs(model.f(x)).max(), subgradient, model.minimiser)


def chebyshev_as_one(rng):
    return as_one(chebyshev(rng))


def any_fit(rng, a, b):
    """A fit with the max, L1, least-squares or Huber loss, as one F."""
    unit = 10.0 ** rng.integers(-2, 3)
    model = (uniform_fit, quantile_fit, least_squares_fit, huber_fit)[rng.integers(4)](a, unit * b, unit)
    return as_one(model) if model.absolute else model


def calendar_polynomial(rng):
    """A quadratic or cubic in calendar years."""
    span, degree = rng.integers(30, 120), rng.integers(2, 4)
    u = np.linspace(-1, 1, ROWS)
    b = np.polyval(rng.normal(size=degree + 1), u) + 0.1 * rng.normal(size=ROWS)
    return any_fit(rng, np.vander(2024 + span * (u - 1) / 2, degree + 1), b)


def collinear(rng):
    """Three to eight covariates, whose matrix has a condition number of up to 1e8 that is not due to their units."""
    n = rng.integers(3, 9)
    left, right = (np.linalg.qr(rng.normal(size=(rows, n)))[0] for rows in (ROWS, n))
    a = left * np.geomspace(1, 10.0 ** -rng.uniform(4, 8), n) @ right * 10.0 ** rng.uniform(-2, 2, n)
    return any_fit(rng, a, 5 * left @ rng.normal(size=n) + 0.1 * rng.normal(size=ROWS))


MODELS = (poisson, logistic, least_squares, huber, quantile, chebyshev)
