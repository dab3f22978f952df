"""The formulas as the reference for the Fortran: their exact derivatives in floats, and which branches they take."""

import math

import numpy as np

from lvtest._optima.proofs.jets import Jet, Jets, as_jet
from lvtest.formulas._arithmetics import Arithmetic
from lvtest.formulas._bound import Bound

TOLERANCE = 1e-9
_TIE = 1e-13  # partial functions this close may be ranked either way by rounding


class Doubles(Arithmetic):
    """Floats, one at a time."""

    def number(self, value):
        return np.float64(value)

    def pi(self):
        return np.float64(np.pi)

    def call(self, name, u):
        return np.float64(math.lgamma(u)) if name == "lgamma" else getattr(np, name)(u)

    def largest(self, pieces):
        return np.max(pieces)

    def divide(self, u, v):
        return np.float64(u) / v

    def power(self, u, p):
        return np.float64(u) ** p


JETS = Jets(Doubles())


def unpacked(jets, n):
    """The values, gradients and Hessians of an array of jets of shape S: S, S + (n,) and S + (n, n)."""
    jets = np.asarray(jets, dtype=object)
    f, g, h = np.zeros(jets.shape), np.zeros((*jets.shape, n)), np.zeros((*jets.shape, n, n))
    for at in np.ndindex(jets.shape):
        jet = as_jet(jets[at])
        f[at] = jet.f
        for i, entry in jet.g.items():
            g[*at, i] = entry
        for (i, j), entry in jet.h.items():
            h[*at, i, j] = h[*at, j, i] = entry
    return f, g, h


def differentiated(function, x):
    with np.errstate(all="ignore"):
        return unpacked(function(JETS.variables(np.asarray(x, dtype=float))), len(x))


def derivatives(p, x):
    """Of the partial functions, or of F."""
    return differentiated(Bound(p, JETS).outputs, x)


class Branches(Jets):
    """Notes each choice that depends on x as (its place among those of the formula, the alternative), both from 0.

    abs(r) has the alternatives +r and -r. In a maximum of absolute values, 2i is +r[i] and 2i + 1 is -r[i].
    """

    def __init__(self):
        super().__init__(Doubles())
        self.negative, self.offered, self.taken = {}, [], set()

    def of(self, bound, x):
        """The outputs at x, and the branches taken."""
        self.negative, self.offered, self.taken = {}, [], set()
        outputs = bound.outputs(np.array([as_jet(entry) for entry in np.asarray(x, dtype=float)]))
        return unpacked(outputs, 0)[0], self.taken

    def every(self):
        return {(place, k) for place, count in enumerate(self.offered) for k in range(count)}

    def _note(self, chosen, count):
        self.taken.add((len(self.offered), int(chosen)))
        self.offered.append(count)

    def absolute(self, u):
        if not isinstance(u, Jet):
            return abs(u)
        self._note(u.f < 0, 2)
        self.negative[size := as_jet(abs(u.f))] = u.f < 0
        return size

    def largest(self, pieces):
        top = np.argmax([as_jet(piece).f for piece in pieces])
        if all(piece in self.negative for piece in pieces):
            self._note(2 * top + self.negative[pieces[top]], 2 * len(pieces))
        else:
            self._note(top, len(pieces))
        return pieces[top]

    def choose(self, excess, below, otherwise):
        if isinstance(excess, Jet):
            self._note(excess.f < 0, 2)
        return super().choose(excess, below, otherwise)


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


def assert_matches(problem, x, *, tolerance=TOLERANCE, floor=1.0):
    """Check every value and derivative that `problem` offers at x, of shape (n,).

    `floor` is that of `assert_close`, and applies to derivatives. Where partial functions tie, any of them may be the
    active one.
    """
    x = np.asarray(x, dtype=float)
    where = f"{problem.id} at {x.tolist()}"

    def check(what, actual, expected):
        for name, ours, exact, least in zip(
            ("value", "gradient", "Hessian"), actual, expected, (1.0, floor, floor), strict=True
        ):
            assert_close(ours, exact, f"{where}, {name} of {what}", tolerance=tolerance, floor=least)

    f, g, h = derivatives(problem, x)
    subgradient = problem.subgradient(x)
    if f.ndim:
        partials = zip(problem.partials(x), problem.jacobian(x), problem.hessians(x), strict=True)
        for k, (actual, *expected) in enumerate(zip(partials, f, g, h, strict=True)):
            check(f"partial function {k}", actual, expected)
        if problem.absolute:
            f, g, h = (np.concatenate([part, -part]) for part in (f, g, h))
        tied = np.flatnonzero(f >= f.max() - _TIE * max(1.0, abs(f.max())))
        active = min(tied, key=lambda k: np.abs(g[k] - subgradient).max())
        f, g, h = f[active], g[active], h[active]
    check("F", (problem.value(x), subgradient, problem.hessian(x)), (f, g, h))
