"""The cost of one call from a relinked Fortran driver, alone and under `lvtest record`.

With LVTEST_AGAINST set to another library of the twelve routines, static or shared, it is timed in the same run.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import geometric_means, show

import lvtest

ROUNDS = 3


def timings(command):
    return np.loadtxt(subprocess.run(command, capture_output=True, check=True).stdout.splitlines())


def main():
    libraries = [lvtest.library_path(), *filter(None, [os.environ.get("LVTEST_AGAINST")])]
    with tempfile.TemporaryDirectory() as folder:
        programs = [Path(folder, str(count)) for count in range(len(libraries))]
        for program, library in zip(programs, libraries, strict=True):
            source = Path(__file__).with_suffix(".f90")
            subprocess.run(["gfortran", "-O2", source, Path(library).resolve(), "-o", program], check=True)
        recorded = [sys.executable, "-m", "lvtest", "record", "-o", Path(folder, "rows"), "--", programs[0]]
        rounds = [[timings(each) for each in (programs[0], recorded, *programs[1:])] for _ in range(ROUNDS)]
    ours, *others = np.min(rounds, axis=0)[:, :, 2:]
    table = np.hstack([ours, *(theirs / ours for theirs in others)])
    show("nanoseconds", "value", "gradient", "Hessian", *["recorded/ours"] * 3, *["theirs/ours"] * (table.shape[1] - 6))
    for p, row in zip(lvtest.problems("test06", "test19", "test22"), table, strict=True):
        show(str(p), *row)
    show("geometric mean", *geometric_means(table))
