"""The only package that imports the extension. It knows a problem by its `Spec`, and nothing of `Problem`.

The `point_` functions are the fast path for one point. Each returns None unless its arguments are valid and need no
conversion; the caller then checks them, and falls back on `batches` or `calls`.
"""

from ._extension import (
    count_trial,
    guard_exit,
    loader_counts,
    point_hessian,
    point_legacy,
    point_partials,
    point_subgradient,
    point_value,
    point_value_and_subgradient,
    point_violation,
)

__all__ = [
    "count_trial",
    "guard_exit",
    "loader_counts",
    "point_hessian",
    "point_legacy",
    "point_partials",
    "point_subgradient",
    "point_value",
    "point_value_and_subgradient",
    "point_violation",
]
