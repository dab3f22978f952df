import os
from pathlib import Path

import pytest

import lvtest
from lvtest._cli import main

os.environ["MPLBACKEND"] = "agg"
if os.name == "nt":  # where a program finds a shared library
    os.environ["PATH"] += f"{os.pathsep}{lvtest.library_path(shared=True).parent}"

# The folders whose tests all get the marker `rounding`. A test elsewhere that runs a solver carries it itself.
ROUNDING = [Path(__file__).parent / name for name in ("benchmark", "interop", "optima", "reproduce", "solvers")]
# These are slow, and are about processes and plug-ins rather than numbers.
EXEMPT = (
    "test_admitting.py",
    "test_comparable.py",
    "test_files_of_a_run.py",
    "test_routes_of_a_run.py",
    "test_blas_threads.py",
    "test_changed_problems.py",
    "test_judge.py",
    "test_regressions.py",
    "test_counting.py",
    "test_isolation.py",
    "test_legacy_solvers.py",
    "test_killed_run",
    "test_dask_cluster",
    "test_documented_optiprofiler",
)


def pytest_itemcollected(item):
    if any(map(item.path.is_relative_to, ROUNDING)) and not any(word in item.nodeid for word in EXEMPT):
        item.add_marker(pytest.mark.rounding)


@pytest.fixture
def cli(capsys):
    """Runs the command lvtest in this process, and gives its status, output and errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
