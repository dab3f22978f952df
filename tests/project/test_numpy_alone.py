"""The core runs on NumPy alone, and reading a file adds charset-normalizer."""

import re
import subprocess
import sys
from importlib.metadata import requires
from pathlib import Path

from promises import RELEASES


def test_nothing_else_is_required():
    required = {re.match(r"[\w-]+", line)[0] for line in requires("lvtest") if "extra ==" not in line}
    assert required - {"charset-normalizer"} == {"numpy"}


def test_the_core_runs_with_other_packages_hidden(tmp_path):
    program = Path(__file__).with_name("numpy_alone.py")
    done = subprocess.run([sys.executable, program, *RELEASES], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
