"""The problems of a run: ours, or a user's subclass or changed copy of one."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

from .._core.base.errors import InputTypeError, LvtestError, RangeError
from .._core.catalogue import get, problems, scales, select
from .._core.native.tallies import uncounted
from .._core.problems.classes import DCProblem, MinimaxProblem, Problem
from ._row import Row

_OWN_PROBLEMS = (
    "To benchmark on problems of your own, use OptiProfiler, which takes ours too: see lvtest.interop.to_optiprofiler"
)
OPTIMUM_FIELDS = ("f_printed", "f_opt", "x_opt", "residual_opt", "erratum", "proof")
_FUNCTIONS = ("value", "__call__", "subgradient", "violation", "constraints", "partials", "jacobian", "components")
_TRIED_POINTS = 4


def choose_problems(given: Any) -> dict[Problem, bool]:
    """Each problem as an object of one of our own classes, and whether it differs from that of `lvtest.get`."""
    listed = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    chosen: dict[Problem, tuple[Problem, bool]] = {}
    for each in listed:
        if isinstance(each, Problem):
            found = [_as_ours(each)]
        elif isinstance(each, str | float):
            found = [(p, False) for p in select([each])]  # type: ignore[list-item]
        else:
            raise InputTypeError(f"benchmark.run takes lvtest's problems, got {each!r:.80}. {_OWN_PROBLEMS}")
        for p, is_modified in found:
            earlier, was_modified = chosen.setdefault(p, (p, is_modified))
            if (is_modified or was_modified) and _changed_fields(p, earlier):
                raise RangeError(f"two different problems are both {p.id}, so their rows could not be told apart")
    return dict(chosen.values())


def problem_of(row: Row) -> Problem | None:
    """The problem by which a row is judged. None if a user gave it an id of their own."""
    p = by_id(row.problem, row.edition, row.n, row.q)
    if p is None or not row.modified:
        return p
    if np.isnan(row.target):
        return _copy(p, dict.fromkeys(OPTIMUM_FIELDS))
    if row.target in (p.f_published, p.f_opt):
        return p
    return _copy(p, dict.fromkeys(OPTIMUM_FIELDS) | {"f_opt": row.target})


def plain_class(p: Problem) -> type[Problem]:
    """The one of our three classes from which p's own derives."""
    return next(kind for kind in (MinimaxProblem, DCProblem, Problem) if isinstance(p, kind))


def stored_fields(p: Problem) -> dict[str, Any]:
    """As the constructor takes them. An x_opt that has not been computed yet stays so."""
    return {each.name: vars(p)[each.name] for each in dataclasses.fields(plain_class(p))}


@lru_cache(maxsize=256)
def by_id(id: str, edition: str, n: int, q: int | None) -> Problem | None:
    with suppress(LvtestError):
        return get(id, edition=edition, n=n if "n" in scales(id) else None, q=q)
    return None


def _as_ours(given: Problem) -> tuple[Problem, bool]:
    original = _original(given)
    changed = _changed_fields(given, original)
    changes = {}
    if not changed.isdisjoint(("bounds", "linear")):
        # The optimum belongs to the constraints. One that the user gives with theirs stays.
        changes = {name: None for name in OPTIMUM_FIELDS if name not in changed}
    p = _copy(given, changes) if changed else original
    if type(given) is not plain_class(given):
        _require_same_functions(given, p)
    return p, bool(changed)


def _original(p: Problem) -> Problem:
    """The problem of `lvtest.get` that has the same compiled functions."""
    with suppress(LvtestError):
        named = get(p.id, edition=p.edition, **p.sizes)
        if np.array_equal(named._spec.packed, p._spec.packed):
            return named
    for each in problems():
        if np.array_equal(each._spec.packed[:2], p._spec.packed[:2]):  # the collection and the number
            return get(each.id, edition=p.edition, **p.sizes)
    raise InputTypeError(f"{p} is not made from one of lvtest's problems. {_OWN_PROBLEMS}")


def _changed_fields(p: Problem, original: Problem) -> set[str]:
    def is_same(one: Any, other: Any) -> bool:
        if isinstance(one, tuple) and isinstance(other, tuple):
            return len(one) == len(other) and all(map(is_same, one, other))
        return one is other or bool(np.array_equal(one, other))

    names = [name for name in stored_fields(original) if not name.startswith("_") and name != "x_opt"]
    return {name for name in names if not is_same(getattr(p, name), getattr(original, name))}


def _copy(p: Problem, changes: dict[str, Any]) -> Problem:
    fields = stored_fields(p) | changes
    fields["x0"] = np.asarray(fields["x0"], dtype=np.float64)
    if fields["x0"].shape != (p.n,):
        raise RangeError(f"{p} has {p.n} variables, but its x0 has the shape {fields['x0'].shape}")
    return plain_class(p)(**fields)


@uncounted
def _require_same_functions(given: Problem, plain: Problem) -> None:
    """A trial evaluates and counts in compiled code, which would pass over a subclass's own function."""
    base = plain_class(given)
    overridden = [name for name in _FUNCTIONS if getattr(type(given), name, None) is not getattr(base, name, None)]
    generator = np.random.default_rng(0)
    for name in (name for name in overridden if hasattr(base, name)):
        for spread in range(_TRIED_POINTS):
            x = plain.x0 + spread * generator.uniform(-1, 1, plain.n)
            if not np.array_equal(getattr(given, name)(x), getattr(plain, name)(x), equal_nan=True):
                cause = f"{type(given).__name__}.{name} differs from that of {plain}, which a trial would use"
                raise InputTypeError(f"{cause}. {_OWN_PROBLEMS}")
