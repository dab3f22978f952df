"""The vectorised exp, log, sin and cos of the kernels, against mpmath."""

import atexit
import ctypes
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import mpmath
import numpy as np
import pytest
from systems import WINDOWS

import lvtest

RNG = np.random.default_rng(0)
SPECIAL = [0.0, -0.0, 1.0, -1.0, 5e-324, 1e-305, 705.0, -720.0, -800.0, 800.0, 1e6, 1e305, np.inf, -np.inf, np.nan]


@cache
def library():
    """The shared library does not export these routines, so one that does is made from the static one."""
    path = Path(tempfile.mkdtemp(), "elementary.so")
    atexit.register(shutil.rmtree, path.parent, ignore_errors=True)
    (source := path.with_suffix(".f90")).write_text("subroutine any\n call tiud19\nend\n")
    exports = ["-static", "-Wl,--export-all-symbols"] if WINDOWS else []
    subprocess.run(["gfortran", "-shared", "-fPIC", source, lvtest.library_path(), *exports, "-o", path], check=True)
    return ctypes.CDLL(str(path))


def call(name, a, outputs=1):
    routine = getattr(library(), f"__lvtest_elementary_MOD_{name}_each")
    results = np.empty((outputs, len(a)))
    routine(True, len(a), *(ctypes.c_void_p(array.ctypes.data) for array in (a, *results)))
    return results


ROUTINES = {
    "exp": (lambda a: call("exp", a)[0], [RNG.uniform(-700, 700, 1000), RNG.normal(size=1000)]),
    "log": (
        lambda a: call("log", a)[0],
        [np.exp(RNG.uniform(-690, 690, 1000)), RNG.uniform(0.5, 2, 1000)],
    ),
    "sin": (lambda a: call("sincos", a, 2)[0], [RNG.uniform(-1e5, 1e5, 1000), np.arange(-99, 99) * np.pi / 2]),
    "cos": (lambda a: call("sincos", a, 2)[1], [RNG.uniform(-7, 7, 1000), np.arange(-99, 99) * np.pi / 2]),
}


@pytest.mark.parametrize("name", ROUTINES)
def test_error_is_within_two_units_of_rounding(name):
    ours, samples = ROUTINES[name]
    a = np.concatenate(samples)
    with mpmath.workdps(40):
        errors = [float(abs(getattr(mpmath, name)(x) - y)) for x, y in zip(a, ours(a), strict=True)]
    assert (np.array(errors) <= 2 * np.spacing(np.abs(ours(a)))).all()


@pytest.mark.parametrize("name", ROUTINES)
def test_special_argument_is_handled_and_spares_its_neighbours(name):
    ours, (ordinary, *_) = ROUTINES[name]
    for special in SPECIAL:
        if WINDOWS and name in ("sin", "cos") and 1e5 < special < np.inf:
            continue  # these go to the C library, and MinGW's reduces them with the x87's 66 bits of pi
        results = ours(np.insert(ordinary[:8], 3, special))
        with np.errstate(all="ignore"):
            np.testing.assert_allclose(results[3], getattr(np, name)(special), rtol=1e-15, atol=1e-323)
        assert np.array_equal(np.delete(results, 3), ours(ordinary[:8].copy()))
