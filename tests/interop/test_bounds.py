"""SciPy never reads a problem's (lb, ub) as the limits of two variables."""

import dataclasses

import numpy as np
import pytest
from scipy import optimize

import lvtest

P = dataclasses.replace(lvtest.get("2.1"), bounds=lvtest.Bounds(np.array([1.5, 1.6]), np.array([3.0, 4.0])))
METHODS = ("Nelder-Mead", "Powell", "L-BFGS-B", "TNC", "SLSQP", "COBYLA", "trust-constr")
CALLS = {name: lambda b, name=name: optimize.minimize(P, P.x0, method=name, bounds=b) for name in METHODS}
for name in ("fmin_l_bfgs_b", "fmin_tnc"):
    CALLS[name] = lambda b, name=name: getattr(optimize, name)(P.value_and_subgradient, P.x0, bounds=b)
for name in ("differential_evolution", "dual_annealing", "shgo", "direct"):
    CALLS[name] = lambda b, name=name: getattr(optimize, name)(P, b)
CALLS["fmin_slsqp"] = lambda b: optimize.fmin_slsqp(P, P.x0, bounds=b, iprint=0)
CALLS["linprog"] = lambda b: optimize.linprog([1, 1], bounds=b)


@pytest.mark.parametrize("name", CALLS)
def test_readers_of_pairs_are_refused(name):
    with pytest.raises(TypeError) as raised:
        CALLS[name](P.bounds)
    assert "p.bounds.pairs()" in f"{raised.value} {raised.value.__cause__}"


def test_readers_of_lb_and_ub_get_them():
    lb, ub = P.bounds
    assert P.bounds[0] is lb and np.array(P.bounds).tolist() == [[1.5, 1.6], [3, 4]]
    assert list(zip(*P.bounds, strict=True)) == P.bounds.pairs()
    results = [
        optimize.least_squares(lambda x: x, P.x0, bounds=P.bounds).x,
        optimize.lsq_linear(np.eye(2), [0, 0], bounds=P.bounds).x,
        optimize.curve_fit(lambda t, a, b: np.array([a, b, a]), [0, 1, 2], [0, 0, 0], P.x0, bounds=P.bounds)[0],
        optimize.minimize(P, P.x0, bounds=optimize.Bounds(*P.bounds)).x,
        optimize.minimize(lambda x, lb, ub: (x - lb) @ (x - lb), ub, args=P.bounds).x,
    ]
    np.testing.assert_allclose(results, [lb] * 5, atol=1e-4)
