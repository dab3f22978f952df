"""Our problems in other libraries' terms. OptiProfiler finds them by itself, as the problem library "lvtest"."""

from ._optiprofiler import to_optiprofiler
from ._scipy import ScipySolver, to_scipy

__all__ = ["ScipySolver", "to_optiprofiler", "to_scipy"]
