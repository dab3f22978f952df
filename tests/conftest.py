import os
from pathlib import Path

import pytest

from lvtest._cli import main

os.environ["MPLBACKEND"] = "agg"

# The folders whose tests all get the marker `rounding`. A test elsewhere that runs a solver carries it itself.
ROUNDING = [Path(__file__).parent / name for name in ("benchmark", "interop", "optima", "reproduce", "solvers")]


def pytest_itemcollected(item):
    if any(item.path.is_relative_to(folder) for folder in ROUNDING):
        item.add_marker(pytest.mark.rounding)


@pytest.fixture
def cli(capsys):
    """Runs the command lvtest in this process, and gives its status, output and errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
