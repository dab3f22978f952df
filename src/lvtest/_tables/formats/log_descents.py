"""Finds the runs that no counter shows: three or more values under one heading that never rise, or a "final" one."""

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
_LONGEST = 300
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
_OUTCOME = re.compile(
    r"\b(?:final|converged|done|finish|end\b|stop|terminat|exit|result|solution|solved|summary|fail|success|abort|stall|"
    r"diverged|status(?!\W*+running)|flag|message|reason|iterm)",
    re.IGNORECASE,
)
_FINAL = re.compile(r"\bfinal", re.IGNORECASE)
_WORD = re.compile(r"(?<![\w.])[^\W\d_]\w*+")
_PROGRESS = re.compile(
    r"it|iter\w*|k|steps?|epoch|outer|inner|loop|cycle|phase|eval\w*|serious|null|descent|short|long|accepted|rejected|"
    r"new|best|improved|current|at|after|init\w*|start\w*|point|nan|inf|none|m?s|sec|true|false|info|debug"
)
"""Words that may change from one line of a trace to the next."""


def descent_ends(entries: list[Entry], chosen: Chosen, reading: Reading) -> list[Entry]:
    """The entries, without those that lead down to a later one."""
    remarks = {skipped.line: skipped.text for skipped in reading.skipped}
    marks_ends = any(END in entry.values for entry in entries)
    ends = []
    for stretch in _stretches(entries, remarks, chosen):
        if not _is_one_run(stretch, remarks, chosen):
            ends += stretch
            continue
        _keep_violation(stretch[-2], stretch[-1], chosen)
        if marks_ends:
            drop_f_if_broken_off(stretch)
        ends.append(end_of_trace(stretch, chosen))
    return ends


def identity(entry: Entry, chosen: Chosen, above: str = "") -> dict[str, str]:
    """What tells its run from others: the values of keys such as seed=, and phrases such as "Run 2" in or above it."""
    is_other_size = _OTHER_SIZE.search(entry.text) is not None
    found = {word.casefold(): value for word, value in _RUN_IN_WORDS.findall(f"{above} {entry.text}")}
    for key, value in entry.values.items():
        if names_run(key, chosen) or describes_problem(key, chosen) or _RUN_KEY.search(key):
            found[key] = value
    return {key: value for key, value in found.items() if not (is_other_size and key.casefold().endswith("size"))}


def _stretches(entries: list[Entry], remarks: dict[int, str], chosen: Chosen) -> Iterator[list[Entry]]:
    """The longest rows of entries that nothing tells apart."""
    stretch: list[Entry] = []
    known: dict[str, str] = {}
    previous_line = 0
    for entry in entries:
        own = identity(entry, chosen, _between(previous_line, entry.line, remarks))
        is_other_run = any(known.get(key, value) != value for key, value in own.items())
        if stretch and (is_other_run or not _may_follow(stretch[-1], entry)):
            yield stretch
            stretch = []
            known = {}
        stretch.append(entry)
        known |= own
        previous_line = entry.line
    yield stretch


def _may_follow(before: Entry, entry: Entry) -> bool:
    if entry.is_headed or not entry.label or (before.has_own_label and entry.has_own_label):
        return False
    if before.f is None or entry.f is None or before.ends_trace or entry.ends_trace or _states_outcome(before):
        return False
    if before.has_own_label or _repeats(before, entry) or _FINAL.search(entry.text):
        return True
    # Other words may be another solver's name.
    if _states_outcome(entry):
        return _words(before) <= _words(entry)
    return _words(before) == _words(entry)


def _is_one_run(stretch: list[Entry], remarks: dict[int, str], chosen: Chosen) -> bool:
    if len(stretch) == 1:
        return False
    *steps, end = stretch
    if _has_heading_in_each_gap(stretch, remarks):
        return False
    # A closing line may have counts of another kind, such as those of the inner iterations.
    is_closed = _states_outcome(end) or _repeats(steps[-1], end)
    if not _counts_rise(steps if is_closed else stretch, chosen):
        return False
    if _FINAL.search(end.text):
        return True
    values = [rough_value(entry.f or "") for entry in (steps if _repeats(steps[-1], end) else stretch)]
    return len(stretch) >= _FEWEST_VALUES and all(after <= before for before, after in pairwise(values))


def _has_heading_in_each_gap(stretch: list[Entry], remarks: dict[int, str]) -> bool:
    """Whether text stands between any two values, and reads like an outcome or like the names of solvers."""
    gaps = [_between(before.line, entry.line, remarks) for before, entry in pairwise(stretch)]
    if len(stretch) < _FEWEST_VALUES or not all(gaps):
        return False
    are_distinct = len({frozenset(_words_in(gap)) for gap in gaps}) == len(gaps)
    return are_distinct or all(_OUTCOME.search(gap) or _RUN_KEY.search(gap) for gap in gaps)


def _counts_rise(entries: list[Entry], chosen: Chosen) -> bool:
    """Within one run a count never falls, and does not stand still throughout."""
    keys = {key for entry in entries for key in entry.values if meaning(key, chosen) in ("nit", "nfev")}
    series = [[rough_value(entry.values[key]) for entry in entries if key in entry.values] for key in keys]
    steps = [after - before for counts in series for before, after in pairwise(counts)]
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
    without_keys = re.sub(r"[^\s=]++\s*+=|\w++:(?=\s*+[-+.\d])", " ", entry.text[:_LONGEST])
    return _words_in(without_keys)


def _words_in(text: str) -> set[str]:
    return {word for word in _WORD.findall(text.casefold()) if not _PROGRESS.fullmatch(word)}
