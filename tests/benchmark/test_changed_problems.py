"""A user's subclass or changed copy of a problem gives one row by every route, or is refused."""

import dataclasses
import math
from concurrent.futures import Executor, Future, ProcessPoolExecutor

import pytest

import lvtest
from lvtest import benchmark
from lvtest.benchmark._trial import trial


def steps_back(p):
    p([p.x0, p.x0 - 0.3, p.x0 - 0.6])


def changed(**more):
    p = lvtest.get("hmm/3", n=10)
    return dataclasses.replace(p, x0=p.x_opt + 0.6, **more)


def boxed():
    x_opt = changed().x_opt
    return changed(bounds=lvtest.Bounds(x_opt + 0.1, x_opt + 1.1))


def as_subclass(p, **methods):
    return type("Mine", (type(p),), methods)(**{each.name: getattr(p, each.name) for each in dataclasses.fields(p)})


@pytest.mark.parametrize(
    ("make", "verdict"),
    [
        (changed, "reached"),
        (boxed, "unknown"),
        (lambda: as_subclass(boxed()), "unknown"),
        (lambda: changed(id="mine"), "reached"),
    ],
)
def test_every_route_gives_the_same_row(make, verdict, tmp_path):
    p = make()
    (row,) = rows = benchmark.run(steps_back, p, output=tmp_path / "rows")
    assert (row.verdict, row.f0, row.violation, row.modified) == (verdict, p(p.x0), 0, True)
    with ProcessPoolExecutor(1) as pool:
        assert benchmark.run(steps_back, p, executor=pool) == rows
    assert (
        benchmark.run(steps_back, p, timeout=math.inf) == benchmark.run(steps_back, p, output=tmp_path / "rows") == rows
    )
    benchmark.write_table(rows, tmp_path / "t.md", layout="wide")


def test_other_constraints_leave_no_optimum_anywhere(tmp_path):
    benchmark.run(steps_back, [boxed(), "3.5"], output=tmp_path / "rows")
    assert benchmark.judge(tmp_path / "rows", rtol=10)[0].verdict == "unknown"
    assert lvtest.check(tmp_path / "rows").rows[0].verdict == "unknown"
    with pytest.raises(lvtest.FileFormatError, match="another variant"):
        benchmark.run(steps_back, lvtest.get("hmm/3", n=10), output=tmp_path / "rows", resume=True)


def test_changed_start_does_not_change_the_tolerance_of_the_original():
    p = lvtest.get("test29/22", n=100)
    tolerances = [benchmark.run(steps_back, each)[0].tolerance for each in (dataclasses.replace(p, x0=p.x0 + 1), p)]
    assert tolerances[0] > tolerances[1]


def test_two_variants_of_one_problem_are_refused():
    with pytest.raises(lvtest.RangeError, match="told apart"):
        benchmark.run(steps_back, [changed(), boxed()])


def test_subclass_must_compute_the_same_functions():
    p = lvtest.get("2.1")
    same = as_subclass(p, value=lambda self, x: p.value(x))
    assert benchmark.run(steps_back, same) == benchmark.run(steps_back, p)
    with pytest.raises(lvtest.InputTypeError, match=r"Mine\.value differs"):
        benchmark.run(steps_back, as_subclass(p, value=lambda self, x: 2 * p.value(x)))


class Cancelling(Executor):
    def submit(self, *call):
        future = Future()
        future.cancel()
        return future


def test_cancelled_task_and_lack_of_memory_give_our_errors(monkeypatch):
    with pytest.raises(lvtest.LvtestError, match=r"could not run 1 trials.*cancelled"):
        benchmark.run(steps_back, "2.1", executor=Cancelling())

    def lacks_memory(*arguments):
        raise MemoryError

    assert benchmark.run(lacks_memory, "2.1")[0].status == "error"
    monkeypatch.setattr(trial, "judged_row", lacks_memory)
    with pytest.raises(lvtest.TooLargeError, match="memory"):
        benchmark.run(steps_back, "2.1")
