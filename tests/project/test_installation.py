"""`lvtest verify` fails on an installation whose files for other languages are missing or damaged."""

import json
import shutil
import tempfile
from pathlib import Path

import pytest

import lvtest
from lvtest._cli import _installation


@pytest.fixture
def stand_in(monkeypatch, tmp_path):
    """Gives a function that puts a file of the test in the place of an installed one, and returns its path."""
    replaced = set()

    def redirected(find):
        def find_stand_in(*arguments, **keywords):
            path = find(*arguments, **keywords)
            return tmp_path / path.name if path.name in replaced else path

        return find_stand_in

    for name in ("package_file", "library_path"):
        monkeypatch.setattr(_installation, name, redirected(getattr(_installation, name)))

    def replace(path):
        replaced.add(Path(path).name)
        return tmp_path / Path(path).name

    return replace


def test_sound_installation_has_no_fault(cli):
    status, out, _ = cli("verify", "--json")
    assert (status, json.loads(out)["installation"]) == (0, {"faults": [], "untried": ""})


@pytest.mark.parametrize("name", ["lvtest.h", "liblvtest_toms811.a", lvtest.library_path(shared=True).name])
def test_missing_file_fails(cli, stand_in, name):
    path = stand_in(name)
    status, out, _ = cli("verify")
    assert status == 1
    assert f"MISS {path} is missing" in out
    assert out.endswith("the installation is damaged; install lvtest again\n")


@pytest.mark.parametrize(("shared", "fault"), [(False, "does not have the routine"), (True, "cannot be loaded")])
def test_damaged_library_fails(stand_in, shared, fault):
    stand_in(lvtest.library_path("corrected", shared)).write_bytes(b"damaged")
    (found,) = _installation.check_installation().faults
    assert fault in found


def test_library_of_another_edition_fails(stand_in):
    shutil.copy(lvtest.library_path("original", True), stand_in(lvtest.library_path("corrected", True)))
    (found,) = _installation.check_installation().faults
    assert "recorded wrongly" in found


def test_no_temporary_folder_is_left(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert (_installation.check_installation().faults, list(tmp_path.iterdir())) == ([], [])


def test_lack_of_a_temporary_folder_is_reported_but_is_no_fault(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "none"))
    status, out, _ = cli("verify")
    assert status == 0
    assert "no run of the link libraries could be tried" in out
