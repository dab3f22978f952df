"""The Lukšan–Vlček test problems for nonsmooth optimisation.

`get` and `problems` give problem objects, `legacy` gives the original calls, and `library_path` finds the libraries
that Fortran drivers link.
"""

import importlib
from typing import TYPE_CHECKING

from . import legacy
from ._catalogue import get, problems
from ._errors import InputTypeError, LvtestError, RangeError, ShapeError, TooLargeError, UnknownNameError
from ._linking import library_path
from ._problem import Bounds, Linear, MinimaxProblem, Problem

__all__ = [
    "Bounds",
    "InputTypeError",
    "Linear",
    "LvtestError",
    "MinimaxProblem",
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
    __version__: str
else:

    def __getattr__(name: str) -> object:
        """Load on first use what would slow down the import."""
        if name == "__version__":
            return importlib.import_module("importlib.metadata").version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
