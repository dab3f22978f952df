"""The link libraries from other toolchains, on the exact samples. Run by `make test-cross`, on Debian or Ubuntu."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import bits
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


class Target(NamedTuple):
    cc: str
    fc: str
    ar: str
    system: str
    cpu: str
    runner: list[str]
    packages: str


ARM, MINGW = "aarch64-linux-gnu-", "x86_64-w64-mingw32-"
TARGETS = {
    "arm": Target(
        *(ARM + tool for tool in ("gcc", "gfortran", "ar")),
        system="linux",
        cpu="aarch64",
        runner=["qemu-aarch64"],
        packages="gfortran-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user",
    ),
    "windows": Target(
        *(MINGW + tool for tool in ("gcc", "gfortran", "ar")),
        system="windows",
        cpu="x86_64",
        runner=["wine"],
        packages="gfortran-mingw-w64-x86-64-win32 wine wine64",
    ),
    "gfortran-11": Target("gcc", "gfortran-11", "ar", system="linux", cpu="x86_64", runner=[], packages="gfortran-11"),
}
CROSS_FILE = """\
[binaries]
c = '{0.cc}'
fortran = '{0.fc}'
ar = '{0.ar}'
[properties]
needs_exe_wrapper = true
[host_machine]
system = '{0.system}'
cpu_family = '{0.cpu}'
cpu = '{0.cpu}'
endian = 'little'
"""


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("name", TARGETS)
def test_samples_are_met_without_libgfortran(name, tmp_path):
    target = TARGETS[name]
    assert all(map(shutil.which, [target.fc, *target.runner])), f"run: apt-get install {target.packages}"
    (tmp_path / "cross.ini").write_text(CROSS_FILE.format(target))
    run("meson", "setup", tmp_path / "build", ROOT, "--cross-file", tmp_path / "cross.ini")
    run("meson", "compile", "-C", tmp_path / "build")
    program, library = tmp_path / "evaluate.exe", tmp_path / "build/fortran/liblvtest_original.a"
    run(
        target.cc,
        f"-I{ROOT}/fortran/include",
        ROOT / "tests/cross/evaluate.c",
        library,
        "-lm",
        "-static",
        "-o",
        program,
    )
    cases = [
        (number, each) for (number, edition), some in bits.load().items() if edition == "original" for each in some
    ]
    calls = "".join(
        f"{number[0]} {each.order} {number[2:]} {each.ka} {len(each.x)} {' '.join(map(hex, each.x.view(np.uint64)))}\n"
        for number, each in cases
    )
    wine = {"WINEPREFIX": str(tmp_path / "wine"), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml="}
    lines = run(*target.runner, program, input=calls, env=os.environ | wine).splitlines()
    worst = {}
    for (number, each), line in zip(cases, lines, strict=True):
        ours = np.array([int(word, 16) for word in line.split()], dtype=np.uint64).view(float)
        worst[number] = np.maximum(worst.get(number, 0), bits.deviation(ours, each))
    inexact = {number: float(size) for number, size in worst.items() if size != 0}
    print(f"\n{name}: {len(worst) - len(inexact)} of {len(worst)} in every bit; the others differ by {inexact}")
    assert inexact.keys() <= bits.ELEMENTARY
    assert all(size <= bits.tolerance(number) for number, size in inexact.items())
