"""Runs solvers over problems, stores the results, and compares them. `lvtest.plots` draws them."""

from ._profiles import Profile, data_profile, performance_profile
from ._regressions import Regression, regressions
from ._row import Row
from ._run import run
from ._store import load
from ._tables import write_table

__all__ = [
    "Profile",
    "Regression",
    "Row",
    "data_profile",
    "load",
    "performance_profile",
    "regressions",
    "run",
    "write_table",
]
