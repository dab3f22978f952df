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


def in_full(x):
    return [Decimal(repr(float(entry))) for entry in x]


@pytest.mark.parametrize("limits", [{}, {"rtol": 1e-6}])
@pytest.mark.parametrize("f", ["0", "inf", "-inf", "1e999", "1.96", "1.9500", "20"])
def test_f_that_misses_and_is_not_the_value_at_x_is_missed(f, limits):
    p = lvtest.get("2.1")
    found = judge_rounded(p, Decimal(f), in_full(p.x_opt), **limits)
    assert found.verdict == "missed" and f"is {float(f):.12g}, but F at its x is 1.95222449" in found.reason


def test_x_of_few_digits_is_exact_and_excuses_no_f():
    p, x = lvtest.get("test19/11"), [*map(Decimal, (0, 1, 2, -1))]
    assert [judge_rounded(p, Decimal(f), x).verdict for f in ("-41.5", "-44", "NaN")] == ["missed", *["reached"] * 2]


@pytest.mark.parametrize("f", ["1.95", "2", "1.9522245"])
def test_f_that_is_the_value_at_x_to_its_digits_passes(f):
    p = lvtest.get("2.1")
    assert judge_rounded(p, Decimal(f), in_full(p.x_opt)).verdict == "reached"


def test_lower_value_passes_with_its_own_point_to_the_rounding_of_x():
    p, x = lvtest.get("Transformer"), np.array([2.00004, 1.6, -1, 3.16, 2, 6.2])
    f = typed(p.value(x), 12)
    assert judge_rounded(p, f).verdict == "missed"
    assert {judge_rounded(p, f, [typed(entry, digits) for entry in x]).verdict for digits in (4, 12)} == {"lower"}
    assert judge_rounded(p, f - Decimal("0.01"), [typed(entry, 4) for entry in x]).verdict == "missed"


def test_contradiction_is_found_at_a_large_size():
    p = lvtest.get("hmm/4", n=5000)
    x = [typed(1, 6)] * p.n
    assert [judge_rounded(p, Decimal(f), x).verdict for f in ("9998.010", "9999.000")] == ["reached", "missed"]


@pytest.mark.parametrize(
    ("name", "f", "marked"),
    [
        *[("3.1", f, True) for f in ("0.00", "0.0", "0")],
        *[("3.1", f, False) for f in ("1e-12", "0.000000000")],
        ("3.11", "-44", True),
        ("3.6", "7.2", True),
        ("3.11", "-44.00", True),
        ("3.11", "-44.000000", False),
    ],
)
def test_pass_on_few_digits_is_marked(name, f, marked):
    found = judge_rounded(lvtest.get(name), Decimal(f))
    assert (found.verdict, found.rounded, found.reason) == ("reached", marked, "to the digits given" * marked)


def test_few_digits_are_not_marked_beside_x_or_within_a_wide_tolerance():
    p = lvtest.get("3.1")
    assert not judge_rounded(p, Decimal("0.00"), in_full(p.x_opt)).rounded
    assert not judge_rounded(p, Decimal("0.00"), atol=0.01).rounded


def test_rounding_of_x_excuses_at_most_a_hundredth_of_the_initial_gap():
    """Goffin starts at 1225. Rounding these entries, by up to 0.5 each, could explain both F = 5 and F = 25."""
    p = lvtest.get("Goffin")
    for low, verdict in {5: "reached", 25: "missed"}.items():
        x = [Decimal(1000)] * low + [Decimal(1001)] * (50 - low)
        assert judge_rounded(p, Decimal(0), x).verdict == verdict
