"""Solvers for the test problems and for your own functions: published methods, and a default for each kind of problem.

`solve` runs them all. They need SciPy, which ``pip install 'lvtest[solvers]'`` brings.

Attributes
----------
METHODS : tuple of str
    The 15 names that `solve` takes as its ``method``.
"""

from .._core.base.public import publish
from ._result import Iterate, Multipliers, Result
from ._solve import METHODS, solve

__all__ = ["METHODS", "Iterate", "Multipliers", "Result", "solve"]


publish(__name__, [globals()[name] for name in __all__])
