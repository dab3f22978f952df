"""Finds the runs that a closing line shows, or a counter other than that of iterations. The rest stay rows."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

from ..headings import Chosen, meaning
from ..numerals import finer_of_one_value, rough_value
from ..reading import Reading
from .log_entries import Entry, describes_problem, names_run
from .log_runs import END, drop_f_if_broken_off, end_of_trace

_FEWEST_VALUES = 3
"""Two values fall, and two counts rise, as often by chance as not."""
_SEARCHED = 300
"""So many leading characters of a line are searched for words and counters. A long point may follow them."""
_REPETITIONS = (
    r"run|trial|rep|rep(?:eat|lic|etit)[a-z]*|attempt|try|sample|case|experiment|instance|sim|simulation|fold"
)
_STARTS = r"(?:re|multi)?start[a-z]*|x0|guess|init(?!_)|seed|rng|random_state"
_WORKERS = r"job|task|thread|worker|process|rank"
_SOLVERS = r"solver|method|alg|algo|algorithm|optimi[sz]er|config[a-z]*|setting|variant"
_SIZES_AND_LIMITS = r"size|dim[a-z]*|tol[a-z]*|budget|maxit[a-z]*"
_RUN_WORDS = "|".join([_REPETITIONS, _STARTS, _WORKERS, _SOLVERS, _SIZES_AND_LIMITS])
"""What these words count or name is a run, and no iteration."""
_RUN_KEY = re.compile(rf"(?<![a-z])(?:{_RUN_WORDS})(?![a-z])", re.IGNORECASE)
_RUN_IN_WORDS = re.compile(rf"\b({_RUN_WORDS})(?: point| no\.?)?[ #_]*+(\d++|(?-i:[A-Z])\b)", re.IGNORECASE)
_OTHER_SIZE = re.compile(r"(?:step|bundle|sample|batch).size", re.IGNORECASE)
"""Unlike the problem's size, these may change within a run."""
_OUTCOME = re.compile(
    r"\b(?:final|converged|done|finish|end\b|stop|terminat|exit|result|solution|solved|summary|fail|success|abort|stall|"
    r"diverged|status(?!\W*+running)|flag|message|reason|iterm)",
    re.IGNORECASE,
)
"""Words of a run's closing line."""
_FINAL = re.compile(r"\bfinal", re.IGNORECASE)
_NAMED_COUNTER = re.compile(
    r"\b(?:it|iter[a-z]*|k|step|epoch|outer|inner|major|cycle|eval[a-z]*)[\s=:#.]*+(\d{1,9})\b(?!\.\d)", re.IGNORECASE
)
_BARE_COUNTER = re.compile(r"^\W*+(?:i\s*+[=:]\s*+)?(\d{1,9})[\s\]):,;|]")
"""Such as "[3]" or "i=3", which does not say what it counts."""
_WORD = re.compile(r"(?<![\w.])[^\W\d_]\w*+")
_PROGRESS = re.compile(
    r"it|iter\w*|k|steps?|epoch|outer|inner|loop|cycle|phase|eval\w*|serious|null|descent|short|long|accepted|rejected|"
    r"new|best|improved|current|at|after|init\w*|start\w*|point|nan|inf|none|m?s|sec|true|false|info|debug"
)
"""Words that may change from one line of a trace to the next."""


def descent_ends(entries: list[Entry], chosen: Chosen, reading: Reading) -> list[Entry]:
    """The entries, without those that lead down to a later one. It notes in `reading` those that may."""
    remarks = {skipped.line: skipped.text for skipped in reading.skipped}
    marks_ends = any(END in entry.values for entry in entries)
    ends = []
    for segment in _segments(entries, remarks, chosen):
        if not _is_one_run(segment, chosen):
            if len(segment) > 1 and _counts_rise(segment, chosen):
                reading.possible_traces.append([entry.line for entry in segment])
            ends += segment
            continue
        _keep_violation(segment[-2], segment[-1], chosen)
        if marks_ends:
            drop_f_if_broken_off(segment)
        ends.append(end_of_trace(segment, chosen))
    return ends


def identity(entry: Entry, chosen: Chosen, above: str = "") -> dict[str, str]:
    """What tells its run from others: the values of keys such as seed=, and phrases such as "Run 2" in or above it."""
    is_other_size = _OTHER_SIZE.search(entry.text) is not None
    found = {word.casefold(): value for word, value in _RUN_IN_WORDS.findall(f"{above} {entry.text}")}
    for key, value in entry.values.items():
        if names_run(key, chosen) or describes_problem(key, chosen) or _RUN_KEY.search(key):
            found[key] = value
    return {key: value for key, value in found.items() if not (is_other_size and key.casefold().endswith("size"))}


def _segments(entries: list[Entry], remarks: dict[int, str], chosen: Chosen) -> Iterator[list[Entry]]:
    """The longest series of entries that nothing tells apart."""
    segment: list[Entry] = []
    known: dict[str, str] = {}
    previous_line = 0
    for entry in entries:
        own = identity(entry, chosen, _between(previous_line, entry.line, remarks))
        is_other_run = any(known.get(key, value) != value for key, value in own.items())
        if segment and (is_other_run or not _may_follow(segment[-1], entry)):
            yield segment
            segment = []
            known = {}
        segment.append(entry)
        known |= own
        previous_line = entry.line
    yield segment


def _may_follow(before: Entry, entry: Entry) -> bool:
    """Whether the two may be successive values of one run."""
    if entry.is_headed or not entry.label:  # a run lies under one heading
        return False
    if before.has_own_label and entry.has_own_label:  # lines that each name the problem are rows
        return False
    if before.f is None or entry.f is None:
        return False
    if before.ends_trace or entry.ends_trace:  # `run_ends` has found such a run whole
        return False
    if _states_outcome(before):
        return False
    if before.has_own_label or _repeats(before, entry) or _FINAL.search(entry.text):
        return True
    # Other words may be another solver's name.
    if _states_outcome(entry):
        return _words(before) <= _words(entry)
    return _words(before) == _words(entry)


def _is_one_run(segment: list[Entry], chosen: Chosen) -> bool:
    """Falling values alone do not show it: three runs, of which the first failed, fall too."""
    if len(segment) == 1:
        return False
    *steps, end = segment
    repeats = _repeats(steps[-1], end)
    has_new_keys = any(all(key not in step.values for step in steps) for key in end.values)
    is_closed = _states_outcome(end) or (repeats and has_new_keys)
    # A closing line may have counts of another kind, such as those of the inner iterations.
    if not _counts_rise(steps if is_closed else segment, chosen):
        return False
    if _FINAL.search(end.text):
        return True
    # A closing line that repeats F with fewer digits may seem to rise.
    iterates = steps if is_closed and repeats else segment
    values = [rough_value(entry.f or "") for entry in iterates]
    never_rises = all(after <= before for before, after in pairwise(values))
    if len(segment) < _FEWEST_VALUES or not never_rises:
        return False
    if is_closed or any(map(_is_counter, _count_series(segment, chosen))):
        return True
    # Runs that end at one minimum repeat its value, so a number without a name must count strict descents.
    patterns = [_NAMED_COUNTER, _BARE_COUNTER] if len(set(values)) == len(values) else [_NAMED_COUNTER]
    return any(_is_counter(_numbers_in(segment, pattern)) for pattern in patterns)


def _numbers_in(entries: list[Entry], pattern: re.Pattern[str]) -> list[float]:
    """The number that the pattern finds in each line; or none, if a line lacks it."""
    numbers = [float(found[1]) for entry in entries if (found := pattern.search(entry.text[:_SEARCHED]))]
    return numbers if len(numbers) == len(entries) else []


def _is_counter(counts: list[float]) -> bool:
    """Whether they rise from the start: from 0 or 1, or as 10, 20, 30 do. The totals of separate runs do not."""
    steps = [after - before for before, after in pairwise(counts)]
    if len(counts) < _FEWEST_VALUES or not all(step > 0 for step in steps):
        return False
    return counts[0] <= 1 or set(steps) == {counts[0]}


def _count_series(entries: list[Entry], chosen: Chosen) -> list[list[float]]:
    """The values of each count of iterations or evaluations."""
    keys = {key for entry in entries for key in entry.values if meaning(key, chosen) in ("nit", "nfev")}
    return [[rough_value(entry.values[key]) for entry in entries if key in entry.values] for key in keys]


def _counts_rise(entries: list[Entry], chosen: Chosen) -> bool:
    """Within one run a count never falls, and does not stand still throughout."""
    steps = [after - before for counts in _count_series(entries, chosen) for before, after in pairwise(counts)]
    return not steps or (min(steps) >= 0 and max(steps) > 0)


def _keep_violation(before: Entry, end: Entry, chosen: Chosen) -> None:
    """A closing line that repeats the last iterate's F does not undo its violation."""
    if _repeats(before, end):
        violations = {key: value for key, value in before.values.items() if meaning(key, chosen) == "violation"}
        end.values = violations | end.values


def _between(first_line: int, last_line: int, remarks: dict[int, str]) -> str:
    return " ".join(remarks[line] for line in range(first_line + 1, last_line) if line in remarks)


def _states_outcome(entry: Entry) -> bool:
    return END in entry.values or _OUTCOME.search(entry.text) is not None


def _repeats(before: Entry, entry: Entry) -> bool:
    return finer_of_one_value(before.f or "", entry.f or "") is not None


def _words(entry: Entry) -> set[str]:
    """Those of its line that are no keys, and the values that are words."""
    without_keys = re.sub(r"[^\s=]++\s*+=|\w++:(?=\s*+[-+.\d])", " ", entry.text[:_SEARCHED])
    return {word for word in _WORD.findall(without_keys.casefold()) if not _PROGRESS.fullmatch(word)}
