"""Nothing stored is lost, and what can be refused is refused before the first trial."""

import json
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import pytest
from systems import needs_devices

import lvtest
from lvtest import benchmark

IDLE = {"idle": lambda p: p.x0}


def test_lock_holds_against_threads_processes_and_a_reader(tmp_path):
    path = tmp_path / "rows"

    def meddles(p):
        benchmark.load(path)
        with ThreadPoolExecutor() as pool:
            assert "another job" in str(pool.submit(benchmark.run, IDLE, "2.2", output=path).exception())
        code = "import lvtest, sys; lvtest.benchmark.run(print, '2.2', output=sys.argv[1])"
        assert b"another job" in subprocess.run([sys.executable, "-c", code, path], capture_output=True).stderr

    (row,) = benchmark.run(meddles, "2.1", output=path)
    assert (row.message, benchmark.load(path)) == ("", [row])


def compact(text):
    return "".join(
        json.dumps(json.loads(line) | {"mine": 1}, separators=(",", ":")) + "\n" for line in text.splitlines()
    )


@pytest.mark.parametrize(
    ("saved", "copies"),
    [
        (lambda text: text.replace("\n", "\r\n").encode("utf-16"), 1),
        (lambda text: compact(text).encode(), 1),
        (lambda text: text.encode("utf-8-sig") * 2, 2),
    ],
)
def test_saved_forms_open_and_resume_whole(tmp_path, saved, copies):
    path = tmp_path / "rows"
    rows = benchmark.run(IDLE, ["2.2", "2.3"], output=path)
    path.write_bytes(data := saved(path.read_text()))
    assert benchmark.load(path) == rows * copies
    more = benchmark.run(IDLE, ["2.1", "2.2", "2.3"], output=path, resume=True)
    assert benchmark.load(path) == rows * (copies - 1) + more
    assert path.read_bytes().count(b'"mine"') == 2 * (b'"mine"' in data)


@needs_devices
def test_endless_foreign_file_is_refused_from_its_first_bytes():
    with pytest.raises(lvtest.FileFormatError, match="not a results file"):
        benchmark.load("/dev/zero")


def test_table_is_replaced_whole_and_never_over_results(tmp_path, monkeypatch):
    rows = benchmark.run(IDLE, "2.1", output=tmp_path / "results.csv")
    with pytest.raises(lvtest.FileFormatError, match="not overwritten"):
        benchmark.write_table(rows, tmp_path / "results.csv")
    (tmp_path / "table.md").write_text("old")
    monkeypatch.setattr("os.fsync", lambda descriptor: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        benchmark.write_table(rows, tmp_path / "table.md")
    assert ((tmp_path / "table.md").read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("-s sqp --table nowhere/t.md", "cannot write"),
        ("-s sqp --profiles nowhere/p.png", "cannot write"),
        ("-s sqp --table old.csv", "not overwritten"),
        ("-s sqp --baseline old.csv", "in common"),
        ("-s sqp --slack 0.5", "without --baseline"),
        ("-s sqp --baseline old.csv --slack -1", "--slack"),
        ("-s sqp --cost nfev", "without --profiles"),
        ("dc -s dca --edition original", "--edition has no effect"),
        ("--seed 1", "without --solver"),
        ("-s sqp --profiles p.png --reference best", "without --tau"),
        ("-s sqp --budget 10000 --simplex-gradients 3", "not both"),
        ("--timeout 3", "without --solver"),
    ],
)
def test_command_refuses_before_the_first_trial(cli, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    benchmark.run(IDLE, "2.1", output="old.csv")
    status, _, err = cli("bench", *words.split(), "-o", "rows")
    assert (status, cause in err, [path.name for path in tmp_path.iterdir()]) == (2, True, ["old.csv"])


def test_unfinished_stored_run_does_not_pass_its_baseline(cli, tmp_path):
    benchmark.run(IDLE, ["2.1", "2.2"], output=tmp_path / "old")
    benchmark.run(IDLE, "2.1", output=tmp_path / "new")
    words = "-o", tmp_path / "new", "--baseline", tmp_path / "old"
    assert (cli("bench", *words)[0], cli("bench", "2.1", *words)[0]) == (1, 0)


@pytest.mark.parametrize("threads", [0, 1])
def test_plan_of_millions_starts_in_little_memory(threads):
    def interrupts(p):
        raise KeyboardInterrupt

    tracemalloc.start()
    try:
        with ThreadPoolExecutor(1) as pool, pytest.raises(KeyboardInterrupt):
            benchmark.run(interrupts, starts=100_000, executor=pool if threads else None)
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()


def test_profiles_charge_derivatives_and_draw_only_solved_rows():
    best = lvtest.get("2.1").x_opt

    def raises(p):
        p(best)
        raise RuntimeError

    solvers = {
        "values": lambda p: (p([p.x0] * 9), p(best), p.jacobian([best] * 500), None)[-1],
        "gradients": lambda p: (p.subgradient([p.x0] * 50), best)[-1],
        "raises": raises,
        "returns worse": lambda p: (p(best), p.x0)[-1],
    }
    rows = benchmark.run(solvers, "2.1")
    assert [curve.x.tolist() for curve in benchmark.performance_profile(rows, 0.1).values()] == [[10], [50], [], [1]]
    for options, ratios in [
        ({}, [1, 5]),
        ({"cost": "nfev"}, [10, 1]),
        ({"cost": "ngev"}, [1, 50]),
    ]:
        curves = benchmark.performance_profile(rows, **options)
        assert [curve.x.tolist() for curve in curves.values()] == [ratios[:1], ratios[1:], [], []]
    assert benchmark.data_profile(rows, cost="seconds")["values"].x.tolist() == [rows[0].seconds / 3]
