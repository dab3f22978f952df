"""Each way to install, in a new environment outside the checkout. Run by `make test-packages`, on Linux.

The sdist is made from the last commit, and the rest from the sdist. The packages are left in dist/.
"""

import os
import platform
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
OLD_SCIPYS = ("scipy==1.11.1", "scipy==1.15.3")  # 1.11.0 was withdrawn; 1.16 has a new COBYLA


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
        next(ROOT.glob(f"tests/**/test_{name}.py")) for name in ("samples", "bits", "objects", "bad_input", "routes")
    )
    run(scripts / "pytest", "-q", "-p", "no:cacheprovider", *tests, cwd=tmp_path, PATH=str(scripts))


@pytest.mark.parametrize("scipy", OLD_SCIPYS)
def test_interop_works_with_an_old_scipy(wheel, scipy, tmp_path):
    if scipy == OLD_SCIPYS[0] and sys.version_info >= (3, 12):
        pytest.skip("the oldest SciPy has no wheel for this Python")
    scripts = new_environment(tmp_path)
    run(scripts / "pip", "install", f"{wheel}[scipy,optiprofiler]", scipy, "pytest", cwd=tmp_path)
    run(scripts / "pytest", "-q", "-p", "no:cacheprovider", ROOT / "tests" / "interop", cwd=tmp_path)


def test_wheel_links_a_c_program(wheel, tmp_path):
    scripts = new_environment(tmp_path)
    run(scripts / "pip", "install", wheel, cwd=tmp_path)
    assert "gives the right value" in run(scripts / "python", ROOT / "tools" / "link_a_program.py", cwd=tmp_path)


def test_wheel_without_its_libraries_does_not_verify(wheel, tmp_path):
    scripts = new_environment(tmp_path)
    run(scripts / "pip", "install", wheel, cwd=tmp_path)
    (folder,) = tmp_path.glob("env/lib/*/site-packages/lvtest/lib")
    shutil.rmtree(folder)
    assert subprocess.run([scripts / "lvtest", "verify"], capture_output=True).returncode == 1


def test_static_library_links_against_the_oldest_glibc(wheel, tmp_path):
    """glibc 2.17, which manylinux allows, has its threads in a library that a driver does not name."""
    if not shutil.which("micromamba") or platform.machine() != "x86_64":
        pytest.skip("it takes glibc for x86-64 from conda-forge, by micromamba")
    run(
        "micromamba",
        "create",
        "-qy",
        "-p",
        tmp_path / "old",
        "-c",
        "conda-forge",
        "sysroot_linux-64=2.17",
        cwd=tmp_path,
    )
    (sysroot,) = tmp_path.glob("old/*/sysroot")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    old_glibc = [f"--sysroot={sysroot}", f"-B{sysroot}/usr/lib64", f"-L{sysroot}/usr/lib64"]
    library = ["-Wl,--whole-archive", "lvtest/lib/liblvtest_original.a", "-Wl,--no-whole-archive"]
    run("cc", *old_glibc, "-Ilvtest/include", ROOT / "tests/programs/caller.c", *library, "-lm", cwd=tmp_path)
    assert b"GLIBC_2.34" not in (tmp_path / "a.out").read_bytes()
    loader = [sysroot / "lib64/ld-linux-x86-64.so.2", "--library-path", sysroot / "lib64"]
    assert len(run(*loader, "./a.out", cwd=tmp_path).split()) == 12


def test_wheel_has_its_files_and_needs_no_libgfortran(wheel, tmp_path):
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
        names = {Path(name).name for name in archive.namelist()}
    assert {"py.typed", "_extension.pyi", "lvtest.h", "lvtest.mod", "liblvtest_original.a"} <= names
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
