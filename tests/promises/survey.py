"""Describes the installed lvtest and its objects by public names alone, so that it runs on any release."""

import contextlib
import dataclasses
import importlib
import inspect
import io
import pkgutil
from importlib.metadata import entry_points

import numpy as np

import lvtest

EDITIONS = ("original", "toms811", "corrected")
PROTOCOLS = ("__call__", "__enter__", "__exit__")


def public_objects():
    """Each name that a public module exports, with its object."""
    inner = [each.name for each in pkgutil.iter_modules(lvtest.__path__, "lvtest.") if "._" not in each.name]
    modules = map(importlib.import_module, ["lvtest", *inner])
    return {f"{each.__name__}.{name}": getattr(each, name) for each in modules for name in getattr(each, "__all__", ())}


def fields(cls):
    names = (
        [each.name for each in dataclasses.fields(cls)]
        if dataclasses.is_dataclass(cls)
        else getattr(cls, "_fields", ())
    )
    return [name for name in names if not name.startswith("_")]


def members(cls):
    """The methods and attributes that lvtest gives a class."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith("lvtest")]
    return sorted({name for base in ours for name in vars(base) if not name.startswith("_") or name in PROTOCOLS})


def main():
    (script,) = entry_points(group="console_scripts", name="lvtest")
    return script.load()


def command(*words):
    """The exit status and the output of the command lvtest."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        return main()([str(word) for word in words]), out.getvalue()


def content(thing):
    """All that a user can read from a stored object. Floats are in hexadecimal, so that equal means every bit."""
    kind = {"type": type(thing).__name__}
    if isinstance(thing, float):
        return thing.hex()
    if thing is None or isinstance(thing, int | str):
        return thing
    if isinstance(thing, np.ndarray):
        return kind | {"dtype": thing.dtype.name, "shape": list(thing.shape), "values": content(thing.ravel().tolist())}
    if isinstance(thing, lvtest.Problem):  # its figures are not stored: they are those of the release that opens it
        return kind | {name: getattr(thing, name, None) for name in ("id", "name", "edition", "n", "m")}
    if isinstance(thing, BaseException):
        return kind | {"message": str(thing)}
    if inspect.ismethod(thing):
        return kind | {"of": content(thing.__self__), "name": thing.__name__}
    if inspect.isclass(thing) or inspect.isroutine(thing):
        return {"is": {name: True for name, each in public_objects().items() if each is thing}}
    if names := fields(type(thing)):
        return kind | {name: content(getattr(thing, name)) for name in names}
    if isinstance(thing, list | tuple):
        return [content(each) for each in thing]
    if isinstance(thing, dict):
        return {key: content(each) for key, each in thing.items()}
    return kind | {name: content(each) for name, each in vars(thing).items() if name == "__name__" or name[0] != "_"}
