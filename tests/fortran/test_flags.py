"""The user's compiler flags change no bit, nor the floating-point mode, nor the form of the build."""

import json
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import bits
import pytest

ROOT = Path(__file__).parents[2]
FAST = "-Ofast -march=native -ffast-math -ffp-contract=fast -ffunction-sections"
pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or not shutil.which("meson") or "QEMU_LD_PREFIX" in os.environ,
    reason="it builds with meson and GNU ld, for the processor that it runs on",
)
MEASURE = """
import json, sys
import bits, lvtest, numpy
lvtest.library_path = lambda edition, shared: f"{sys.argv[1]}/liblvtest_{edition}.so"
largest = {}
for (number, edition), outputs in bits.load().items():
    if edition == "original":
        ours = [bits.by_library(number, edition, each.order, each.ka, each.x) for each in outputs]
        largest[number] = numpy.max(list(map(bits.deviation, ours, outputs)))
assert sys.float_info.min / 2 > 0, "subnormal numbers are flushed to zero"
print(json.dumps(largest))
"""


def configure(folder, *options, **flags):
    command = ["meson", "setup", folder, ROOT, *options]
    return subprocess.run(command, env=os.environ | flags, capture_output=True, text=True)


@pytest.fixture(scope="module")
def fast_math_deviations(tmp_path_factory):
    """Each problem's largest deviation from the original, in a build that the user gave the fastest flags."""
    folder = tmp_path_factory.mktemp("fast")
    fast = FAST
    if platform.machine() == "x86_64" and " fma " in Path("/proc/cpuinfo").read_text():
        fast += " -mfma"
    done = configure(folder, FFLAGS=fast, CFLAGS=fast, LDFLAGS="-Ofast -Wl,--gc-sections")
    assert done.returncode == 0, done.stdout
    assert "partial link" not in done.stdout
    subprocess.run(["ninja", "-C", folder, "meson/libraries/liblvtest_original.so"], check=True, capture_output=True)
    done = subprocess.run(
        [sys.executable, "-c", MEASURE, folder / "meson" / "libraries"], cwd=ROOT / "tests", capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return json.loads(done.stdout)


@pytest.mark.parametrize("calls_c_library", [False, True])
def test_fast_math_build_has_the_bits_of_the_original(fast_math_deviations, calls_c_library):
    numbers = [number for number in fast_math_deviations if (number in bits.ELEMENTARY) == calls_c_library]
    if reason := bits.reason_to_skip(numbers[0]):
        pytest.skip(reason)
    assert [number for number in numbers if fast_math_deviations[number] != 0] == []


def test_fast_math_build_is_close_to_the_original_with_any_c_library(fast_math_deviations):
    for number in sorted(bits.ELEMENTARY):
        assert fast_math_deviations[number] <= bits.tolerance(number), number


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
    assert "about three times slower" in configure(tmp_path / "build", CC=str(other)).stdout
    assert "not the GCC of gfortran" in (tmp_path / "build/meson/flags/slower.txt").read_text()
