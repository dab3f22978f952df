"""The Lukšan–Vlček test problems for nonsmooth optimisation.

The 65 problems are those of Lukšan and Vlček (2000), Technical Report 798, which is called "the report" throughout:
unconstrained minimax (TEST06), general nonsmooth (TEST19) and linearly constrained minimax (TEST22). Five further
collections come with them; see `problems`.

- `get` and `problems` return problem objects, which evaluate the objective and its derivatives.
- `legacy` has the twelve original routines under their Fortran names.
- `library_path` finds the libraries that a Fortran or C program links.
- `check` judges a table of results, and `testing` has assertions for the tests of solvers and of ports.
- `formulas` has each problem's formula in pure Python.
- `solvers`, `benchmark`, `plots` and `interop` run solvers and compare them.

All submodules except `legacy` are imported on first use.

Examples
--------
>>> p = lvtest.get("test06/CB2")
>>> p.x0.tolist(), p.value(p.x0)
([2.0, 2.0], 20.0)
>>> round(p.f_opt, 7)  # the minimum reached from the start
1.9522245
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING

from . import legacy
from ._core.base.errors import (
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
_HOMES = {"get": "_core.catalogue", "problems": "_core.catalogue"}
_HOMES |= {"library_path": "_core.native.linking", "check": "_check.api"}
_HOMES |= dict.fromkeys(("Bounds", "DCProblem", "Linear", "MinimaxProblem", "Problem"), "_core.problems.classes")
_RETURNED = {"Erratum": "_core.problems.errata", "Proof": "_core.problems.optima"}
_RETURNED |= dict.fromkeys(("CheckedRow", "Coverage", "Report"), "_check.report")
_RETURNED |= dict.fromkeys(("Reading", "Skipped"), "_tables.reading")
"""The classes that users get back but never import. Their pickles look for them here."""
_PICKLED_AS = {
    "_base": "_core.base",
    "_base.errors": "_core.base.errors",
    "_calls": "_core.native.calls",
    "_catalogue": "_core.catalogue",
    "_errors": "_core.base.errors",
    "_linking": "_core.native.linking",
    "_native": "_core.native",
    "_native.calls": "_core.native.calls",
    "_native.linking": "_core.native.linking",
    "_problem": "_core.problems.classes",
    "_problems": "_core.problems",
    "_problems.classes": "_core.problems.classes",
    "_problems.errata": "_core.problems.errata",
    "_problems.optima": "_core.problems.optima",
    "_results": "_check",
    "_results.api": "_check.api",
    "_results.reading": "_tables.reading",
    "_results.report": "_check.report",
}
"""The private modules that pickles of versions before 0.3 name, and where each is now."""


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name}")


class _Moved(ModuleType):
    """An alias under a module's name in stored pickles. It imports the real module on first attribute access."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools that look through sys.modules must not trigger an import
            raise AttributeError(name)
        stored = self.__name__.removeprefix(f"{__name__}.")
        return getattr(_module(_PICKLED_AS[stored]), name)


sys.modules.update({name: _Moved(name) for name in (f"{__name__}.{stored}" for stored in _PICKLED_AS)})

if TYPE_CHECKING:
    from . import benchmark as benchmark
    from . import formulas as formulas
    from . import interop as interop
    from . import plots as plots
    from . import solvers as solvers
    from . import testing as testing
    from ._check.api import check
    from ._core.catalogue import get, problems
    from ._core.native.linking import library_path
    from ._core.problems.classes import Bounds, DCProblem, Linear, MinimaxProblem, Problem

    __version__: str
else:

    def __getattr__(name: str) -> object:
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        if name in _TOOLS:
            return _module(name)
        if home := _HOMES.get(name) or _RETURNED.get(name):
            return globals().setdefault(name, getattr(_module(home), name))
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*{*globals(), *_HOMES}]
