"""Run solvers on the problems, store the results, and compare them.

A trial is one solver on one problem from one start. `run` gives a `Row` for each trial, and `load` reads the rows of
a results file, or published ones. `judge`, `summary`, `write_table`, `performance_profile`, `data_profile` and
`regressions` take rows or such a file. `lvtest.plots` draws them.
"""

from .._core.base.public import publish
from ._judge import judge
from ._profiles import Profile, data_profile, performance_profile
from ._regressions import Regression, regressions
from ._row import Row, Settings
from ._run import run
from ._store import load
from ._summary import summary
from ._tables import write_table

__all__ = [
    "Profile",
    "Regression",
    "Row",
    "data_profile",
    "judge",
    "load",
    "performance_profile",
    "regressions",
    "run",
    "summary",
    "write_table",
]


publish(__name__, [Settings, *(globals()[name] for name in __all__)])  # each Row holds its Settings
