"""The user's compiler flags change no bit, nor the floating-point mode, nor the form of the build."""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
FAST = "-Ofast -march=native -ffast-math -ffp-contract=fast -ffunction-sections"
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("meson") or "QEMU_LD_PREFIX" in os.environ,
    reason="it builds with meson and GNU ld, for the processor that it runs on",
)
CHECK = """
import ctypes, sys
import bits, linked, lvtest
lvtest.library_path = lambda edition, shared: f"{sys.argv[1]}/liblvtest_{edition}.so"
for (number, edition), outputs in bits.load().items():
    for each in outputs if edition == "original" else ():
        ours = bits.by_library(number, edition, each.order, each.ka, each.x)
        assert bits.deviation(ours, each) <= bits.allowed(number), (number, each)
assert sys.float_info.min / 2 > 0, "subnormal numbers are flushed to zero"
"""


def configure(folder, *options, **flags):
    command = ["meson", "setup", folder, ROOT, *options]
    return subprocess.run(command, env=os.environ | flags, capture_output=True, text=True)


def test_fast_math_build_has_the_bits_of_the_original(tmp_path):
    fast = FAST + " -mfma" * (platform.machine() == "x86_64" and " fma " in Path("/proc/cpuinfo").read_text())
    done = configure(tmp_path, FFLAGS=fast, CFLAGS=fast, LDFLAGS="-Ofast -Wl,--gc-sections")
    assert done.returncode == 0, done.stdout
    assert "partial link" not in done.stdout
    subprocess.run(["ninja", "-C", tmp_path, "fortran/liblvtest_original.so"], check=True, capture_output=True)
    done = subprocess.run([sys.executable, "-c", CHECK, tmp_path / "fortran"], cwd=ROOT / "tests", capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_flag_that_cannot_be_cancelled_is_refused(tmp_path):
    done = configure(tmp_path, FFLAGS="-freal-8-real-16")
    assert done.returncode != 0 and "cannot be built with -freal-8-real-16" in done.stdout


def test_slower_build_says_so(tmp_path):
    """This C compiler is not the GCC of gfortran."""
    other = tmp_path / "other-gcc"
    other.write_text(
        f'#!/bin/sh\nexec {os.environ.get("CC", "gcc")} -U__GNUC_PATCHLEVEL__ -D__GNUC_PATCHLEVEL__=99 "$@"\n'
    )
    other.chmod(0o755)
    assert "up to three times slower" in configure(tmp_path / "build", CC=str(other)).stdout
    assert "not the GCC of gfortran" in (tmp_path / "build/fortran/flags/slower.txt").read_text()
