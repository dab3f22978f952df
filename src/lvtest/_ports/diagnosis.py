"""The verdict on a port of one problem, with the causes of a difference that can be computed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .._base.arrays import Array
from .._base.errors import LvtestError
from .._catalogue import get, problems
from .._native.spec import EDITIONS
from .._problems.classes import MinimaxProblem, Problem
from .._problems.registry import REPORT
from ..formulas._text import misprints
from .matching import Numbers, Sample, findings
from .probes import MAX_SIZE, deciding_partial, probes

_MAX_LISTED = 12
_MAX_TRIED = 100
"""The number of points at which a supposed cause is tested."""


class Outcome(NamedTuple):
    problem: Problem
    points: int
    probes: int
    """How many of the problem's probes are among the points."""
    all_probes: int
    parts: list[str]
    """What was compared."""
    excused: Counter[str]
    """By excuse, the number of points with a difference that is no fault."""
    differing: int
    faults: list[str]
    """The first of each part. Empty if the port matches."""
    causes: list[str]


def compare(p: Problem, samples: Sequence[Sample], tolerance: float) -> Outcome:
    found = [(sample, findings(p, sample, tolerance)) for sample in samples]
    faults: dict[str, str] = {}
    for sample, each in found:
        for finding in each:
            if finding.fault and finding.part not in faults:
                faults[finding.part] = _located(finding.fault, sample, finding.part != "start")
    parts = list(dict.fromkeys(f.part for _, each in found for f in each if f.excuse != "not finite"))
    if not parts:
        faults["F"] = "nothing could be compared, since F is not finite at any of the points"
    excused = Counter(excuse for _, each in found for excuse in {f.excuse for f in each} if excuse)
    differing = [sample for sample, each in found if any(f.fault for f in each)]
    wrong_f = [sample for sample, each in found if any(f.fault and f.part == "F" for f in each) and not sample.error]
    with np.errstate(all="ignore"):
        causes = list(_causes(p, samples, differing, wrong_f, tolerance)) if differing else []
    points = [sample.x.values for sample in samples if sample.x is not None]
    ours = {x.tobytes() for x in probes(p)} if max(p.sizes.values(), default=0) <= MAX_SIZE else set()
    among = len(ours & {x.tobytes() for x in points})
    return Outcome(p, len(points), among, len(ours), parts, excused, len(differing), list(faults.values()), causes)


def _located(fault: str, sample: Sample, with_point: bool) -> str:
    if with_point and sample.x is not None:
        fault += f", at x = [{_listed([f'{entry!r}' for entry in sample.x.values.tolist()], 50)}]"
    return fault if sample.line is None else f"line {sample.line}: {fault}"


def _listed(items: Sequence[object], limit: int = _MAX_LISTED) -> str:
    return ", ".join(map(str, items[:limit])) + ", ..." * (len(items) > limit)


def _causes(
    p: Problem, samples: Sequence[Sample], differing: list[Sample], wrong_f: list[Sample], tolerance: float
) -> Iterator[str]:
    editions = [each for each in EDITIONS if each != p.edition and p.collection in REPORT]
    if matched := [each for each in editions if _matches(get(p.id, edition=each, **p.sizes), samples, tolerance)]:
        yield f"It matches edition {' and '.join(matched)}, and was compared with edition {p.edition}."
        return
    valued = [Sample(each.x, each.values) for each in (*differing, *samples) if each.values][:_MAX_TRIED]
    if valued and not _matches(p, valued, tolerance):
        if others := [str(other) for other in _same_size(p) if _matches(other, valued, tolerance)]:
            yield f"Its values are those of {_listed(others)}."
        elif isinstance(p, MinimaxProblem):
            yield from _minimax_causes(p, valued, wrong_f, tolerance)
    if isinstance(p, MinimaxProblem) and any(each.derivatives for each in differing):
        transposed = [each._replace(derivatives=tuple(_transposed(p, each.derivatives))) for each in samples]
        if _matches(p, transposed, tolerance):
            yield "The Jacobian is transposed. Give it row by row: first the gradient of f1, then that of f2."
    if p.collection in REPORT:
        yield from (f"Where the printed report differs: {line}" for line in misprints(p))


def _matches(p: Problem, samples: Sequence[Sample], tolerance: float) -> bool:
    compared = False
    for finding in (finding for sample in samples for finding in findings(p, sample, tolerance)):
        if finding.fault:
            return False
        compared |= finding.excuse != "not finite"
    return compared


def _same_size(p: Problem) -> Iterator[Problem]:
    for other in problems():
        with suppress(LvtestError):  # it may not exist at this size
            sizes = other.sizes | {name: size for name, size in (p.sizes | {"n": p.n}).items() if name in other.sizes}
            if other.id != p.id and (resized := get(other.id, edition="corrected", **sizes)).n == p.n:
                yield resized


def _transposed(p: MinimaxProblem, derivatives: Sequence[Numbers]) -> Iterator[Numbers]:
    for each in derivatives:
        yield Numbers(each.values.reshape(p.n, p.m).T.ravel()) if each.values.size == p.m * p.n else each


def _minimax_causes(p: MinimaxProblem, valued: list[Sample], wrong_f: list[Sample], tolerance: float) -> Iterator[str]:
    def near(theirs: Array, ours: Array, radius: Array | float) -> bool:
        return bool((np.abs(theirs - ours) <= 100 * tolerance * np.maximum(1, np.abs(ours)) + np.max(radius)).all())

    given = [(p.partials(each.x.values), values) for each in valued if each.x for values in each.values]
    single = [(ours, theirs) for ours, theirs in given if theirs.values.size == 1]
    several = [(ours, theirs) for ours, theirs in given if theirs.values.size > 1]
    if wrong_f and all(near(f.values, (ours if p.absolute else abs(ours)).max(), f.radii()) for ours, f in single):
        yield "It takes max f_k where we take max |f_k|." if p.absolute else "It takes max |f_k| where we take max f_k."
    elif wrong_f:
        deciding = sorted({deciding_partial(p, each.x.values) + 1 for each in wrong_f if each.x})
        which = f"function {deciding[0]} decides" if len(deciding) == 1 else f"functions {_listed(deciding)} decide"
        yield f"F differs where partial {which} it, counted from 1."
        left = [(np.delete(abs(ours) if p.absolute else ours, np.subtract(deciding, 1)), f) for ours, f in single]
        if len(deciding) < p.m and all(near(f.values, rest.max(), f.radii()) for rest, f in left):
            yield f"Its F is ours without {'that function' if len(deciding) == 1 else 'those functions'}."
    size = np.abs if p.absolute else np.positive
    if several and all(near(size(f.values).max(), size(ours).max(), f.radii()) for ours, f in several):
        yield "Its partial functions give the right F at these points, but differ from ours in sign, order or number."
