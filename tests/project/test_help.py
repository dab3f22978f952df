"""What `help()` and `--help` show: the examples run, and every option is explained."""

import doctest
import inspect

import check_docstrings
import matplotlib.pyplot as plt
import numpy as np
import pytest

import lvtest
from lvtest._cli import _COMMANDS, _parser

OBJECTS = check_docstrings.public_objects() | {each.__name__: each for each in check_docstrings.public_modules()}
EXAMPLES = {name: text for name, each in OBJECTS.items() if ">>>" in (text := inspect.getdoc(each) or "")}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.rounding] * ("olver" in text)) for name, text in EXAMPLES.items()]
)
def test_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name], {"lvtest": lvtest, "np": np}, name, None, 0)
    output = []
    result = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(example, out=output.append)
    plt.close("all")
    assert result.attempted and not result.failed, "".join(output)


@pytest.mark.parametrize("command", _COMMANDS)
def test_every_option_has_help(command):
    (commands,) = (action.choices for action in _parser()._actions if action.dest == "command")
    assert [action.dest for action in commands[command]._actions if not action.help] == []
