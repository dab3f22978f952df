"""A run is compared with its baseline on the baseline's terms, and right programs get no warning."""

import dataclasses

import pytest

import lvtest
from lvtest import benchmark, testing

pytestmark = pytest.mark.filterwarnings("error")


def walk(gap, calls=5, idle=0):
    """On DEM it ends `gap` above the minimum at its last call, and then makes `idle` more."""

    def solver(p):
        p([p.x0] * (calls - 1) + [[0, gap - 3]] * (1 + idle))

    return {"mine": solver}


def reasons(new, old):
    return [each.reason for each in benchmark.regressions(new, old)]


def test_run_is_judged_at_the_baselines_tolerance():
    assert reasons(benchmark.run(walk(1e-3), "3.5", rtol=1e-9), benchmark.run(walk(1e-3), "3.5", rtol=0.1)) == []
    (reason,) = reasons(benchmark.run(walk(1e-3), "3.5", rtol=0.1), benchmark.run(walk(0), "3.5"))
    assert reason.startswith("missed, with F = -2.999")


def test_run_that_its_budget_stopped_has_regressed():
    old = benchmark.run(walk(0), "3.5")
    assert reasons(benchmark.run(walk(0), "3.5", budget=5), old) == []
    assert reasons(benchmark.run(walk(0), "3.5", budget=3), old)[0].endswith("was reached; its budget of 3 stopped it")
    assert reasons(benchmark.run(walk(0, idle=99), "3.5", budget=5), old) == [
        "its budget of 5 stopped it; it had finished within that"
    ]


def test_baseline_that_was_stopped_cuts_the_run_there():
    old, new = (benchmark.run(walk(0, idle=99), "3.5", budget=budget) for budget in (10, 50))
    assert reasons(new, old) == reasons(old, new) == reasons(old, old) == []
    assert len(reasons(benchmark.run(walk(0, calls=20), "3.5", budget=50), old)) == 1


def test_counts_by_another_rule_are_not_compared(cli, tmp_path):
    benchmark.run(walk(0, calls=2), "3.5", output=tmp_path / "old")
    benchmark.run(walk(0, calls=9), "3.5", output=tmp_path / "new")
    assert reasons(tmp_path / "new", tmp_path / "old") == ["nfev rose from 2 to 9"]
    (tmp_path / "old").write_text((tmp_path / "old").read_text().replace('"points"', '"calls"'))
    assert reasons(tmp_path / "new", tmp_path / "old") == []
    assert lvtest.check(tmp_path / "new", baseline=tmp_path / "old").passed
    status, _, err = cli("bench", "-o", tmp_path / "new", "--baseline", tmp_path / "old")
    assert (status, "not compared" in err) == (0, True)


def test_assertion_takes_a_subset_and_lists_every_regression():
    problems = [lvtest.get("hmm/1", n=n) for n in range(2, 32)]
    old = benchmark.run({"mine": lambda p: (p(p.x0), 0 * p.x0)[1]}, problems)
    testing.assert_no_regressions(old[:2], old)
    with pytest.raises(AssertionError) as failure:
        testing.assert_no_regressions([dataclasses.replace(row, nfev=7) for row in old], old)
    first, *lines = str(failure.value).splitlines()
    assert first.startswith("30 regressions")
    assert lines == [f"  mine on hmm/1, start 0 (n = {p.n}): nfev rose from 1 to 7" for p in problems]
