"""The Lukšan–Vlček test problems for nonsmooth optimisation.

`get` and `problems` give problem objects, `legacy` gives the original calls, and `library_path` finds the libraries
that Fortran drivers link. `testing`, `solvers`, `benchmark`, `plots` and `interop` load on first use.
"""

import importlib
from typing import TYPE_CHECKING

from . import legacy
from ._catalogue import get, problems
from ._errors import (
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
from ._linking import library_path
from ._problem import Bounds, DCProblem, Linear, MinimaxProblem, Problem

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

if TYPE_CHECKING:
    from . import benchmark as benchmark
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
        if name in ("benchmark", "interop", "plots", "solvers", "testing"):
            return importlib.import_module(f"{__name__}.{name}")
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
