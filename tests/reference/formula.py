"""A formula together with the means to evaluate and differentiate it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .jet import Jet


@dataclass(frozen=True)
class Reference:
    """`formula` maps x, (n,), to F, or for a minimax problem to the partial functions, (m,).

    `absolute` says that F is the largest of their absolute values.
    """

    formula: Callable
    absolute: bool = False

    def values(self, x):
        """What the formula gives at x: shape () or (m,)."""
        return np.asarray(self.formula(np.asarray(x, dtype=float)))

    def derivatives(self, x):
        """The values, gradients and Hessians: S, S + (n,) and S + (n, n), with S = () or (m,)."""
        jet = self.formula(Jet.variables(x))
        return jet.f, jet.g, jet.h


def collection(name, formulas, absolute=()):
    """References by id, numbered from 1. `absolute` holds the numbers with F = max abs(f)."""
    return {f"{name}/{k}": Reference(f, k in absolute) for k, f in enumerate(formulas, start=1)}
