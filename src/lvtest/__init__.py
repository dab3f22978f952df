"""The Lukšan–Vlček test problems for nonsmooth optimisation.

`get` and `problems` give problem objects, `legacy` gives the original calls, and `library_path` finds the libraries
that Fortran drivers link. `formulas`, `testing`, `solvers`, `benchmark`, `plots` and `interop` are the tools. All but
`legacy` load on first use.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from . import legacy
from ._base.errors import (
    FileFormatError,
    InputTypeError,
    LibraryError,
    LvtestError,
    MissingExtraError,
    RangeError,
    ShapeError,
    TooLargeError,
    UnknownNameError,
)

__all__ = [
    "Bounds",
    "DCProblem",
    "FileFormatError",
    "InputTypeError",
    "LibraryError",
    "Linear",
    "LvtestError",
    "MinimaxProblem",
    "MissingExtraError",
    "Problem",
    "RangeError",
    "ShapeError",
    "TooLargeError",
    "UnknownNameError",
    "check",
    "get",
    "legacy",
    "library_path",
    "problems",
]

_TOOLS = ("benchmark", "formulas", "interop", "plots", "solvers", "testing")
_HOMES = {"get": "_catalogue", "problems": "_catalogue", "library_path": "_native.linking", "check": "_results.api"}
_HOMES |= dict.fromkeys(("Bounds", "DCProblem", "Linear", "MinimaxProblem", "Problem"), "_problems.classes")
_PICKLED_AS = {
    "_calls": "_native.calls",
    "_errors": "_base.errors",
    "_linking": "_native.linking",
    "_problem": "_problems.classes",
}
"""A pickle names the module that defines a class or function. These are the names in users' stored pickles."""


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name}")


class _Moved(ModuleType):
    """Stands under a stored name, and loads the module of today when a pickle asks for something."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools that look through sys.modules must not set off an import
            raise AttributeError(name)
        return getattr(_module(_PICKLED_AS[self.__name__.rpartition(".")[2]]), name)


sys.modules.update({name: _Moved(name) for name in (f"{__name__}.{stored}" for stored in _PICKLED_AS)})

if TYPE_CHECKING:
    from . import benchmark as benchmark
    from . import formulas as formulas
    from . import interop as interop
    from . import plots as plots
    from . import solvers as solvers
    from . import testing as testing
    from ._catalogue import get, problems
    from ._native.linking import library_path
    from ._problems.classes import Bounds, DCProblem, Linear, MinimaxProblem, Problem
    from ._results.api import check

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        if name in _TOOLS:
            return _module(name)
        if name in _HOMES:
            return globals().setdefault(name, getattr(_module(_HOMES[name]), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*{*globals(), *_HOMES}]
