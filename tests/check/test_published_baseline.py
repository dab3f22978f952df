"""A run against the published results of another solver."""

import dataclasses

import pytest

import lvtest
from lvtest import benchmark
from lvtest.benchmark import _store
from lvtest.benchmark._row import RunSettings

# PBUN's lines for the first three problems of TEST19.
LOG = """\
 NIT=   42  NFV=   45  NFG=   45  F = 0.38117065D-06
 NIT=   18  NFV=   20  NFG=   20  F = 0.29892889D-15
 NIT=   31  NFV=   33  NFG=   33  F = 0.19522245D+01
"""


def whats(report):
    return [each["what"] for each in report.differences]


def written(path, rows):
    path.write_bytes(b"".join([_store.header(RunSettings(rows[0].settings)), *map(_store.encode, rows)]))
    return path


def at_optimum(id, edition="toms811", **changes):
    """A recorded row with PBUN's counts."""
    (published,) = (row for row in benchmark.load("published:pbun") if row.problem == id)
    x = lvtest.get(id).x_opt
    (row,) = benchmark.run({"mine": lambda p: x}, [lvtest.get(id, edition=edition)])
    return dataclasses.replace(row, **{"recorded": True, "nfev": published.nfev, "ngev": published.ngev} | changes)


@pytest.mark.parametrize("name", ["pmin", "pbun", "pnew", "pvar", "fsqp-al", "fsqp-nl"])
def test_published_results_are_read(name):
    rows = benchmark.load(f"published:{name}")
    report = lvtest.check(f"published:{name}", baseline=f"published:{name}")
    assert report.differences == []
    assert report.as_rows() == rows


def test_log(cli, tmp_path):
    path = tmp_path / "log"
    path.write_text(LOG)
    assert cli("check", path, "--collection", "test19", "--baseline", "published:pbun")[0] == 0
    path.write_text(LOG.replace("42", "41").replace("245D", "246D"))
    report = lvtest.check(path, collection="test19", baseline="published:pbun")
    assert whats(report) == ["nit 42 became 41", "F 1.9522245 became 1.9522246"]


def test_each_label_is_compared_on_the_problems_in_common():
    table = [
        {"solver": "a", "problem": "CB2", "f": 1.95222449, "nfev": 33},
        {"solver": "b", "problem": "CB2", "f": 1.95222449, "nfev": 34},
        {"solver": "a", "problem": "CB2", "f": 5, "nfev": 1},
        {"solver": "a", "problem": "test06/6", "f": 5, "nfev": 1},
    ]
    report = lvtest.check(table, baseline="published:pbun")
    assert [(each["solver"], each["what"]) for each in report.differences] == [("b", "nfev 33 became 34")]
    for note in ("lacks them: test06/6", "nit is not compared", "further starts"):
        assert note in str(report)
    with pytest.raises(lvtest.RangeError, match="no problem in common"):
        lvtest.check(table[3:], baseline="published:pbun")
    with pytest.raises(lvtest.LvtestError, match="published:pbun"):
        lvtest.check(table, baseline="published:pbum")


def test_best_point_of_a_recorded_run(tmp_path):
    def compared(*rows):
        return lvtest.check(written(tmp_path / "run", rows), baseline="published:pbun")

    report = compared(at_optimum("test19/1"), at_optimum("test19/2"))
    assert report.passed
    assert str(report).count("last iterate") == 1
    for changes in ({"nfev": 44}, {"recorded": False}, {"x": (0.0, 0.0)}, {"status": "crashed"}):
        assert "F 3.8117065e-7 became" in whats(compared(at_optimum("test19/1", **changes)))[0]


def test_published_rows_take_the_runs_tolerance(tmp_path):
    (row,) = benchmark.judge([at_optimum("test19/1", nfev=44)], atol=1e-3)
    (what,) = whats(lvtest.check(written(tmp_path / "run", [row]), baseline="published:pbun"))
    assert "missed" not in what


def test_editions_are_named_only_where_they_differ(tmp_path):
    rows = [at_optimum(f"test22/{number}", "original") for number in (1, 2)]
    assert lvtest.check(written(tmp_path / "run", rows), baseline="published:pbun").warnings == []
    rows = benchmark.run(lambda p: p.x0, [lvtest.get(id, edition="original") for id in ("test22/1", "test22/15")])
    (warning,) = lvtest.check(written(tmp_path / "run", rows), baseline="published:pmin").warnings
    assert "editions differ on test22/15:" in warning


def test_rows_from_different_starts_are_not_paired(tmp_path):
    def compared(start, other):
        files = [
            written(tmp_path / f"run{at}", [at_optimum("test19/1", recorded=False, start=number, start_id=id)])
            for at, (number, id) in enumerate([start, other])
        ]
        return whats(lvtest.check(files[0], baseline=files[1]))

    apart = ["only in this file", "only in the baseline"]
    assert compared((1, "abc"), (2, "abc")) == []
    assert compared((1, "abc"), (1, "def")) == apart
    assert compared((1, "not known"), (1, "")) == apart
