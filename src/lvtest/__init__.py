"""The Lukšan–Vlček test problems for nonsmooth optimisation.

`get` and `problems` give problem objects, `legacy` gives the original calls, and `library_path` finds the libraries
that Fortran drivers link. `formulas`, `testing`, `solvers`, `benchmark`, `plots` and `interop` load on first use.
"""

import importlib
import sys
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
from ._catalogue import get, problems
from ._native.linking import library_path
from ._problems.classes import Bounds, DCProblem, Linear, MinimaxProblem, Problem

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
    "get",
    "legacy",
    "library_path",
    "problems",
]

_PICKLED_AS = {
    "_calls": "_native.calls",
    "_errors": "_base.errors",
    "_linking": "_native.linking",
    "_problem": "_problems.classes",
}
"""A pickle names the module that defines a class or function. These are the names in users' stored pickles."""
sys.modules.update({f"{__name__}.{stored}": sys.modules[f"{__name__}.{home}"] for stored, home in _PICKLED_AS.items()})

if TYPE_CHECKING:
    from . import benchmark as benchmark
    from . import formulas as formulas
    from . import interop as interop
    from . import plots as plots
    from . import solvers as solvers
    from . import testing as testing

    __version__: str
else:

    def __getattr__(name: str) -> object:
        """Load on first use what would slow down the import."""
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        if name in ("benchmark", "formulas", "interop", "plots", "solvers", "testing"):
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
