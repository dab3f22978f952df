"""The ways in which Fortran users link: with routines of their own, from odd folders, by pkg-config and by CMake."""

import os
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest
from systems import needs_shell

import lvtest

pytestmark = needs_shell
DRIVER = """\
      DOUBLE PRECISION X(20),FMIN,XMAX,F,OWN
      N=20
      NA=65
      CALL TIUD06(N,NA,X,FMIN,XMAX,1,IEXT,IERR)
      CALL TAFU06(N,1,X,F,1)
      CALL TFFU19(N,X,OWN,1)
      PRINT '(2F6.1)',F,OWN
      END
      SUBROUTINE TFFU19(N,X,F,NEXT)
      DOUBLE PRECISION X(N),F
      F=7
      END
"""
CMAKE = """\
cmake_minimum_required(VERSION 3.15)
project(driver Fortran)
find_package(lvtest 0.2 REQUIRED)
add_executable(static driver.f)
target_link_libraries(static lvtest::lvtest)
add_executable(shared driver.f)
target_link_libraries(shared lvtest::corrected_shared)
add_executable(typed caller.f90)
target_link_libraries(typed lvtest::original)
"""
PRINTED = ["20.0", "7.0"]


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """Runs a line beside the driver, with a copy of the package under a folder that has a space in its name."""
    folder, package = tmp_path_factory.mktemp("linking"), Path(lvtest.__file__).parent
    if not lvtest.library_path().is_relative_to(package):
        pytest.skip("an editable install has its files in several places")
    shutil.copytree(package, folder / "my env" / "lvtest")
    shutil.copy(Path(__file__).parents[1] / "programs" / "caller.f90", folder)
    (folder / "driver.f").write_text(DRIVER)
    (folder / "CMakeLists.txt").write_text(CMAKE)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PYTHONPATH": str(folder / "my env"), "PATH": path}

    def run(line):
        done = subprocess.run(line, shell=True, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.split()

    return run


@pytest.mark.parametrize("options", ["", "--shared"])
def test_driver_with_a_routine_of_its_own_links_from_a_path_with_a_space(shell, options):
    assert any(word.endswith("my\\") for word in shell(f"lvtest config --libs {options}"))
    assert shell(f'eval "gfortran driver.f $(lvtest config --libs {options})" && ./a.out') == PRINTED


@pytest.mark.parametrize("name", ["lvtest", "lvtest-toms811", "lvtest-corrected"])
def test_pkg_config_links_a_driver(shell, name):
    find = 'export PKG_CONFIG_PATH="$(lvtest config --pkgconfigdir)"'
    assert shell(f'{find}; eval "gfortran driver.f $(pkg-config --libs {name})" && ./a.out') == PRINTED
    assert shell(f'{find}; eval "gfortran caller.f90 $(pkg-config --cflags --libs {name})" && ./a.out')
    assert shell(f"{find}; pkg-config --modversion {name}") == [version("lvtest")]


def test_cmake_links_a_driver(shell):
    shell('cmake -S . -B b -Dlvtest_DIR="$(lvtest config --cmakedir)" && cmake --build b')
    assert shell("b/static && b/shared") == PRINTED * 2
    assert shell("b/typed")


def test_cmake_takes_any_version_up_to_ours(shell, tmp_path):
    requests = {"": "1", "0.1": "1", f"{version('lvtest')} EXACT": "1", "99": "0", "0.1...<0.2": "0"}
    lines = ["cmake_minimum_required(VERSION 3.19)", "project(versions NONE)"]
    for request in requests:
        lines.append(f'find_package(lvtest {request} QUIET PATHS "${{folder}}" NO_DEFAULT_PATH)')
        lines.append('file(APPEND found "${lvtest_FOUND} ")')
    (tmp_path / "CMakeLists.txt").write_text("\n".join(lines))
    shell(f"""cmake -S '{tmp_path}' -B '{tmp_path}/b' -Dfolder="$(lvtest config --cmakedir)" """)
    assert (tmp_path / "found").read_text().split() == list(requests.values())


def test_c_program_needs_the_fortran_runtime_only_in_a_checked_build(shell):
    assert ("-lgfortran" in shell("lvtest config --libs")) == ("LVTEST_CHECKED" in os.environ)
    source = Path(__file__).parents[1] / "programs" / "caller.c"
    assert shell(f"""eval "cc '{source}' $(lvtest config --cflags --libs)" && ./a.out""")
