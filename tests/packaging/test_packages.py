"""Each way to install, in a new environment outside the checkout. Run by `make test-packages`, on Linux.

The sdist is made from the last commit, and the rest from the sdist. The packages are left in dist/.
"""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
DIST = ROOT / "dist"
TOOLS = Path(sys.executable).parent
OLDEST_NUMPY = "numpy==1.24.0"


def run(*command, cwd, **environment):
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def new_environment(folder):
    run(sys.executable, "-m", "venv", "env", cwd=folder)
    return folder / "env" / "bin"


def assert_verifies(scripts, folder, path):
    assert run(scripts / "lvtest", "verify", cwd=folder, PATH=str(path)).endswith("65 of 65 verified\n")


@pytest.fixture(scope="module")
def sdist():
    shutil.rmtree(DIST, ignore_errors=True)
    run(sys.executable, "-m", "build", "--sdist", "--no-isolation", cwd=ROOT)
    (found,) = DIST.glob("*.tar.gz")
    return found


@pytest.fixture(scope="module")
def wheel(sdist, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", sdist, cwd=folder)
    run(TOOLS / "auditwheel", "repair", "-w", DIST, *folder.glob("*.whl"), cwd=folder)
    (found,) = DIST.glob("*manylinux*.whl")
    return found


@pytest.fixture
def source(sdist, tmp_path):
    with tarfile.open(sdist) as archive:
        archive.extractall(tmp_path, filter="data")
    (found,) = tmp_path.glob("lvtest-*")
    return found


def test_sdist_installs(sdist, tmp_path):
    scripts = new_environment(tmp_path)
    run(scripts / "pip", "install", sdist, cwd=tmp_path)
    assert_verifies(scripts, tmp_path, scripts)


@pytest.mark.parametrize("numpy", ["numpy", OLDEST_NUMPY])
def test_wheel_needs_no_compiler(wheel, numpy, tmp_path):
    if numpy == OLDEST_NUMPY and sys.version_info >= (3, 12):
        pytest.skip("the oldest NumPy has no wheel for this Python")
    scripts = new_environment(tmp_path)
    assert not any(shutil.which(compiler, path=scripts) for compiler in ("cc", "gcc", "gfortran"))
    run(scripts / "pip", "install", wheel, numpy, "pytest", cwd=tmp_path, PATH=str(scripts))
    assert_verifies(scripts, tmp_path, scripts)
    tests = (
        next(ROOT.glob(f"tests/*/test_{name}.py")) for name in ("samples", "bits", "objects", "bad_input", "routes")
    )
    run(scripts / "pytest", "-q", "-p", "no:cacheprovider", *tests, cwd=tmp_path, PATH=str(scripts))


def test_wheel_has_its_files_and_needs_no_libgfortran(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
        names = {Path(name).name for name in archive.namelist()}
    assert {"py.typed", "_core.pyi", "lvtest.h", "lvtest.mod", "liblvtest_original.a"} <= names
    libraries = list(tmp_path.rglob("*.so*"))
    assert len(libraries) == 4
    for library in libraries:
        needed = run("patchelf", "--print-needed", library, cwd=tmp_path).split()
        # glibc's loader gives the counters their thread-local storage.
        assert {name.partition(".")[0] for name in needed if not name.startswith("ld-linux")} <= {
            "libc",
            "libm",
            "libgcc_s",
        }


def test_editable_install_works_with_pip(source, tmp_path):
    scripts = new_environment(tmp_path)
    path = f"{scripts}{os.pathsep}{os.defpath}"
    run(scripts / "pip", "install", "meson-python", "ninja", "numpy", cwd=source)
    run(scripts / "pip", "install", "--no-build-isolation", "--editable", ".", cwd=source, PATH=path)
    assert_verifies(scripts, tmp_path, path)


def test_editable_install_works_with_uv(source, tmp_path):
    run(TOOLS / "uv", "sync", "--python", sys.executable, "--no-dev", "--group", "build", cwd=source, VIRTUAL_ENV="")
    scripts = source / ".venv" / "bin"
    assert_verifies(scripts, tmp_path, f"{scripts}{os.pathsep}{os.defpath}")


def test_link_libraries_need_no_python(source, tmp_path):
    """The native file makes every look-up of Python by the build description fail."""
    (tmp_path / "native.ini").write_text("[binaries]\npython = 'false'\npython3 = 'false'\n")
    run("meson", "setup", "b", source, "--native-file=native.ini", f"--prefix={tmp_path}", "--libdir=lib", cwd=tmp_path)
    run("meson", "install", "-C", "b", cwd=tmp_path)
    for compiler, program in (("cc", "caller.c"), ("gfortran", "caller.f90")):
        run(compiler, "-Iinclude", source / "tests/programs" / program, "lib/liblvtest_original.a", "-lm", cwd=tmp_path)
        assert len(run("./a.out", cwd=tmp_path).split()) == 12
