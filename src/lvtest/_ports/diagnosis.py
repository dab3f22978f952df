"""The verdict on a port of one problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._core.base.arrays import Array
from .._core.problems.classes import Problem
from . import causes
from .matching import Finding, Numbers, Sample, findings, matches
from .probes import MAX_SIZE, probes

_MAX_ENTRIES_SHOWN = 50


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
    """The number of points at which a value or a derivative differs."""
    faults: list[str]
    """The first of each part. Empty if the port matches."""
    causes: list[str]
    largest_rounding: float
    """The largest relative difference that the printed digits excused."""
    only_start_differs: bool


def compare(
    p: Problem, samples: Sequence[Sample], tolerance: float, more_samples: Callable[[], list[Sample]] = list
) -> Outcome:
    """`more_samples` evaluates the port at further points. They only put a supposed cause to the test."""
    has_probes = max(p.sizes.values(), default=0) <= MAX_SIZE
    our_points = list(probes(p)) if has_probes else []
    samples = _with_exact_points(p, samples, np.array([*our_points, p.x0]), tolerance)
    found = [findings(p, sample, tolerance) for sample in samples]
    every_finding = [finding for each in found for finding in each]

    faults = _first_faults(samples, found)
    parts = _compared_parts(every_finding)
    if not parts:
        faults["F"] = "nothing could be compared, since F is not finite at any of the points"
    differing = _differing_samples(samples, found)

    reasons: list[str] = []
    with np.errstate(all="ignore"):
        if differing:
            reasons += causes.at_points(p, samples, differing, more_samples(), tolerance)
        if "start" in faults:
            reasons += causes.of_start(p, _starts(samples), tolerance)

    points = [sample.x.values.tobytes() for sample in samples if sample.x is not None]
    ours = {x.tobytes() for x in our_points}
    return Outcome(
        problem=p,
        points=len(points),
        probes=len(ours.intersection(points)),
        all_probes=len(ours),
        parts=parts,
        excused=_count_excuses(found),
        differing=len(differing),
        faults=list(faults.values()),
        causes=reasons,
        largest_rounding=max((finding.rounding for finding in every_finding), default=0.0),
        only_start_differs=list(faults) == ["start"],
    )


def _with_exact_points(p: Problem, samples: Sequence[Sample], exact: Array, tolerance: float) -> list[Sample]:
    """A probe has few digits, but nothing was rounded off it. A port may also evaluate one, and print it shorter."""
    known = {x.tobytes() for x in exact}

    def with_exact_point(sample: Sample) -> Sample:
        if sample.x is None:
            return sample
        x = sample.x.values
        if x.tobytes() in known:
            return sample._replace(x=Numbers(x))
        nearest = exact[np.abs(exact - x).max(axis=1).argmin()]
        at_probe = sample._replace(x=Numbers(nearest))
        is_rounded = (np.abs(nearest - x) <= (1 + 1e-9) * sample.x.last_places()).all()
        return at_probe if is_rounded and matches(p, [at_probe._replace(start=None)], tolerance) else sample

    return list(map(with_exact_point, samples))


def _compared_parts(every_finding: list[Finding]) -> list[str]:
    """Each once, in the order in which they were met."""
    parts = [finding.part for finding in every_finding if finding.excuse != "not finite"]
    return list(dict.fromkeys(parts))


def _starts(samples: Sequence[Sample]) -> list[Numbers]:
    return [sample.start for sample in samples if sample.start]


def _count_excuses(found: list[list[Finding]]) -> Counter[str]:
    """A point counts once for an excuse, however many of its outputs need it."""
    points = Counter[str]()
    for at_point in found:
        points.update({finding.excuse for finding in at_point if finding.excuse})
    return points


def _differing_samples(samples: Sequence[Sample], found: list[list[Finding]]) -> list[Sample]:
    return [sample for sample, each in zip(samples, found, strict=True) if any(map(_is_fault_at_point, each))]


def _is_fault_at_point(finding: Finding) -> bool:
    return bool(finding.fault) and finding.part != "start"


def _first_faults(samples: Sequence[Sample], found: list[list[Finding]]) -> dict[str, str]:
    faults: dict[str, str] = {}
    for sample, each in zip(samples, found, strict=True):
        for finding in each:
            if finding.fault and finding.part not in faults:
                faults[finding.part] = _fault_with_place(finding, sample)
    return faults


def _fault_with_place(finding: Finding, sample: Sample) -> str:
    fault = finding.fault
    if finding.part != "start" and sample.x is not None:
        fault += f", at x = [{causes.abridged(sample.x.values.tolist(), _MAX_ENTRIES_SHOWN)}]"
    return fault if sample.line is None else f"line {sample.line}: {fault}"
