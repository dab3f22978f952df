"""Runs `lvtest record` for the tests."""

import subprocess
import sys
from pathlib import Path

from systems import WINDOWS

import lvtest
from lvtest import benchmark

HERE = Path(__file__).parent
RECORD = [sys.executable, "-m", "lvtest", "record"]


def libraries(edition, shared):
    library = lvtest.library_path(edition, shared)
    return [library] if WINDOWS else [library, f"-Wl,-rpath,{library.parent}"]


def record(output, *command, given="", label="mine"):
    words = [*RECORD, "-o", output, "--label", label, "--", *command]
    done = subprocess.run(words, input=given, capture_output=True, text=True, timeout=200)
    return done, benchmark.load(output) if output.exists() else None


def record_python(tmp_path, text):
    script = tmp_path / "script.py"
    script.write_text(f"import os, threading\nfrom lvtest.legacy import *\n{text}")
    done, rows = record(tmp_path / "rows", sys.executable, script)
    return done, [(row.problem, row.start, row.status, row.nfev, row.ngev) for row in rows or ()]


def compiled(tmp_path, body, *options, shared=False):
    """A driver with this body. `solve(k, count)` evaluates problem k of TEST19 that often."""
    source = f"""
program driver
  integer n(25), k, i, ierr
  double precision x(50, 25), fmin, xmax, f
  {body}
contains
  subroutine initiate(k)
    integer k
    n(k) = 50
    call tiud19(n(k), x(:, k), fmin, xmax, k, ierr)
  end subroutine
  subroutine solve(k, count)
    integer k, count, i
    double precision f
    do i = 1, count
      call tffu19(n(k), x(:, k) + 1d0/i + count, f, k)
    end do
  end subroutine
end
"""
    (tmp_path / "driver.f90").write_text(source)
    command = ["gfortran", *options, "driver.f90", *libraries("original", shared), "-o", "driver.exe"]
    subprocess.run(command, cwd=tmp_path, check=True)
    return tmp_path / "driver.exe"
