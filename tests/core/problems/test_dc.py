"""The collection dc."""

import pickle

import numpy as np
import pytest
from reference import JETS, assert_close, assert_matches, differentiated

import lvtest
from lvtest.formulas._bound import Bound
from lvtest.solvers import solve

pytestmark = pytest.mark.rounding
each_problem = pytest.mark.parametrize("p", lvtest.problems("dc"), ids=lambda p: p.id)
PRINTED_SIZES = {
    4: [2, 5, 10, 50, 100, 150, 200, 250, 350, 500, 750],
    5: [2, 5, 10, 50, 100, 150, 200, 250, 300, 350, 400, 500, 1000, 1500, 3000, 10000, 15000, 20000, 50000],
    10: [2, 4, 5, 10, 20, 50, 100, 150, 200],
}


@each_problem
def test_components_and_derivatives_match_the_reference(p):
    for x in np.random.default_rng(0).normal(size=(60, p.n)) * np.repeat([0.3, 1, 3], 20)[:, None]:
        assert_matches(p, x)
        f, g, _ = differentiated(Bound(p, JETS).returned, x)
        assert_close(p.components(x), f, p.id)
        assert_close(p.component_subgradients(x), g, p.id)


@each_problem
def test_subgradient_inequality_holds_even_at_kinks(p):
    x, y = np.random.default_rng(0).integers(-4, 5, (2, 3000, p.n)) / 2
    linear = p.components(x) + np.einsum("pkj,pj->pk", p.component_subgradients(x), y - x)
    assert (p.components(y) >= linear - 1e-9).all()
    assert p.value(y).min() >= p.f_opt - 1e-12


@each_problem
def test_nan_propagates_and_a_pickle_agrees(p):
    assert np.isnan(p.value(np.where(np.eye(p.n, dtype=bool), np.nan, p.x0))).all()
    assert pickle.loads(pickle.dumps(p)) == p


def test_value_at_each_start_is_right():
    starts = {(1, None): 20, (2, None): 22.2, (3, None): 402.2, (6, None): 0.1, (7, None): 103, (8, None): 5}
    starts |= {(9, None): 43, (4, 7): 21, (4, 750): 280875, (10, 2): -0.05, (10, 4): 0, (10, 5): 0.15, (10, 10): 2.95}
    starts |= {(5, 2): 4.75, (5, 5): 10.4591675, (5, 10): 13.6737519, (5, 50): 17.6127538, (5, 1000): 18.9290452}
    for (number, n), f in (starts | {(5, 50000): 18.9985809}).items():
        p = lvtest.get(f"dc/{number}", n=n)
        assert p.value(p.x0) == pytest.approx(f, abs=5e-8), (number, n)


def test_minimiser_attains_the_optimum_at_each_size():
    for number, sizes in PRINTED_SIZES.items():
        for n in [*sizes, 1_000_001]:
            p = lvtest.get(f"dc/{number}", n=n)
            assert p.value_and_subgradient(p.x_opt)[0] == p.f_opt == (1.5 - n if number == 10 else 0)
            assert p.f_published == p.f_opt + (number == 10 and n % 2)


def test_verify_passes_and_the_convex_set_is_shared(cli):
    assert cli("verify", "dc", "dc-convex")[1].endswith("18 of 18 verified\n")
    convex = lvtest.problems("dc-convex")
    assert [p.value(p.x0) for p in convex] == pytest.approx([6, -0.8, 1, 400, 56, 5.41, 20])
    assert set(convex) < set(lvtest.problems("test19"))


def test_size_past_a_limit_is_refused():
    for call in (
        lambda: lvtest.get("dc/4", n=10**9),
        lambda: lvtest.get("dc/10", n=10**6).hessian(np.zeros(10**6)),
        lambda: solve(lvtest.get("dc/10", n=5000), "dca"),
    ):
        with pytest.raises(lvtest.TooLargeError):
            call()
