"""Whether the solvers' statuses are true, on problems that are not ours."""

import math
import time
import warnings
from collections import Counter

import numpy as np
from families import cases
from scipy.optimize import LinearConstraint, NonlinearConstraint, minimize
from timing import show

import lvtest
from lvtest._optima.stationarity import stationarity
from lvtest.solvers import METHODS, solve

OUTCOMES = ("solved", "honest fail", "false fail", "FALSE PASS", "other min.")
SMOOTHING = ("assf", "aggregate", "spf", "asaf", "taf")
BUDGET = 20_000
PAPERS_BUDGET = 1500


def allowed_gap(case, r, method):
    """A paper's method is held to its own stopping rule: to 10 times its accuracy, in the larger of F and its unit."""
    if method in (None, "sqp", "bundle"):
        return case.tolerance
    given = case.arguments
    at_start = given["p"](given["x0"])
    decrease = np.max(np.abs(at_start) if given.get("absolute") else at_start) - r.f
    return 10 * (1e-3 if method in SMOOTHING else 1e-6) * max(abs(r.f), 1e6 * case.tolerance, min(1, decrease))


def outcome(case, r, method=None):
    """A success at a higher value is true only if the problem is not convex, and our check of optima bears it out."""
    if math.isinf(case.minimum):
        right = r.status == ("unbounded" if case.minimum < 0 else "infeasible")
        return "FALSE PASS" if r.success else "solved" if right else "honest fail"
    if r.status != "infeasible" and r.f - case.minimum <= (
        allowed_gap(case, r, method) if r.success else case.tolerance
    ):
        return "solved" if r.success else "false fail"
    if not r.success:
        return "honest fail"
    if not case.convex:
        p, back = case.plain
        if stationarity(p, back(r.x), 1e-6) <= 1e-4 * max(1, np.abs(p.subgradient(back(r.x))).max()):
            return "other min."
    return "FALSE PASS"


def outcomes(method, some, maxfev=BUDGET):
    """Each case that the method takes, with its result and outcome."""
    for case in some:
        try:
            r = solve(method=method, maxfev=maxfev, **case.arguments)
        except lvtest.InputTypeError:
            continue
        yield case, r, outcome(case, r, method)


def by_slsqp(case):
    """On the epigraph form. Whether it gets the value."""
    given = case.arguments
    f, jac, x0 = given["p"], given["jac"], given["x0"]
    lift = lambda a, last=0: np.pad(np.atleast_2d(a), ((0, 0), (0, 1)), constant_values=last)  # noqa: E731
    limits = [NonlinearConstraint(lambda z: f(z[:-1]) - z[-1], -np.inf, 0, lambda z: lift(jac(z[:-1]), -1))]
    if len(given.get("linear", [[]])[0]):
        limits.append(LinearConstraint(lift(given["linear"][0]), *given["linear"][1:]))
    if "constraints" in given:
        c, c_jac = given["constraints"], given["constraints_jac"]
        limits.append(NonlinearConstraint(lambda z: c(z[:-1]), -np.inf, 0, lambda z: lift(c_jac(z[:-1]))))
    bounds = [*zip(*given["bounds"], strict=True), (None, None)] if "bounds" in given else None
    z0, last = np.append(x0, np.max(f(x0))), np.eye(len(x0) + 1)[-1]
    options = {"ftol": 1e-3 * case.tolerance, "maxiter": 500}
    z = minimize(lambda z: z[-1], z0, jac=lambda z: last, bounds=bounds, constraints=limits, options=options).x
    return abs(np.max(f(z[:-1])) - case.minimum) <= case.tolerance


def main(count=30):
    families, total = cases(count), Counter()
    show("the defaults", *OUTCOMES, "SLSQP", "time / its")
    for name, some in families.items():
        began = time.process_time()
        counts = Counter(kind for *_, kind in outcomes(None, some))
        middle = time.process_time()
        beside = ()
        if math.isfinite(some[0].minimum) and not name.startswith("regression"):
            with warnings.catch_warnings(action="ignore"):
                beside = str(sum(map(by_slsqp, some))), (middle - began) / (time.process_time() - middle)
        show(name, *(str(counts[kind]) for kind in OUTCOMES), *beside)
        total += counts
    show("all", *(str(total[kind]) for kind in OUTCOMES))
    print(f"\n{total['solved'] / total.total():.1%} solved. Each method on a third of the cases that it takes:\n")
    third = [case for some in families.values() for case in some[::3]]
    for method in (method for method in METHODS if method != "dca"):
        counts = Counter(kind for *_, kind in outcomes(method, third, PAPERS_BUDGET))
        show(method, *(str(counts[kind]) for kind in OUTCOMES))
