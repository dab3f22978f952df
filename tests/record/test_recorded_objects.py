"""Under `lvtest record`, each object of `lvtest.get` that is evaluated is one row."""

import sys

import pytest
from recorder import record, record_python
from systems import needs_fork

import lvtest
from lvtest import benchmark

EVERY_COLLECTION = [
    ("test06/8", {"edition": "original"}),
    ("test19/23", {"n": 30}),
    ("test22/5", {}),
    ("hmm/3", {"n": 70}),
    ("dc/acad", {}),
    ("assf/3", {"q": 40}),
    ("assf/11", {"n": 3, "q": 7}),
    ("assf/12", {}),
    ("fsqp/p43m", {}),
    ("fsqp/mad6", {}),
]
SOLVER = """
def solver(p):
    x = p.x0
    for k in range(1, 30):
        f, g = p.value_and_subgradient(x)
        x = x - g / (k * (1 + abs(g).max()))
    p.value([x, 0.5 * x])
"""


def test_rows_are_those_of_a_benchmark(tmp_path):
    script = f"import lvtest\n{SOLVER}\nfor id, options in {EVERY_COLLECTION}: solver(lvtest.get(id, **options))"
    done, rows = record(tmp_path / "rows", sys.executable, "-c", script)
    names = {}
    exec(SOLVER, names)
    problems = [lvtest.get(id, **options) for id, options in EVERY_COLLECTION]
    assert (done.returncode, rows) == (0, benchmark.run({"mine": names["solver"]}, problems)), done.stderr


def test_judging_and_looking_up_give_no_row(tmp_path):
    text = """
import lvtest
for p in lvtest.problems("test19")[2:4]:
    p.value(p.x0), p.value(p.x0 + 1)
    lvtest.testing.assert_solved(p, p.x_opt)
    lvtest.testing.assert_solved("3.5", [0, -3])
    lvtest.check([{"problem": p.id, "x": p.x0.tolist()}])
1 / 0
"""
    assert record_python(tmp_path, text)[1] == [(f"test19/{k}", 0, "finished", 2, 0) for k in (3, 4)]


def test_exception_costs_the_open_row_alone(tmp_path):
    text = """
import lvtest
def solve(p):
    p.value(p.x0)
    assert p.id != "test19/2"
for p in lvtest.problems("test19"): solve(p)
"""
    assert [row[2] for row in record_python(tmp_path, text)[1]] == ["finished", "crashed"]


@pytest.mark.parametrize("method", ["spawn", pytest.param("fork", marks=needs_fork)])
def test_copies_in_workers_count_into_the_objects_run(tmp_path, method):
    text = f"""
import lvtest, multiprocessing
def solve(p): return [p.value(p.x0 + k) for k in range(5)]
if __name__ == "__main__":
    p = lvtest.get("3.1")
    with multiprocessing.get_context("{method}").Pool(2) as pool:
        pool.map(p.value, [[k, 1] for k in range(20)], 1)
        pool.map(solve, lvtest.problems("test19")[1:5], 1)
"""
    done, rows = record_python(tmp_path, text)
    assert rows == [(f"test19/{k}", 0, "finished", 20 if k == 1 else 5, 0) for k in range(1, 6)], done.stderr


def test_pickle_of_another_recording_is_a_run_of_its_own(tmp_path):
    path = repr(str(tmp_path / "stored"))
    record_python(tmp_path, f"import lvtest, pickle\npickle.dump(lvtest.get('3.1'), open({path}, 'wb'))")
    text = f"import lvtest, pickle\nlvtest.get('3.2')([1, 1])\npickle.load(open({path}, 'rb'))([1, 1])"
    assert record_python(tmp_path, text)[1] == [(f"test19/{k}", 0, "finished", 1, 0) for k in (2, 1)]


def test_another_start_is_a_row_and_other_constraints_are_refused(tmp_path):
    text = """
import lvtest, numpy as np
from dataclasses import replace
p = lvtest.get("3.3")
for k in (1, 2): (q := replace(p, x0=p.x0 + k)).value(q.x0)
replace(lvtest.get("3.4"), bounds=lvtest.Bounds(np.zeros(2), np.ones(2))).value([1, 1])
"""
    done, rows = record_python(tmp_path, text)
    assert rows == [("test19/3", start, "finished", 1, 0) for start in (0, 1)]
    assert done.returncode == 2 and "no row for test19/4: its id or its constraints were changed" in done.stderr
