"""Solvers named on the command line."""

from __future__ import annotations

import importlib
import os
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import ModuleType

from .._base.errors import LvtestError, UnknownNameError
from .._base.optional import require
from ..benchmark._calling import Solver, described
from ..benchmark._worker import Loadable


class Named(Loadable):
    """A solver by its description. A user's code is loaded by its workers alone, so no two solvers share a module."""

    def __init__(self, description: str) -> None:
        self.source, _, self.name = description.rpartition(":")
        self.folder = os.getcwd()
        if self.source in ("", "scipy"):
            self.load()  # to refuse an unknown name or a missing extra at once

    def load(self) -> Solver:
        if self.source == "scipy":
            from ..interop import ScipySolver

            return ScipySolver(self.name)
        if not self.source:
            return _ours(self.name)
        with suppress(OSError):  # a cluster's worker may not have it
            os.chdir(self.folder)
        sys.dont_write_bytecode = True  # cached bytecode would hide an edit that is made within a second
        try:
            module = self._file() if self.source.endswith(".py") else self._module()
        except (Exception, SystemExit) as error:
            raise LvtestError(f"cannot load {self.source}: {described(error)}") from error
        if not callable(solver := getattr(module, self.name, None)):
            raise UnknownNameError(f"{self.source} has no callable named {self.name!r}")
        found: Solver = solver
        return found

    def _module(self) -> ModuleType:
        sys.path.insert(0, self.folder)
        return importlib.import_module(self.source)

    def _file(self) -> ModuleType:
        """As a module of its own name, under which its functions can be pickled."""
        path = Path(self.folder, self.source)
        sys.path.insert(0, str(path.parent))
        name = path.stem.replace(".", "_")
        while name in sys.modules:
            name += "_"
        module = sys.modules[name] = ModuleType(name)
        module.__file__ = str(path)
        exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))
        return module


def _ours(name: str) -> Solver:
    from ..solvers import METHODS, solve

    require("scipy.optimize", "solvers")
    if name not in ("default", *METHODS):
        forms = ", ".join(("default", *METHODS, "scipy:METHOD", "MODULE:NAME", "FILE.py:NAME"))
        raise UnknownNameError(f"unknown solver {name!r}; write one of {forms}")
    return partial(solve, method=None if name == "default" else name)
