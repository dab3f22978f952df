"""The collection fsqp against the reference, and against figures computed from its definitions."""

import numpy as np
import pytest
from reference import JETS, assert_close, assert_matches, differentiated
from sampling import assert_convex_flag, near

import lvtest
from lvtest.formulas._bound import Bound

each_problem = pytest.mark.parametrize("p", lvtest.problems("fsqp"), ids=lambda p: p.name)

# F at the start, where it is known, and the minimum, by SLSQP on independent definitions.
FIGURES = [
    "p12",
    "0",
    "-30",
    "p29",
    "-1",
    "-22.627416998",
    "p30",
    "3",
    "1",
    "p31",
    "19",
    "6",
    "p32",
    "7.2",
    "1",
    "p33",
    "-3",
    "-4.5857864376",
    "p34",
    "0",
    "-0.83403244525",
    "p43",
    "0",
    "-44",
    "p51",
    "8.5",
    "0",
    "p57",
    "0.030798601688",
    "0.028459669723",
    "p66",
    "0.58",
    "0.51816327418",
    "p76",
    "-1.25",
    "-4.6818181818",
    "p84",
    "-2351243.48313",
    "-5280335.1332",
    "p86",
    "20",
    "-32.348678966",
    "p93",
    "137.066437189",
    "135.07596283",
    "p100",
    "714",
    "680.63005737",
    "p110",
    "-43.134336918",
    "-45.778469707",
    "p113",
    "753",
    "24.306209068",
    "p117",
    "2400.10530006",
    "32.348678966",
    "p118",
    "942.71625",
    "664.82045",
    "bard",
    "nan",
    "0.050816326531",
    "cb2",
    "5.41",
    "1.9522244939",
    "cb3",
    "nan",
    "2",
    "colv",
    "2400.10530006",
    "32.348678966",
    "davd2",
    "nan",
    "115.70643952",
    "f&r",
    "34",
    "0",
    "hettich",
    "0.25",
    "0.0024593569376",
    "r-s",
    "0",
    "-44",
    "wats-6",
    "1",
    "0.012717090991",
    "wats-20",
    "1",
    "0",
    "wong",
    "nan",
    "680.63005737",
    "kiw1",
    "nan",
    "22.600162096",
    "kiw4",
    "nan",
    "0",
    "mad1",
    "nan",
    "-0.3896595161",
    "mad2",
    "nan",
    "-0.33035714286",
    "mad4",
    "nan",
    "-0.44891078611",
    "mad5",
    "nan",
    "-1",
    "mad6",
    "nan",
    "0.11310472746",
    "mad8-10",
    "nan",
    "0.38117396321",
    "mad8-30",
    "nan",
    "0.54762049611",
    "mad8-50",
    "nan",
    "0.57927620236",
    "polk1",
    "36.689844495",
    "2.7182818285",
    "polk2",
    "91.844781997",
    "54.598150033",
    "polk3",
    "26.329592064",
    "3.7034827173",
    "polk4",
    "21000.01",
    "0",
    "p43m",
    "0",
    "-44",
    "p84m",
    "nan",
    "-5280335.1332",
    "p113m",
    "753",
    "24.306209068",
    "p117m",
    "nan",
    "32.348678966",
]


@each_problem
def test_values_and_derivatives_match_the_reference(p):
    for x in near(p):
        assert_matches(p, x, floor=1e-3)
        assert np.array_equal(p.hessians(x, index=p.m - 1), p.hessians(x)[-1])


@pytest.mark.parametrize("p", [p for p in lvtest.problems("fsqp") if p.m_nonlinear], ids=lambda p: p.id)
def test_nonlinear_constraints_match_the_reference(p):
    formula = Bound(p, JETS)
    for x in near(p):
        exact = differentiated(lambda x: [excess for excess, _ in formula.constraints(x)[: p.m_nonlinear]], x)
        for method, expected in zip((p.constraints, p.constraint_jacobian, p.constraint_hessians), exact, strict=True):
            assert_close(method(x), expected, p.id, floor=1e-3)
            assert np.array_equal(method([x, x])[1], method(x))


@each_problem
def test_start_and_minimum_match_the_figures(p):
    start, minimum = map(float, FIGURES[FIGURES.index(p.name) + 1 :][:2])
    assert np.isnan(start) or p.value(p.x0) == pytest.approx(start, rel=1e-10)
    assert p.value(p.x_opt) == pytest.approx(minimum, rel=1e-10, abs=1e-10)
    assert p.violation(p.x0) <= 1e-15


@each_problem
def test_convex_flag_is_right(p):
    assert_convex_flag(p, [*near(p), np.zeros(p.n)], within_bounds=False)


@pytest.mark.rounding
def test_collection_is_complete_and_passes_verify(cli):
    assert cli("verify", "fsqp")[1].endswith("49 of 49 verified\n")
    assert lvtest.get("p43m").id == "fsqp/p43m"
    assert lvtest.get("mad6").id == "test22/6"
