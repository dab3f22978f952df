"""An evaluation routine that needs the original's COMMON block never runs beside our initiation."""

import subprocess
import sys

import pytest

import lvtest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only an ELF linker shows a library a COMMON block")
INITIATIONS = {
    "06": "tiud06(n, na, x, fmin, xmax, 8, iext, ierr)",
    "19": "tiud19(n, x, fmin, xmax, 12, ierr)",
    "22": "tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, 1, iext, ierr)",
}
VALUES = {"06": "tafu06(n, 1, x, f, 8)", "19": "tffu19(n, x, f, 12)", "22": "tafu22(n, 1, x, f, 1)"}


def run(folder, collection, own, shared, has_block=True, initiation=None, options=()):
    """A driver that has a routine of its own for each name in `own`."""
    block = f"common /empr{collection}/ table" if has_block else ""
    routines = "".join(f"subroutine {name}\n{block}\nend\n" for name in own)
    (folder / "own.f90").write_text(routines or "subroutine unused\nend\n")
    (folder / "main.f90").write_text(f"""
    implicit double precision (a-h, o-z)
    dimension x(50), ix(50), xl(50), xu(50), ic(15), cl(15), cu(15), cg(750)
    {block}
    n = 50; na = 200
    call {initiation or INITIATIONS[collection]}
    call {VALUES[collection]}
    print *, 'done'
    end""")
    library = lvtest.library_path(shared=shared)
    command = ["gfortran", "-w", *options, "main.f90", "own.f90", library, f"-Wl,-rpath,{library.parent}"]
    subprocess.run(command, cwd=folder, check=True)
    return subprocess.run([folder / "a.out"], capture_output=True, text=True)


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("name", ["tafu06", "tahd06", "tffu19", "tfgu19", "tagu22"])
def test_kept_routine_stops_the_program(tmp_path, name, shared):
    done = run(tmp_path, name[-2:], [name], shared)
    assert (done.returncode, done.stdout) == (1, "")
    assert f"/EMPR{name[-2:]}/ and its own {name.upper()}" in done.stderr


@pytest.mark.parametrize("shared", [False, True])
def test_authors_test22_is_not_whole_under_our_name_for_its_initiation(tmp_path, shared):
    own = ["eild22", "tafu22", "tagu22", "tahd22"]
    assert run(tmp_path, "22", own, shared).returncode == 1
    assert run(tmp_path, "22", own, shared, initiation=INITIATIONS["22"].replace("tild", "eild")).returncode == 0


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize(
    ("own", "has_block", "options"),
    [
        ([], True, []),
        ([], True, ["-no-pie", "-fno-pie"]),
        (["tiud06", "tafu06", "tagu06", "tahd06"], True, []),
        (["tafu06"], False, []),
        (["tffu19"], True, []),
    ],
    ids=["declared", "fixed addresses", "whole collection", "own routine", "another collection"],
)
def test_other_drivers_run_without_a_word(tmp_path, own, has_block, options, shared):
    done = run(tmp_path, "06", own, shared, has_block, options=options)
    assert (done.returncode, done.stdout.split(), done.stderr) == (0, ["done"], "")
