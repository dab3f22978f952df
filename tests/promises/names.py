"""The names that the installed lvtest has, each as a line of text. names.txt lists those that a release documented.

`python -m promises.names`, from tests/, adds to that snapshot the names that the user docs now show.
"""

import argparse
import contextlib
import ctypes
import dataclasses
import inspect
import re
import shlex
import subprocess
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

import lvtest

from . import survey

ROOT = Path(__file__).parents[2]
SNAPSHOT = Path(__file__).with_name("names.txt")


def returned_objects():
    """Objects whose classes users get back but never import, by the expression that gives them."""
    report = lvtest.check([{"problem": "CB2", "f": 2}])
    with lvtest.legacy.load(lvtest.library_path(shared=True), isolated=False) as library:
        return {
            "lvtest.check()": report,
            "lvtest.check().rows[]": report.rows[0],
            "lvtest.Problem.proof": lvtest.get("test06/1").proof,
            "lvtest.Problem.erratum": next(p.erratum for p in lvtest.problems("test22") if p.erratum),
            "lvtest.legacy.load()": library,
        }


def parameters(name, function):
    """A parameter that can be passed by position has its place, since programs rely on that as on its name."""
    given = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for place, each in enumerate(given, start=1):
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY):
            yield f"{name}({each.name}=)", each.name
        if each.kind in (each.POSITIONAL_OR_KEYWORD, each.POSITIONAL_ONLY):
            yield f"{name}({each.name} in place {place})", each.name


def attributes(name, thing):
    """Of a class or an instance: its fields, its methods with their parameters, and its public base classes."""
    cls = thing if inspect.isclass(thing) else type(thing)
    own = [key for key in getattr(thing, "__dict__", ()) if not key.startswith("_")]
    for member in {*survey.members(cls), *survey.fields(cls), *own}:
        yield f"{name}.{member}", None if member in survey.PROTOCOLS else member
        if inspect.isroutine(method := getattr(thing, member, None)):
            yield from parameters(f"{name}.{member}", method)
    if issubclass(cls, tuple):
        yield f"{name} unpacks as {', '.join(cls._fields)}", None
    for base in cls.__mro__[1:-1]:
        yield f"{name} derives from {base.__name__}", base.__name__


def python_names():
    for name, thing in survey.public_objects().items():
        yield name, None
        if inspect.isclass(thing):
            yield from attributes(name, thing)
            # The API reference shows no constructor for a class that users only get back.
            if "__init__" in vars(thing) and not dataclasses.is_dataclass(thing):
                yield from parameters(name, thing)
        elif callable(thing):
            yield from parameters(name, thing)
    for name, thing in returned_objects().items():
        yield from attributes(name, thing)


def solver_names():
    """Each method, and its options as its refusal of an unknown one lists them."""
    for method in lvtest.solvers.METHODS:
        yield f"method {method}", method
        try:
            lvtest.solvers.solve("dc/1" if method == "dca" else "test06/1", method, no_such_option=1)
        except lvtest.LvtestError as error:
            for option in re.findall(r"\w+", str(error).partition("options are")[2]):
                yield f"method {method}({option}=)", option


def arguments(*command):
    """The arguments that the help of a command shows."""
    parse = argparse.ArgumentParser.parse_known_args
    spying = mock.patch.object(argparse.ArgumentParser, "parse_known_args", autospec=True, side_effect=parse)
    with spying as spy, contextlib.suppress(SystemExit):
        survey.command(*command, "--help")
    return [action for action in spy.call_args.args[0]._actions if action.help != argparse.SUPPRESS]


def command_names():
    (subcommands,) = [action.choices for action in arguments() if action.nargs == argparse.PARSER]
    for command in [[], *([name] for name in subcommands)]:
        prefix = " ".join(["$ lvtest", *command])
        yield prefix, None
        for action in arguments(*command):
            for flag in action.option_strings:
                yield f"{prefix} {flag}", None
                yield from ((f"{prefix} {flag} {choice}", None) for choice in action.choices or ())
    (tables,) = [action for action in arguments("reproduce") if not action.option_strings]
    for table in re.findall(r"[\w.-]*\w", tables.help.removeprefix("of ")):
        yield f"$ lvtest reproduce {table}", None


def compiled_names():
    """What the header and the Fortran module declare, if every library defines it; and LMBM's two routines."""
    include = Path(shlex.split(survey.command("config", "--cflags")[1])[0].removeprefix("-I"))
    header = (include / "lvtest.h").read_text(encoding="utf-8")
    module = (include / "lvtest.f90").read_text(encoding="utf-8")
    shared = [ctypes.CDLL(str(lvtest.library_path(edition, shared=True))) for edition in survey.EDITIONS]
    static = [defined_in(lvtest.library_path(edition)) for edition in survey.EDITIONS]
    for name in re.findall(r"^[a-z][\w *]*?(\w+)\(", header, re.MULTILINE):
        if all(hasattr(each, name) for each in shared) and all(name in each for each in static):
            yield f"C {name}", None
    for name in re.findall(r"#define (\w+) \d", header):
        yield f"C {name}", None
    for name in re.findall(r"\w+", " ".join(re.findall(r"public :: (.*)", module))):
        yield f"Fortran {name}", None
    linked = shlex.split(survey.command("config", "--libs", "--tnsunc")[1])
    (tnsunc,) = [word for word in linked if "tnsunc" in Path(word).name]
    for symbol in defined_in(tnsunc):
        name = symbol.removesuffix("_")
        yield f"Fortran {name}", name.upper()


def defined_in(library):
    listing = subprocess.run(["nm", "-gP", library], capture_output=True, text=True, check=True).stdout
    return re.findall(r"^_?([a-z]\w*) T ", listing, re.MULTILINE)  # macOS puts an underscore in front


def plugin_names():
    for point in entry_points(group="optiprofiler.problem_libraries"):
        if point.dist.name == "lvtest":
            yield f"OptiProfiler {point.name}", None


def existing():
    """Each line, with the word that the docs must have for it to be documented; None if it is shown in any case."""
    kinds = (python_names, solver_names, command_names, compiled_names, plugin_names)
    return {line: word for kind in kinds for line, word in kind()}


def documented():
    """The lines whose word is in the manual or a public docstring, or names a method that has a docstring."""
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    texts = [page.read_text(encoding="utf-8") for page in pages]
    for thing in [*survey.public_objects().values(), *map(type, returned_objects().values())]:
        texts.append(inspect.getdoc(thing) or "")
        for member in survey.members(thing) if inspect.isclass(thing) else ():
            found = getattr(thing, member, None)
            if (inspect.isroutine(found) or isinstance(found, property)) and found.__doc__:
                texts += [member, found.__doc__]
    words = set(re.findall(r"\w[\w-]*", " ".join(texts)))
    return {line for line, word in existing().items() if word is None or word in words}


def promised():
    return set(SNAPSHOT.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    SNAPSHOT.write_text("\n".join(sorted(promised() | documented())) + "\n", encoding="utf-8")
