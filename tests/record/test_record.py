"""`lvtest record` on Fortran drivers that keep their own counts, and on Python programs."""

import functools
import os
import signal
import subprocess
import sys
import time

import pytest
from recorder import HERE, RECORD, compiled, libraries, record, record_python
from systems import needs_fork, needs_shell, needs_signals

import lvtest
from lvtest import benchmark


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    folder = tmp_path_factory.mktemp("record")

    @functools.cache
    def linked(edition="original", shared=False):
        program = folder / f"{edition}{shared}.exe"
        subprocess.run(["gfortran", "-w", HERE / "counting.f", *libraries(edition, shared), "-o", program], check=True)
        return program

    return linked


@pytest.mark.parametrize(
    ("collection", "edition", "shared"),
    [(6, "original", False), (19, "original", False), (22, "toms811", True), (19, "corrected", True)],
)
def test_rows_have_the_drivers_own_counts(driver, tmp_path, collection, edition, shared):
    given = f"{collection} 0.01 0 0\n"
    done, rows = record(tmp_path / "rows", driver(edition, shared), given=given)
    alone = subprocess.run([driver(edition, shared)], input=given, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, alone.stdout), done.stderr
    own = [line.split() for line in done.stdout.splitlines()]
    assert [(row.problem, row.nfev, row.ngev) for row in rows] == [
        (f"test{collection:02}/{next}", int(nfv), int(nfg)) for next, nfv, nfg, _ in own
    ]
    for row, (*_, best) in zip(rows, own, strict=True):
        p = lvtest.get(row.problem, edition=edition)
        assert (row.edition, row.n, row.status, row.f0, row.recorded) == (edition, p.n, "finished", p(p.x0), True)
        assert not row.x or (row.f == row.history[-1][1] == p(row.x) and p.violation(row.x) <= 1e-6)
        assert row.f == float(best) if collection != 22 else not row.f < float(best)
    assert collection != 22 or 0 < sum(bool(row.x) for row in rows) < 15  # it ignores the constraints


def test_port_gives_equal_rows_and_a_changed_one_is_found_out(driver, tmp_path, cli):
    _, fortran = record(tmp_path / "fortran", driver(), given="6 0.01 0 0\n")
    assert record(tmp_path / "same", sys.executable, HERE / "counting.py", "original", "99")[1] == fortran
    assert cli("check", tmp_path / "same", "--baseline", tmp_path / "fortran")[0] == 0
    record(tmp_path / "changed", sys.executable, HERE / "counting.py", "toms811", "7")
    status, out, err = cli("check", tmp_path / "changed", "--baseline", tmp_path / "fortran")
    assert status == 1 and "editions" not in out + err  # these two have the same functions in TEST06
    assert "the histories part at evaluation 8 " in next(line for line in out.splitlines() if "test06/1 " in line)
    assert cli("bench", "-o", tmp_path / "fortran", "--profiles", tmp_path / "p.png")[0] == 0


@pytest.mark.parametrize("how", [1, 2])
def test_crash_costs_the_open_row_alone(driver, tmp_path, how, cli):
    done, rows = record(tmp_path / "rows", driver(), given=f"19 0.01 3 {how}\n")
    assert (done.returncode, [row.status for row in rows]) == (1, ["finished", "finished", "crashed"])
    assert (rows[2].nfev, rows[2].solved, rows[2].f < rows[2].f0) == (5, False, True)
    assert "crashed" in cli("check", tmp_path / "rows")[1]


@needs_signals
@pytest.mark.parametrize("name", ["SIGTERM", "SIGINT", "SIGKILL"])
def test_finished_rows_outlast_a_signal_to_the_recorder(driver, tmp_path, name):
    command, output = [*RECORD, "-o", tmp_path / "rows", "--", driver()], tmp_path / "rows"
    options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": os.environ | {"TMPDIR": str(tmp_path)}}
    default = functools.partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, start_new_session=True, preexec_fn=default, **options) as process:
        process.stdin.write(b"19 0.01 3 3\n")
        process.stdin.close()
        assert any(b"WAITING" in line for line in process.stdout)
        while len(benchmark.load(output)) < 2:
            time.sleep(0.05)
        (os.killpg if name == "SIGKILL" else os.kill)(process.pid, getattr(signal, name))
    expected = (-9, ["finished"] * 2) if name == "SIGKILL" else (1, ["finished", "finished", "crashed"])
    assert (process.returncode, [row.status for row in benchmark.load(output)]) == expected


@needs_shell
def test_crash_of_a_child_is_seen_though_the_script_goes_on(driver, tmp_path):
    script = 'echo 19 0.01 1 1 | "$0"; echo 22 0.01 0 0 | "$0"'
    done, rows = record(tmp_path / "rows", "sh", "-c", script, driver())
    assert (done.returncode, [row.status for row in rows]) == (1, ["crashed"] + ["finished"] * 15)


def test_program_with_its_own_routines_is_told_so(tmp_path):
    done, rows = record(tmp_path / "rows", sys.executable, "-c", "print(20.0)")
    assert (done.returncode, done.stdout, rows) == (2, "20.0\n", None)
    assert "probably linked to its own copy" in done.stderr
    assert "cannot run" in record(tmp_path / "rows", tmp_path / "absent")[0].stderr


def test_labels_and_editions_share_a_file(tmp_path):
    output, code = tmp_path / "rows", "from lvtest.legacy import *; tffu19(2, tiud19(2, 1).x, 1)"
    first = benchmark.run({"mine": lambda p: p.x0}, "3.1", output=output, rtol=0.5, atol=30)
    for label in ("mine", "other", "other"):
        _, rows = record(output, sys.executable, "-c", code, label=label)
    assert rows[:1] == first and all(row.solved for row in rows)
    assert [(row.solver, row.edition, row.start) for row in rows[1:]] == [
        ("mine", "original", 0),
        ("other", "original", 0),
    ]


def test_counting_rule(tmp_path):
    done, rows = record_python(
        tmp_path,
        """
x, y = tiud06(2, 3, 1).x, [1, 1]
for point, ka in [(x, 1), (x, 3), (x, 2), (x, 3), (y, 1), (x, 2)]:
    tafu06(2, ka, point, 1)
    tagu06(2, 1, y, 1)
tiud06(2, 3, 1), tiud06(2, 3, 1), tiud06(1, 3, 1)
tagu06(2, 1, x, 1), tahd06(2, 1, x, 1), tagu06(2, 2, x, 1), tahd06(2, 1, y, 1)
""",
    )
    assert rows == [("test06/1", 0, "finished", 4, 6), ("test06/1", 1, "finished", 0, 2)], done.stderr
    assert benchmark.load(tmp_path / "rows")[0].history == ((1, 20), (3, 2))  # though only f1 was asked for at y


def test_long_history_is_whole(tmp_path):
    record_python(tmp_path, "tiud19(2, 1)\nfor k in range(1000, 0, -1): tffu19(2, [1, 1 + k], 1)")
    assert benchmark.load(tmp_path / "rows")[0].history == tuple((1001 - k, 100 * k * k) for k in range(1000, 0, -1))


def test_interleaved_problems_are_kept_apart(tmp_path):
    text = """
import time
starts = {k: tiud19(2, k).x for k in (1, 2, 3)}
for step in range(3):
    for k, x in starts.items():
        tffu19(2, x + step, k)
    time.sleep(0.3 * (step == 0))
"""
    assert record_python(tmp_path, text)[1] == [(f"test19/{k}", 0, "finished", 3, 0) for k in (1, 2, 3)]


THREADS = """
barrier = threading.Barrier(4)
def together(work):
    threads = [threading.Thread(target=work, args=[k]) for k in range(4)]
    [each.start() for each in threads], [each.join() for each in threads]
def sweep(points, pieces):
    for x in points:
        for ka in pieces:
            tafu06(4, ka, x, 5)
            barrier.wait()
"""


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("tiud06(4, 4, 5); together(lambda k: sweep([[k, i, 0, 0] for i in range(9)], [1, 2, 3, 4]))", [36]),
        ("tiud06(4, 4, 5); together(lambda k: sweep([[0, i, 0, 0] for i in range(9)], [k + 1]))", [9]),
        ("together(lambda k: sweep([tiud06(4, 4, 5).x] * 9, [1, 2, 3, 4]))", [9] * 4),
    ],
    ids=["points", "pieces", "runs"],
)
def test_threads_are_counted(tmp_path, text, counts):
    done, rows = record_python(tmp_path, THREADS + text)
    assert (done.returncode, [row[2:4] for row in rows]) == (0, [("finished", each) for each in counts]), done.stderr


@pytest.mark.parametrize("method", ["spawn", pytest.param("fork", marks=needs_fork)])
def test_child_processes_help_or_run_their_own(tmp_path, method):
    text = f"""
import multiprocessing
def value(k): return tffu19(2, [k, 1], 1)
def solve(k): return tffu19(2, tiud19(2, k).x, k)
if __name__ == "__main__":
    with multiprocessing.get_context("{method}").Pool(2) as pool:
        for count in (10, 20):
            tiud19(2, 1)
            pool.map(value, range(count), 1)
        pool.map(solve, [2, 3], 1)
"""
    done, rows = record_python(tmp_path, text)
    assert (done.returncode, sorted(row[3] for row in rows)) == (0, [1, 1, 10, 20]), done.stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("tffu19(2, [1, 2], 1)", "before any initiation"),
        ("x = tiud19(2, 1).x; tffu19(2, x, 1); tfgu19(2, x, 1, edition='corrected')", "two editions"),
        (
            "def other(work): t = threading.Thread(target=work); t.start(); t.join()\n"
            "x = tiud19(2, 1).x; other(lambda: tiud19(2, 1)); tffu19(2, x, 1); other(lambda: tffu19(2, x, 1))",
            "several runs of it were under way",
        ),
    ],
)
def test_what_cannot_be_counted_is_refused_and_spares_the_rest(tmp_path, text, words):
    done, rows = record_python(tmp_path, f"{text}\ntffu19(2, tiud19(2, 2).x, 2)")
    assert (done.returncode, words in done.stderr, rows) == (2, True, [("test19/2", 0, "finished", 1, 0)])


@pytest.mark.parametrize("before", [0, 5])
def test_evaluations_with_another_n_are_reported(tmp_path, before):
    body = f"call initiate(19); call solve(19, {before}); n(19) = 10; call solve(19, 9)\n"
    done, rows = record(tmp_path / "rows", compiled(tmp_path, body + "call initiate(1); call solve(1, 9)"))
    assert (done.returncode, [row.problem for row in rows]) == (2, ["test19/1"])
    assert "no row for test19/19: one run evaluated it in two editions, or with another N" in done.stderr


def test_calls_of_a_problem_that_does_not_exist_are_reported(tmp_path):
    body = "call initiate(1); call solve(1, 9); call tffu19(2, x(:, 1), f, 26); call tafu22(2, 1, x(:, 1), f, 16)"
    done, rows = record(tmp_path / "rows", compiled(tmp_path, body))
    assert (done.returncode, len(rows)) == (0, 1) and "2 calls had a NEXT or KA that does not exist" in done.stderr


def test_unknown_option_gets_the_usage(tmp_path):
    done = subprocess.run([*RECORD, "-o", tmp_path / "rows", "--lable", "--", "true"], capture_output=True, text=True)
    assert done.returncode == 2 and "unrecognized arguments: --lable" in done.stderr


def test_run_without_a_feasible_point_is_called_so(tmp_path, cli):
    done, _ = record_python(tmp_path, "s = tild22(20, 163, 12)\ntafu22(s.n, 1, s.x, 12)")
    assert "evaluated no feasible point" in done.stderr
    assert "no point that it evaluated is feasible" in cli("check", tmp_path / "rows")[1]


def test_row_of_a_printed_start_is_pointed_out(tmp_path):
    body = "do k = 1, 3; call initiate(k); call solve(k, 1); if (k < 3) call initiate(k); call solve(k, 9); end do"
    done, _ = record(tmp_path / "rows", compiled(tmp_path, body))
    assert "2 rows hold only one evaluation" in done.stderr and "those of test19/1, test19/2." in done.stderr


def test_one_row_of_a_printed_start_is_pointed_out_in_the_singular(tmp_path):
    body = "import lvtest\nfor points in (1, 3):\n    p = lvtest.get('test19/1')\n"
    done, _ = record_python(tmp_path, body + "    for k in range(points): p.value(p.x0 + k)")
    assert "1 row holds only one evaluation" in done.stderr and "opening it or calling begin_run" in done.stderr
