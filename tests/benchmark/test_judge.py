"""Judging a run later gives what running it with those settings gives."""

import dataclasses
import json
import math
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import lvtest
from lvtest import benchmark

pytestmark = pytest.mark.filterwarnings("error", "ignore:1 of 1 trials raised")
RELEASES = sorted(path.parent for path in Path(__file__).parents[1].glob("promises/*/results.jsonl"))
CALLS = {
    "value": lambda p, x: p.value(x),
    "gradient": lambda p, x: p.subgradient(x),
    "both": lambda p, x: p.value_and_subgradient(x),
    "values": lambda p, x: p.value([p.x0, x, p.x0]),
    "gradients": lambda p, x: p.subgradient([x, p.x0, x, p.x0]),
}


def scripted(calls, ending="returns"):
    """It nears the minimiser by a random walk, and makes these calls on the way."""

    def solver(p):
        x_opt = lvtest.get(p.id, **p.sizes).x_opt
        generator = np.random.default_rng(p.seed)
        for k, call in enumerate(calls):
            x = x_opt + 0.5**k * generator.uniform(-1, 1, p.n)
            CALLS[call](p, x)
        if ending == "raises":
            raise RuntimeError("lost")
        return x if ending == "returns" else None

    return {"mine": solver}


@settings(phases=[Phase.generate], derandomize=True, database=None, deadline=None, max_examples=150)
@given(
    calls=st.lists(st.sampled_from(list(CALLS)), min_size=1, max_size=30),
    ending=st.sampled_from(["returns", "none", "raises"]),
    problem=st.sampled_from(["test06/1", "test19/5", "test19/19", "test22/1", "fsqp/p12"]),
    limits=st.fixed_dictionaries(
        {}, optional={"rtol": st.sampled_from([0, 1e-4, 0.1]), "atol": st.sampled_from([1e-3, 1])}
    ),
    budget=st.one_of(
        st.fixed_dictionaries({"budget": st.integers(1, 30)}), st.just({"simplex_gradients": 2}), st.just({})
    ),
    first_budget=st.sampled_from([45, 10_000]),
)
def test_judging_later_equals_running_directly(calls, ending, problem, limits, budget, first_budget):
    solver = scripted(calls, ending)
    stored = benchmark.run(solver, problem, budget=first_budget)
    (later,) = benchmark.judge(stored, **limits, **budget)
    (direct,) = benchmark.run(solver, problem, **limits, **(budget or {"budget": first_budget}))

    not_kept = {"x": direct.x, "violation": direct.violation} if not later.x else {}
    assert dataclasses.replace(later, **not_kept, **{name: getattr(direct, name) for name in later.estimated}) == direct
    assert later.settings == direct.settings
    assert max(later.nfev, later.ngev) == max(direct.nfev, direct.ngev)
    for tau in (None, 0.1):
        curves = [benchmark.data_profile([row], tau)["mine"].x.tolist() for row in (later, direct) if row.counted]
        assert curves[:1] == curves[1:]


def test_ngev_may_reach_the_budget_first():
    solver = scripted(["value", "gradients"] * 9)
    (later,) = benchmark.judge(benchmark.run(solver, "3.5"), budget=10)
    (direct,) = benchmark.run(solver, "3.5", budget=10)
    assert (later.ngev, later.f, later.history) == (10, direct.f, direct.history)
    assert later.history[-1][0] <= direct.nfev == 3


def test_estimated_count_is_marked_wherever_it_is_printed(cli, tmp_path):
    def stands_still(p):
        for _ in range(10):
            p.value([p.x0] * 2), p.subgradient(p.x0)

    benchmark.run(stands_still, "3.5", output=tmp_path / "rows")
    (row,) = rows = benchmark.judge(tmp_path / "rows", budget=10)
    assert (row.nfev, row.estimated, math.isnan(row.seconds)) == (10, ("ngev",), True)
    for name, layout, expected in [
        ("t.md", "long", "| 10 | \\~5 |"),
        ("t.md", "wide", "≈5"),
        ("t.csv", "long", ",10,,"),
    ]:
        benchmark.write_table(rows, tmp_path / name, layout=layout)
        assert expected in (tmp_path / name).read_text(encoding="utf-8")
    assert " ~5 " in cli("bench", "-o", tmp_path / "rows", "--budget", 10)[1]


def test_what_is_not_given_stays():
    rows = benchmark.run(scripted(["value"] * 9), "3.5", atol=0.5, feasibility=0.1, budget=50)
    assert benchmark.judge(rows) == rows
    (row,) = benchmark.judge(rows, rtol=0.1)
    assert (row.tolerance, row.settings) == (0.1 * 3 + 0.5, rows[0].settings._replace(rtol=0.1))


def test_budget_above_one_that_stopped_a_trial_is_refused():
    rows = benchmark.run(scripted(["value"] * 9), ["3.5", "3.19"], simplex_gradients=2)
    assert [(row.status, row.settings.budget) for row in rows] == [("budget", 6), ("finished", 42)]
    assert benchmark.judge(rows[1:], budget=100)[0].settings.budget == 100
    for more in ({"budget": 7}, {"simplex_gradients": 3}):
        with pytest.raises(lvtest.RangeError, match=r"mine on test19/5 .* budget of 6 stopped it"):
            benchmark.judge(rows, **more)


def test_other_feasibility_judges_the_point_and_distrusts_the_history():
    x = lvtest.get("4.1").x_opt - 1e-7
    rows = benchmark.run({"s": lambda p: (p([p.x0, x, x]), x)[1]}, "4.1", rtol=1e-3)
    strict = benchmark.judge(rows, feasibility=1e-9)
    assert (rows[0].verdict, strict[0].verdict) == ("reached", "missed")
    with pytest.warns(UserWarning, match="another feasibility"):
        assert len(benchmark.data_profile(strict, 0.1)["s"].x) == 0
    with pytest.raises(lvtest.RangeError, match="another feasibility"):
        benchmark.judge(strict, budget=1)


@pytest.mark.parametrize("bad", [{"rtol": -1}, {"budget": 0}, {"budget": 1, "simplex_gradients": 1}, {"atol": "1"}])
def test_bad_option_is_refused(bad):
    with pytest.raises(lvtest.LvtestError, match=next(iter(bad))):
        benchmark.judge([], **bad)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_file_of_a_release_is_judged_anew(release, cli, tmp_path):
    path = Path(shutil.copy(release / "results.jsonl", tmp_path))
    stored = benchmark.load(path)
    assert [row.verdict for row in benchmark.judge(path, feasibility=1e-6)] == [row.verdict for row in stored]
    assert sum(row.solved for row in benchmark.judge(path, atol=1e9)) > sum(row.solved for row in stored)
    assert all(row.nfev <= 2 and all(nfev <= 2 for nfev, _ in row.history) for row in benchmark.judge(path, budget=2))
    status, out, _ = cli("bench", "-o", path, "--rtol", 0.1, "--simplex-gradients", 2)
    assert (status, out.splitlines()[-1]) == (0, "re-judged with rtol=0.1, simplex_gradients=2")
    assert path.read_bytes() == (release / "results.jsonl").read_bytes()


def test_budget_in_simplex_gradients_is_stored_and_resumes(tmp_path):
    path = tmp_path / "rows"
    rows = benchmark.run(scripted(["value"] * 99), ["3.5", "3.19"], simplex_gradients=2, output=path)
    assert [row.nfev for row in rows] == [row.settings.budget for row in benchmark.load(path)] == [6, 42]
    assert benchmark.run({"mine": print}, ["3.5", "3.19"], simplex_gradients=2, output=path, resume=True) == rows
    with pytest.raises(lvtest.FileFormatError, match="simplex_gradients=2"):
        benchmark.run({"mine": print}, "3.5", output=path)


def test_recorded_row_has_no_budget_of_its_own(cli, tmp_path):
    path = tmp_path / "rows"
    code = (
        "from lvtest import legacy\nlegacy.tiud19(2, 5)\nfor k in range(30): legacy.tffu19(2, [0, -0.1 * k - 0.1], 5)"
    )
    assert cli("record", "-o", path, "--label", "recorded", "--", sys.executable, "-c", code)[0] == 0
    alone = path.read_text()
    benchmark.run(scripted(["value"] * 30), lvtest.get("3.5", edition="original"), budget=10, output=path)
    assert [(row.settings.budget, row.solved) for row in benchmark.load(path)] == [(None, True), (10, False)]
    with pytest.warns(UserWarning) as said:
        benchmark.data_profile(path)
    assert any("budgets favour recorded" in str(each.message) for each in said)
    assert [(row.status, row.nfev, row.solved) for row in benchmark.judge(path, budget=10)] == [
        ("budget", 10, False)
    ] * 2
    (tmp_path / "joined").write_text(alone + path.read_text())
    assert len(benchmark.load(tmp_path / "joined")) == 3


def test_row_that_went_through_json_is_the_same():
    rows = benchmark.run(scripted(["both"] * 5), "3.5")
    back = [benchmark.Row(**json.loads(json.dumps(dataclasses.asdict(row)))) for row in rows]
    assert (back, back[0].settings, benchmark.judge(back, budget=2)) == (
        rows,
        rows[0].settings,
        benchmark.judge(rows, budget=2),
    )
