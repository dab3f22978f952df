"""assert_solved, and the rule by which it and `lvtest check` judge."""

import dataclasses
import math

import numpy as np
import pytest

import lvtest
from lvtest._core.problems.landscape import OTHER_STARTS, other_minima
from lvtest._optima.judging import judge_point, judge_value
from lvtest._optima.verify import verify
from lvtest.testing import LowerThanKnownWarning, assert_solved


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("p", lvtest.problems(), ids=lambda p: p.id)
def test_minimiser_passes_and_start_fails(p):
    assert_solved(p, p.x_opt)
    with pytest.raises(AssertionError, match="is not solved"):
        assert_solved(p, p.x0)


@pytest.mark.parametrize(
    ("name", "f", "verdict"),
    [
        ("2.1", 1.9522246, "reached"),
        ("2.1", 1.9522250, "missed"),
        ("2.1", 1.9522240, "missed"),  # too good to be true without its point
        ("2.17", 0.1418235, "lower"),
        ("2.17", 0.15, "missed"),
        ("2.17", 0.004163121, "lower"),
        ("2.17", 0.0001019399, "lower"),
        ("2.25", 0.0476993425, "lower"),
        ("3.15", 0.55981319, "reached"),  # seven digits are printed
        ("3.15", 0.55981325, "missed"),
        ("2.5", -43.9999, "missed"),  # -44 is exact, not rounded
        ("3.6", 7.201, "missed"),
        ("2.2", 5e-8, "reached"),
        ("2.2", 1e-6, "missed"),
        ("2.24", 1e-9, "reached"),  # below the table, but not below our best
        ("2.1", math.nan, "missed"),
        ("2.1", -math.inf, "missed"),
    ],
)
def test_value_is_judged_to_the_printed_digits(name, f, verdict):
    assert judge_value(lvtest.get(name), f).verdict == verdict


def test_message_shows_the_gap():
    with pytest.raises(AssertionError, match=r"test06/1 \(CB2\) is not solved: the gap is 1.80e\+01"):
        assert_solved("2.1", [2, 2])


def test_infeasible_point_fails():
    p = lvtest.get("4.1")
    with pytest.raises(AssertionError, match=r"infeasible by 2\.00e-03"):
        assert_solved(p, p.x_opt - 1e-3, atol=1)
    with pytest.warns(LowerThanKnownWarning):
        assert_solved(p, p.x_opt - 1e-3, feasibility=1e-2)


def test_tolerances_take_effect():
    p = lvtest.get("2.1")
    assert_solved(p, p.x_opt + 1e-4, rtol=1e-3)
    with pytest.raises(AssertionError):
        assert_solved(p, p.x_opt + 1e-4, atol=1e-5)


def test_bad_input_is_refused():
    p = lvtest.get("2.1")
    with pytest.raises(lvtest.ShapeError):
        assert_solved(p, [p.x_opt])
    with pytest.raises(lvtest.RangeError, match="rtol"):
        assert_solved(p, p.x0, rtol=math.nan)
    with pytest.raises(lvtest.RangeError, match="no known optimum"):
        assert_solved(dataclasses.replace(p, f_opt=None, f_printed=None), p.x0)


@pytest.mark.parametrize(("id", "k"), [(id, k) for id, starts in OTHER_STARTS.items() for k in range(len(starts))])
def test_recorded_lower_minimum_is_proved_again_and_passes_with_a_warning(id, k):
    p, (f, x, proof) = lvtest.get(id), other_minima(id)[k]
    verdict = verify(dataclasses.replace(p, f_printed=None, f_opt=f, x_opt=x, proof=proof), prove=True)
    assert (verdict.proved, verdict.misses) == (True, ())
    assert proof.upper < p.proof.lower and judge_value(p, f).verdict == "lower"
    with pytest.warns(LowerThanKnownWarning, match="another local minimum"):
        assert_solved(p, x)


def test_lower_value_that_is_not_recorded_needs_its_point():
    found = judge_value(lvtest.get("Osborne 2"), 0.0478)
    assert found.verdict == "missed" and "give x" in found.reason


@pytest.mark.parametrize(
    ("name", "x"),
    [
        ("Colville 1", [0, 0, -50, 0, 0]),
        ("HS78", [-6, 6, 6, 6, 6]),
        ("Shell Dual", [-500, -647, 308, 487, 944, 0, 0, 0, 2853, 0, 90616, 0, 0, 1069600, 0]),
        ("Goffin", np.full(50, 2.0**60)),  # F is 0, as it would be with any entries that round to these
    ],
)
def test_point_that_has_diverged_fails(name, x):
    p = lvtest.get(name)
    assert p.value(x) <= p.f_opt
    with pytest.raises(AssertionError, match="diverged"):
        assert_solved(p, x)


def test_distant_minimiser_passes():
    assert_solved("Goffin", np.full(50, 1e5))


def test_far_point_that_is_lower_has_diverged():
    """Transformer has the period 400 in x1, so only the distance tells these points apart."""
    p, x = lvtest.get("Transformer"), np.array([2, 1.6, -1, 3.16, 2, 6.2])
    near, far = judge_point(p, x), judge_point(p, x + 8000 * np.eye(6)[0])
    assert far.f == pytest.approx(near.f)
    assert (near.verdict, far.verdict) == ("lower", "missed") and "diverged" in far.reason


def test_feasible_point_below_a_proved_global_bound_is_missed():
    p = lvtest.get("2.1")
    for scope, verdict in {"global": "missed", "local": "lower"}.items():
        raised = dataclasses.replace(p, f_printed=None, f_opt=3.0, proof=p.proof._replace(scope=scope, lower=3.0))
        assert judge_point(raised, p.x_opt).verdict == verdict


def test_miss_at_zero_under_a_relative_tolerance_alone_names_atol():
    p = lvtest.get("Rosenbrock")
    assert "--atol" in judge_value(p, 1e-12, rtol=1e-3).reason
    assert "--atol" not in judge_value(p, 1, rtol=1e-3, atol=1e-3).reason + judge_value(p, 1).reason
    assert "--atol" not in judge_value(lvtest.get("2.1"), 3, rtol=1e-3).reason
