"""Seeded problems that are not ours, with answers that are known without our solvers."""

from typing import Any, NamedTuple

import numpy as np
from regression_models import MODELS, calendar_polynomial, chebyshev_as_one, collinear
from scipy.optimize import linprog

import lvtest


class Case(NamedTuple):
    name: str
    arguments: dict[str, Any]
    """Those of `solve`."""
    minimum: float
    """-inf if it is unbounded below, and inf if it is infeasible."""
    tolerance: float = 0
    convex: bool = True
    """Otherwise a higher value may be another local minimum."""
    plain: Any = None
    """For one of the 65: the problem, and the function that gives its x."""


def scaled(name, minimum, rng, f, jac, x0, tolerance=None, units=True, **limits):
    """The case in other units of F and of each variable, and with both shifted."""
    n, spread = len(x0), rng.choice([0, 3, 6]) * units
    a, s = 10.0 ** rng.uniform(-spread, spread), 10.0 ** rng.uniform(-spread / 2, spread / 2, n)
    s *= 10.0 ** rng.uniform(-spread / 2, spread / 2)
    b, shift = a * rng.choice([0, 1e3]) * units, s * rng.choice([0, 100]) * rng.normal(size=n) * units

    def back(y):
        return (y - shift) / s

    arguments = {"p": lambda y: a * f(back(y)) + b, "jac": lambda y: a * jac(back(y)) / s, "x0": s * x0 + shift}
    if "bounds" in limits:
        arguments["bounds"] = lvtest.Bounds(*(s * side + shift for side in limits["bounds"]))
    if "linear" in limits:
        rows, low, high = limits["linear"]
        arguments["linear"] = rows / s, low + rows / s @ shift, high + rows / s @ shift
    if "constraints" in limits:
        c, c_jac = limits["constraints"]
        arguments |= {"constraints": lambda y: c(back(y)), "constraints_jac": lambda y: c_jac(back(y)) / s}
    tolerance = 1e-6 * max(1, abs(minimum)) if tolerance is None else tolerance
    return Case(name, arguments, a * minimum + b, a * tolerance, plain=back)


def whole(f, jac):
    """The same F as one nonsmooth function."""
    return lambda x: f(x).max(), lambda x: jac(x)[f(x).argmax()]


def linear_fit(rng, as_one=False):
    """An L-infinity fit, perhaps in a box, against linprog."""
    n, m = rng.integers(1, 9), rng.integers(10, 60)
    a = rng.normal(size=(m, n)) if rng.random() < 0.5 else np.vander(np.linspace(-1, 1, m), n)
    y = a @ rng.normal(size=n) * 10.0 ** rng.integers(0, 4) + rng.normal(size=m)
    a, y, box = np.vstack([a, -a]), np.append(y, -y), rng.choice([1, np.inf, np.inf])
    found = linprog(np.eye(n + 1)[-1], np.c_[a, -np.ones(2 * m)], y, bounds=[(-box, box)] * n + [(None, None)])
    functions = lambda x: a @ x - y, lambda x: a
    limits = {"bounds": (np.full(n, -box), np.full(n, box))} if box < np.inf else {}
    return scaled("fit", found.fun, rng, *(whole(*functions) if as_one else functions), np.zeros(n), **limits)


def kkt_quadratics(rng, as_one=False, rows=0, degenerate=False, curved=False):
    """Convex quadratics and constraints, built so that a chosen point meets the optimality conditions."""
    n = rng.integers(2, 11)
    active, m, best = rng.integers(1, n + 1), n + 3, rng.normal(size=n)
    rows = min(rows, n - 1)
    normals, weights = rng.normal(size=(rows, n)), rng.dirichlet(np.ones(active))
    multipliers = rng.uniform(0.1, 1, rows) * (rng.random(rows) < 0.5 if degenerate else 1)
    g = rng.normal(size=(m, n))
    g[:active] -= weights @ g[:active] + multipliers @ normals
    roots = rng.normal(size=(m, n, n)) * 10.0 ** rng.uniform(-1, 0.5, (m, 1, n))
    h = roots @ roots.transpose(0, 2, 1) / n + 0.01 * np.eye(n)
    levels = np.where(np.arange(m) < active, 0, -rng.uniform(0.1, 2, m)) + (minimum := rng.normal())
    functions = lambda x: levels + (g + h @ (x - best) / 2) @ (x - best), lambda x: g + h @ (x - best)
    if degenerate:  # repeated rows, and a sum of rows
        normals = np.vstack([normals, 2 * normals, normals.sum(axis=0)])
    limits = {"linear": (normals, np.full(len(normals), -np.inf), normals @ best)} if rows else {}
    if curved:
        limits = {
            "constraints": (lambda x: (normals + (x - best) / 20) @ (x - best), lambda x: normals + (x - best) / 10)
        }
    x0 = best + rng.normal(size=n) * 10.0 ** rng.integers(0, 3)
    return scaled("quadratics", minimum, rng, *(whole(*functions) if as_one else functions), x0, **limits)


def unbounded(rng):
    n = rng.integers(1, 6)
    a, ray = rng.normal(size=(n + 2, n)), rng.normal(size=n)
    a -= np.outer(np.maximum(a @ ray, 0) + 0.1, ray) / (ray @ ray)
    return scaled("unbounded", -np.inf, rng, lambda x: a @ x, lambda x: a, rng.normal(size=n), 0)


def infeasible(rng):
    n = rng.integers(1, 6)
    rows = rng.normal(size=(n, n))
    rows = np.vstack([rows, -rows.sum(axis=0)])
    linear = rows, np.full(n + 1, -np.inf), np.full(n + 1, -(10.0 ** rng.integers(-3, 1)))
    return scaled("infeasible", np.inf, rng, lambda x: x**2, lambda x: np.diag(2 * x), np.ones(n), 0, linear=linear)


def regression(rng, start="plain", exact=True, single=False, model=None):
    """A model in raw units. `exact` is whether it has its gradient, and `single` whether its values are float32.

    A plain start is zeros. A steep one is ones, halved until F is finite; a distant one is 1000 times the minimiser.
    """
    make = model or MODELS[rng.integers(len(MODELS))]
    f, jac, best, absolute = make(rng)

    def value(x):
        return np.abs(f(x)).max() if absolute else f(x)

    x0 = {"plain": 0, "steep": 1, "distant": 1e3 * best * rng.uniform(-1, 1, len(best))}[start] * np.ones(len(best))
    with np.errstate(over="ignore"):
        while not value(x0) < (1e30 if single else 1e100):
            x0 /= 2
    arguments = {"p": (lambda x: np.float32(f(x))) if single else f, "x0": x0, "absolute": absolute}
    return Case(make.__name__, arguments | ({"jac": jac} if exact else {}), value(best), 1e-6 * abs(value(best)))


def dependent_columns(rng, exact=True, boxed=False):
    """A fit with nearly dependent columns, as one F. The box holds 0 and the minimiser, which may be on its edge."""
    model = (calendar_polynomial, collinear)[rng.integers(2)](rng)
    case = regression(rng, exact=exact, model=lambda _: model)
    if boxed:
        ends = model.minimiser * rng.choice([[0], [-1]]), model.minimiser * rng.choice([1, 2, 10], len(model.minimiser))
        case.arguments["bounds"] = lvtest.Bounds(np.minimum(*ends), np.maximum(*ends))
    return case._replace(name="dependent columns")


def rescaled(p, rng):
    """One of the 65."""
    f, jac = (p.partials, p.jacobian) if hasattr(p, "m") else (p.value, p.subgradient)
    if getattr(p, "absolute", False):
        f, jac = lambda x: np.append(v := p.partials(x), -v), lambda x: np.vstack([v := p.jacobian(x), -v])
    limits = {"bounds": p.bounds, "linear": p.linear} if p.collection == "test22" else {}
    case = scaled(p.id, p.f_opt, rng, f, jac, p.x0, **limits)
    return case._replace(convex=p.convex, plain=(p, case.plain))


FAMILIES = {
    "L∞ fits": linear_fit,
    "L∞ fits as one F": lambda rng: linear_fit(rng, as_one=True),
    "quadratics": kkt_quadratics,
    "quadratics as one F": lambda rng: kkt_quadratics(rng, as_one=True, rows=rng.choice([0, 2])),
    "with rows": lambda rng: kkt_quadratics(rng, rows=3),
    "degenerate rows": lambda rng: kkt_quadratics(rng, rows=3, degenerate=True),
    "curved constraints": lambda rng: kkt_quadratics(rng, rows=2, curved=True),
    "unbounded": unbounded,
    "infeasible": infeasible,
    "regression": regression,
    "regression, steep start": lambda rng: regression(rng, "steep"),
    "regression, distant start": lambda rng: regression(rng, "distant"),
    "regression without jac": lambda rng: regression(rng, rng.choice(["plain", "steep"]), exact=False),
    "regression in float32": lambda rng: regression(rng, rng.choice(["plain", "steep"]), single=True),
    "regression, Chebyshev as one F": lambda rng: regression(rng, model=chebyshev_as_one),
    "regression in calendar years": lambda rng: regression(rng, model=calendar_polynomial),
    "regression, collinear": lambda rng: regression(rng, model=collinear),
    "regression, collinear, no jac": lambda rng: dependent_columns(rng, exact=False),
    "regression, collinear, in a box": lambda rng: dependent_columns(rng, exact=rng.random() < 0.7, boxed=True),
}


def cases(count, seed=0, report=("test06", "test19", "test22")):
    """By family: `count` of each, and the report's problems."""
    found = {
        name: [make(np.random.default_rng([seed, at, k])) for k in range(count)]
        for at, (name, make) in enumerate(FAMILIES.items())
    }
    if report:
        found["the 65, rescaled"] = [
            rescaled(p, np.random.default_rng([seed, k])) for k, p in enumerate(lvtest.problems(*report))
        ]
    return found
