"""Describes the installed lvtest as plain data, by its public names alone. Both record.py and the tests use it."""

import argparse
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import re
import subprocess
import tempfile
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

import numpy as np

import lvtest

EDITIONS = ("original", "toms811", "corrected")
PROTOCOLS = ("__call__", "__enter__", "__exit__")


def public_objects():
    """Each name that a public module exports, with its object."""
    inner = [each.name for each in pkgutil.iter_modules(lvtest.__path__, "lvtest.") if "._" not in each.name]
    modules = map(importlib.import_module, ["lvtest", *inner])
    return {f"{each.__name__}.{name}": getattr(each, name) for each in modules for name in getattr(each, "__all__", ())}


def parameters(function):
    return [
        {"name": each.name, "kind": each.kind.name}
        | ({} if each.default is each.empty else {"default": repr(each.default)})
        for each in inspect.signature(function).parameters.values()
        if not each.name.startswith("_")
    ]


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


def api():
    """Names, signatures, fields and base classes."""
    found = {"names": [], "signatures": {}, "fields": {}, "tuples": {}, "bases": {}}
    objects = public_objects()
    for name, thing in objects.items():
        found["names"].append(name)
        if inspect.isclass(thing):
            found["bases"][name] = [base.__name__ for base in thing.__mro__[1:] if not base.__name__.startswith("_")]
            found["tuples" if issubclass(thing, tuple) else "fields"][name] = fields(thing)
            for member in sorted({*members(thing), *fields(thing)}):
                found["names"].append(f"{name}.{member}")
                if inspect.isroutine(getattr(thing, member, None)):
                    found["signatures"][f"{name}.{member}"] = parameters(getattr(thing, member))
            if issubclass(thing, BaseException | lvtest.Problem):  # users do not construct these from fields
                continue
        if callable(thing):
            found["signatures"][name] = parameters(thing)
    with lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False) as library:
        for member in sorted({*members(type(library)), *(name for name in vars(library) if name[0] != "_")}):
            found["names"].append(f"lvtest.legacy.load().{member}")
            if callable(method := getattr(library, member)):
                found["signatures"][f"lvtest.legacy.load().{member}"] = parameters(method)
    return found


def solver_options():
    """The options of each method, as its refusal of an unknown one lists them."""
    found = {}
    for method in lvtest.solvers.METHODS:
        for p in ("test06/1", "dc/1"):
            try:
                lvtest.solvers.solve(p, method, no_such_option=1)
            except lvtest.LvtestError as error:
                if listed := str(error).partition("options are")[2]:
                    found[method] = re.findall(r"\w+", listed)
    return found


def right_status(name, method, maxfev):
    """The status of a run at default options, if it ends at f_opt: within 1e-6, or 1e-3 for a smoothing method."""
    p, accuracy = lvtest.get(name), 1e-3 if method in ("assf", "aggregate", "spf", "asaf", "taf") else 1e-6
    try:
        r = lvtest.solvers.solve(p, None if method == "default" else method, maxfev=maxfev)
    except lvtest.InputTypeError:
        return None
    return r.status if abs(r.f - p.f_opt) <= accuracy * max(1, abs(p.f_opt)) else None


def successes():
    """For each method, the small problems on which it succeeds rightly within 200 evaluations."""
    small = [p.id for p in lvtest.problems() if p.n <= 10 and getattr(p, "m", 1) <= 1000]
    return {
        method: [name for name in small if right_status(name, method, 200) == "converged"]
        for method in ("default", *lvtest.solvers.METHODS)
    }


def main():
    (script,) = entry_points(group="console_scripts", name="lvtest")
    return script.load()


def command(*words):
    """The exit status and the output of the command lvtest."""
    with contextlib.redirect_stdout(io.StringIO()) as out:
        return main()([str(word) for word in words]), out.getvalue()


def parsers():
    """The parser of the command, under "", and of each subcommand."""
    parse = argparse.ArgumentParser.parse_known_args
    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", autospec=True, side_effect=parse) as spy:
        command("--version")
    top = spy.call_args_list[0].args[0]
    (subcommands,) = [action for action in top._actions if action.nargs == argparse.PARSER]
    return {"": top, **subcommands.choices}


def command_line():
    found = {}
    for name, parser in parsers().items():
        flags, positionals = {}, []
        for action in parser._actions:
            facts = {"nargs": action.nargs, "default": repr(action.default), "choices": list(action.choices or ())}
            facts["required"] = action.required and action.nargs != "*"  # Python 3.12 differs from 3.11 on "*"
            flags |= dict.fromkeys(action.option_strings, facts)
            positionals += [] if action.option_strings else [facts]
        found[name] = {"flags": flags, "positionals": positionals}
    return found


def tables():
    """The names that `lvtest reproduce` takes, as its help lists them."""
    (action,) = [action for action in parsers()["reproduce"]._actions if not action.option_strings]
    return re.findall(r"[\w.-]*\w", action.help.removeprefix("of "))


def json_outputs():
    """For each subcommand with --json, the format, and every path of keys with the type of its value."""
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder, "results.csv")
        results.write_text("problem,solver,f,nit,nfev,ngev\ntest06/1,mine,1.9522245,7,8,8\n")
        runs = {
            "verify": ["test06/1"],
            "check": [results],
            "compare": [lvtest.library_path(shared=True), "test06/1"],
            "reproduce": ["4.1", "luksan-1", "fsqp-1"],
        }
        outputs = {name: json.loads(command(name, *words, "--json")[1]) for name, words in runs.items()}
    return {name: {"format": each["format"], "keys": sorted(set(_paths(each)))} for name, each in outputs.items()}


def _paths(value, path=""):
    yield path
    if isinstance(value, dict):
        for key, each in value.items():
            yield from _paths(each, f"{path}/{key}")
    elif isinstance(value, list):
        for each in value:
            yield from _paths(each, f"{path}[]")
    elif value is not None:
        yield f"{path}: {'number' if type(value) in (int, float) else type(value).__name__}"


def symbols():
    """The routines that each link library exports. Those inside the Fortran modules are private."""
    found = {}
    for edition in EDITIONS:
        for kind in ("static", "shared"):
            path = lvtest.library_path(edition, shared=kind == "shared")
            listing = subprocess.run(["nm", "-gP", path], capture_output=True, text=True, check=True).stdout
            names = re.findall(r"^_?([a-z]\w*) T ", listing, re.MULTILINE)  # macOS puts an underscore in front
            found[f"{edition} {kind}"] = sorted(set(names))
    return found


def plugins():
    return {
        "optiprofiler": [
            each.name for each in entry_points(group="optiprofiler.problem_libraries") if each.dist.name == "lvtest"
        ]
    }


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
