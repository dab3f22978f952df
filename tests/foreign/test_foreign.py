"""legacy.load and `lvtest compare`, on our own libraries and on lookalikes of the original."""

import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from systems import WINDOWS

import lvtest
from lvtest import legacy


@pytest.fixture(scope="module")
def lookalike(tmp_path_factory):
    def build(faulty):
        library = tmp_path_factory.mktemp("foreign") / "lookalike.so"
        flags = f'-DOURS="{lvtest.library_path(shared=True).as_posix()}"', f"-DFAULTY={int(faulty)}"
        source = Path(__file__).parents[1] / "programs" / "lookalike.c"
        subprocess.run(["cc", "-shared", "-fPIC", *flags, source, "-o", library, *["-ldl"] * (not WINDOWS)], check=True)
        return library

    return build


@pytest.mark.parametrize("edition", ["original", "toms811", "corrected"])
def test_editions_are_told_apart(cli, edition):
    status, out, _ = cli("compare", lvtest.library_path(edition, shared=True), "--json")
    report = json.loads(out)
    assert (status, report["matches"]) == (0, [edition])
    apart = {other: sum(other not in row["matches"] for row in report["problems"]) for other in ("original", "toms811")}
    assert apart["original"] == {"original": 0, "toms811": 4, "corrected": 13}[edition]


def test_fault_is_pinpointed_and_spares_other_rows(cli, lookalike):
    status, out, _ = cli("compare", lookalike(faulty=True), "--timeout", 3)
    faults = [line for line in out.splitlines() if "): " in line]
    assert status == 1
    assert [line.split()[0] for line in faults] == ["test06/7", "test06/9", "test19/2", "test19/3", "test19/21"]
    assert "TAGU06, KA = 3" in faults[0] and "entry 2 is" in faults[0]
    assert "TIUD06 XMAX: 5, not 1000" in faults[1]
    assert all(word in faults[2] for word in (["access violation"] if WINDOWS else ["died of", "Segmentation fault"]))
    assert "no answer in 3 s" in faults[3]
    assert "exited with status 2: Fortran runtime error: Cannot open file" in faults[4]
    assert out.endswith("matches no edition; original is nearest: 60 of 65 problems agree, 3 could not run\n")


@pytest.mark.parametrize("isolated", [True, False])
def test_hidden_state_does_not_show_through(lookalike, isolated):
    path = lookalike(faulty=False)
    libraries = [legacy.load(path, isolated=isolated) for _ in range(2)]
    problems = [*lvtest.problems("test06", "test19", "test22"), lvtest.get("3.23", n=30)]

    def compare(turn):
        p, library = problems[turn * 7 % len(problems)], libraries[turn % 2]
        next, suffix = int(p.id.partition("/")[2]), p.collection[-2:]
        library.tiud06(20, 65, 1)
        names, arguments = ("tffu tfgu tfhd", (p.n,)) if suffix == "19" else ("tafu tagu tahd", (p.n, p.m))
        for name in names.split():
            theirs, ours = (getattr(each, name + suffix)(*arguments, p.x0, next) for each in (library, legacy))
            np.testing.assert_array_equal(theirs, ours, strict=True)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(compare, range(2 * len(problems))))
    np.testing.assert_equal(libraries[0].tild22(20, 165, 6), legacy.tild22(20, 165, 6))
    assert libraries[0].tiud19(n=20, next=21).ierr == 1


def test_interpreter_and_library_survive_a_stop(lookalike):
    with legacy.load(lookalike(faulty=True)) as library:
        with pytest.raises(lvtest.LibraryError, match="Cannot open file"):
            library.tiud19(50, 21)
        assert library.tffu19(n=2, x=[1, 1], next=1) == 0
        with pytest.raises(lvtest.RangeError):
            library.tafu06(2, 4, [1, 1], 1)


def test_other_file_is_refused_as_a_library(cli, tmp_path):
    (tmp_path / "empty.c").write_text("int nothing;\n")
    subprocess.run(["cc", "-shared", "-fPIC", "empty.c", "-o", "empty.so"], cwd=tmp_path, check=True)
    (tmp_path / "text.so").write_text("int nothing;\n")
    causes = {
        "none.so": "there is no file",
        "text.so": "cannot load",
        "empty.so": "exports none",
        "empty.c": "no header",
    }
    for name, words in causes.items():
        status, _, err = cli("compare", tmp_path / name)
        assert status == 2
        assert words in err


def test_rebuilt_library_is_not_served_stale(tmp_path):
    path = tmp_path / "mine.so"
    path.write_bytes(lvtest.library_path(shared=True).read_bytes())
    assert lvtest.legacy.load(path, isolated=False).tffu19(2, [1, 1], 1) == 0
    assert lvtest.legacy.load(path, isolated=False).tffu19(2, [0, 0], 1) == 1
    path.rename(tmp_path / "old.so")  # Windows does not delete a library that is loaded
    path.write_bytes(lvtest.library_path("corrected", shared=True).read_bytes())
    with pytest.raises(lvtest.LibraryError, match="has changed"):
        lvtest.legacy.load(path, isolated=False)


def test_compare_tells_equal_bits_from_close_values(cli):
    out = cli("compare", lvtest.library_path("corrected", shared=True), "2.1", "2.16", "--json")[1]
    rows = [(len(row["matches"]), row["identical"]) for row in json.loads(out)["problems"]]
    assert rows == [(3, ["original", "toms811", "corrected"]), (3, ["corrected"])]
