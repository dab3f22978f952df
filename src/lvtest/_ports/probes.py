"""Points at which a slip in a port shows in F."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import TooLargeError
from .._core.base.files import package_text
from .._core.catalogue import get
from .._core.problems.classes import MinimaxProblem, Problem
from .._core.problems.registry import REPORT

SMALL_SIZES = {"n": 10, "q": 40}
"""The sizes at which the problems that scale freely have stored probes."""
MAX_STORED_N = 50
MAX_SIZE = 10_000
_FURTHER_POINTS = 200
_MAX_STEPPED = 200
"""The number of variables that are moved one at a time, half of them at each end of x."""


def small(p: Problem) -> Problem:
    """The problem at the size of its stored probes."""
    sizes = {} if p.collection in REPORT else {name: SMALL_SIZES[name] for name in p.sizes}
    return get(p.id, edition=p.edition, **sizes)


def probes(p: Problem) -> Array:
    """The probes, of shape (k, n). They do not depend on the edition or the machine."""
    if stored := _load_probes(p.collection).get(stored_name(p)):
        return np.array([point.split() for point in stored], dtype=np.float64)
    if max(p.sizes.values(), default=0) > MAX_SIZE:
        raise TooLargeError(f"{p} has probes at sizes up to {MAX_SIZE}; a slip shows at a small size too")
    return _sample_probes(get(p.id, **p.sizes))


def stored_name(p: Problem) -> str:
    """The key of a problem's stored probes, if it has any at this size."""
    if p.sizes == small(p).sizes:
        return p.id
    return " ".join([p.id, *(f"{name}={size}" for name, size in p.sizes.items())])


@cache
def _load_probes(collection: str) -> dict[str, list[str]]:
    """tools/choose_probes.py writes these."""
    stored: dict[str, list[str]] = json.loads(package_text("_ports", "data", f"{collection}.json"))
    return stored


def rounded(x: Array, digits: int) -> Array:
    return np.array([float(f"{entry:.{digits}g}") for entry in x])


def is_smooth(p: Problem, x: Array) -> bool:
    """Whether F is finite, and no kink lies within a relative distance of about 2e-7."""
    signs = np.random.RandomState(0).choice([-1.0, 1.0], size=(4, p.n))
    f, g = p.value_and_subgradient(x * (1 + 2e-7 * np.vstack([np.zeros(p.n), signs, -signs])))
    return bool(np.isfinite(f).all() and np.isfinite(g).all() and np.abs(g - g[0]).max() <= 3e-3 * np.abs(g[0]).max())


def _sample_probes(p: Problem) -> Array:
    """At other sizes: seeded points around the start and the origin, and those with one variable moved that give
    another deciding partial function, or another largest entry of the gradient."""
    uniform = np.random.RandomState(0).uniform  # NumPy guarantees this stream
    spreads: list[tuple[Array | float, float]]
    spreads = [(p.x0, 0.1), (p.x0, 0.5), (p.x0, 1.0), (0.0, 0.3), (0.0, 1.0), (0.0, 2.0), (1.0, 0.5), (-1.0, 0.5)]
    around = [rounded(centre + spread * uniform(-1, 1, p.n), 5) for centre, spread in spreads]
    chosen = [x for x in around if is_smooth(p, x)]
    seen = {_deciding(p, x) for x in chosen}
    for i in (i for i in range(p.n) if min(i, p.n - 1 - i) < _MAX_STEPPED // 2):
        for entry in (-2.5, 2.5):
            x = around[3].copy()
            x[i] = entry
            if is_smooth(p, x) and (deciding := _deciding(p, x)) not in seen:
                seen.add(deciding)
                chosen.append(x)
    # Two large entries of opposite signs. At the other points, all rows of a product such as Hilbert's have one sign.
    mixed = rounded(around[3] / (10 * p.n), 5)
    mixed[:2] = (1.0, -1.6)[: p.n]
    return np.array([*chosen, mixed] if is_smooth(p, mixed) else chosen)


def further_points(p: Problem) -> Iterator[Array]:
    """Seeded points around the probes, near and far, at which to test a supposed cause of a difference."""
    random = np.random.RandomState(1)
    centres = probes(p)
    for at in range(_FURTHER_POINTS):
        centre = centres[at % len(centres)]
        radius = 10 ** random.uniform(-2, 0.5)
        x = centre + radius * np.maximum(np.abs(centre), random.choice([0, 1])) * random.uniform(-1, 1, p.n)
        if is_smooth(p, x):
            yield x


def _deciding(p: Problem, x: Array) -> int:
    if isinstance(p, MinimaxProblem):
        return deciding_partial(p, x)
    sizes = np.abs(p.subgradient(x))
    return int(np.argmax(sizes >= 0.999 * sizes.max()))  # rounding must not decide a tie


def deciding_partial(p: MinimaxProblem, x: Array) -> int:
    """The index, from 0, of the partial function that gives F."""
    partials = p.partials(x)
    return int(np.argmax(np.abs(partials) if p.absolute else partials))
