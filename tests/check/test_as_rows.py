"""Whatever `check` reads becomes the rows of a benchmark, and can be stored."""

import pickle

import pytest

import lvtest
from lvtest import benchmark
from lvtest._check import api

# Each table, and the verdicts on it.
TABLES = {
    "rounded f": ("problem,f\nShor,22.60\ntest19/3,1.952\ntest19/3,1.95\n", "reached reached missed"),
    "rounded x": ("problem,x1,x2\ntest19/3,1.139,0.8996\ntest19/3,1.200,0.9000\n", "reached missed"),
    "zeros of x": (
        "problem,f,x1,x2\ntest19/7,-1.4142136,0.7071000,0.7071000\ntest19/7,-1.4142136,0.7071,0.7071\n",
        "missed reached",
    ),
    "f against x": (
        "problem,f,x1,x2\nDEM,5,0,-3\nDEM,inf,0,-3\nDEM,nan,0,-3\nDEM,-3,0,-3\n",
        "missed " * 3 + "reached",
    ),
    "infeasible x": ("problem,x1,x2\ntest22/1,0,-1\ntest22/1,inf,0\n", "missed missed"),
    "violation": (
        "problem,f,maxcv\n4.1,-0.38965952,1e-3\n4.1,-0.38965952,0\n4.1,-0.38965952,nan\n",
        "missed reached missed",
    ),
    "violation and x": ("problem,x1,x2,maxcv\nDEM,0,-3,1\n", "missed"),
    "flag": ("problem,f,feasible\n4.1,-0.38965952,no\n4.1,-0.38965952,yes\n", "missed reached"),
    "no value": ("problem,f\nShor,********\nShor,\nShor,-inf\nShor,22.600162\n", "missed missed missed reached"),
    "sizes": ("problem,n,f\nhmm/3,50,-69.2964645\nhmm/3,10,-12.7279221\nassf/11,36,3\n", "reached reached unknown"),
    "editions": ("problem,edition,f\nShor,original,22.600162\nShor,toms811,23\n", "reached missed"),
    "spread": ("Shor\nf = 22.600162 +/- 0.1\nDEM\nf = -3.0000000\n", "missed reached"),
}


def verdicts(rows):
    return [row.verdict for row in rows]


@pytest.fixture
def paper(tmp_path):
    path = tmp_path / "paper.csv"
    path.write_text("problem,nit,nfev,f\nShor,12,30,22.600162\nDEM,-,17.5,-2.9\n")
    return path


@pytest.mark.parametrize("limits", [{}, {"rtol": 1e-3}, {"feasibility": 1e-2}], ids=str)
@pytest.mark.parametrize("name", TABLES)
def test_stored_rows_keep_the_verdicts(cli, tmp_path, name, limits):
    table, stored = tmp_path / "table.txt", tmp_path / "stored.jsonl"
    table.write_text(TABLES[name][0])
    report = lvtest.check(table, **limits)
    expected = verdicts(report.rows) if limits else TABLES[name][1].split()
    status, _, _ = cli("check", table, "-o", stored, *(f"--{key}={value}" for key, value in limits.items()))
    assert status == ("missed" in expected)

    rows = benchmark.load(stored)
    assert rows == report.as_rows()
    assert verdicts(rows) == expected
    assert verdicts(benchmark.judge(rows, **{"feasibility": 1e-6} | limits)) == expected
    assert verdicts(lvtest.check(stored).rows) == expected
    assert lvtest.check(table, baseline=stored, **limits).differences == []


@pytest.mark.parametrize("limits", [{"rtol": 1e-3}, {"atol": 1e-12}, {"feasibility": 1e-2}], ids=str)
@pytest.mark.parametrize("name", [name for name in TABLES if name != "spread"])
def test_rows_are_judged_anew_as_their_table_is(tmp_path, name, limits):
    (tmp_path / "table").write_text(TABLES[name][0])
    rows = lvtest.check(tmp_path / "table").as_rows()
    assert verdicts(benchmark.judge(rows, **limits)) == verdicts(lvtest.check(tmp_path / "table", **limits).rows)


def test_no_count_is_invented(paper):
    rows = lvtest.check(paper).as_rows()
    assert [(row.nit, row.nfev, row.ngev) for row in rows] == [(12, 30, None), (None, None, None)]
    assert {(row.solver, row.source, row.history) for row in rows} == {("paper", "paper.csv", ())}


@pytest.mark.parametrize(
    ("solvers", "label", "expected"),
    [
        (["", ""], None, ["table", "table"]),
        (["A", "A"], None, ["A", "A"]),
        (["A", "A"], "theirs", ["theirs", "theirs"]),
        (["A", "B"], None, ["A", "B"]),
        (["A", "B"], "2020", ["A (2020)", "B (2020)"]),
    ],
)
def test_labels(solvers, label, expected):
    report = lvtest.check([{"problem": "Shor", "f": 23} | ({"solver": each} if each else {}) for each in solvers])
    assert [row.solver for row in report.as_rows(label)] == expected


@pytest.mark.parametrize(("label", "error"), [(" ", lvtest.RangeError), (3, TypeError)])
def test_bad_label(paper, label, error):
    with pytest.raises(error, match="label"):
        lvtest.check(paper).as_rows(label)


@pytest.mark.parametrize(
    ("runs", "expected"),
    [("A: A: B: A:", [0, 1, 0, 2]), ("A:10 A:9 B:10", [1, 0, 1]), ("A:b A:a A:a", [0, 1, 2]), ("A:2 A:0", [1, 0])],
)
def test_starts(runs, expected):
    table = [dict(zip(("solver", "start"), run.split(":"), strict=True), problem="Shor", f=23) for run in runs.split()]
    rows = lvtest.check(table).as_rows()
    assert [row.start for row in rows] == expected
    assert [row.start_id for row in rows] == ["not known" if start else "" for start in expected]


def test_a_second_table_replaces_its_own_rows(cli, paper, tmp_path):
    stored = tmp_path / "all.jsonl"
    run = benchmark.run({"idle": lambda p: p.x0}, "test19/DEM", budget=7, rtol=0.1, output=stored)
    assert "rtol = 0.1" in cli("check", paper, "-o", stored)[2]
    before = stored.read_bytes()
    assert not (tmp_path / "all.jsonl.old").exists()

    paper.write_text("problem,f\nShor,23\nShor,30\n")
    cli("check", paper, "-o", stored)
    rows = benchmark.load(stored)
    assert rows[0] == run[0]
    assert rows[0].settings == run[0].settings
    assert [(row.f, row.verdict) for row in rows[1:]] == [(-2.9, "reached"), (23, "reached"), (30, "missed")]
    assert (tmp_path / "all.jsonl.old" / "1.jsonl").read_bytes() == before


def test_other_files_are_not_overwritten(cli, paper, tmp_path):
    stored, notes = tmp_path / "stored.jsonl", tmp_path / "notes.json"
    cli("check", paper, "-o", stored)
    notes.write_text('{"mine": 1}')
    before = [path.read_bytes() for path in (paper, stored, notes)]
    for words in (
        [paper, "-o", paper],
        [paper, "-o", notes],
        [paper, "-o", tmp_path],
        [stored, "-o", stored],
        [paper, "--baseline", stored, "-o", stored],
    ):
        status, _, err = cli("check", *words)
        assert (status, "not overwritten" in err) == (2, True)
    assert [path.read_bytes() for path in (paper, stored, notes)] == before
    assert cli("check", paper, "--label", "x")[0] == 2


@pytest.mark.parametrize("budget", [{"budget": 50}, {"simplex_gradients": 5}], ids=str)
def test_a_results_file_keeps_its_histories_and_settings(cli, tmp_path, budget):
    optima = {id: lvtest.get(id).x_opt for id in ("test19/5", "test19/12")}

    def walk(p):
        return min([p.x0, optima[p.id] + 1e-4], key=p.value)

    run = benchmark.run(walk, list(optima), starts=2, seed=3, output=tmp_path / "run", **budget)
    cli("check", tmp_path / "run", "-o", tmp_path / "copy", "--label", "before", "--rtol", "0.01")
    copies = benchmark.load(tmp_path / "copy")
    assert (set(verdicts(run)), set(verdicts(copies))) == ({"missed"}, {"reached"})
    assert [(row.solver, row.history, row.settings) for row in copies] == [
        ("before", row.history, row.settings._replace(rtol=0.01)) for row in run
    ]


def test_pickled_reports(paper):
    report = lvtest.check(paper)
    assert pickle.loads(pickle.dumps(report)).as_rows() == report.as_rows()
    for name in ("_benchmark_rows", "_limits", "_file_name"):  # as earlier releases made it
        del vars(report)[name]
    earlier = pickle.loads(pickle.dumps(report))
    assert "1 of 2 reached" in str(earlier)
    with pytest.raises(lvtest.RangeError, match="earlier release"):
        earlier.as_rows()


def test_rows_are_made_once_and_only_when_they_are_asked_for(paper, monkeypatch):
    made = []
    rows_of = api.rows_of
    monkeypatch.setattr(api, "rows_of", lambda *given: made.append(given) or rows_of(*given))
    report = lvtest.check(paper)
    assert "1 of 2 reached" in str(report)
    assert not made
    assert report.as_rows() == report.as_rows()
    assert len(made) == 1
