"""The interface by id, from C and Fortran."""

import ctypes
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import every_output
import numpy as np
import pytest
from systems import WINDOWS

import lvtest
from lvtest import benchmark

HERE = Path(__file__).parent
IS_NATIVE_LINUX = sys.platform == "linux" and "QEMU_LD_PREFIX" not in os.environ


@pytest.fixture
def build(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", f"{lvtest.library_path(shared=True).parent}{os.pathsep}{os.environ['PATH']}")  # Windows

    def build(source, *options):
        flags = shlex.split(cli("config", "--cflags", "--libs", *options)[1])
        compiler = ["gfortran"]
        if str(source).endswith(".c"):
            compiler = ["cc", "-Wall", "-Wextra", "-Werror", *([] if WINDOWS else ["-pthread"])]
        subprocess.run([*compiler, HERE / source, *flags, "-o", "program.exe"], cwd=tmp_path, check=True)
        return tmp_path / "program.exe"

    return build


@pytest.mark.parametrize(
    ("source", "edition", "options"),
    [
        ("every_output.c", "original", []),
        ("every_output.c", "corrected", ["--shared"]),
        ("every_output.f90", "toms811", ["--shared"]),
        ("every_output.f90", "corrected", []),
    ],
)
def test_every_output_has_pythons_bits_and_is_counted(build, tmp_path, source, edition, options):
    """The library's own edition plays no part."""
    program = build(source, "--edition", "toms811" if edition == "original" else "original", *options)
    every_output.check(tmp_path, edition, program, *([] if edition == "corrected" else [edition]))


def test_bad_input_gives_a_message(build):
    done = subprocess.run([build("bad_input.c")], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, "")


@pytest.mark.skipif(not (IS_NATIVE_LINUX and shutil.which("valgrind")), reason="it needs valgrind, on native Linux")
@pytest.mark.parametrize("source", ["bad_input.c", "shared_by_threads.c"])
def test_valgrind_is_clean_while_recording(build, tmp_path, source):
    valgrind = ["valgrind", "-q", "--error-exitcode=9", "--leak-check=full"]
    done, _ = every_output.record(tmp_path, *valgrind, build(source), "close")
    assert done.returncode == 0, done.stderr


def test_threads_share_handles_and_each_handle_is_one_row(build, tmp_path):
    program = build("shared_by_threads.c")
    done, rows = every_output.record(tmp_path, program)
    assert [(row.problem, row.start, row.nfev) for row in rows[:40]] == [("hmm/3", k, 100) for k in range(40)]
    assert sorted(row.nfev for row in rows[40:]) == [10, 20, 30, 40]
    assert (done.returncode, all(row.counted and row.status == "finished" for row in rows)) == (0, True)
    assert every_output.record(tmp_path, program, "close")[0].returncode == 0


def test_crash_costs_the_row_of_the_handle_in_use(build, tmp_path):
    (tmp_path / "crash.c").write_text("""
    #include <lvtest.h>
    int main(void) {
        const int p[] = {lvtest_open("dc/acad", 0), lvtest_open("dc/acad", 0), lvtest_open("dc/acad", 0)};
        for (int i = 0; i < 9; i++) lvtest_value(p[i / 3], (double[]){i, 1});
        lvtest_close(p[0]);
        return 3;
    }""")
    _, rows = every_output.record(tmp_path, build(tmp_path / "crash.c"))
    assert [(row.problem, row.status) for row in rows] == [("dc/acad", "finished")] * 2 + [("dc/acad", "crashed")]


@pytest.mark.skipif(
    not IS_NATIVE_LINUX, reason="it needs native Linux, where glibc tells a library how its process ends"
)
def test_failure_after_unloading_the_library_is_a_crash(tmp_path):
    program = f"""if True:
    import _ctypes, ctypes
    c = ctypes.CDLL({str(lvtest.library_path(shared=True))!r})
    c.lvtest_value(c.lvtest_open(b"2.1", 0), (ctypes.c_double * 2)())
    _ctypes.dlclose(c._handle)
    raise SystemExit(3)"""
    _, (row,) = every_output.record(tmp_path, "sh", "-c", '"$@"; true', "sh", sys.executable, "-c", program)
    assert (row.status, row.nfev) == ("crashed", 1)


@pytest.mark.skipif(not IS_NATIVE_LINUX, reason="it limits the address space, which needs native Linux")
@pytest.mark.parametrize(("megabytes", "words"), [(30, "not enough memory"), (3000, "the limit")])
def test_handles_run_out_with_a_message(build, tmp_path, megabytes, words):
    (tmp_path / "many.c").write_text(f"""
    #include <lvtest.h>
    #include <stdio.h>
    #include <sys/resource.h>
    int main(void) {{
        setrlimit(RLIMIT_AS, &(struct rlimit){{{megabytes}L << 20, {megabytes}L << 20}});
        int last = 0;
        for (int p; (p = lvtest_open("hmm/1", 2));) last = p;
        fputs(lvtest_error(), stderr);
        return !(lvtest_close(last) && lvtest_open("hmm/1", 2));
    }}""")
    done = subprocess.run([build(tmp_path / "many.c")], capture_output=True, text=True)
    assert done.returncode == 0 and words in done.stderr


def library():
    loaded = ctypes.CDLL(str(lvtest.library_path("corrected", shared=True)))
    loaded.lvtest_value.restype = ctypes.c_double
    return loaded


def test_sizes_are_those_that_python_allows():
    c = library()
    for p in lvtest.problems(*every_output.COLLECTIONS):
        for n in (1, 2, 3, 4, 5, 6, 10, 30, 49, 50, 100_001):
            try:
                is_allowed = n == p.n or lvtest.get(p.id, n=n).n == n
            except lvtest.LvtestError:
                is_allowed = False
            handle = c.lvtest_open(p.id.encode(), n)
            assert (c.lvtest_n(handle) == n, c.lvtest_close(handle)) == (is_allowed, is_allowed), (p, n)


def test_closed_handle_is_never_given_again():
    c = library()
    handles = set()
    for _ in range(5000):
        handles.add(handle := c.lvtest_open(b"2.1", 0))
        c.lvtest_close(handle)
    assert len(handles) == 5000 and min(handles) > 0


@pytest.mark.parametrize("options", [{}, {"budget": 4}])
def test_handle_counts_in_a_trial_as_the_object_does(options):
    c = library()
    points = np.linspace(-1, 0.7, 9)[:, None] * np.ones(200)

    def by_handle(p):
        handle = c.lvtest_open(p.id.encode(), p.n)
        for x in points:
            c.lvtest_value(handle, ctypes.c_void_p(x.ctypes.data))
        c.lvtest_close(handle)

    def by_object(p):
        for x in points:
            p.value(x)

    ours, theirs = benchmark.run([by_object, by_handle], lvtest.get("hmm/3", n=200), **options)
    assert (theirs.status, theirs.nfev, theirs.history, theirs.x) == (ours.status, ours.nfev, ours.history, ours.x)


@pytest.mark.parametrize("options", [[], ["--shared"]])
def test_driver_of_lmbm_relinks_and_is_recorded(build, tmp_path, options):
    done, rows = every_output.record(tmp_path, build("tnsunc.f", "--tnsunc", *options))
    assert done.returncode == 0, done.stderr
    for k, (row, printed) in enumerate(zip(rows, done.stdout.split(), strict=True), start=1):
        p = lvtest.get(f"hmm/{k}", n=100)
        x = p.x0
        for _ in range(k + 1):
            x = x - np.copysign(0.0625, p.subgradient(x))
        assert (row.problem, row.n, row.nfev, row.ngev, float(printed)) == (p.id, 100, k + 2, k + 2, p(x))
    assert len(rows) == 10


def test_common_names_are_not_in_the_ordinary_libraries(build):
    with pytest.raises(subprocess.CalledProcessError):
        build("tnsunc.f")


def test_shared_library_exports_the_header_and_nothing_of_the_modules(cli):
    c = library()
    header = Path(shlex.split(cli("config", "--cflags")[1])[0][2:], "lvtest.h").read_text()
    declared = re.findall(r"^(?:int|double|void|const char) \*?(\w+)\(", header, re.MULTILINE)
    assert len(declared) == 40 and all(hasattr(c, name) for name in declared)
    assert not any(hasattr(c, name) for name in ("__lvtest_elementary_MOD_exp_each", "lvtest_any_partials", "func_"))


def test_fortran_begins_runs_with_and_without_a_label(build, tmp_path):
    (tmp_path / "runs.f90").write_text("""
    use lvtest
    character(len=20) :: label = "first one"
    integer :: p
    p = lvtest_open("Rosenbrock")
    call lvtest_begin_run(p, label)
    print *, lvtest_value(p, [1d0, 2d0])
    call lvtest_begin_run(p)
    print *, lvtest_value(p, [1d0, 2d0])
    if (lvtest_id(0) /= "" .or. lvtest_id(97) /= "" .or. lvtest_name(0) /= "") stop 1
    end""")
    done, rows = every_output.record(tmp_path, build(tmp_path / "runs.f90"))
    assert (done.returncode, [(row.solver, row.start) for row in rows]) == (0, [("first one", 0), ("first one", 1)])
