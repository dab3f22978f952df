"""A recorded row is finished only if its own process went on or ended well, and is kept whatever happens later."""

import functools
import os
import platform
import re
import signal
import subprocess
import sys
import time

import pytest
from recorder import HERE, RECORD, compiled, record, record_python
from systems import WINDOWS, needs_fork, needs_signals

import lvtest
from lvtest import benchmark

needs_status = pytest.mark.skipif(
    not WINDOWS and platform.libc_ver()[0] != "glibc", reason="this C library does not tell a process its exit status"
)
ONE_PROBLEM = "read (*, *) k; call initiate(k); call solve(k, 9); if (k == 2) stop 3"
SCRIPT = """
import subprocess, sys
for k in sys.argv[3:]:
    subprocess.run(sys.argv[1], input=k + "\\n", text=True)
sys.exit(int(sys.argv[2]))
"""


def statuses(rows):
    return "".join(row.status[0] for row in rows)


@needs_status
@pytest.mark.parametrize("shared", [False, True])
def test_each_process_is_judged_by_its_own_status(tmp_path, shared):
    script = [sys.executable, "-c", SCRIPT, compiled(tmp_path, ONE_PROBLEM, shared=shared)]
    done, rows = record(tmp_path / "hidden", *script, "0", "1", "2", "3", "2")
    assert (done.returncode, statuses(rows), rows[1].message) == (1, "fcfc", "its process exited with status 3")
    done, rows = record(tmp_path / "blamed", *script, "1", "1", "3")
    assert (done.returncode, statuses(rows)) == (1, "ff")


TABLE = "do k = 1, 5; call initiate(k); call solve(k, 1); end do\n"


def test_solves_after_a_table_of_starts_are_finished_one_by_one(tmp_path):
    body = TABLE + "do k = 1, 4; call solve(k, 9); end do; call sleep(1); stop 1"
    _, rows = record(tmp_path / "rows", compiled(tmp_path, body))
    assert statuses(rows) == "fffcc"
    assert sum(row.seconds for row in rows if row is not rows[3]) < rows[3].seconds


@pytest.mark.parametrize("step", [1, 9])
def test_interleaved_runs_crash_together_and_spare_earlier_ones(tmp_path, step):
    body = f"""
    do k = 1, 5; call initiate(k); end do
    call solve(1, 9)
    do i = 1, 4; do k = 2, 5; call solve(k, {step}); if (i == 4 .and. k == 3) stop 1; end do; end do
    """
    assert statuses(record(tmp_path / "rows", compiled(tmp_path, body))[1]) == "fcccc"


WORKER = """
import multiprocessing, signal
def solve(initiates):
    if initiates: tiud19(2, 1)
    for k in range(9): tffu19(2, [k, 1], 1)
    {end}
if __name__ == "__main__":
    if not {initiates}: tiud19(2, 1)
    worker = multiprocessing.get_context("{method}").Process(target=solve, args=[{initiates}])
    worker.start(); worker.join()
"""


@needs_status
@pytest.mark.parametrize("initiates", [True, False])
@pytest.mark.parametrize("method", ["spawn", pytest.param("fork", marks=needs_fork)])
@pytest.mark.parametrize(("end", "status"), [("pass", "finished"), ("1 / 0", "crashed"), ("os.abort()", "crashed")])
def test_worker_that_fails_has_crashed_though_its_parent_goes_on(tmp_path, method, end, status, initiates):
    done, rows = record_python(tmp_path, WORKER.format(method=method, end=end, initiates=initiates))
    assert rows == [("test19/1", 0, status, 9, 0)], done.stderr


@needs_fork
def test_forks_in_c_are_judged_as_far_as_the_system_tells(tmp_path):
    (tmp_path / "forks.c").write_text("""
    #include <stdlib.h>
    #include <sys/wait.h>
    #include <unistd.h>
    int fork_(void) { int pid = fork(); if (pid) wait(NULL); return pid; }
    void quit_(int *k) { if (*k == 2) abort(); _exit(0); }
    """)
    body = "integer fork\ndo k = 1, 2; if (fork() /= 0) cycle; call initiate(k); call solve(k, 9); call quit(k); end do"
    assert statuses(record(tmp_path / "rows", compiled(tmp_path, body, "forks.c"))[1]) == "fc"


def linux_tells_every_status():
    version = re.match(r"(\d+)\.(\d+)", platform.release())
    return sys.platform == "linux" and tuple(map(int, version.groups())) >= (6, 15)


@needs_fork
@needs_status
@pytest.mark.parametrize("has_handles", [False, True])
def test_workers_that_load_the_library_after_the_fork(tmp_path, monkeypatch, has_handles):
    if has_handles and not linux_tells_every_status():
        pytest.skip("this system does not tell the status of a process that is not a child")
    if not has_handles:  # the path is too long for a socket
        (long := tmp_path / ("x" * 110)).mkdir()
        monkeypatch.setenv("TMPDIR", str(long))
    subprocess.run(["cc", HERE / "late_worker.c", "-ldl", "-o", tmp_path / "pool"], check=True)
    endings = ["well", "term", "stop", "abort", "segv", "kill", "fail"]
    done, rows = record(tmp_path / "rows", tmp_path / "pool", lvtest.library_path(shared=True), *endings)
    assert statuses(rows) == ("ffccccc" if has_handles else "ffcccff")
    assert ("is taken to have ended well" in done.stderr) != has_handles


@needs_fork
def test_pool_that_is_forked_after_initiation_may_end_its_worker(tmp_path):
    text = """
import multiprocessing, time
def value(k): return tffu19(2, [k, 1], 1)
tiud19(2, 1)
with multiprocessing.get_context("fork").Pool(1) as pool:
    pool.map(value, range(9))
    pool.apply_async(time.sleep, [60])
    time.sleep(0.1)
"""
    assert record_python(tmp_path, text)[1] == [("test19/1", 0, "finished", 9, 0)]


LEFT_BEHIND = """
import subprocess, sys, time
if len(sys.argv) == 1:
    command = [sys.executable, __file__, "worker"]
    if {is_orphan}: command = ["sh", "-c", 'exec 3<&0; "$@" <&3 &', "sh", *command]
    worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    worker.stdout.readline()
    {master}
    os._exit(0)
x = tiud19(2, 1).x
tffu19(2, x, 1)
print(flush=True)
{worker}
"""
CLOSES = "worker.stdin.close(); worker.stdout.read()"


@needs_fork
@needs_status
@pytest.mark.parametrize(
    ("is_orphan", "master", "worker", "status"),
    [
        (False, "pass", "input()", "finished"),
        (False, "pass", "time.sleep(5)", "finished"),
        (True, CLOSES, "input()", "finished"),
        (False, CLOSES, "input()", "crashed"),
        (True, CLOSES, "sys.exit(3)", "crashed"),
        (True, "sys.exit(1)", "time.sleep(5)", "crashed"),
        (True, "pass", "for k in range(500): tffu19(2, x + k, 1); time.sleep(0.01)", "crashed"),
    ],
    ids=["loses its master", "idle", "orphan", "child fails", "orphan stops", "master fails", "still solving"],
)
def test_worker_that_is_left_behind(tmp_path, is_orphan, master, worker, status):
    done, rows = record_python(tmp_path, LEFT_BEHIND.format(is_orphan=is_orphan, master=master, worker=worker))
    assert [row[2] for row in rows] == [status], done.stderr


def wait_for_rows(path, expected):
    deadline = time.monotonic() + 60
    while (found := [(row.status, row.nfev) for row in benchmark.load(path)]) != expected:
        assert time.monotonic() < deadline, found
        time.sleep(0.05)


def started(tmp_path, *command):
    """The recorder in a session of its own, once its program has printed a line."""
    default = functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    process = subprocess.Popen(
        [*RECORD, "-o", tmp_path / "rows", "--", *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"TMPDIR": str(tmp_path)},
        **({} if WINDOWS else {"start_new_session": True, "preexec_fn": default}),
    )
    process.stdout.readline()
    return process


@needs_status
def test_rows_of_ended_processes_are_stored_while_the_job_goes_on(tmp_path):
    script = SCRIPT.replace("sys.exit", "print(flush=True); sys.stdin.read(); sys.exit")
    with started(tmp_path, sys.executable, "-c", script, compiled(tmp_path, ONE_PROBLEM), "0", "1", "2", "1"):
        wait_for_rows(tmp_path / "rows", [("finished", 9), ("crashed", 9), ("finished", 9)])


def test_stored_row_is_withdrawn_when_the_program_comes_back_to_it(tmp_path):
    body = TABLE + "print *; flush (6); read (*, *); call solve(1, 9); call solve(2, 9); read (*, *, iostat=i)"
    with started(tmp_path, compiled(tmp_path, body)) as process:
        wait_for_rows(tmp_path / "rows", [("finished", 1)] * 4)
        with (tmp_path / "rows").open():  # on Windows, a reader keeps the file from being replaced
            process.stdin.write(b"\n")
            process.stdin.flush()
            wait_for_rows(tmp_path / "rows", [("finished", 10)])
    assert [row.nfev for row in benchmark.load(tmp_path / "rows")] == [10, 10, 1, 1, 1]


@needs_signals
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
@pytest.mark.parametrize("sender", ["kill", "killpg"])
def test_signal_reaches_the_program_once(tmp_path, name, sender):
    program = f"""
import signal, time
from lvtest.legacy import *
got = []
signal.signal(signal.{name}, lambda *_: got.append(1))
tffu19(2, tiud19(2, 1).x, 1)
print(flush=True)
while not got: time.sleep(0.05)
time.sleep(1)
print(len(got))
"""
    with started(tmp_path, sys.executable, "-c", program) as process:
        getattr(os, sender)(process.pid, getattr(signal, name))
        assert process.stdout.read() == b"1\n"
    assert (process.returncode, benchmark.load(tmp_path / "rows")[0].message) == (1, "the command was interrupted")
