"""What is particular to the binding for Julia. test_bindings.py has what all three share."""

import os
import subprocess
from pathlib import Path

import pytest
from handles import every_output

import lvtest

JULIA = ["julia", "--startup-file=no"]
INCLUDE = 'include(joinpath(ENV["BINDING"], "LVTest.jl")); using .LVTest\n'


@pytest.fixture(autouse=True)
def depot(tmp_path, monkeypatch):
    """Julia writes only here. The empty entry behind it stands for the standard library's compiled code."""
    monkeypatch.setenv("BINDING", str(lvtest.library_path().parents[1] / "bindings" / "julia"))
    monkeypatch.setenv("JULIA_DEPOT_PATH", f"{tmp_path / 'depot'}{os.pathsep}")
    monkeypatch.setenv("JULIA_PKG_OFFLINE", "true")
    monkeypatch.setenv("JULIA_PKG_SERVER", "")
    return tmp_path / "depot"


def printed(folder, code, *options):
    done = subprocess.run([*JULIA, *options, "-e", code], cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "warning" not in done.stderr.lower()
    return done.stdout.split()


def recorded(folder, code):
    done, rows = every_output.record(folder, *JULIA, "-e", INCLUDE + code)
    assert done.returncode == 0, done.stdout + done.stderr
    return rows


def test_habits(tmp_path):
    (tmp_path / "habits.jl").write_bytes(Path(__file__).with_name("julia_habits.jl").read_bytes())
    assert "Pass" in printed(tmp_path, INCLUDE + 'include("habits.jl")', "--threads=4")


def test_script_runs_twice_and_keeps_its_problems(tmp_path):
    (tmp_path / "script.jl").write_text(INCLUDE + 'p = lvtest_get("polak6"); println(value(p, p.x0))')
    code = 'include("script.jl"); old = p; include("script.jl"); println(value(old, old.x0), " ", old == p)'
    assert printed(tmp_path, code) == ["12.0", "12.0", "12.0", "true"]


@pytest.mark.parametrize(
    "finding",
    ['push!(LOAD_PATH, ENV["BINDING"])', 'using Pkg; Pkg.activate("mine"); Pkg.develop(path=ENV["BINDING"])'],
    ids=["LOAD_PATH", "develop"],
)
def test_folder_is_a_package_that_precompiles(tmp_path, depot, finding):
    registry = depot / "registries" / "Empty"  # without any, Pkg would download one
    registry.mkdir(parents=True)
    uuid = "00000000-0000-4000-8000-000000000000"
    (registry / "Registry.toml").write_text(f'name = "Empty"\nuuid = "{uuid}"\n[packages]\n')
    code = f'{finding}; using LVTest; p = lvtest_get("polak6")\n{INCLUDE}println(value(p, p.x0))'
    assert printed(tmp_path, code) == ["12.0"]
    assert list(depot.glob("compiled/*/LVTest/*.ji"))


def test_saved_problem_has_its_own_row_in_a_new_session(tmp_path):
    printed(tmp_path, INCLUDE + 'using Serialization; serialize("p", lvtest_get("3.23", 30, edition="original"))')
    # The first problem of each session has the same handle.
    code = """using Serialization
    q = lvtest_get("3.23", 30, edition="original"); q(q.x0)
    p = deserialize("p"); p(p.x0); p(p.x0)
    @assert p == q && p(p.x0) == q(q.x0)"""
    rows = recorded(tmp_path, code)
    assert [(row.problem, row.n, row.edition, row.nfev) for row in rows] == [
        ("test19/23", 30, "original", 2),
        ("test19/23", 30, "original", 3),
    ]


def test_workers_evaluate_and_count_the_problems_that_they_are_sent(tmp_path):
    code = f"""using Distributed; addprocs(2)
    @everywhere begin {INCLUDE} end
    problems = lvtest_problems("test22")
    write("values.bin", pmap(p -> p(p.x0), problems))
    rmprocs(workers())"""
    rows = recorded(tmp_path, code)
    problems = lvtest.problems("test22")
    assert list(memoryview((tmp_path / "values.bin").read_bytes()).cast("d")) == [p(p.x0) for p in problems]
    assert sorted((row.problem, row.nfev, row.status) for row in rows) == sorted(
        (p.id, 1, "finished") for p in problems
    )


def test_begin_run_starts_a_row_with_a_new_label_or_the_same(tmp_path):
    code = """p = lvtest_get("polak6"); g = zeros(4)
    p(p.x0)
    begin_run(p, "BFGS"); subgradient!(g, p, p.x0)
    begin_run(p); value_and_subgradient!(g, p, p.x0); p(p.x0)"""
    rows = recorded(tmp_path, code)
    assert [(row.solver, row.nfev, row.ngev) for row in rows] == [("mine", 1, 0), ("BFGS", 0, 1), ("BFGS", 2, 1)]
