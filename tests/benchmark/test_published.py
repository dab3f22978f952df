"""Published results serve wherever a results file does, and no count is invented for them."""

import dataclasses

import pytest
from matplotlib.figure import Figure

import lvtest
from lvtest import benchmark, plots

PROBLEMS = ["test19/3", "test19/4", "test19/8"]


def padded(before, after):
    """It reaches the minimum with the evaluation after so many, and then makes more."""

    def solver(p):
        best = lvtest.get(p.id).x_opt
        p.value([p.x0] * before + [best] * (1 + after))
        return {"x": best, "nit": before}

    return solver


def test_all_results_are_there_and_name_their_source():
    names = ("pmin", "pbun", "pnew", "pvar", "fsqp-al", "fsqp-nl")
    loaded = {name: benchmark.load(f"published:{name}") for name in names}
    assert [len(rows) for rows in loaded.values()] == [40, 30, 30, 30, 49, 49]
    for name, rows in loaded.items():
        assert {row.solver for row in rows} == {f"{name.upper()} (published)"}
        assert all(("Zhou" if "fsqp" in name else "Lukšan") in row.source and row.nit for row in rows)
    assert sum(row.nfev for row in loaded["pbun"] if "test19" in row.problem) == 1219
    assert {(row.nfev, row.ngev, row.counted) for row in loaded["fsqp-al"]} == {(None, None, False)}
    with pytest.raises(lvtest.UnknownNameError, match="published:pbun"):
        benchmark.load("published:pbund")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("rtol", "reached"), [(None, "2"), (1e-4, "3")])
def test_they_are_judged_at_the_runs_tolerance_on_its_problems(rtol, reached, cli, tmp_path):
    rows = benchmark.run({"mine": padded(1, 0)}, PROBLEMS, rtol=rtol, output=tmp_path / "rows")
    text = benchmark.summary(rows + benchmark.load("published:pbun"))
    assert text.splitlines()[2].split()[2:4] == ["3", reached]  # its F on Mifflin 1 is -0.99999941
    assert cli("bench", "-o", tmp_path / "rows", "--with", "published:pbun") == (0, text + "\n", "")


@pytest.mark.filterwarnings("error")
def test_profile_beside_them_counts_totals_for_every_solver():
    rows = benchmark.run({"mine": padded(1, 998)}, PROBLEMS, rtol=1e-4) + benchmark.load("published:pvar")
    theirs = sorted(1000 / row.nfev for row in rows[3:] if row.problem in PROBLEMS)
    mine, pvar = benchmark.performance_profile(rows, cost="nfev").values()
    assert (mine.x.tolist(), pvar.x.tolist()) == (theirs, [1] * 3)
    assert "total nfev" in plots.data_profile(rows, 1e-3, Figure().subplots(), cost="nfev").get_xlabel()
    assert benchmark.performance_profile(rows, cost="nit")["mine"].x.tolist() == [1] * 3
    point = plots.convergence(rows, "test19/8", ax=Figure().subplots()).lines[1].get_xydata()
    assert point.tolist() == [[59, -0.99999247 + 1]]


def test_unknown_counts_stay_unknown():
    rows = benchmark.run({"mine": padded(1, 0)}, ["fsqp/p12", "fsqp/cb2"]) + benchmark.load("published:fsqp-al")
    assert benchmark.summary(rows).splitlines()[2].split()[2:6] == ["2", "2", "-", "-"]
    with pytest.warns(UserWarning, match="FSQP-AL .* left out"):
        assert list(benchmark.performance_profile(rows)) == ["mine"]
    assert len(benchmark.performance_profile(rows, cost="nit")["FSQP-AL (published)"].x) == 2
    with pytest.warns(UserWarning, match="could have another best point"):
        cut = benchmark.judge("published:pmin", budget=10)[2]  # SPIRAL took 208 values and 96 gradients
    assert (cut.status, cut.solved, cut.nfev, cut.ngev, cut.nit) == ("budget", False, 10, None, None)


@pytest.mark.filterwarnings("error")
def test_they_are_a_baseline_for_any_label(cli, tmp_path):
    rows = benchmark.run({"quick": padded(1, 0), "slow": padded(50, 0)}, PROBLEMS, rtol=1e-4, output=tmp_path / "rows")
    worse = benchmark.regressions(rows, "published:pbun")
    assert [(each.after.solver, each.after.problem) for each in worse] == [("slow", id) for id in PROBLEMS[:2]]
    status, out, err = cli("bench", "-o", tmp_path / "rows", "--baseline", "published:pbun")
    assert (status, "2 regressions in 6" in out, err) == (1, True, "")
    assert cli("bench", "2.1", "-s", "sqp", "--baseline", "published:pmin", "--slack", "100")[0] == 0


def test_edition_is_warned_of_only_where_it_could_matter():
    def said(id, name):
        rows = benchmark.run({"mine": padded(1, 0)}, id) + benchmark.load(name)
        with pytest.warns(UserWarning) as warnings:
            benchmark.summary([*rows, rows[0]])  # the repeated row gives one warning in any case
        return any("editions" in str(each.message) for each in warnings)

    assert said("2.6", "published:pmin") and said("4.15", "published:pmin") and said("Wolfe", "published:pnew")
    assert not (said("2.1", "published:pmin") or said("Wolfe", "published:pbun"))


def test_with_joins_files_at_the_runs_tolerance_and_changes_none(cli, tmp_path):
    near = {"theirs": lambda p: lvtest.get(p.id).x_opt + 1e-5 + 0 * p.value(p.x0)}
    benchmark.run(near, PROBLEMS, output=tmp_path / "other")
    before = (tmp_path / "other").read_bytes()
    words = "bench", *PROBLEMS[:2], "-s", "bundle", "--rtol", "1e-3", "--with", tmp_path / "other"
    status, out, err = cli(*words, "-o", tmp_path / "new", "--profiles", tmp_path / "p.png", "--count", "total")
    assert (status, out.splitlines()[2].split()[:3]) == (0, ["theirs", "2", "2"]) and "and are re-judged" in err
    assert (tmp_path / "other").read_bytes() == before and len(benchmark.load(tmp_path / "new")) == 2
    assert cli(*words, "-o", tmp_path / "other")[0] == cli(*words, "-o", "published:pbun")[0] == 2


def test_stored_row_of_a_table_comes_back_whole(tmp_path):
    from lvtest.benchmark import _store
    from lvtest.benchmark._row import RunSettings

    rows = benchmark.load("published:fsqp-nl") + benchmark.load("published:pmin")
    (tmp_path / "rows").write_bytes(b"".join([_store.header(RunSettings()), *map(_store.encode, rows)]))
    loaded = benchmark.load(tmp_path / "rows")
    assert repr(list(map(dataclasses.asdict, loaded))) == repr(list(map(dataclasses.asdict, rows)))
    assert benchmark.judge(loaded, feasibility=1e-6) == rows
