"""A C program against lvtest.h, and a Fortran program against the interface module."""

import shlex
import subprocess
from pathlib import Path

import pytest

from lvtest import legacy
from lvtest._cli import main

PROGRAMS = Path(__file__).parents[1] / "programs"


@pytest.fixture
def flags(capsys):
    assert main(["config", "--cflags", "--libs", "--shared"]) == 0
    return shlex.split(capsys.readouterr().out)


def expected():
    numbers = []
    for s, calls in [
        (legacy.tiud06(50, 163, 6), (legacy.tafu06, legacy.tagu06, legacy.tahd06)),
        (legacy.tiud19(50, 6), (legacy.tffu19, legacy.tfgu19, legacy.tfhd19)),
        (legacy.tild22(50, 163, 6), (legacy.tafu22, legacy.tagu22, legacy.tahd22)),
    ]:
        f, g, h = (call(s.n, *[2] * hasattr(s, "na"), s.x, 6) for call in calls)
        numbers += [s.ierr, f, g[-1], h[-1]]
    return numbers


@pytest.mark.parametrize(("compiler", "source"), [("cc", "caller.c"), ("gfortran", "caller.f90")])
def test_program_agrees_with_python(compiler, source, flags, tmp_path):
    subprocess.run([compiler, "-Wall", "-Werror", PROGRAMS / source, *flags, "-o", "a"], cwd=tmp_path, check=True)
    printed = subprocess.run([tmp_path / "a"], check=True, capture_output=True, text=True).stdout
    assert [float(word) for word in printed.split()] == expected()


def test_module_stops_a_wrong_call_from_compiling(flags, tmp_path):
    (tmp_path / "wrong.f90").write_text("use lvtest\nreal :: x(2), f\ncall tffu19(2, x, f, 1)\nend\n")
    done = subprocess.run(["gfortran", "wrong.f90", *flags], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode != 0
    assert "REAL(4)" in done.stderr
