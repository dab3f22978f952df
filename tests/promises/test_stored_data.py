"""What users stored with a release opens whole. Older pickles name private modules, so a move can break them."""

import copy
import csv
import io
import lzma
import pickle
import shutil
import sys

import pytest

import lvtest
from lvtest import benchmark

from . import RELEASES, record, recorded, survey

PICKLES = [path for folder in RELEASES for path in sorted(folder.glob("*.pickle"))]
RETURNED_ONLY = ("reports", "proofs", "errata")
"""Users get these back, but no public module exports their classes."""


def without_additions(new, old):
    """`new`, less the keys that `old` does not have."""
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: without_additions(each, old[key]) for key, each in new.items() if key in old}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(without_additions, new, old))
    return new


def having(name):
    """The releases that could store such a file."""
    return [pytest.param(folder, id=folder.name) for folder in RELEASES if (folder / name).exists()]


def opened(release, name):
    return pickle.loads((release / f"{name}.pickle").read_bytes())


def key_paths(value, path=""):
    """Every path of keys in a JSON value, and the type of what it leads to."""
    yield path
    if isinstance(value, dict):
        for key, each in value.items():
            yield from key_paths(each, f"{path}/{key}")
    elif isinstance(value, list):
        for each in value:
            yield from key_paths(each, f"{path}[]")
    elif value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def test_no_release_is_missing():
    assert {"d4bdeeb", "f578ae1", "9a77f66", "10032d3"} <= {folder.name for folder in RELEASES}


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_pickle_opens_whole_and_can_be_stored_again(path):
    objects, old = opened(path.parent, path.stem), recorded(path.parent, "contents")[path.stem]
    assert old
    for each in (objects, pickle.loads(pickle.dumps(objects)), copy.deepcopy(objects)):
        assert without_additions(survey.content(each), old) == old


def test_new_pickles_name_only_public_modules():
    named = set()

    class Noting(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}:{name}")
            return super().find_class(module, name)

    stored = [pickle.loads(path.read_bytes()) for path in PICKLES]
    exported = [each for each in survey.public_objects().values() if callable(each)]
    Noting(io.BytesIO(pickle.dumps([stored, exported, record.reports()]))).load()
    assert {"lvtest:get", "lvtest:Report", "lvtest.benchmark:Row"} <= named
    assert [each for each in named if each.startswith("lvtest") and "._" in each] == []


def test_pickled_objects_are_of_the_public_classes(release):
    classes = {each.__name__: each for each in survey.public_objects().values() if isinstance(each, type)}
    for name in recorded(release, "contents").keys() - {"methods", "references", *RETURNED_ONLY}:
        for each in opened(release, name):
            assert type(each) is classes[type(each).__name__]


def test_pickled_problems_and_solvers_run(release):
    for p in opened(release, "problems"):
        assert p.value(p.x0).hex() == lvtest.get(p.id, edition=p.edition).value(p.x0).hex()
    p = lvtest.get("test06/1")
    for solver in opened(release, "scipy-solvers"):
        assert p.value(solver(p)) < p.value(p.x0)


def test_results_file_opens_whole(release):
    old = recorded(release, "contents")["rows"]
    rows = benchmark.load(release / "results.jsonl")
    assert without_additions(survey.content(rows), old) == old
    assert benchmark.regressions(rows, opened(release, "rows")) == []


def test_stored_run_resumes_without_running_again(release, tmp_path):
    old, calls = recorded(release, "contents")["rows"], []
    solvers = dict.fromkeys((row["solver"] for row in old), calls.append)
    problems = list(dict.fromkeys(row["problem"] for row in old))
    output = shutil.copy(release / "results.jsonl", tmp_path)
    rows = benchmark.run(solvers, problems, output=output, starts=1, budget=100, resume=True)
    assert calls == []
    assert without_additions(survey.content(rows), old) == old


def test_command_resumes_a_stored_run_with_a_further_problem(release, cli, tmp_path):
    output = shutil.copy(release / "results.jsonl", tmp_path)
    (tmp_path / "mine.py").write_text("def stays(p):\n    return p.x0\n")
    options = ["-s", f"stays={tmp_path / 'mine.py'}:stays", "--starts", 1, "--budget", 100]
    status, _, err = cli("bench", "test06/1", "test06/2", *options, "-o", output, "--resume")
    assert status == 0, err
    old = survey.content(benchmark.load(release / "results.jsonl"))
    new = survey.content(benchmark.load(output))
    assert [row for row in old if row not in new] == []
    assert [(row["problem"], row["start"]) for row in new if row not in old] == [("test06/2", 0), ("test06/2", 1)]


@pytest.mark.parametrize("folder", having("reports.pickle"))
def test_pickled_report_prints_how_its_file_was_read(folder):
    alone, against_baseline = opened(folder, "reports")
    assert type(alone) is type(lvtest.check([{"problem": "CB2", "f": 2}]))
    assert "Skipped line 1 (title): My run" in str(alone)
    assert "nfev 9 became 8" in repr(against_baseline)


@pytest.mark.parametrize("folder", having("recorded.jsonl"))
def test_recorded_file_opens_whole(folder):
    old = recorded(folder, "contents")["recorded-rows"]
    assert without_additions(survey.content(benchmark.load(folder / "recorded.jsonl")), old) == old


@pytest.mark.parametrize("folder", having("recorded.jsonl"))
def test_recorded_run_resumes_without_running_again(folder, tmp_path):
    old = benchmark.load(folder / "recorded.jsonl")
    calls = []
    problems = [lvtest.get(row.problem, edition=row.edition) for row in old]
    output = shutil.copy(folder / "recorded.jsonl", tmp_path)
    rows = benchmark.run({"driver": calls.append}, problems, output=output, resume=True)
    assert calls == []
    assert rows == benchmark.load(output) == old


@pytest.mark.parametrize("folder", having("recorded.jsonl"))
def test_recorded_file_takes_further_starts(folder, cli, tmp_path):
    output = shutil.copy(folder / "recorded.jsonl", tmp_path)
    driver = "from lvtest import legacy; legacy.tafu06(2, 1, legacy.tiud06(2, 3, 1).x, 1)"
    assert cli("record", "-o", output, "--append", "--label", "driver", "--", sys.executable, "-c", driver)[0] == 0
    *kept, added = benchmark.load(output)
    assert kept == benchmark.load(folder / "recorded.jsonl")
    assert (added.solver, added.problem, added.start) == ("driver", "test06/1", 1)


@pytest.mark.parametrize("folder", having("changed.jsonl"))
def test_run_of_changed_problems_resumes_without_running_again(folder, tmp_path):
    calls = []
    solvers = dict.fromkeys(("stays", "spends"), calls.append)
    output = shutil.copy(folder / "changed.jsonl", tmp_path)
    rows = benchmark.run(solvers, record.changed_problems(), output=output, simplex_gradients=5, resume=True)
    assert calls == []
    assert rows == opened(folder, "changed-rows")


@pytest.mark.parametrize("folder", having("changed.jsonl"))
def test_file_of_changed_problems_opens_whole(folder):
    old = recorded(folder, "contents")["changed-rows"]
    assert all(row["modified"] for row in old)
    assert without_additions(survey.content(benchmark.load(folder / "changed.jsonl")), old) == old


@pytest.mark.parametrize("folder", having("port.csv.xz"))
def test_right_port_still_matches_at_the_probes_of_its_day(folder, cli, tmp_path):
    (tmp_path / "port.csv").write_bytes(lzma.decompress((folder / "port.csv.xz").read_bytes()))
    status, out, _ = cli("compare", tmp_path / "port.csv")
    assert status == 0
    assert "65 of 65 problems match" in out
    points = len((tmp_path / "port.csv").read_text().splitlines()) - 1
    assert f"{points} of the {points} points are our probes" in out


@pytest.mark.parametrize("folder", having("probes.csv"))
def test_probes_are_only_added_to(folder, cli, tmp_path):
    assert cli("probes", *record.PROBED, "-o", tmp_path / "probes.csv")[0] == 0
    old, new = (list(csv.reader((each / "probes.csv").read_text().splitlines())) for each in (folder, tmp_path))
    assert len(old) > len(record.PROBED)
    assert [line for line in old if line not in new] == []


@pytest.mark.parametrize("folder", having("outputs.json"))
def test_json_output_keeps_its_format_and_keys(folder):
    for line, old in recorded(folder, "outputs").items():
        new = record.json_output(line)
        assert new["format"] == old["format"], line
        assert set(key_paths(old)) - set(key_paths(new)) == set(), line
