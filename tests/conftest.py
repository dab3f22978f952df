import os

import pytest

from lvtest._cli import main

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture
def cli(capsys):
    """Runs the command lvtest in this process, and gives its status, output and errors."""

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
