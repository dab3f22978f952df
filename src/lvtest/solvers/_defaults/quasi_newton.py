"""The inverse Hessian approximation R R' of the defaults. The factor R stays accurate when it is ill-conditioned."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ..._core.base.arrays import Array
from .._shared.run import NOISE


def bfgs_update(
    root: Array, z: Array, change: Array, limits: tuple[float, float] = (0.2, math.inf), max_shear: float = math.inf
) -> Array:
    """The new R, where R R' approximates the inverse Hessian, after the step R z has changed the gradient by `change`.

    The curvature along the step changes by a factor within `limits`: the lower one is the damping of Powell (1978).
    `max_shear` limits the change of the gradient across the step, relative to that along it.
    """
    y = change @ root
    zz = z @ z
    found: Any = z @ y / zz
    curvature: float = min(max(found, limits[0]), limits[1])
    across = y - found * z
    if curvature != found:
        across *= (curvature - 1) / (found - 1)
    across *= min(1.0, float(max_shear * curvature * np.sqrt(zz) / np.sqrt(across @ across)))
    row = (np.sqrt(curvature) - curvature) * z - across
    updated: Array = root + (root @ z)[:, None] * row / (curvature * zz)
    return updated


def valley_scaling(jacobian: Array) -> tuple[Array, Array]:
    """The right singular vectors of the Jacobian, and the factor max(1, s_max / (100 s)) by which to stretch each.

    Along a small singular value s, all the pieces change slowly. Without the stretch, the quadratic programme of an
    ill-conditioned fit, such as a polynomial in calendar years, loses all accuracy.
    """
    _, singular, axes = np.linalg.svd(np.linalg.qr(jacobian, mode="r"))
    rank = np.count_nonzero(singular > 10 * NOISE * singular[0])
    stretches = np.ones(len(axes))
    stretches[:rank] = np.maximum(singular[0] / (100 * singular[:rank]), 1)
    return axes.T, stretches
