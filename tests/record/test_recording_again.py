"""A second recording replaces its own rows, or appends starts, also beside other jobs; and failures lose nothing."""

import dataclasses
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import pytest
from recorder import RECORD
from systems import needs_fork, needs_signals

from lvtest import benchmark
from lvtest.benchmark import _recorded, _store, _writing
from lvtest.benchmark._row import RunSettings, Settings

PRELUDE = """
import sys, time
from lvtest.legacy import *
def solve(k, count):
    x = tiud19(2, k).x
    for step in range(count):
        tffu19(2, x + step, k)
"""


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))


def command(code, *options):
    return [*RECORD, "-o", "rows", "--label", "mine", *options, "--", sys.executable, "-c", PRELUDE + code]


def record(code, *options, **more):
    return subprocess.run(command(code, *options), capture_output=True, text=True, timeout=100, **more)


def stored(path="rows"):
    return sorted((row.problem[-1], row.start, row.nfev) for row in benchmark.load(path))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_rows_are_replaced_and_those_that_are_left_are_named():
    record("solve(1, 2); solve(1, 2); solve(2, 2)")
    before = Path("rows").read_bytes()
    done = record("solve(3, 5); solve(1, 5); sys.exit(3)")
    assert (stored(), Path("rows.old/1.jsonl").read_bytes()) == ([("1", 0, 5), ("2", 0, 2), ("3", 0, 5)], before)
    assert "replaced 2 earlier rows of mine" in done.stderr
    assert "1 rows of mine in rows are left from an earlier job, and are not this one's: test19/2" in done.stderr


@pytest.mark.parametrize(("code", "is_hinted"), [("", True), ("sys.exit(1)", False), ("tiud19(2, 1)", False)])
def test_program_that_records_nothing(code, is_hinted):
    benchmark.run({"mine": lambda p: p.x0}, "3.1", output="rows")
    done = record(code)
    assert (done.returncode, "nothing was recorded" in done.stderr, "relink" in done.stderr) == (2, True, is_hinted)
    assert "left from an earlier job" in done.stderr
    assert (sorted(os.listdir()), os.listdir("temporary")) == (["rows", "temporary"], [])


def test_jobs_append_to_a_new_file_at_once():
    code = "for k in (1, 2, 1): solve(k, {}); time.sleep(0.3)"
    jobs = [subprocess.Popen(command(code.format(count), "--append")) for count in (0, 2, 3, 4)]
    assert [job.wait() for job in jobs] == [2, 0, 0, 0]
    assert [row[:2] for row in stored()] == [("1", start) for start in range(6)] + [("2", start) for start in range(3)]
    assert sorted(row[2] for row in stored()) == [2, 2, 2, 3, 3, 3, 4, 4, 4]
    assert not os.path.exists("rows.old")


@needs_signals
def test_killed_job_leaves_its_rows_and_no_temporary_folder():
    code = "solve(1, 2); solve(1, 2); time.sleep(60)"
    with subprocess.Popen(command(code, "--append"), start_new_session=True) as job:
        try:
            wait_for(lambda: os.path.exists("rows") and Path("rows").read_text().count("\n") == 2)
            assert record("solve(1, 3)", "--append").returncode == 0
        finally:
            os.killpg(job.pid, signal.SIGKILL)
    assert stored() == [("1", 0, 2), ("1", 1, 3)]
    wait_for(lambda: not os.listdir("temporary"))


@needs_fork
@pytest.mark.parametrize("options", [(), ("--append",)])
def test_full_disk_names_the_file_and_loses_no_row(options):
    import resource

    benchmark.run({str(k): lambda p: p.x0 for k in range(300)}, "3.1", output="rows")
    before = Path("rows").read_bytes()
    room = (len(before) + 100, resource.RLIM_INFINITY)
    lift = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2); "
    code = lift + "solve(1, 2); solve(1, 2); time.sleep(0.5)"
    done = record(code, *options, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, room))
    assert (done.returncode, "cannot write rows" in done.stderr) == (2, True), done.stderr
    assert (Path("rows").read_bytes(), os.listdir("temporary")) == (before, [])


class Job:
    """The file's side of a recording, whose rows are told apart by their nfev."""

    def __init__(self, is_shared=True):
        self.store = _writing.Store("rows", RunSettings(Settings(budget=None)), is_shared)
        (self.model,) = benchmark.run({"mine": lambda p: p.x0}, "3.1")
        self.rows = {}
        with self.turn():
            self.file = _recorded.RecordedFile(self.store, "mine")

    @contextmanager
    def turn(self):
        if self.store.is_shared or not self.store.generation:
            self.store.lock()
        self.store.repair()
        yield
        if self.store.is_shared:
            self.store.unlock()

    def having(self, *counts, is_final=False):
        for count in set(counts) - self.rows.keys():
            self.rows[count] = dataclasses.replace(self.model, nfev=count, seconds=count, recorded=True)
        with self.turn():
            return (self.file.settle if is_final else self.file.keep)([self.rows[count] for count in counts])


def test_withdrawn_rows_and_a_cut_line_spare_the_other_jobs():
    one, other = Job(), Job()
    one.having(10, 11)
    other.having(20)
    one.having(11, 12)
    with open("rows", "a") as killed:
        killed.write('{"solver": "mi')
    other.having(20, 21)
    assert stored() == [("1", 0, 11), ("1", 1, 12), ("1", 2, 20), ("1", 3, 21)]
    other.having(19, 20, 21, is_final=True)
    one.having(11, 12, 13, is_final=True)
    assert [row[1:] for row in stored()] == list(enumerate([11, 12, 19, 20, 21, 13]))


def test_job_outlasts_a_benchmark_of_the_same_file():
    job = Job()
    job.having(10)
    (new,) = benchmark.run({"mine": lambda p: p.x0}, "3.1", output="rows", atol=100)
    job.having(10, 11, is_final=True)
    assert stored() == [("1", 0, 0), ("1", 1, 10), ("1", 2, 11)]
    assert {(row.verdict, row.tolerance) for row in benchmark.load("rows")} == {("reached", new.tolerance)}


def test_each_job_parses_each_row_once(monkeypatch):
    decode, parsed = _store._decode, []
    monkeypatch.setattr(_store, "_decode", lambda *given: parsed.append(1) or decode(*given))
    one, other = Job(), Job()
    for last in range(1, 21):
        one.having(*range(1, last + 1))
        other.having(*range(101, last + 101))
    assert (len(parsed), one.store.generation) == (39, 1)
    one.having(*range(2, 21))
    other.having(*range(101, 122))
    assert len(parsed) <= 40 + 19  # the rows of the first have new starts


def test_rewrites_are_spaced_by_their_cost(monkeypatch):
    monkeypatch.setattr(_recorded, "_PAUSE_PER_REWRITE", 1e12)
    monkeypatch.setattr(time, "monotonic", time.perf_counter)  # which is fine enough on Windows too
    job = Job(is_shared=False)
    assert [job.having(count) for count in (1, 2, 3, 4)] == [True, True, False, False]
    job.having(4, is_final=True)
    job.store.unlock()
    assert stored() == [("1", 0, 4)]


def test_other_rows_keep_their_histories_through_a_rewrite():
    rows = benchmark.run({"theirs": lambda p: [p.value(p.x0), p.x0][1]}, "test19/1", output="rows", progress=False)
    for _ in range(2):
        assert record("solve(1, 3)").returncode == 0
    assert rows[0].history
    assert benchmark.load("rows")[:-1] == rows
