"""The bindings for Octave, Julia and R. `make test-languages` installs them, and runs this."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest
from handles import every_output

import lvtest

HERE = Path(__file__).parent


class Language(NamedTuple):
    suffix: str
    command: list[str]
    loading: str
    attempt: str
    """Runs a statement, and prints the message of its error or else "no error"."""
    value: str
    close: str
    bad: dict[str, str]
    """Statements, and words of their errors."""
    optimise: str
    """Minimises p, and prints its own count of evaluations."""


LANGUAGES = {
    "octave": Language(
        "m",
        ["octave", "-q", "--no-window-system"],
        "addpath(fullfile(getenv('BINDINGS'), 'matlab')); lvtest_setup; clear all;",
        "try; {}; disp('no error'); catch e; disp(e.message); end",
        "p.value({})",
        "p.close()",
        {
            "p.value(single([1 2]))": "doubles",
            "p.value([1 2i])": "real",
            "p.value(sparse([1 2]))": "full",
            "p.value({1, 2})": "doubles",
            "p.value([])": "x has 0 entries",
            "p.components([1 2])": "only the problems of dc",
            "lvtest_get(2.1)": "an id is",
            "lvtest_get('hmm/3', 2.5)": "whole",
            "lvtest_get('hmm/3', NaN)": "whole",
        },
        "[~, ~, ~, facts] = fminsearch(p.value, p.x0); disp(facts.funcCount)",
    ),
    "julia": Language(
        "jl",
        ["julia", "--startup-file=no"],
        'include(joinpath(ENV["BINDINGS"], "julia", "LVTest.jl")); using .LVTest',
        'try; {}; println("no error"); catch e; println(first(split(sprint(showerror, e), "\\n"))); end',
        "value(p, {})",
        "close(p)",
        {"value(p, [1, 2im])": "MethodError", 'lvtest_get("hmm/3", 2^40)': "number of variables"},
        "x = copy(p.x0); for k in 1:300; _, g = value_and_subgradient(p, x); x .-= g / (k * hypot(g...)); end\n"
        "println(300)",
    ),
    "r": Language(
        "R",
        ["Rscript"],
        'source(file.path(Sys.getenv("BINDINGS"), "r", "lvtest.R"), chdir = TRUE)',
        'cat(tryCatch({{ {}; "no error" }}, error = conditionMessage), "\\n")',
        "p$value({})",
        "p$close()",
        {"p$value(NULL)": "numeric", "p$value(list(1, 2))": "numeric", 'lvtest_get("hmm/3", NA)': "whole"},
        'cat(optim(p$x0, p$value)$counts[["function"]])',
    ),
}


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A copy of the package's files under a name that a shell or a compiler would misread."""
    package = lvtest.library_path().parents[1]
    copy = tmp_path_factory.mktemp("languages") / "it's (a) $name"
    for part in ("lib", "bindings"):
        shutil.copytree(package / part, copy / part)
    return copy


@pytest.fixture(params=LANGUAGES)
def language(request, installed, monkeypatch):
    monkeypatch.setenv("BINDINGS", str(installed / "bindings"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(installed.parent / "a cache"))
    return LANGUAGES[request.param]


def program(language, folder, *lines):
    (folder / f"main.{language.suffix}").write_text("\n".join([language.loading, *lines, ""]))
    return [*language.command, f"main.{language.suffix}"]


def test_every_output_has_pythons_bits_and_is_counted(language, tmp_path):
    body = (HERE / f"every_output.{language.suffix}").read_text()
    every_output.check(tmp_path, "corrected", *program(language, tmp_path, body))


def test_bad_input_raises_the_languages_own_error(language, tmp_path):
    vector = "c(1, 2, 3)" if language.suffix == "R" else "[1, 2, 3]"
    bad = language.bad | {
        'lvtest_get("hmm/11")': "unknown problem 'hmm/11'",
        'lvtest_get("2.1", 3)': "has 2 variables",
        language.value.format(vector): "x has 3 entries, but n is 2",
        language.value.format('"ab"'): "MethodError" if language.suffix == "jl" else "x must be",
        f"{language.close}; {language.value.format(vector)}": "closed",
    }
    command = program(language, tmp_path, 'p = lvtest_get("2.1");', *map(language.attempt.format, bad))
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    for line, words in zip(done.stdout.splitlines(), bad.values(), strict=True):
        assert words in line


def test_optimiser_is_recorded_with_its_own_count(language, tmp_path):
    done, (row,) = every_output.record(
        tmp_path, *program(language, tmp_path, 'p = lvtest_get("2.1");', language.optimise)
    )
    assert (row.status, row.nfev) == ("finished", int(done.stdout)) and row.f < 1.96


def test_error_in_the_program_is_a_crash_also_behind_a_script(language, tmp_path):
    command = program(language, tmp_path, 'p = lvtest_get("2.1");', language.optimise, "no_such_function()")
    script = [sys.executable, "-c", "import subprocess, sys; subprocess.run(sys.argv[1:])"]
    _, (row,) = every_output.record(tmp_path, *script, *command)
    assert row.status == "crashed"


def test_command_names_the_folder(cli):
    assert sorted(os.listdir(cli("config", "--bindings")[1].strip())) == ["julia", "matlab", "r"]
