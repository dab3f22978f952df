"""A second run replaces its own rows and loses none; it resumes only when it is asked to."""

import errno
import json
import os
import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from systems import needs_fork, needs_signals

import lvtest
from lvtest import benchmark
from lvtest.benchmark import _writing

THREE = ["2.1", "2.2", "2.3"]


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def spending(count, interrupted_at=""):
    def solver(p):
        if p.id == interrupted_at:
            raise KeyboardInterrupt
        for step in range(count):
            p(p.x0 + step)

    return solver


def counts(path="rows"):
    return [(row.solver, row.nfev) for row in benchmark.load(path)]


def test_rows_of_the_label_and_problem_are_replaced_whatever_their_start(capsys):
    small, large = (lvtest.get("hmm/3", n=n) for n in (2, 3))
    original = lvtest.get("2.1", edition="original")
    solvers = dict.fromkeys(("mine", "other"), spending(1))
    first = benchmark.run(solvers, ["2.1", original, small, large], starts=1, output="rows")
    before = Path("rows").read_bytes()
    assert (os.listdir(), capsys.readouterr().err) == (["rows"], "")

    second = benchmark.run({"mine": spending(2)}, ["2.1", small], output="rows", progress=False)
    replaced = {row.key[:-1] for row in second}
    assert benchmark.load("rows") == [row for row in first if row.key[:-1] not in replaced] + second
    assert Path("rows.old/1.jsonl").read_bytes() == before
    said = capsys.readouterr().err
    assert (
        "replacing 4 earlier rows of mine" in said and "1.jsonl" in said and "4 rows of mine in rows are left" in said
    )


def test_each_replacement_gets_the_next_copy():
    for count in (1, 2, 3):
        benchmark.run({"mine": spending(count)}, "2.1", output="rows")
    assert [counts(f"rows.old/{number}.jsonl") for number in (1, 2)] == [[("mine", 1)], [("mine", 2)]]
    benchmark.run({"mine": spending(4)}, THREE, output="rows", resume=True)
    assert (len(os.listdir("rows.old")), [nfev for _, nfev in counts()]) == (2, [3, 4, 4])


def test_interrupted_second_run_resumes_without_the_old_solvers_rows(capsys):
    benchmark.run({"mine": spending(1)}, THREE, output="rows")
    with pytest.raises(KeyboardInterrupt):
        benchmark.run({"mine": spending(2, "test06/2")}, THREE, output="rows", progress=False)
    assert "rows holds 1 of its 3 rows; to go on, repeat it with resume=True" in capsys.readouterr().err
    benchmark.run({"mine": spending(3)}, THREE, output="rows", resume=True)
    assert counts() == [("mine", 2), ("mine", 3), ("mine", 3)]


@needs_fork
def test_no_row_is_lost_or_mixed_wherever_the_run_is_killed():
    """A child dies at each write and rename in turn, half way through a write."""

    def run_until(last):
        steps = iter(range(99))

        def write(file, data):
            if next(steps) == last:
                file.write(data[: len(data) // 2])
                file.flush()
                os._exit(9)
            file.write(data)

        def rename(path, target):
            if next(steps) == last:
                os._exit(9)
            os.replace(path, target)

        _writing._write_all = write
        Path.replace = rename
        benchmark.run({"mine": spending(2)}, THREE, output=f"rows{last}")

    for last in range(8):
        old = benchmark.run(dict.fromkeys(("mine", "other"), spending(1)), THREE, output=f"rows{last}")
        if (child := os.fork()) == 0:
            try:
                run_until(last)
            finally:
                os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == (9 if last < 7 else 0)
        if benchmark.load(f"rows{last}") != old:
            assert benchmark.load(f"rows{last}.old/1.jsonl") == old
            benchmark.run({"mine": spending(2)}, THREE, output=f"rows{last}", resume=True)
            assert counts(f"rows{last}") == [("other", 1)] * 3 + [("mine", 2)] * 3


@needs_signals
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_interrupted_command_names_resume(number, status):
    Path("slow.py").write_text("import time\ndef solver(p):\n    open('begun', 'w').close()\n    time.sleep(60)\n")
    command = [sys.executable, "-m", "lvtest", "bench", "2.1", "-s", "slow.py:solver", "-o", "rows"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as process:
        while not os.path.exists("begun") and process.poll() is None:
            time.sleep(0.02)
        process.send_signal(number)
        assert (
            "was interrupted, and rows holds 0 of its 1 rows; to go on, repeat it with --resume"
            in process.stderr.read()
        )
    assert process.returncode == status


def test_command_resumes_only_the_same_solver_and_options(cli):
    Path("own.py").write_text("def solver(p, a=0, b=0): return p.x0\nother = solver\n")
    assert cli("bench", "2.1", "-s", "mine=own.py:solver(a=1, b='x')", "-o", "rows")[0] == 0
    before = Path("rows").read_bytes()
    for solver, flag in [("solver(a=2, b='x')", "--resume"), ("solver", "--retry"), ("other(a=1, b='x')", "--resume")]:
        status, _, said = cli("bench", "2.1", "2.2", "-s", f"mine=own.py:{solver}", "-o", "rows", flag)
        assert status == 2 and "are of own.py:solver(a=1, b='x'), not of" in said
    status, _, said = cli("bench", "2.1", "-s", "mine=absent.py:solver", "-o", "rows")
    assert (status, "--resume" in said, Path("rows").read_bytes()) == (2, False, before)
    status, _, said = cli("bench", "2.1", "2.2", "-s", 'mine=./own.py:solver(b="x",a=1)', "-o", "rows", "--resume")
    assert (status, "1 rows are kept" in said, os.path.exists("rows.old")) == (0, True, False)


def test_resuming_needs_a_file(cli):
    for name in ("resume", "retry"):
        with pytest.raises(lvtest.RangeError, match=f"{name} has no effect without output"):
            benchmark.run(spending(1), "2.1", **{name: True})
    assert "--resume has no effect without --output" in cli("bench", "2.1", "-s", "sqp", "--resume")[2]
    assert "--resume has no effect without --solver" in cli("bench", "-o", "rows", "--resume")[2]


@pytest.mark.parametrize("change", [{"rtol": 0.1}, {"budget": 5}, {"simplex_gradients": 2}, {"seed": 1}, {"spread": 1}])
def test_settings_bind_only_while_rows_depend_on_them(change):
    solvers = dict.fromkeys(("mine", "other"), spending(1))
    benchmark.run(solvers, "2.1", starts=1, output="rows")
    before = Path("rows").read_bytes()
    for chosen, resume in [({"mine": spending(1)}, False), (solvers, True)]:
        with pytest.raises(lvtest.FileFormatError, match=f"was run with {next(iter(change))}="):
            benchmark.run(chosen, "2.1", output="rows", resume=resume, **change)
    assert (Path("rows").read_bytes(), os.listdir()) == (before, ["rows"])
    rows = benchmark.run(solvers, "2.1", output="rows", **change)
    assert [row.settings for row in benchmark.load("rows")] == [row.settings for row in rows]


def test_published_starts_do_not_depend_on_the_spread():
    benchmark.run({"other": spending(1)}, "2.1", output="rows")
    benchmark.run({"mine": spending(1)}, "2.1", output="rows", starts=1, spread=0.5)
    assert len(benchmark.load("rows")) == 3


def test_recorded_rows_are_judged_at_the_files_new_settings(cli):
    code = "from lvtest.legacy import *; tiud19(2, 3); tffu19(2, [1.14, 0.9], 3)"
    cli("record", "-o", "rows", "--label", "old", "--", sys.executable, "-c", code)
    Path("rows").write_text(Path("rows").read_text().replace('"recorded": true', '"recorded": true, "note": 1'))
    for limits, verdict in [({"rtol": 0.1, "feasibility": 0.1}, "reached"), ({"budget": 7}, "missed")]:
        (new,) = benchmark.run({"mine": spending(1)}, "3.3", output="rows", **limits)
        stored = json.loads(Path("rows").read_text().splitlines()[1])
        assert (stored["verdict"], stored["tolerance"], stored["note"]) == (verdict, new.tolerance, 1)


def test_recorded_row_with_constraints_depends_on_the_feasibility(cli):
    code = "from lvtest.legacy import *; s = tild22(20, 163, 1); tafu22(s.n, 1, s.x, 1)"
    cli("record", "-o", "rows", "--label", "old", "--", sys.executable, "-c", code)
    with pytest.raises(lvtest.FileFormatError, match="feasibility=1e-06, not"):
        benchmark.run(spending(1), "4.1", output="rows", feasibility=0.1)


def test_nothing_is_replaced_without_a_copy():
    benchmark.run({"mine": spending(1)}, "2.1", output="rows")
    Path("rows.old").write_text("my own copy")
    with pytest.raises(FileExistsError, match=r"rows\.old; rename that file"):
        benchmark.run({"mine": spending(2)}, "2.1", output="rows")
    assert (counts(), Path("rows.old").read_text()) == ([("mine", 1)], "my own copy")


def test_file_that_cannot_be_renamed_is_written_in_place(monkeypatch):
    benchmark.run(dict.fromkeys(("first", "mine", "last"), spending(1)), "2.1", output="rows")

    def refuse(store, data):
        raise PermissionError

    monkeypatch.setattr(_writing.Store, "_swap", refuse)
    benchmark.run({"mine": spending(2)}, "2.1", output="rows")
    assert counts() == [("first", 1), ("last", 1), ("mine", 2)]


@needs_fork
@pytest.mark.parametrize(("label", "room"), [("new", 100), ("0", -100)], ids=["row", "copy"])
def test_full_disk_names_the_file_and_loses_no_row(label, room):
    import resource

    benchmark.run({str(k): spending(1) for k in range(300)}, "2.1", output="rows")
    before = Path("rows").read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) + room, limits[1]))
    try:
        with pytest.raises(OSError, match="cannot write rows") as raised:
            benchmark.run({label: spending(1)}, "2.1", output="rows")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (raised.value.errno, Path("rows").read_bytes()) == (errno.EFBIG, before)
    assert [path.name for path in Path().rglob("*") if path.is_file()] == ["rows"]


def subproblem(p):
    if p.id == "test06/2":
        np.linalg.inv(np.zeros((2, 2)))
    p(p.x0 if p.id == "test06/1" else [1])


def raising(p):
    subproblem(p)


@pytest.mark.parametrize("route", ["here", "worker", "executor"])
def test_exceptions_are_told_once_with_the_users_own_line(route):
    with ProcessPoolExecutor(1) as pool, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default", UserWarning)
        options = {"here": {}, "worker": {"timeout": 60}, "executor": {"executor": pool}}[route]
        for _ in range(2):
            benchmark.run(raising, THREE, output="rows", progress=False, **options)
    first = subproblem.__code__.co_firstlineno
    in_numpy, in_lvtest = (f"{__file__}:{first + at} in subproblem" for at in (2, 3))
    assert [row.raised_at for row in benchmark.load("rows")] == ["", in_numpy, in_lvtest]
    told = [each for each in caught if each.category is UserWarning]
    assert [each.filename for each in told] == [__file__] * 2
    assert "2 of 3 trials raised" in str(told[0].message) and in_numpy in str(told[0].message)


def test_command_shows_where_an_installed_solver_raised(cli):
    Path("site-packages").mkdir()
    Path("site-packages/own.py").write_text("import json\ndef solver(p):\n    json.loads('')\n")
    out = cli("bench", "2.1", "-s", "site-packages/own.py:solver", "-o", "rows")[1]
    assert "own.py:3 in solver)" in out and cli("bench", "-o", "rows")[1] == out
    assert not benchmark.load("rows")[0].solved
