"""What users stored with a release opens whole. Pickles name private modules, so a move can break them."""

import copy
import lzma
import pickle
import shutil

import pytest

import lvtest
from lvtest import benchmark

from . import RELEASES, recorded, survey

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


@pytest.mark.parametrize("path", PICKLES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_pickle_opens_whole_and_can_be_stored_again(path):
    objects, old = opened(path.parent, path.stem), recorded(path.parent, "contents")[path.stem]
    assert old
    for each in (objects, pickle.loads(pickle.dumps(objects)), copy.deepcopy(objects)):
        assert without_additions(survey.content(each), old) == old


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
    rows = benchmark.run(solvers, problems, output=output, starts=1, budget=100)
    assert calls == []
    assert without_additions(survey.content(rows), old) == old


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


@pytest.mark.parametrize("folder", having("port.csv.xz"))
def test_right_port_still_matches_at_the_probes_of_its_day(folder, cli, tmp_path):
    (tmp_path / "port.csv").write_bytes(lzma.decompress((folder / "port.csv.xz").read_bytes()))
    status, out, _ = cli("compare", tmp_path / "port.csv")
    assert status == 0
    assert "65 of 65 problems match" in out
    assert "1274 of the 1274 points are our probes" in out
