"""Fortran 77 drivers, linked as the manual says, print what their Python ports print."""

import contextlib
import functools
import io
import runpy
import shlex
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from lvtest import legacy

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples" / "drivers"
DRIVERS = {
    "driver06": (EXAMPLES, 25),
    "driver19": (EXAMPLES, 25),
    "driver22": (EXAMPLES, 15),
    "parameter": (ROOT / "tests" / "drivers", 5),
}  # name: (folder, lines printed)
ROUTINES = [name for name in dir(legacy) if name.islower() and name[-2:] in ("06", "19", "22")]


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, f"{command} ended with {done.returncode}:\n{done.stderr}"
    assert done.stderr == ""
    return done.stdout


@functools.cache
def link_flags(*options):
    return shlex.split(run(sys.executable, "-m", "lvtest", "config", "--libs", *options))


@functools.cache
def port_output(name, edition=None):
    """What a port prints, with ``edition=`` added to each of its calls if one is given."""
    with contextlib.ExitStack() as stack:
        for routine in ROUTINES if edition else ():
            bound = functools.partial(getattr(legacy, routine), edition=edition)
            stack.enter_context(mock.patch.object(legacy, routine, bound))
        output = stack.enter_context(contextlib.redirect_stdout(io.StringIO()))
        runpy.run_path(str(DRIVERS[name][0] / f"{name}.py"), run_name="__main__")
    return output.getvalue()


@pytest.fixture(scope="module")
def driver_output(tmp_path_factory):
    """Link a driver with the flags that some options give, and run it in an empty folder."""
    build = tmp_path_factory.mktemp("drivers")

    def output(name, *options):
        compiled, program = build / f"{name}.o", build / name
        if not compiled.exists():
            run("gfortran", "-c", "-fcheck=bounds", DRIVERS[name][0] / f"{name}.f", "-o", compiled)
        run("gfortran", compiled, *link_flags(*options), "-o", program)
        folder = tmp_path_factory.mktemp("empty")
        printed = run(program, cwd=folder)
        assert not list(folder.iterdir())
        assert len(printed.splitlines()) == DRIVERS[name][1]
        assert "nan" not in printed.lower()
        return printed

    return output


@pytest.mark.parametrize("options", [(), ("--shared",)], ids=["static", "shared"])
@pytest.mark.parametrize("name", DRIVERS)
def test_driver_and_port_agree(driver_output, name, options):
    assert driver_output(name, *options) == port_output(name)


@pytest.mark.parametrize("options", [(), ("--shared",)], ids=["static", "shared"])
@pytest.mark.parametrize("edition", ["toms811", "corrected"])
@pytest.mark.parametrize("name", ["driver06", "driver22"])
def test_edition_switch_takes_effect(driver_output, name, edition, options):
    printed = driver_output(name, "--edition", edition, *options)
    assert printed == port_output(name, edition)
    assert printed != port_output(name, "original")


def test_default_edition_is_original():
    assert link_flags() == link_flags("--edition", "original")
    assert port_output("driver06") == port_output("driver06", "original")


@pytest.mark.parametrize("suffix, language", [("f", "fortran"), ("py", "python")])
def test_manual_matches_the_example(suffix, language):
    source = (EXAMPLES / f"driver19.{suffix}").read_text(encoding="utf-8")
    page = (ROOT / "docs" / "porting.md").read_text(encoding="utf-8")
    assert f"```{language}\n{source}```" in page
