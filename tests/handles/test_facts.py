"""By id, a problem has Python's name and optima, and one program can record several solvers."""

import ctypes
import math
import re
import sys

import every_output
import pytest

import lvtest

LIBRARY = str(lvtest.library_path(shared=True))


@pytest.fixture(scope="module")
def c():
    loaded = ctypes.CDLL(LIBRARY)
    loaded.lvtest_name.restype = loaded.lvtest_error.restype = ctypes.c_char_p
    loaded.lvtest_f_opt.restype = loaded.lvtest_f_published.restype = ctypes.c_double
    return loaded


def test_a_name_opens_what_it_does_in_python(c):
    words = ["", "dc", "dc/11", "dc/0", "hmm/003", "2.01", "2.1.", "test06/", "test06 1 ", " 3.25", "hmm.8", "x" * 99]
    for p in lvtest.problems(*every_output.COLLECTIONS):
        key = p.id.partition("/")[2]
        words += [p.name, p.name.upper().replace(" ", "_"), re.sub(r"\W", "", p.name), f"{p.collection}/{p.name}"]
        words += [f"{p.collection}_{key}", f"{p.collection.upper()} / {key}", f"{p.collection}-{p.name.lower()}"]
    for word in words:
        handle = c.lvtest_open(word.encode(), 0)
        try:
            p = lvtest.get(word)
        except lvtest.UnknownNameError as error:
            assert handle == 0, word
            assert ("more than one" in str(error)) == (b"more than one" in c.lvtest_error())
        else:
            found = c.lvtest_name(handle).decode(), c.lvtest_n(handle), c.lvtest_m(handle) > 1, c.lvtest_f_opt(handle)
            assert found == (p.name, p.n, getattr(p, "m", 1) > 1, p.f_opt), word
            c.lvtest_close(handle)


@pytest.mark.parametrize("name", ["MXHILB", "L1HILB", "hmm/3", "hmm/8", "test29/11", "test29/13", "dc/10"])
def test_optimum_is_attained_at_any_size(c, name):
    for n in (2, 3, 4, 5, 6, 30, 49, 50, 51, 1000):
        if name == "test29/13" and (n < 4 or n % 2):
            continue
        p = lvtest.get(name, n=n)
        handle = c.lvtest_open(name.encode(), n)
        published = c.lvtest_f_published(handle)
        assert (c.lvtest_name(handle).decode(), c.lvtest_f_opt(handle)) == (p.name, p.f_opt)
        assert (None if math.isnan(published) else published) == p.f_published
        assert p.value(p.x_opt) == pytest.approx(p.f_opt, rel=1e-13, abs=1e-13)


TWO_SOLVERS = f"""
import ctypes, sys
c = ctypes.CDLL({LIBRARY!r})
def solve(p, count):
    for k in range(count): c.lvtest_value(p, (ctypes.c_double * 2)(2 / (k + 1), 2 / (k + 1)))
problems = [c.lvtest_open(id, 0) for id in (b"test19/3", b"test19/4")]
for p in problems:
    solve(p, 2)
    for label, count in ("A", 3), (None, 4), (sys.argv[1], 5):
        assert c.lvtest_begin_run(p, label and label.encode())
        solve(p, count)
"""


def test_begin_run_gives_each_solver_its_rows_and_a_second_recording_replaces_them(tmp_path):
    def rows_of(label):
        return [
            (solver, f"test19/{k}", start, nfev, True)
            for k in (3, 4)
            for solver, start, nfev in [("mine", 0, 2), ("A", 0, 3), ("A", 1, 4), (label, 0, 5)]
        ]

    long = "Vlček's " + "x" * 200
    expected = rows_of(long)
    for label in (long, long, "C"):
        done, rows = every_output.record(tmp_path, sys.executable, "-c", TWO_SOLVERS, label)
        if label == "C":
            expected = [row for row in expected if row[0] == long] + rows_of("C")
        assert sorted((row.solver, row.problem, row.start, row.nfev, row.counted) for row in rows) == sorted(expected)
    assert done.returncode == 0 and "replaced 6 earlier rows of" in done.stderr


def test_begin_run_does_nothing_without_record(c):
    p = c.lvtest_open(b"2.1", 0)
    assert (c.lvtest_begin_run(p, b"A"), c.lvtest_n(p), c.lvtest_close(p), c.lvtest_begin_run(p, None)) == (1, 2, 1, 0)


SENT = f"""
import ctypes, subprocess, sys
c = ctypes.CDLL({LIBRARY!r})
def text(word): return ctypes.byref(ctypes.c_char_p(word))
def get(id):
    key = (ctypes.c_int * 6)()
    c.lvtest_binding_open(text(id), ctypes.byref(ctypes.c_int(0)), text(b"corrected"), key, (ctypes.c_double * 6)())
    return list(key)
def solve(key, count):
    for k in range(count):
        request = (ctypes.c_int * 10)(*key, 0, 2, 1, 0)
        c.lvtest_binding_call(request, (ctypes.c_double * 2)(k, count), (ctypes.c_double * 1)())
        assert request[9] == 0
if sys.argv[1] == "worker":
    own, sent = get(b"test19/3"), list(map(int, sys.argv[3:]))
    assert own[0] == sent[0]
    if sys.argv[2] == "begins": c.lvtest_binding_begin_run((ctypes.c_int * 10)(*sent), text(b""))
    solve(own, 5), solve(sent, 4), solve(sent, 3)
else:
    key = get(b"test19/3")
    solve(key, int(sys.argv[1]))
    subprocess.run([sys.executable, __file__, "worker", sys.argv[2], *map(str, key)], check=True)
"""


@pytest.mark.parametrize(("at_home", "how", "is_counted"), [(1, "", True), (2, "", False), (2, "begins", True)])
def test_problem_that_is_sent_to_a_worker_is_never_another_runs(tmp_path, at_home, how, is_counted):
    (tmp_path / "sent.py").write_text(SENT)
    done, rows = every_output.record(tmp_path, sys.executable, "sent.py", str(at_home), how or "goes on")
    assert [(row.nfev, row.counted) for row in rows] == [(at_home, is_counted), (5, True), (7, is_counted)], done.stderr
