"""What only the binding for MATLAB and Octave has. test_bindings.py has what all the bindings share."""

import os
import shutil
import subprocess

import pytest
from handles import every_output

import lvtest

OCTAVE = [shutil.which("octave") or "octave", "-q", "--no-window-system", "main.m"]
SET_UP = "addpath(fullfile(getenv('BINDINGS'), 'matlab')); lvtest_setup;"
PACKAGE = lvtest.library_path().parents[1]


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, cache, monkeypatch):
    monkeypatch.setenv("BINDINGS", str(PACKAGE / "bindings"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache))
    monkeypatch.chdir(tmp_path)


def write(*lines):
    with open("main.m", "w", encoding="utf-8") as script:
        print(*lines, sep="\n", file=script)


def run(*lines, set_up=SET_UP):
    write(set_up, *lines)
    done = subprocess.run(OCTAVE, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def record(folder, *lines):
    write(SET_UP, *lines)
    done, rows = every_output.record(folder, *OCTAVE)
    assert done.returncode == 0, done.stderr
    return [(row.problem, row.solver, row.nfev) for row in rows]


def attempt(statement):
    return f"try; {statement}; disp('no error'); catch e; disp([e.identifier ' ' e.message]); end"


def copy_package(target):
    """The copy of the library has the same time, so the MEX file in the cache serves it too."""
    shutil.copytree(PACKAGE / "bindings", target / "bindings")
    (target / "lib").mkdir()
    (library,) = (path for path in PACKAGE.glob("lib/liblvtest_corrected.*") if path.suffix in (".so", ".dylib"))
    return shutil.copy2(library, target / "lib")


@pytest.mark.parametrize("collections", [("test19",), ("dc", "test06"), ()])
def test_problems_are_listed_as_in_python(collections):
    arguments = ", ".join(map(repr, collections))
    listed = run(f"for p = lvtest_problems({arguments}); disp(p{{1}}.id); end")
    assert listed == [p.id for p in lvtest.problems(*collections or every_output.COLLECTIONS)]


def test_problem_opens_by_name_and_in_an_edition():
    show = "fprintf('%s|%s|%s|%.17g\\n', p.id, p.name, p.edition, p.value([1 2 3 4]));"
    shown = run("p = lvtest_get('polak6');", show, "p = lvtest_get('2.6', [], 'original');", show)
    expected = (lvtest.get("test06/6", edition=edition) for edition in ("corrected", "original"))
    assert shown == [f"test06/6|Polak 6|{p.edition}|{p([1, 2, 3, 4]):.17g}" for p in expected]


def test_results_have_the_shapes_of_the_help():
    results = "p.x0, g, p.hessian(p.x0), p.partials(p.x0), p.jacobian(p.x0), p.hessians(p.x0), p.bounds.ub"
    shown = run(
        "p = lvtest_get('2.1'); [f, g] = p.value_and_subgradient(p.x0.'); assert(p.value_and_subgradient(p.x0), f);",
        f"for each = {{{results}, p.linear.A, p.linear.lb}}; disp(mat2str(size(each{{1}}))); end",
    )
    assert shown == ["[2 1]", "[2 1]", "[2 2]", "[3 1]", "[3 2]", "[3 2 2]", "[2 1]", "[0 2]", "[0 1]"]


def test_begin_run_begins_a_row(tmp_path):
    rows = record(
        tmp_path,
        "p = lvtest_get('2.1'); evaluate = @(count) arrayfun(@(k) p.value(p.x0), 1:count);",
        "evaluate(1); p.begin_run('Mäkelä'); evaluate(2); p.begin_run(); evaluate(3);",
    )
    assert sorted(rows) == [("test06/1", "Mäkelä", 2), ("test06/1", "Mäkelä", 3), ("test06/1", "mine", 1)]


@pytest.mark.parametrize("clear", ["clear functions", "clear -x p", "save kept p; clear all; load kept"])
def test_problem_and_its_row_survive_clear(tmp_path, clear):
    rows = record(
        tmp_path,
        "p = lvtest_get('2.6'); p.value(p.x0);",
        clear,
        "[f, g] = p.value_and_subgradient(p.x0); assert(f, 12); p.close();",
    )
    assert rows == [("test06/6", "mine", 2)]


@pytest.mark.parametrize("format", ["-text", "-binary"])
def test_saved_problem_has_a_row_of_its_own_in_a_new_session(tmp_path, format):
    run(f"p = lvtest_get('2.6'); h = p.hessians(p.x0); save {format} kept p h")
    rows = record(
        tmp_path,
        "q = lvtest_get('2.6'); q.value(q.x0);  % it has the handle that p had",
        "load kept; p.begin_run('loaded'); assert(p.value(p.x0), 12); p.value(p.x0); q.value(q.x0); q.value(q.x0);",
    )
    assert sorted(rows) == [("test06/6", "loaded", 2), ("test06/6", "mine", 3)]
    run("load kept; assert(p.hessians(p.x0), h);")


def test_worker_needs_only_the_search_path():
    run("objective = lvtest_get('2.6').value; searched = path(); save kept objective searched")
    assert run("disp(objective(zeros(4, 1)))", set_up="load kept; path(searched);") == ["12"]


def test_pasted_folder_is_enough(tmp_path, monkeypatch):
    copy_package(tmp_path / "Mäkelä's [copy]")
    monkeypatch.setenv("PATH", os.defpath)
    set_up = f"addpath('{tmp_path}/Mäkelä''s [copy]/bindings/matlab'); lvtest_setup;"
    assert run(set_up, "p = lvtest_get('2.6'); disp(p.value(p.x0))", set_up=set_up) == ["12"]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        ("rm library", "is missing"),
        ("echo text > library", "cannot load"),
        ("echo 'void lvtest_binding_open(void) {}' | cc -shared -x c - -o library", "of another release"),
    ],
)
def test_unfit_library_is_named(tmp_path, monkeypatch, damage, words):
    library = copy_package(tmp_path)
    subprocess.run(damage.replace("library", f"'{library}'"), shell=True, check=True)
    monkeypatch.setenv("BINDINGS", str(tmp_path / "bindings"))
    (message,) = run(attempt(SET_UP), set_up="")
    assert message.startswith("lvtest:setup") and words in message and library in message


def test_upgrade_during_a_session_is_noticed(tmp_path, monkeypatch):
    library = copy_package(tmp_path)
    monkeypatch.setenv("BINDINGS", str(tmp_path / "bindings"))
    (message,) = run(f"system('touch -t 200101010000 {library}'); clear all", attempt("lvtest_setup"))
    assert "has loaded another build" in message


BAD = {
    "lvtest_get()": "needs an id",
    "lvtest_get('')": "an id is",
    "lvtest_get(['2.1'; '2.2'])": "an id is",
    "lvtest_get(['2.1' char(0)])": "an id is",
    "lvtest_get(repmat('a', 1, 5000))": "unknown",
    "lvtest_get('hmm/3', -1)": "whole",
    "lvtest_get('hmm/3', '5')": "whole",
    "lvtest_get('2.1', 0, 'newest')": "edition",
    "lvtest_get('2.1', 0, 3)": "an edition is",
    "lvtest_problems('test20')": "test20",
    "lvtest_problems('')": "a collection is",
    "lvtest_problems(19)": "a collection is",
    "p.value(ones(2, 2))": "vector",
    "p.value(@sin)": "vector",
    "p.hessians([1 2 3])": "x has 3 entries",
    "[a, b] = p.value(p.x0)": "too many outputs",
    "[a, b, c] = p.value_and_subgradient(p.x0)": "too many outputs",
    "a = p.close()": "too many outputs",
    "a = p.begin_run()": "too many outputs",
    "p.begin_run(3)": "a label is",
    "p.begin_run('')": "a label is",
    "p.begin_run('a', 'b')": "one label",
    "q = lvtest_get('hmm/3', 1e5); q.hessian(q.x0)": "too large",
    "q.hessians(q.x0)": "too large",
    "lvtest_mex()": "call lvtest_get",
    "lvtest_mex(1, 2, 3)": "call lvtest_get",
    "lvtest_mex('nothing', key, p.x0)": "call lvtest_get",
    "lvtest_mex('value', key)": "call lvtest_get",
    "lvtest_mex('begin_run')": "call lvtest_get",
    "lvtest_mex('open', '2.1', 0, 'corrected')": "call lvtest_get",
    "[a, b] = lvtest_mex('list')": "call lvtest_get",
    "lvtest_mex('value', double(key), p.x0)": "not a problem",
    "lvtest_mex('value', key(2:end), p.x0)": "not a problem",
    "lvtest_mex('value', -key, p.x0)": "not a problem",
    "lvtest_mex('jacobian', [key(1:end - 2), 1, 0], p.x0)": "no room",
    "lvtest_mex('start', key + 1000)": "not a problem",
    "p.close(); p.hessian(p.x0)": "closed",
    "p.begin_run()": "closed",
}


def test_bad_input_raises_an_error_that_names_the_cause():
    messages = run("p = lvtest_get('2.1'); key = functions(p.value).workspace{1}.key;", *map(attempt, BAD))
    for message, (statement, words) in zip(messages, BAD.items(), strict=True):
        assert message.startswith("lvtest:") and words in message, statement
