"""Solvers named on the command line."""

from __future__ import annotations

import ast
import importlib
import inspect
import os
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from .._core.base.errors import InputTypeError, LvtestError, UnknownNameError
from .._support.optional import require
from ..benchmark._trial.calling import Solver, describe_error
from ..benchmark._workers.worker import Loadable


def parse(text: str) -> tuple[str, Named]:
    """The label and the solver of [LABEL=]SOLVER[(NAME=LITERAL, ...)]. Nothing in it is evaluated."""
    head, options = _split_options(text)
    label, _, description = head.rpartition("=")
    return label or text.removeprefix("="), Named(description.strip(), options)


def _split_options(text: str) -> tuple[str, dict[str, Any]]:
    """The text before the options, and the options."""
    if not text.rstrip().endswith(")"):
        return text, {}
    # A label or a path may hold parentheses too, so the options begin at the first from which the rest is a call.
    for at, character in enumerate(text):
        if character == "(" and (call := _as_call(text[at:])):
            with suppress(ValueError, TypeError):
                return text[:at], _literal_keywords(call)
            break
    raise InputTypeError(
        f"cannot read the options of {text!r}: write each once as NAME=LITERAL, with strings in quotation "
        "marks, as in 'scipy:SLSQP(ftol=1e-12, maxiter=500)'"
    )


def _literal_keywords(call: ast.Call) -> dict[str, Any]:
    names = {keyword.arg for keyword in call.keywords if keyword.arg}  # **more has no name
    if call.args or len(names) < len(call.keywords):
        raise ValueError("not every argument has a name of its own")
    return {str(keyword.arg): ast.literal_eval(keyword.value) for keyword in call.keywords}


def _as_call(arguments: str) -> ast.Call | None:
    try:
        call = ast.parse(f"solver{arguments}", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return call if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) else None


class Named(Loadable):
    """A solver named on the command line. Only its workers load a user's code, so no two solvers share a module."""

    def __init__(self, description: str, options: dict[str, Any]) -> None:
        self.options = options
        self.source, _, self.name = description.rpartition(":")
        self.folder = os.getcwd()
        if self.source in ("", "scipy"):
            self.load()  # to refuse an unknown name or a missing extra at once

    @property
    def spec(self) -> str:
        """The solver and its options, in one form however their spaces, their order and the path were typed."""
        source = self.source
        if source.endswith(".py"):
            path = Path(os.path.normpath(Path(self.folder, source)))
            source = (path.relative_to(self.folder) if path.is_relative_to(self.folder) else path).as_posix()
        text = f"{source}:{self.name}" if source else self.name
        options = ", ".join(f"{name}={self.options[name]!r}" for name in sorted(self.options))
        return f"{text}({options})" if options else text

    def load(self) -> Solver:
        if self.source == "scipy":
            from ..interop import ScipySolver

            return ScipySolver(self.name, **self.options)
        if not self.source:
            return self._with_options(_built_in(self.name))
        with suppress(OSError):  # a cluster's worker may not have it
            os.chdir(self.folder)
        sys.dont_write_bytecode = True  # cached bytecode would hide an edit that is made within a second
        try:
            module = self._file() if self.source.endswith(".py") else self._module()
        except (Exception, SystemExit) as error:
            raise LvtestError(f"cannot load {self.source}: {describe_error(error)}") from error
        if not callable(solver := getattr(module, self.name, None)):
            raise UnknownNameError(f"{self.source} has no callable named {self.name!r}")
        return self._with_options(solver)

    def _with_options(self, solver: Solver) -> Solver:
        try:
            with suppress(ValueError):  # no signature is known
                inspect.signature(solver).bind_partial(**self.options)
        except TypeError as error:
            raise InputTypeError(f"{self.name} does not take these options: {error}") from None
        return partial(solver, **self.options) if self.options else solver

    def _module(self) -> ModuleType:
        sys.path.insert(0, self.folder)
        return importlib.import_module(self.source)

    def _file(self) -> ModuleType:
        """Load the file as a module with a unique name, so that its functions can be pickled."""
        path = Path(self.folder, self.source)
        sys.path.insert(0, str(path.parent))
        name = path.stem.replace(".", "_")
        while name in sys.modules:
            name += "_"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))
        return module


def _built_in(name: str) -> Solver:
    from ..solvers import METHODS, solve

    require("scipy.optimize", "solvers")
    if name not in ("default", *METHODS):
        forms = ", ".join(("default", *METHODS, "scipy:METHOD", "MODULE:NAME", "FILE.py:NAME"))
        raise UnknownNameError(f"unknown solver {name!r}; write one of {forms}")
    if name == "default":
        return partial(solve, method=None)
    # Only the restarts of sqp and bundle can improve the point. Another method's would just add to its row's time.
    return partial(solve, method=name, confirm=name in ("sqp", "bundle"))
