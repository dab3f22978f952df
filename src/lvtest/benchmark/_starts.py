"""The starts of a run: the published one, and then random ones or the user's own."""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import RangeError, ShapeError
from .._core.base.inputs import integer, real_array
from .._core.catalogue import get
from .._core.problems.classes import Problem
from ._row import Settings

_WHO = "benchmark.run"
_MAX_STARTS = 100_000
_DIGEST_BYTES = 8


class Starts(NamedTuple):
    random: int
    """How many random starts each problem has."""
    given: Mapping[Problem, Array]
    """In place of those, the user's points, of shape (k, n)."""

    def of_problem(self, p: Problem) -> range:
        return range(1 + self.random + len(self.given.get(p, ())))

    def given_point(self, p: Problem, start: int) -> Array | None:
        return self.given[p][start - 1] if start and p in self.given else None


def choose_starts(starts: Any, problems: Iterable[Problem]) -> Starts:
    """From the argument of `benchmark.run`."""
    if isinstance(starts, Mapping):
        starts = _look_up_in(starts)
    if not callable(starts):
        return Starts(integer(starts, _WHO, "starts", 0, _MAX_STARTS), {})
    given = {p: points for p in problems if len(points := _checked(p, starts(p)))}
    if not given:
        raise RangeError("the given starts have no point for any of the problems that are run")
    return Starts(0, given)


def _look_up_in(mapping: Mapping[Any, Any]) -> Callable[[Problem], Any]:
    """A key is a problem at one size, or a name for all sizes. It may have problems that this run has not."""
    by_key: dict[object, Any] = {}
    for name, points in mapping.items():
        key = (name.id, name.n) if isinstance(name, Problem) else get(name).id
        if key in by_key:
            raise RangeError(f"the starts name {name} twice")
        by_key[key] = points
    return lambda p: by_key.get((p.id, p.n), by_key.get(p.id))


def _checked(p: Problem, given: Any) -> Array:
    """One point, or several, as an array of shape (k, n)."""
    if given is None:
        return np.empty((0, p.n))
    listed = list(given) if isinstance(given, Iterable) and not hasattr(given, "__len__") else given  # a generator
    points = real_array(listed, str(p), "starts").astype(np.float64)
    if points.size and (points.ndim not in (1, 2) or points.shape[-1] != p.n):
        raise ShapeError(f"the starts of {p} must have the shape (k, {p.n}), got {points.shape}")
    if not np.isfinite(points).all():
        raise RangeError(f"a start of {p} has an entry that is not finite")
    return points.reshape(-1, p.n)


def starting_point(p: Problem, start: int, seed: int, spread: float) -> Array:
    """The start. It depends only on the arguments, so every solver, worker and resumed run gets the same one."""
    if start == 0:
        return p.x0
    shift = np.random.default_rng([seed, zlib.crc32(p.id.encode()), start]).uniform(-spread, spread, p.n)
    x: Array = np.clip(p.x0 + shift * np.where(p.x0 == 0, 1, np.abs(p.x0)), *p.bounds)
    return x


def start_id(p: Problem, start: int, given: Array | None, settings: Settings) -> str:
    """A digest of a start that is the user's, as a given point or as the x0 of a changed problem. Else empty."""
    if given is None:
        published = p._as_built["x0"]
        if p.x0 is published or np.array_equal(p.x0, published):
            return ""
        given = starting_point(p, start, settings.seed, settings.spread)
    return hashlib.sha256((given + 0.0).astype("<f8").tobytes()).digest()[:_DIGEST_BYTES].hex()  # -0.0 becomes 0.0
