"""Finds a minimiser and its multipliers to hundreds of digits. It works with midpoints, and proves nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from flint import arb, arb_mat, ctx

from .jets import Jet
from .lifting import NEAR, Lifting, Programme, ProofError, Row

Weights = dict[Row, Any]
"""The multipliers of the rows that are taken to be active."""

_NEGLIGIBLE = 1e-20
_BIAS = 1e6
_GUESS_BITS = 512
_NEWTON_STEPS = 16


def locate(lifting: Lifting, x: Sequence[Any], damping: float, flat: Sequence[int] = ()) -> tuple[list[Any], Weights]:
    """The minimiser near x, and positive multipliers."""
    x, weights = refine(lifting, x, guess_weights(lifting(x), damping), flat)
    if not all(weight > _NEGLIGIBLE for weight in weights.values()):
        weights = _spread_weights(lifting(x))
    return x, {row: weight for row, weight in weights.items() if weight > _NEGLIGIBLE}


def guess_weights(programme: Programme, damping: float) -> Weights:
    """The multipliers of the linearised programme, with `damping` for its curvature."""
    with ctx.workprec(_GUESS_BITS):
        rows, gram, rhs = _dual(programme, NEAR * (1 + abs(programme.objective.f)), damping)
        found = _nonnegative_solution(gram, rhs, _ridge().sqrt())
    return {rows[k]: found[k] for k in sorted(found)}


def _spread_weights(programme: Programme) -> Weights:
    """Where more rows meet than are independent: the mean of the multipliers that favour each row in turn."""
    rows, gram, rhs = _dual(programme, _ridge(), 0)
    mean = dict.fromkeys(rows, arb(0))
    for favoured in range(len(rows)):
        tilted = list(rhs)
        tilted[favoured] += _ridge() * _BIAS
        for k, weight in _nonnegative_solution(gram, tilted, _ridge() * _NEGLIGIBLE).items():
            mean[rows[k]] = (mean[rows[k]] + weight / len(rows)).mid()
    return mean


def _dual(programme: Programme, slack: Any, damping: float) -> tuple[list[Row], list[list[Any]], list[Any]]:
    rows = [row for row, jet in programme.rows.items() if jet.f > -slack]
    if not rows:
        return [], [], []
    jets = [programme.rows[row] for row in rows]
    normals = _matrix(jet.gradient(programme.size) for jet in jets)
    along = normals * _matrix([entry] for entry in programme.objective.gradient(programme.size))
    rhs = [(damping * jet.f - along[k, 0]).mid() for k, jet in enumerate(jets)]
    return rows, (normals * normals.transpose()).mid().tolist(), rhs


def _ridge() -> Any:
    return arb(2) ** (-ctx.prec // 2)


def _nonnegative_solution(gram: list[list[Any]], rhs: list[Any], min_slope: Any) -> dict[int, Any]:
    """The positive entries of the w >= 0 that minimises w' gram w / 2 - rhs' w: Lawson and Hanson (1974)."""
    weights: dict[int, Any] = {}
    for _ in range(4 * len(rhs)):
        slopes = {k: (rhs[k] - sum(row[j] * w for j, w in weights.items())).mid() for k, row in enumerate(gram)}
        best = max((k for k in slopes if k not in weights), key=slopes.__getitem__, default=None)
        if best is None or not slopes[best] > min_slope:
            break
        weights[best] = arb(0)
        weights = _minimise_on_support(gram, rhs, weights)
    return weights


def _minimise_on_support(gram: list[list[Any]], rhs: list[Any], weights: dict[int, Any]) -> dict[int, Any]:
    """Move towards the unconstrained minimiser in these entries, and drop each that reaches 0 on the way."""
    ridge = _ridge()
    while weights:
        block = ([gram[i][j] + (ridge if i == j else 0) for j in weights] for i in weights)
        aim = dict(zip(weights, _solve(block, [rhs[i] for i in weights]), strict=True))
        fractions = {k: (w / (w - aim[k])).mid() for k, w in weights.items() if aim[k] < 0}
        if not fractions:
            return aim
        first = min(fractions, key=fractions.__getitem__)
        weights = {k: (w + fractions[first] * (aim[k] - w)).mid() for k, w in weights.items() if k != first}
    return weights


def lagrangian(programme: Programme, weights: Weights) -> Jet:
    return sum((programme.rows[row] * weight for row, weight in weights.items()), programme.objective)


def refine(lifting: Lifting, x: Sequence[Any], weights: Weights, flat: Sequence[int] = ()) -> tuple[list[Any], Weights]:
    """Newton's method on the optimality conditions of these rows. It does not move along the direction `flat`."""
    x = list(x)
    tolerance = _ridge()
    for _ in range(_NEWTON_STEPS):
        programme = lifting(x)
        size = programme.size
        step = _newton_step(programme, weights, flat)
        x = [(entry - change).mid() for entry, change in zip(x, step, strict=False)]
        weights = {row: (weight - step[size + k]).mid() for k, (row, weight) in enumerate(weights.items())}
        if all(abs(change) < tolerance for change in step[: len(x)] + step[size:]):
            return x, weights
    raise ProofError("Newton's method does not converge on the optimality conditions")


def _newton_step(programme: Programme, weights: Weights, flat: Sequence[int]) -> list[Any]:
    """What to subtract from the variables, and then from the multipliers. `flat` enters as one more equality."""
    size = programme.size
    total = lagrangian(programme, weights)
    jets = [programme.rows[row] for row in weights]
    if flat:
        jets.append(Jet(0, dict(enumerate(flat)), {}))
    normals = [jet.gradient(size) for jet in jets]
    # The matrix is [[H, N'], [N, 0]], with the Hessian H of the Lagrangian and the normals N.
    upper = [[*row, *(normal[i] for normal in normals)] for i, row in enumerate(total.hessian(size))]
    lower = [[*normal, *[0] * len(jets)] for normal in normals]
    residuals = [*total.gradient(size), *(jet.f for jet in jets)]
    return _solve([*upper, *lower], residuals)


def _matrix(rows: Iterable[Sequence[Any]]) -> Any:
    return arb_mat([list(row) for row in rows]).mid()


def _solve(rows: Iterable[Sequence[Any]], right: Sequence[Any]) -> list[Any]:
    try:
        return list(_matrix(rows).solve(_matrix([entry] for entry in right), algorithm="approx").mid().entries())
    except ZeroDivisionError:
        raise ProofError("the optimality conditions are singular") from None
