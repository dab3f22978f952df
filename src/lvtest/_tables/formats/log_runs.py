"""Tells the counted iterations of one run, of which only the last counts, from the results of several runs."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from ..._core.base.errors import FileFormatError
from ..headings import Chosen, meaning
from .log_entries import Entry, describes_problem, names_another_run, names_run

END = "ITERM"
"""Lukšan and Vlček's solvers print it on a run's last line alone."""
_MAX_DIGITS = 18
"""A number so long counts no iterations, and `int` refuses one that is very long."""
_FEWEST_IRREGULAR = 3
"""So many counters must rise, if their steps differ."""


def run_ends(entries: list[Entry], chosen: Chosen, last: bool) -> list[Entry]:
    """The entries, without those that are iterations of a later one. With `last`, every segment is a trace."""
    marks_ends = any(END in entry.values for entry in entries)
    ends = []
    for segment in _segments(entries, chosen):
        counters = [counter for entry in segment if (counter := _counter(entry, chosen)) is not None]
        is_trace = len(segment) > 1 and (last or _is_counted_trace(segment, counters))
        if marks_ends and not last and (is_trace or counters):
            drop_f_if_broken_off(segment)
        if is_trace:
            ends.append(end_of_trace(segment, chosen))
        else:
            ends += segment
    return ends


def _segments(entries: list[Entry], chosen: Chosen) -> Iterator[list[Entry]]:
    """The longest series of entries that could each be one run."""
    segment = entries[:1]
    for before, entry in pairwise(entries):
        if _ends_run(before, entry, chosen) or names_another_run(segment[0].values, entry.values, chosen):
            yield segment
            segment = []
        segment.append(entry)
    yield segment


def _ends_run(before: Entry, entry: Entry, chosen: Chosen) -> bool:
    """A run ends at a heading, at ITERM, without a result, and where the count of iterations begins again."""
    if entry.is_headed or END in before.values or before.f is None or entry.f is None:
        return True
    old_count = _counter(before, chosen)
    new_count = _counter(entry, chosen)
    return new_count is not None and (old_count is None or new_count < old_count)


def _counter(entry: Entry, chosen: Chosen) -> int | None:
    counts = (value for key, value in entry.values.items() if key == "K" or meaning(key, chosen) == "nit")
    return next((int(value) for value in counts if value.isdecimal() and len(value) < _MAX_DIGITS), None)


def _is_counted_trace(segment: list[Entry], counters: list[int]) -> bool:
    """Whether the counters plainly are those of one solve. A closing line need not have one."""
    if END in segment[-1].values and len(counters) == len(segment):
        return True
    if len(counters) < max(2, len(segment) - 1):  # a step takes two, and only one line may lack its counter
        return False
    steps = [after - before for before, after in pairwise(counters)]
    inner_steps = steps[:-1] or steps  # the last iteration is printed whatever its number
    step = inner_steps[0]
    # Such as 0, 1, 2, ... or 10, 20, 30, ...
    is_regular = len(set(inner_steps)) == 1 and step > 0 and counters[0] <= step
    if is_regular and (step == 1 or len(inner_steps) > 1):  # a single longer step may be chance
        return True
    # Under one heading, it is enough that they rise from 0 or 1.
    rises_from_start = counters[0] <= 1 and min(inner_steps) > 0
    return bool(segment[0].label) and len(counters) >= _FEWEST_IRREGULAR and rises_from_start


def drop_f_if_broken_off(segment: list[Entry]) -> None:
    """In a log that marks the end of its runs, an iteration without that mark is no result."""
    end = segment[-1]
    if END in end.values:
        return
    if not segment[0].label:
        raise FileFormatError(f"line {end.line}: a run breaks off without {END}, so the rows cannot be numbered")
    end.f = None


def end_of_trace(trace: list[Entry], chosen: Chosen) -> Entry:
    """The last entry, with what only the first says of the problem and the run."""
    first = trace[0]
    end = trace[-1]
    lasting = [key for key in first.values if describes_problem(key, chosen) or names_run(key, chosen)]
    end.values = {key: first.values[key] for key in lasting} | end.values
    end.label = end.label or first.label
    end.is_headed = first.is_headed
    end.ends_trace = True
    return end
