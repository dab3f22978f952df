"""The problems in the forms that SciPy and OptiProfiler take.

OptiProfiler 2 also finds them by itself, as the problem library "lvtest".
"""

from .._core.base.public import publish
from ._optiprofiler import to_optiprofiler
from ._scipy import ScipySolver, to_scipy

__all__ = ["ScipySolver", "to_optiprofiler", "to_scipy"]


publish(__name__, [globals()[name] for name in __all__])
