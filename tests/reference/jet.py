"""Second-order forward differentiation of NumPy expressions.

Arithmetic, `@`, indexing, iteration, `.sum()` and the ufuncs in `_UNARY` work on a `Jet` as on an
array. Use `stack` in place of `np.array` or `np.hstack`, and `branches` for max, abs and if.
"""

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

# The first and second derivative at u, given also the function's value y.
_UNARY = {
    np.negative: lambda u, y: (-1.0, 0.0),
    np.reciprocal: lambda u, y: (-(y**2), 2 * y**3),
    np.sqrt: lambda u, y: (0.5 / y, -0.25 / (u * y)),
    np.exp: lambda u, y: (y, y),
    np.log: lambda u, y: (1 / u, -1 / u**2),
    np.sin: lambda u, y: (np.cos(u), -y),
    np.cos: lambda u, y: (-np.sin(u), -y),
    np.sinh: lambda u, y: (np.cosh(u), y),
    np.arctan: lambda u, y: (1 / (1 + u**2), -2 * u / (1 + u**2) ** 2),
}


class Jet(NDArrayOperatorsMixin):
    """An array `f` of shape S with its gradients `g`, S + (n,), and Hessians `h`, S + (n, n)."""

    def __init__(self, f, g, h):
        self.f = np.asarray(f)
        n = g.shape[-1]
        self.g = np.broadcast_to(g, (*self.f.shape, n))
        self.h = np.broadcast_to(h, (*self.f.shape, n, n))

    @classmethod
    def variables(cls, x):
        """The independent variables at the point x, of shape (n,)."""
        return cls(np.asarray(x, dtype=float), np.eye(len(x)), 0.0)

    def __len__(self):
        return len(self.f)

    def __getitem__(self, index):
        return Jet(self.f[index], self.g[index], self.h[index])

    def __iter__(self):
        return (self[i] for i in range(len(self)))

    def __bool__(self):
        raise TypeError("a Jet has no truth value; compare plain(u), or use reference.branches")

    # As for floats, `u += v` rebinds u: a jet is never changed in place.
    def __iadd__(self, other):
        return NotImplemented

    __isub__ = __imul__ = __itruediv__ = __ipow__ = __iadd__

    @property
    def real(self):
        return Jet(self.f.real, self.g.real, self.h.real)

    @property
    def imag(self):
        return Jet(self.f.imag, self.g.imag, self.h.imag)

    def sum(self, axis=None):
        axes = tuple(range(self.f.ndim)) if axis is None else axis % self.f.ndim
        return Jet(self.f.sum(axes), self.g.sum(axes), self.h.sum(axes))

    def __array_ufunc__(self, ufunc, method, *operands, **options):
        if method != "__call__" or options:
            return NotImplemented
        if ufunc in _UNARY:
            y = ufunc(self.f)
            return _chain(self, y, *_UNARY[ufunc](self.f, y))
        return _BINARY[ufunc](*operands) if ufunc in _BINARY else NotImplemented


def plain(u):
    """The values of a jet or an array, without derivatives."""
    return u.f if isinstance(u, Jet) else np.asarray(u)


def stack(*parts):
    """Scalars and vectors, whether jets or not, joined into one vector."""
    f = np.hstack([plain(part) for part in parts])
    like = next((part for part in parts if isinstance(part, Jet)), None)
    if like is None:
        return f
    n = like.g.shape[-1]
    jets = [_lift(part, like) for part in parts]
    g = np.concatenate([jet.g.reshape(-1, n) for jet in jets])
    h = np.concatenate([jet.h.reshape(-1, n, n) for jet in jets])
    return Jet(f, g, h)


def _lift(u, like):
    return u if isinstance(u, Jet) else Jet(u, np.zeros(like.g.shape[-1]), 0.0)


def _outer(a, b):
    return a[..., :, None] * b[..., None, :]


def _scaled(c, u):
    """The derivatives of u times the constant c."""
    c = np.asarray(c)
    return c[..., None] * u.g, c[..., None, None] * u.h


def _chain(u, y, slope, curvature):
    g, h = _scaled(slope, u)
    return Jet(y, g, h + np.asarray(curvature)[..., None, None] * _outer(u.g, u.g))


def _add(a, b):
    if not isinstance(a, Jet):
        a, b = b, a
    if not isinstance(b, Jet):
        return Jet(a.f + b, a.g, a.h)
    return Jet(a.f + b.f, a.g + b.g, a.h + b.h)


def _multiply(a, b):
    if not isinstance(a, Jet):
        a, b = b, a
    if not isinstance(b, Jet):
        return Jet(a.f * b, *_scaled(b, a))
    (ga, ha), (gb, hb) = _scaled(b.f, a), _scaled(a.f, b)
    return Jet(a.f * b.f, ga + gb, ha + hb + _outer(a.g, b.g) + _outer(b.g, a.g))


def _divide(a, b):
    product = a * (np.reciprocal(b) if isinstance(b, Jet) else 1 / np.asarray(b))
    return Jet(plain(a) / plain(b), product.g, product.h)


def _power(u, p):
    if isinstance(p, Jet):
        return np.exp(p * np.log(u))
    p = np.asarray(p, dtype=float)

    def term(c, exponent):  # c u^exponent, which for c = 0 is 0 even at u = 0
        return c * u.f ** np.where(c == 0, 0, exponent)

    return _chain(u, u.f**p, term(p, p - 1), term(p * (p - 1), p - 2))


def _matmul(a, b):
    """Vector by vector, or a constant matrix and a vector in either order."""
    if plain(a).ndim == plain(b).ndim == 1:
        return (a * b).sum()
    matrix, u = (np.transpose(b), a) if isinstance(a, Jet) else (a, b)
    return Jet(matrix @ u.f, matrix @ u.g, np.tensordot(matrix, u.h, 1))


_BINARY = {
    np.add: _add,
    np.subtract: lambda a, b: _add(a, np.negative(b)),
    np.multiply: _multiply,
    np.divide: _divide,
    np.power: _power,
    np.matmul: _matmul,
}
