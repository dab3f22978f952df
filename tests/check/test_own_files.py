"""What lvtest wrote is read again, also after another tool has saved it."""

import dataclasses
import json

import pytest

import lvtest
from lvtest import benchmark
from lvtest._tables import text

LABELS = ["good", "=1+1", "#1", "2", "'quoted'", "true", "a, b; c", "Shor", "final", "x F"]


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("own") / "runs.jsonl"
    solvers = {label: (lambda p: p.x0) if at % 2 else (lambda p: p.x_opt) for at, label in enumerate(LABELS)}
    problems = [lvtest.get("test19/3"), lvtest.get("test22/1"), lvtest.get("hmm/3", n=6)]
    benchmark.run(solvers, problems, starts=2, output=path, progress=False)
    return path


def backwards(record):
    return dict(reversed(record.items()))


SAVED = {
    "sorted": lambda records: "\n".join(json.dumps(each, sort_keys=True) for each in records),
    "compact": lambda records: "\n".join(json.dumps(backwards(each), separators=(",", ":")) for each in records),
    "indented": lambda records: "\n".join(json.dumps(backwards(each), indent=2) for each in records),
    "array": lambda records: json.dumps(records),
    "indented array": lambda records: json.dumps(list(map(backwards, records)), indent=2),
    "long header": lambda records: "\n".join(json.dumps({"note": "x" * 5000} | each) for each in records),
}


def outcomes(rows):
    return sorted((row.solver, row.problem, row.n, row.verdict) for row in rows)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", SAVED)
def test_results_file_is_known_in_any_form(stored, tmp_path, form, encoding):
    rows = benchmark.load(stored)
    path = tmp_path / "saved.csv"
    path.write_text(SAVED[form](list(map(json.loads, stored.read_text().splitlines()))) + "\n", encoding=encoding)
    assert benchmark.load(path) == rows
    assert outcomes(lvtest.check(path).rows) == outcomes(rows)
    with pytest.raises(lvtest.FileFormatError, match="not overwritten"):
        benchmark.write_table(rows, path)
    benchmark.run({"new": lambda p: p.x0}, "test19/3", starts=2, output=path, progress=False)
    assert benchmark.load(path)[: len(rows)] == rows


def test_damage_in_an_indented_file_is_reported(stored, tmp_path):
    content = SAVED["indented"](map(json.loads, stored.read_text().splitlines()))
    (tmp_path / "cut").write_text(content.replace('"status":', '"status"', 1))
    with pytest.raises(lvtest.FileFormatError, match="damaged"):
        benchmark.load(tmp_path / "cut")


def test_own_files_have_no_limit_of_size(stored, tmp_path, monkeypatch):
    benchmark.write_table(stored, tmp_path / "long.csv")
    monkeypatch.setattr(text, "MAX_BYTES", 1000)
    for path in (stored, tmp_path / "long.csv"):
        assert outcomes(lvtest.check(path).rows) == outcomes(benchmark.load(stored))


@pytest.mark.filterwarnings("ignore:.*cases were not run")
@pytest.mark.parametrize("form", [{}, {"layout": "wide"}, {"layout": "wide", "show": "gap"}], ids=str)
def test_own_table_keeps_labels_and_verdicts(stored, tmp_path, form):
    rows = benchmark.load(stored)
    path = tmp_path / "table.csv"
    benchmark.write_table(rows, path, **form)
    assert outcomes(lvtest.check(path).rows) == outcomes(rows)
    assert lvtest.check(path, baseline=stored).differences == []

    # Each of these has the target's value.
    good = [row for row in rows if row.solver == "good" and row.problem == "test22/1"]
    crashed = dataclasses.replace(good[0], status="crashed", verdict="missed")
    infeasible = dataclasses.replace(good[1], solver="other", violation=0.1, verdict="missed")
    benchmark.write_table([crashed, infeasible], path, **form)
    assert outcomes(lvtest.check(path).rows) == outcomes([crashed, infeasible])
