"""The API reference from the docstrings, and the commands' from their help."""

import argparse
import importlib
import inspect
import sys
import textwrap
from pathlib import Path

from lvtest._cli import _parser

sys.path.insert(0, str(Path(__file__).parents[1]))
from check_docstrings import RETURNED, public_modules


def _heading(text, rule="="):
    return f"{text}\n{rule * len(text)}\n"


def _entry(module, name):
    found = getattr(importlib.import_module(module), name)
    if not callable(found):
        return f"``{name}`` is ``{found!r}``.\n"
    if not inspect.isclass(found):
        return f".. autofunction:: {module}.{name}\n"
    methods = [
        key
        for key, each in vars(found).items()
        if (inspect.isfunction(inspect.unwrap(each)) or isinstance(each, property)) and key[0] != "_"
    ]
    members = f"   :members: {', '.join(methods)}\n" if methods else ""
    # A class that users only get back has no constructor to show.
    only_returned = "__init__" not in vars(found) or hasattr(found, "__dataclass_fields__")
    signature = "()" if only_returned else ""
    return f".. autoclass:: {module}.{name}{signature}\n{members}"


def _module_page(module):
    name = module.__name__
    names = sorted(module.__all__, key=lambda each: (each.endswith("Error"), each[0].isupper(), each != "get"))
    entries = [_entry(name, each) for each in names if not inspect.ismodule(getattr(module, each))]
    return "\n".join([_heading(name), f".. automodule:: {name}\n", *entries])


def _returned_page():
    entries = [_entry(module, name) for module, names in RETURNED.items() for name in names]
    return "\n".join([_heading("Returned objects"), "You get these from a call, and need not import them.\n", *entries])


def _commands_page():
    (commands,) = (action.choices for action in _parser()._actions if isinstance(action, argparse._SubParsersAction))
    helps = {name: textwrap.indent(parser.format_help(), "   ") for name, parser in commands.items()}
    sections = (f"{_heading(f'lvtest {name}', '-')}\n.. code-block:: text\n\n{text}" for name, text in helps.items())
    return "\n".join([_heading("Commands"), *sections])


def _index_page(names):
    contents = "".join(f"   {name}\n" for name in names)
    return "\n".join([_heading("Python API"), ".. toctree::\n   :maxdepth: 1\n", contents])


def pages():
    """By their names within `docs`."""
    api = {f"{module.__name__}.rst": _module_page(module) for module in public_modules()}
    api["returned.rst"] = _returned_page()
    found = api | {"api.rst": _index_page(api), "commands.rst": _commands_page()}
    return {f"reference/{name}": text for name, text in found.items()}
