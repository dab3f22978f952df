"""Rounded figures pass to the digits given, and no further."""

from decimal import Decimal

import numpy as np
import pytest

import lvtest
from lvtest._optima.judging import goal
from lvtest._optima.rounded import judge_rounded

REPORT = lvtest.problems("test06", "test19", "test22")
MISSING = Decimal("NaN")


def typed(value, digits):
    return Decimal(f"{value:.{digits - 1}e}")


@pytest.mark.parametrize("digits", range(4, 9))
def test_rounded_optimum_is_reached_and_a_figure_beside_it_is_not(digits):
    for p in REPORT:
        target, tolerance = goal(p)
        for value in (p.f_opt, p.f_published):
            assert judge_rounded(p, typed(value, digits)).verdict == "reached", p
        step = 2 * max(tolerance, abs(target) * 10.0 ** (1 - digits))
        for value in (target + step, min(target, p.f_opt) - step):
            assert judge_rounded(p, typed(value, digits)).verdict == "missed", p


@pytest.mark.parametrize("digits", range(4, 9))
def test_rounded_minimiser_is_reached_and_the_start_is_not(digits):
    for p in REPORT:
        for f in (MISSING, typed(p.f_opt, digits)):
            assert judge_rounded(p, f, [typed(entry, digits) for entry in p.x_opt]).verdict == "reached", p
            assert judge_rounded(p, f, [typed(entry, digits) for entry in p.x0]).verdict == "missed", p


def test_point_beyond_its_rounding_is_missed_whatever_f_is_claimed():
    rng = np.random.default_rng(0)
    for p in REPORT:
        x = [typed(entry, 8) for entry in p.x_opt + 1e-2 * rng.normal(size=p.n) * np.maximum(1, np.abs(p.x_opt))]
        assert judge_rounded(p, typed(p.f_opt, 8), x).verdict == "missed", p


def test_another_minimiser_rounded_is_backed_by_its_f():
    p = lvtest.get("Bard")
    x = [typed(entry, 5) for entry in p.x_opt - np.array([0, 0.0123456, -0.0123456])]
    assert judge_rounded(p, typed(p.f_opt, 8), x).rounded
    assert judge_rounded(p, MISSING, x).verdict == "missed"


def test_few_digits_or_a_given_tolerance_leave_no_room():
    p = lvtest.get("Shor")
    assert judge_rounded(p, Decimal("22.60")).reason == "to the digits given"
    assert "--rtol" in judge_rounded(p, Decimal("22.6")).reason
    assert (
        judge_rounded(p, Decimal("22.6")).verdict == judge_rounded(p, Decimal("22.6002"), rtol=1e-9).verdict == "missed"
    )
    assert judge_rounded(p, MISSING, [typed(entry, 3) for entry in p.x_opt]).verdict == "missed"
    assert judge_rounded(p, MISSING, [typed(entry, 5) for entry in p.x_opt], rtol=1e-7).verdict == "missed"
