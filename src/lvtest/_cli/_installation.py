"""Whether the installed files for other languages are there and work. `lvtest verify` reports it."""

from __future__ import annotations

import math
import sys
import tempfile
from collections.abc import Iterator
from typing import NamedTuple

from .._core.base.errors import LvtestError
from .._core.base.files import package_file
from .._core.catalogue import get
from .._core.native.linking import library_path
from .._core.native.spec import EDITIONS
from .._support import system
from ..benchmark._row import Settings
from ..benchmark._trial.recording import Recording
from ._command import run_command

_FILES = (
    "include/lvtest.h",
    "include/lvtest.mod",
    "lib/pkgconfig/lvtest.pc",
    "lib/cmake/lvtest/lvtest-config.cmake",
    "lib/cmake/lvtest/lvtest-config-version.cmake",
    "bindings/matlab/lvtest_get.m",
    "bindings/matlab/lvtest_library.m",
    "bindings/matlab/lvtest_problems.m",
    "bindings/julia/LVTest.jl",
    "bindings/julia/Project.toml",
    "bindings/julia/src/LVTest.jl",
    "bindings/r/lvtest.R",
)
_DRIVER = """\
import ctypes, sys
try:
    library = ctypes.CDLL(sys.argv[1])
    x = (ctypes.c_double * 100)()
    f, fmin, xmax = (ctypes.byref(ctypes.c_double()) for _ in range(3))
    n, number, error = (ctypes.byref(ctypes.c_int(value)) for value in (100, 3, 0))
    library.tiud19_(n, x, fmin, xmax, number, error)
    library.tffu19_(n, x, f, number)
    handle = library.lvtest_open_edition(b"test06/1", 0, sys.argv[2].encode())
    library.lvtest_start(handle, x)
    library.lvtest_value(handle, x)
    library.lvtest_close(handle)
except (OSError, AttributeError) as failure:
    sys.exit(str(failure))
"""
"""It evaluates each of `_EVALUATED` at its start: one by the legacy calls, and one by a handle."""
_EVALUATED = ("test19/3", "test06/1")


class Installation(NamedTuple):
    faults: list[str]
    untried: str = ""
    """Why no run was recorded, if the cause is not in the installation."""


def check_installation() -> Installation:
    """No compiler is needed, so the static libraries are only read. Each shared one runs in a process of its own."""
    faults = list(_missing_files())
    try:
        for edition in EDITIONS:
            if library_path(edition, shared=True).is_file():
                faults.extend(_recording_faults(edition))
    except (OSError, LvtestError) as error:  # no temporary folder, or no new process
        return Installation(faults, str(error))
    return Installation(faults)


def _missing_files() -> Iterator[str]:
    others = [package_file(*name.split("/")) for name in _FILES]
    shared = [library_path(edition, shared=True) for edition in EDITIONS]
    archives = {library_path(edition): b"tiud06_" for edition in EDITIONS}
    archives[package_file("lib", "liblvtest_tnsunc.a")] = b"startx_"
    for path in (*others, *shared, *archives):
        if not path.is_file():
            yield f"{path} is missing"
    for path, symbol in archives.items():
        if path.is_file() and symbol not in path.read_bytes():
            yield f"{path} does not have the routine {symbol.decode()}"


def _recording_faults(edition: str) -> Iterator[str]:
    library = library_path(edition, shared=True)
    folder = tempfile.mkdtemp(prefix="lvtest-")
    try:
        recording = Recording(folder, "verify", Settings())
        command = [sys.executable, "-I", "-S", "-c", _DRIVER, str(library), edition]
        ending = run_command(command, recording.environment, lambda: None, [])
        recording.processes.command = ending
        recording.update()
        rows = recording.rows()
        recording.close()
    finally:
        system.remove_folder(folder)
    if ending.failure:
        yield f"{library} cannot be loaded and called: {ending.failure}"
        return
    found = [(row.problem, row.edition, row.nfev, row.status) for row in rows]
    if found != [(id, edition, 1, "finished") for id in _EVALUATED]:
        yield f"the calls of {library} were recorded wrongly, as {found}"
    for row in rows:
        p = get(row.problem, edition=edition)
        if not math.isclose(row.f0, p.value(p.x0), rel_tol=1e-12):
            yield f"{library} gives F = {row.f0} at the start of {p.id}, and Python {p.value(p.x0)}"
