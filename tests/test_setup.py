"""The project's set-up: its extras, and the script that installs the compilers."""

import re
import shutil
import subprocess
from importlib.metadata import metadata
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[1] / "tools" / "ensure_compilers.sh"


def test_extra_all_is_incomplete():
    project = metadata("lvtest")
    (line,) = [line for line in project.get_all("Requires-Dist") if re.search(r"extra == .all.", line)]
    listed = re.match(r"lvtest\[(.*?)\]", line)[1].replace(" ", "").split(",")
    assert {*listed, "all"} == set(project.get_all("Provides-Extra"))


@pytest.mark.parametrize(
    ("user", "status", "message"),
    [(0, 0, "Installing them with: apt-get"), (1000, 1, "sudo sh -c 'apt-get update")],
)
def test_missing_compiler_goes_unexplained(tmp_path, user, status, message):
    """On a PATH of stand-ins, whose apt-get only makes a link."""
    for name in ("sh", "env", "ln"):
        (tmp_path / name).symlink_to(shutil.which(name))
    stand_ins = {"cc": "", "id": f"echo {user}", "apt-get": f"ln -sf cc '{tmp_path}/gfortran'"}
    for name, body in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    done = subprocess.run([tmp_path / "sh", SCRIPT], env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == status
    assert message in done.stdout + done.stderr
    assert (tmp_path / "gfortran").exists() == (status == 0)
