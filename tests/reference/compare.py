"""Comparison of a problem object with its reference."""

import numpy as np

from .registry import REFERENCES

TOLERANCE = 1e-9
_TIE = 1e-13  # partial functions this close may be ranked either way by rounding


def _errors(actual, expected, floor):
    size = np.abs(expected)
    return np.abs(actual - expected) / np.maximum(size, floor * max(1.0, size.max()))


def assert_close(actual, expected, what, *, tolerance=TOLERANCE, floor=1.0):
    """Compare one output: a value, a gradient or a Hessian. NaN or infinity never passes.

    An entry's error is relative to the larger of that entry and floor * max(1, largest entry).
    The default is thus normwise; a smaller floor also checks the small entries.
    """
    actual, expected = np.asarray(actual), np.asarray(expected)
    assert actual.shape == expected.shape, f"{what}: shape {actual.shape}, not {expected.shape}"
    errors = _errors(actual, expected, floor)
    at = np.unravel_index(errors.argmax(), errors.shape)
    assert errors[at] <= tolerance, (
        f"{what}: entry {list(map(int, at))} is {actual[at]}, not {expected[at]} "
        f"(error {errors[at]:.1e}, allowed {tolerance:.0e})"
    )


def assert_matches(problem, x, reference=None, *, tolerance=TOLERANCE, floor=1.0):
    """Check every value and derivative that `problem` offers at x, of shape (n,).

    `reference` defaults to the one registered for `problem.id`. `floor` is that of `assert_close`,
    and applies to derivatives. Where partial functions tie, any of them may be the active one.
    """
    reference = reference or REFERENCES[problem.id]
    x = np.asarray(x, dtype=float)
    where = f"{problem.id} at {x.tolist()}"

    def check(what, actual, expected):
        for name, ours, exact, least in zip(
            ("value", "gradient", "Hessian"), actual, expected, (1.0, floor, floor), strict=True
        ):
            assert_close(ours, exact, f"{where}, {name} of {what}", tolerance=tolerance, floor=least)

    f, g, h = reference.derivatives(x)
    subgradient = problem.subgradient(x)
    if f.ndim:
        assert (problem.m, problem.absolute) == (len(f), reference.absolute), problem.id
        partials = zip(problem.partials(x), problem.jacobian(x), problem.hessians(x), strict=True)
        for k, (actual, *expected) in enumerate(zip(partials, f, g, h, strict=True)):
            check(f"partial function {k}", actual, expected)
        if reference.absolute:
            f, g, h = (np.concatenate([part, -part]) for part in (f, g, h))
        tied = np.flatnonzero(f >= f.max() - _TIE * max(1.0, abs(f.max())))
        active = min(tied, key=lambda k: np.abs(g[k] - subgradient).max())
        f, g, h = f[active], g[active], h[active]
    check("F", (problem.value(x), subgradient, problem.hessian(x)), (f, g, h))
