"""Why a port differs. Each cause is a hypothesis, and is stated only if it holds at every point that is known."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np

from .._core.base.arrays import Array
from .._core.base.errors import LvtestError
from .._core.catalogue import get, problems
from .._core.native.spec import EDITIONS
from .._core.problems.classes import MinimaxProblem, Problem
from .._core.problems.registry import REPORT
from . import misprints
from .matching import Numbers, Sample, findings, matches
from .probes import deciding_partial

Variant = Callable[[Array], tuple[float, Array]]
"""A supposed port: from x to F and the partial functions."""
_MAX_LISTED = 12


def abridged(items: Sequence[object], limit: int = _MAX_LISTED) -> str:
    text = ", ".join(map(str, items[:limit]))
    return f"{text}, ..." if len(items) > limit else text


def of_start(p: Problem, starts: list[Numbers], tolerance: float) -> Iterator[str]:
    if p.id in misprints.STARTS:
        remark, changed = misprints.STARTS[p.id]
        printed = p.x0.copy()
        printed[list(changed)] = list(changed.values())
        if all(each.values.size == p.n and _are_near(each, printed, tolerance) for each in starts):
            yield f"Where the printed report differs: {remark}"
    if p.id in misprints.DISPUTED_STARTS:
        yield p.note


def at_points(
    p: Problem,
    samples: Sequence[Sample],
    differing: list[Sample],
    further: list[Sample],
    tolerance: float,
) -> Iterator[str]:
    """The causes of the `differing` samples. They are tested on all `samples`, and on the `further` ones."""
    # Those that differ come first, since a false hypothesis most likely fails there.
    every = [sample._replace(start=None) for sample in (*differing, *samples, *further) if sample.x]
    if editions := _other_editions_matching(p, every, tolerance):
        yield f"It matches edition {' and '.join(editions)}, and was compared with edition {p.edition}."
        return

    valued = [Sample(each.x, each.values) for each in (*samples, *further) if each.x and each.values]
    if valued and not matches(p, valued, tolerance):
        yield from _causes_of_values(p, valued, len(samples), tolerance)
    if isinstance(p, MinimaxProblem) and any(each.derivatives for each in differing):
        transposed = (_transpose_jacobian(p, sample) for sample in every)
        if matches(p, transposed, tolerance):
            yield "The Jacobian is transposed. Give it row by row: first the gradient of f1, then that of f2."


def _other_editions_matching(p: Problem, samples: list[Sample], tolerance: float) -> list[str]:
    if p.collection not in REPORT:  # only the report's problems have editions
        return []
    others = [edition for edition in EDITIONS if edition != p.edition]
    return [edition for edition in others if matches(get(p.id, edition=edition, **p.sizes), samples, tolerance)]


def _transpose_jacobian(p: MinimaxProblem, sample: Sample) -> Sample:
    derivatives = (
        Numbers(each.values.reshape(p.n, p.m).T.ravel()) if each.values.size == p.m * p.n else each
        for each in sample.derivatives
    )
    return sample._replace(derivatives=tuple(derivatives))


def _causes_of_values(p: Problem, valued: list[Sample], reported: int, tolerance: float) -> Iterator[str]:
    """Only the first `reported` samples are the user's own."""

    def holds(variant: Variant) -> bool:
        return matches(p, (_as_if_ours(p, sample, variant) for sample in valued), tolerance)

    known = misprints.FORMULAS.get(p.id, ())
    subsets = (some for count in range(len(known)) for some in combinations(known, count + 1))
    if present := next((some for some in subsets if holds(misprints.variant(p, some))), None):
        yield from (f"Where the printed report differs: {each.remark}" for each in present)
        yield f"At all {len(valued)} points tried, that explains its values."
    elif others := [str(other) for other in _same_size(p) if matches(other, valued, tolerance)]:
        yield f"At all {len(valued)} points tried, its values are those of {abridged(others)}."
    elif isinstance(p, MinimaxProblem):
        yield from _minimax_causes(p, valued, reported, holds, tolerance)


def _as_if_ours(p: Problem, sample: Sample, variant: Variant) -> Sample:
    """The sample with (ours - the variant's) added to its values. It then matches if the port is the variant."""
    assert sample.x
    x = sample.x.values
    f, partials = variant(x)
    shifted = []
    for theirs in sample.values:
        if theirs.values.size == 1:
            supposed = np.array([f])
            ours = np.array([p.value(x)])
        elif isinstance(p, MinimaxProblem) and theirs.values.size == partials.size == p.m:
            supposed = partials
            ours = p.partials(x)
        else:
            return sample._replace(error="the variant has another number of values")
        both_undefined = np.isnan(supposed) & np.isnan(theirs.values)
        shifted.append(theirs._replace(values=np.where(both_undefined, ours, theirs.values - supposed + ours)))
    return sample._replace(values=tuple(shifted))


def _same_size(p: Problem) -> Iterator[Problem]:
    for other in problems():
        with suppress(LvtestError):  # it may not exist at this size
            sizes = other.sizes | {name: size for name, size in (p.sizes | {"n": p.n}).items() if name in other.sizes}
            if other.id != p.id and (resized := get(other.id, edition="corrected", **sizes)).n == p.n:
                yield resized


def _minimax_causes(
    p: MinimaxProblem, valued: list[Sample], reported: int, holds: Callable[[Variant], bool], tolerance: float
) -> Iterator[str]:
    everywhere = f"At all {len(valued)} points tried,"
    wrong_points = [sample.x for sample in valued[:reported] if sample.x and _has_wrong_f(p, sample, tolerance)]
    if not wrong_points:
        if _has_our_partials_rearranged(p, valued, tolerance):
            yield f"{everywhere} its partial functions are ours but for their sign, order or number."
    elif not holds(_maximum_variant(p, is_absolute=not p.absolute)):
        yield from _missing_partials(p, wrong_points, holds, everywhere)
    elif p.absolute:
        yield f"{everywhere} it takes max f_k where we take max |f_k|."
    else:
        yield f"{everywhere} it takes max |f_k| where we take max f_k."


def _maximum_variant(p: MinimaxProblem, is_absolute: bool, dropped: Sequence[int] = ()) -> Variant:
    """A port that has our partial functions, and leaves the `dropped` ones out of the maximum."""

    def variant(x: Array) -> tuple[float, Array]:
        partials = p.partials(x)
        kept = np.delete(partials, list(dropped))
        if is_absolute:
            kept = np.abs(kept)
        return float(kept.max()), partials

    return variant


def _missing_partials(
    p: MinimaxProblem, wrong_points: list[Numbers], holds: Callable[[Variant], bool], everywhere: str
) -> Iterator[str]:
    """Which partial functions decide F where it is wrong, and whether leaving them out explains the port."""
    deciding = sorted({deciding_partial(p, x.values) for x in wrong_points})
    numbers = abridged([k + 1 for k in deciding])
    if len(deciding) == 1:
        which = f"function {numbers} decides"
        missing = "that function, which is"
    else:
        which = f"functions {numbers} decide"
        missing = "those functions, which are"
    yield f"F differs where our partial {which} it, counted from 1."
    if len(deciding) < p.m and holds(_maximum_variant(p, p.absolute, dropped=deciding)):
        yield f"{everywhere} its F is ours without {missing} missing or too low there."


def _has_our_partials_rearranged(p: MinimaxProblem, valued: list[Sample], tolerance: float) -> bool:
    """False if the port gave F alone."""
    vectors = [(sample.x, each) for sample in valued for each in sample.values if sample.x and each.values.size > 1]
    if not vectors:
        return False
    return all(_is_rearranged(theirs, p.partials(x.values), tolerance) for x, theirs in vectors)


def _has_wrong_f(p: Problem, sample: Sample, tolerance: float) -> bool:
    return any(finding.fault and finding.part == "F" for finding in findings(p, sample, tolerance))


def _is_rearranged(theirs: Numbers, ours: Array, tolerance: float) -> bool:
    """Whether the two have the same set of absolute values."""
    slack = 100 * tolerance * np.abs(ours).max(initial=1) + np.max(theirs.radii())
    their_sizes = np.sort(np.abs(theirs.values))
    our_sizes = np.sort(np.abs(ours))
    return _are_among(their_sizes, our_sizes, slack) and _are_among(our_sizes, their_sizes, slack)


def _are_among(values: Array, ascending: Array, slack: float) -> bool:
    above = np.searchsorted(ascending, values - slack)
    return bool((above < ascending.size).all() and (ascending[above] <= values + slack).all())


def _are_near(theirs: Numbers, ours: Array, tolerance: float) -> bool:
    return bool((np.abs(theirs.values - ours) <= tolerance * np.maximum(1, np.abs(ours)) + theirs.radii()).all())
