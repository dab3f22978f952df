"""Rows that do not belong together are refused or reported, by every table, picture and comparison."""

import csv
import dataclasses

import pytest
from matplotlib.figure import Figure

import lvtest
from lvtest import benchmark, plots


def best(p):
    p(p.x0)
    return lvtest.get(p.id, **p.sizes).x_opt


def descent(fraction, calls=1):
    """It ends so near the minimiser, as a fraction of the way from the start."""

    def solver(p):
        x_opt = lvtest.get(p.id).x_opt
        p([p.x0] * calls)
        return x_opt + fraction * (p.x0 - x_opt)

    return solver


def uses(tmp_path):
    return [
        benchmark.performance_profile,
        benchmark.data_profile,
        lambda rows: benchmark.write_table(rows, tmp_path / "t.tex", layout="wide"),
    ]


@pytest.mark.parametrize("other", [{"seed": 2}, {"spread": 0.5}, {"rtol": 0.2}, {"feasibility": 0.1}])
def test_rows_with_other_settings_are_refused(tmp_path, other):
    old, new = (benchmark.run({"a": descent(0, 5)}, "2.1", starts=1, **settings) for settings in ({}, other))
    (name,) = other
    if name in ("seed", "spread"):
        with pytest.raises(lvtest.RangeError, match=name):
            benchmark.regressions(new, old)
    mixed = old + [dataclasses.replace(row, solver="b") for row in new]
    for use in uses(tmp_path):
        with pytest.raises(lvtest.RangeError, match=name):
            use(mixed)
    with pytest.warns(UserWarning) as said:
        benchmark.write_table(mixed, tmp_path / "long.csv")
    assert name in str(said[0].message)


@pytest.mark.filterwarnings("error")
def test_budgets_are_named_only_where_they_favour_a_solver(tmp_path):
    stopped = benchmark.run({"short": descent(0, 5)}, "2.1", budget=3)
    for use in (benchmark.data_profile, lambda rows: benchmark.write_table(rows, tmp_path / "t.md", layout="wide")):
        use(stopped + benchmark.run({"quick": descent(0, 3), "wrong": descent(0.5, 9)}, "2.1"))
        with pytest.warns(UserWarning, match="budgets favour long, .* stopped short"):
            use(stopped + benchmark.run({"long": descent(0, 5)}, "2.1"))


def test_rows_without_settings_are_told_by_their_figures():
    old, new = (benchmark.run(best, "2.1", starts=1, seed=seed) for seed in (1, 2))
    with pytest.raises(lvtest.RangeError, match="different starts"):
        benchmark.regressions(new, [dataclasses.replace(row, settings=None) for row in old])


def test_command_refuses_other_starts_before_it_runs(cli, tmp_path):
    benchmark.run({"sqp": best}, "2.1", starts=1, output=tmp_path / "old")
    words = "-s", "sqp", "--starts", 1, "--seed", 5, "--baseline", tmp_path / "old", "-o", tmp_path / "new"
    status, _, err = cli("bench", "2.1", *words)
    assert (status, "seed=5" in err, (tmp_path / "new").exists()) == (2, True, False)


@pytest.mark.filterwarnings("error")
def test_other_edition_is_said_only_where_it_differs():
    def rows(edition):
        return benchmark.run({"idle": lambda p: None}, lvtest.problems("test06", "test19", "test22", edition=edition))

    corrected, original, toms811 = map(rows, ("corrected", "original", "toms811"))
    said = []
    for pair in zip(corrected, original, strict=True):
        try:
            benchmark.regressions(pair[:1], pair[1:])
        except UserWarning as warning:
            said.append(str(warning).rpartition(" ")[2])
    defects = "test06/4 test06/6 test06/7 test06/15 test06/17 test06/20 test06/21 test19/10 test19/15 test22/5"
    assert said == [*defects.split(), "test22/7", "test22/8", "test22/9"]
    with pytest.warns(UserWarning, match="original and toms811 .* differ on test22/15$"):
        benchmark.regressions(original, toms811)


def test_profile_says_that_the_counting_rules_differ():
    (row,) = benchmark.run(best, "2.1")
    with pytest.warns(UserWarning, match="count each call"):
        benchmark.data_profile([row, dataclasses.replace(row, solver="old", counting="calls")])


@pytest.mark.filterwarnings("error")
def test_uncounted_solver_that_solves_nothing_keeps_its_empty_curve():
    rows = benchmark.run({"a": best, "guess": lambda p: [3, 3]}, "2.1")
    assert [len(curve.x) for curve in benchmark.performance_profile(rows).values()] == [1, 0]


@pytest.mark.filterwarnings("error")
def test_reference_best_measures_against_the_other_solvers():
    rows = benchmark.run({"far": descent(0.5), "near": descent(0.1)}, "3.5")
    for profile in (benchmark.performance_profile, benchmark.data_profile):
        assert [len(each.x) for each in profile(rows, 1e-3).values()] == [0, 0]
        assert [len(each.x) for each in profile(rows, 1e-3, reference="best").values()] == [0, 1]
    with pytest.raises(lvtest.RangeError, match="without tau"):
        benchmark.data_profile(rows, reference="best")


def test_trials_that_never_ran_are_no_failures(tmp_path):
    rows = benchmark.run({"a": best}, ["2.1", "2.2", "hmm/3"]) + benchmark.run(
        {"b": best}, ["2.1", lvtest.get("hmm/3", n=5)]
    )
    for use in uses(tmp_path):
        with pytest.warns(UserWarning, match="3 of 4 cases were not run"):
            found = use(rows)
        assert found is None or [(each.cases, each.share[-1]) for each in found.values()] == [(1, 1), (1, 1)]


def test_repeated_trials_count_once_or_are_refused():
    rows = benchmark.run({"a": best}, "2.1")
    with pytest.warns(UserWarning, match="repeat"):
        assert benchmark.data_profile(rows * 2)["a"].cases == 1
    with pytest.raises(lvtest.RangeError, match="different results"):
        benchmark.data_profile(rows + benchmark.run({"a": descent(0.5)}, "2.1"))


def test_tau_alone_decides_a_profile():
    rows = benchmark.run({"near": descent(1e-4), "exact": descent(0)}, "3.5", rtol=0.1)
    assert all(row.solved for row in rows)
    assert [len(each.x) for each in benchmark.data_profile(rows, 1e-7).values()] == [0, 1]
    assert [len(each.x) for each in benchmark.data_profile(rows, 1e-2).values()] == [1, 1]


def test_best_value_found_stands_for_an_unknown_optimum():
    rows = benchmark.run({"far": descent(0.5), "near": descent(1e-5), "exact": descent(0)}, "3.5")
    rows = [dataclasses.replace(row, target=float("nan"), tolerance=float("nan"), verdict="unknown") for row in rows]
    with pytest.warns(UserWarning, match="best value that any solver found"):
        assert [len(each.x) for each in benchmark.performance_profile(rows, 1e-3).values()] == [0, 1, 1]
    with pytest.raises(lvtest.RangeError, match="tau"):
        benchmark.performance_profile(rows)


def test_picture_shows_tau_and_powers_of_two_and_hides_no_curve():
    figure = Figure()
    ax = plots.performance_profile(benchmark.run({"a": descent(0), "b": descent(0, 5)}, "2.1"), 1e-3, figure.subplots())
    figure.draw_without_rendering()
    assert "0.001" in ax.get_title()
    assert [label.get_text() for label in ax.get_xticklabels()] == ["1", "2", "4", "8"]
    legend = ax.get_legend().get_window_extent()
    assert 0 <= legend.y0 < legend.y1 <= ax.get_window_extent().y0


@pytest.fixture(scope="module")
def study():
    def raising(p):
        raise ValueError

    solvers = {"slow_#1": descent(0, 9), "=quick": descent(0), "wrong": descent(0.5), "raises": raising}
    return benchmark.run(solvers, ["test06", "test19", "test22"])


def test_wide_table_marks_misses_and_the_best(study, tmp_path):
    for name, show in (("t.md", "f"), ("t.csv", "gap")):
        benchmark.write_table(study, tmp_path / name, layout="wide", show=show)
    lines = (tmp_path / "t.md").read_text(encoding="utf-8").splitlines()
    assert lines[2].startswith(
        "| test06/1 | CB2 | 2 | 1.9522245 | 1.9522245 | 9 | **1.9522245** | **1** | 6.8812130† | 1 | ‡ |"
    )
    header, first, *_, total = csv.reader((tmp_path / "t.csv").read_text().splitlines())
    assert header[7:10] == ["'=quick gap", "'=quick nfev", "'=quick mark"]
    assert (float(first[7]), first[9]) == (study[1].f - study[1].target, "best")
    assert total[4:6] == ["65 of 65", str(9 * 65)]
