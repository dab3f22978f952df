"""assert_solved, and the rule by which it and `lvtest check` judge."""

import dataclasses
import math

import pytest

import lvtest
from lvtest._optima.judging import judge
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
        ("2.1", 1.9522240, "lower"),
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
    assert judge(lvtest.get(name), f).verdict == verdict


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
