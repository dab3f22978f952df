"""The project's set-up: its extras, and how make and cibuildwheel come by what the build needs."""

import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import metadata
from pathlib import Path

import pytest
from systems import WINDOWS

from lvtest import benchmark

ROOT = Path(__file__).parents[2]
ENSURE = "sh tools/ensure_prerequisites.sh"
DEBIAN = ("gfortran", "gcc", "python3-venv", "python3-dev")

# A package is installed when a file has its name. Python fails where the real one would without that package.
PYTHON = """case "$*" in
  *ensurepip*) test -e "$HERE/${0##*/}-venv" ;;
  *Python.h*) test -e "$HERE/${0##*/}-dev" ;;
  *version_info*) test ! -e "$HERE/old" ;;
esac"""
APT_GET = """[ "$1" = install ] || exit 0
shift 3
for package; do ln -s "$HERE/id" "$HERE/$package"; done
[ ! -e "$HERE/gcc" ] || ln -sf gcc "$HERE/cc"
"""


class Machine:
    """A PATH of stand-ins, whose package managers only make links in it."""

    def __init__(self, folder):
        self.folder = folder
        for name in ("sh", "env", "ln", "mkdir", "make", "find", "mktemp", "rm"):
            (folder / name).symlink_to(shutil.which(name))
        self.add("id", "echo 0")
        self.add("python3", PYTHON)

    def add(self, name, body=""):
        (self.folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.folder / name).chmod(0o755)

    def debian(self, without=()):
        self.add("apt-get", APT_GET)
        for package in {*DEBIAN} - {*without}:
            self.add("cc" if package == "gcc" else package)

    def run(self, line, **variables):
        """The exit status, and the output with the errors."""
        env = {"PATH": str(self.folder), "HERE": str(self.folder)} | variables
        done = subprocess.run([self.folder / "sh", "-c", line], cwd=ROOT, env=env, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    def recipe(self, line, **variables):
        """The same for a line that make runs after its set-up."""
        (self.folder / "probe.mk").write_text(f"probe: prerequisites\n\t{line}\n")
        return self.run('make -s -f Makefile -f "$HERE/probe.mk" VENV="$HERE/venv" probe', **variables)


@pytest.fixture
def machine(tmp_path):
    if WINDOWS:
        pytest.skip("Windows has no POSIX shell, make or pkg-config")
    return Machine(tmp_path)


def test_version_is_the_same_everywhere(cli, tmp_path):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert cli("--version")[1] == f"lvtest {version}\n"
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nVersion: {version}\n" in Path(cli("config", "--pkgconfigdir")[1].strip(), "lvtest.pc").read_text()
    benchmark.run({"idle": lambda p: p.x0}, "2.1", output=tmp_path / "rows.jsonl")
    assert [row.lvtest_version for row in benchmark.load(tmp_path / "rows.jsonl")] == [version]


def test_extra_all_has_every_extra():
    project = metadata("lvtest")
    (line,) = [line for line in project.get_all("Requires-Dist") if re.search(r"extra == .all.", line)]
    listed = re.match(r"lvtest\[(.*?)\]", line)[1].replace(" ", "").split(",")
    assert {*listed, "all"} == set(project.get_all("Provides-Extra"))


def test_complete_machine_is_left_alone(machine):
    machine.debian()
    assert machine.run(ENSURE) == (0, "")


def test_a_real_python_passes_the_checks(machine):
    machine.debian()
    assert machine.run(ENSURE, PYTHON=sys.executable) == (0, "")


@pytest.mark.parametrize("missing", [*([each] for each in DEBIAN), DEBIAN], ids="+".join)
def test_root_gets_just_what_is_missing(machine, missing):
    machine.debian(without=missing)
    status, said = machine.run(ENSURE)
    assert status == 0
    assert {*said.partition("apt-get install")[2].split()} & {*DEBIAN} == {*missing}
    assert machine.run(ENSURE) == (0, "")


@pytest.mark.parametrize("missing", DEBIAN)
def test_user_without_sudo_gets_the_line_to_run(machine, missing):
    machine.debian(without=[missing])
    machine.add("id", "echo 1000")
    status, said = machine.run(ENSURE)
    assert status == 1
    assert f"sudo sh -c 'apt-get update -qq && apt-get install -y -qq {missing}" in said
    assert not (machine.folder / missing).exists()


def test_further_python_gets_its_own_packages(machine):
    machine.debian()
    machine.add("python3.13", PYTHON)
    status, said = machine.run(ENSURE, PYTHON="python3.13")
    assert status == 0
    assert "python3.13-venv python3.13-dev" in said


def test_install_that_does_not_help_is_a_failure(machine):
    machine.debian(without=["python3-dev"])
    machine.add("apt-get")
    status, said = machine.run(ENSURE)
    assert status == 1
    assert "still lacks Python's headers" in said


def test_old_python_is_refused(machine):
    machine.debian()
    machine.add("old")
    status, said = machine.run(ENSURE)
    assert status == 1
    assert "Python 3.11 or later" in said


@pytest.mark.parametrize("variable", ["FC", "CC", "PYTHON"])
def test_choice_of_a_missing_program_is_named(machine, variable):
    machine.debian()
    status, said = machine.run(ENSURE, **{variable: "absent"})
    assert status == 1
    assert f"{variable}=absent" in said


@pytest.mark.parametrize(
    ("present", "chosen", "expected"),
    [
        (["gfortran-9", "gfortran-14", "gfortran-13"], {}, "gfortran-14"),
        (["gfortran", "gfortran-14"], {}, "gfortran"),
        (["gfortran-13", "gfortran-14"], {"FC": "gfortran-13"}, "gfortran-13"),
    ],
)
def test_make_builds_and_tests_with_the_gfortran_at_hand(machine, present, chosen, expected):
    machine.debian(without=["gfortran"])
    for name in present:
        machine.add(name, f"echo {name}")
    assert machine.recipe('"$$FC"; gfortran', **chosen) == (0, f"{expected}\n" * 2)


@pytest.fixture
def mac(machine):
    """Its Homebrew brings only gfortran-15."""
    machine.add("cc")
    machine.add("sw_vers", "echo 14.7.1")
    machine.add("brew", 'ln -s cc "$HERE/gfortran-15"')
    return machine


def test_make_finds_the_compiler_that_it_has_just_installed(mac):
    mac.add("python3")
    mac.add("cc", "echo compiled")
    status, said = mac.recipe('"$$FC"')
    assert (status, said.splitlines()[-1]) == (0, "compiled")


def test_macos_wheel_gets_a_compiler_and_a_deployment_target(mac):
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["cibuildwheel"]["macos"]
    exports = "".join(f'export {name}="{value}"; ' for name, value in settings["environment"].items())
    assert mac.run(exports + settings["before-all"])[0] == 0
    assert mac.run(exports + "echo $FC $CC $MACOSX_DEPLOYMENT_TARGET") == (0, "gfortran-15 cc 14.0\n")


@pytest.mark.parametrize(("gcc", "chosen"), [("exit 0", "gcc-15"), ("exit 1", "cc")])
def test_macos_wheel_takes_the_gcc_of_its_gfortran_if_that_works(mac, gcc, chosen):
    mac.add("gfortran", "echo 15.2.0")
    mac.add("gcc-15", gcc)
    mac.add("gcc-16")
    assert mac.run("sh tools/find_gcc.sh") == (0, f"{chosen}\n")
    assert mac.run("sh tools/find_gcc.sh", CC="clang") == (0, "clang\n")
