"""The papers' solvers, and a default for each kind of problem. They need the extra `solvers`."""

from ._result import Iterate, Result
from ._solve import METHODS, solve

__all__ = ["METHODS", "Iterate", "Result", "solve"]
