"""A driver's log: pairs KEY= value among other output. Each F is a row, and so is each problem that is left without."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise

from ..._base.errors import FileFormatError
from ..columns import Chosen, is_other_quantity, meaning, usual_meaning
from ..numerals import same_figure_in_text
from ..reading import Reading
from .log_lines import ENTRY, NUMBER, Line, parse

_ENTRIES = re.compile(rf"(?:[\s,\[\]]*+(?:{NUMBER}))++[\s,\[\]]*+", re.IGNORECASE)
_TOTALS = re.compile(r"\W*+total|.*NSUCC", re.IGNORECASE)
_FAILURE = re.compile(r"fail|error|crash|abort|diverg|time.?out|timed|skip|exception|no result|not\b", re.IGNORECASE)
_WORDY = re.compile(r"\W*+[^\W\d]\w*+\W*+")
_END = "ITERM"
"""Lukšan and Vlček's solvers print it on a run's last line alone."""
_MAX_DIGITS = 18


@dataclass
class _Entry:
    line: int
    label: str = ""
    values: dict[str, str] = field(default_factory=dict)
    f: str | None = None
    is_headed: bool = False
    """Whether a heading stands between it and the entry before."""


def results(lines: list[str], chosen: Chosen, limit: int) -> int:
    """How many lines give F, counted up to `limit`."""
    paired = (parse(line, chosen).pairs for line in lines if "=" in line or ":" in line)
    return len(list(islice((pairs for pairs in paired if any(_may_be_f(key, chosen) for key in pairs)), limit)))


def read(lines: list[str], chosen: Chosen, last: bool, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """With `last`, any run of values with one problem, solver and start is a trace of iterations."""
    parsed = list(_parsed(lines, chosen, reading))
    f_keys = _result_keys(parsed, chosen)
    reading.result = f_keys
    every = _entries(parsed, f_keys, chosen, reading)
    entries = list(_run_ends(every, chosen, last))
    if len(entries) < len(every):
        reading.assumed.append(f"{len(every) - len(entries)} lines with F are iterations, and each run's last counts")
    if len({bool(entry.label) for entry in entries}) > 1:
        line = next(entry.line for entry in entries if not entry.label)
        raise FileFormatError(f"line {line}: this result names no problem, though other lines do")
    keys = list(dict.fromkeys(key for entry in entries for key in entry.values))
    reading.ignored += (key for key in keys if usual_meaning(key) == "f")  # --column chose another
    keys = [key for key in keys if usual_meaning(key) != "f"]
    label = ["PROBLEM"] * bool(entries[0].label)
    yield entries[0].line, [*label, "F", *keys]
    for entry in entries:
        yield entry.line, [*[entry.label] * len(label), entry.f or "", *(entry.values.get(key, "") for key in keys)]


def _may_be_f(key: str, chosen: Chosen) -> bool:
    """It is a usual key of F, or one that ends so, such as "smoothed f"."""
    ends_so = "f" not in chosen and meaning(key.rpartition(" ")[2], chosen) == "f" and not is_other_quantity(key)
    return meaning(key, chosen) == "f" or (ends_so and meaning(key, chosen) is None)


def _result_keys(parsed: list[tuple[int, str, Line]], chosen: Chosen) -> list[str]:
    keys = [key for key in dict.fromkeys(key for *_, line in parsed for key in line.pairs) if _may_be_f(key, chosen)]
    if len(keys) > 1 and any(meaning(key, chosen) != "f" for key in keys):
        raise FileFormatError(_unclear(keys))
    if not keys:
        raise FileFormatError("it gives F only in its totals")
    return keys


def _unclear(keys: list[str]) -> str:
    return f"the keys {', '.join(map(repr, keys[:10]))} could each be the result; name it with --column f=KEY"


def _parsed(lines: list[str], chosen: Chosen, reading: Reading) -> Iterator[tuple[int, str, Line]]:
    """The lines that name a problem or hold pairs. A point may go on over further lines."""
    held: tuple[int, str, Line] | None = None
    key, further = "", list[str]()
    for number, text in enumerate([*lines, ""], start=1):
        if held and _ENTRIES.fullmatch(text):
            further += ENTRY.findall(text)
            continue
        if held:
            held[2].pairs[key] = " ".join([held[2].pairs[key], *further]).strip()
            yield held
            held, further = None, []
        line = parse(text, chosen)
        if not (line.label or line.pairs):
            reading.skip(number, text)
        elif _TOTALS.match(text) and not line.label:
            reading.skip(number, text, "total")
        elif line.pairs and meaning(key := list(line.pairs)[-1], chosen) == "x":
            held = number, text, line
        else:
            yield number, text, line


def _entries(parsed: list[tuple[int, str, Line]], f_keys: list[str], chosen: Chosen, reading: Reading) -> list[_Entry]:
    """Each F with what belongs to it. What the log prints before its first F, it prints before every F."""
    entries, leading, labels_lead = list[_Entry](), set[str](), False
    pending: _Entry | None = None
    heading, previous_key = "", ""
    for number, text, (label, pairs, lead) in parsed:
        values = {key: value for key, value in pairs.items() if key not in f_keys}
        given = [key for key in pairs if key in f_keys]
        before = entries[-1] if entries else None
        if pending and _is_another_run(pending, label, values, chosen):
            entries.append(before := pending)
            pending = None
        if not entries:
            labels_lead |= bool(label)
            leading |= set() if given else values.keys()
        if (
            before
            and not pending
            and len(given) == 1
            and given[0] != previous_key
            and _repeats(before, label, pairs, given[0])
        ):
            before.values |= values
            before.label, before.f = before.label or label, max(before.f or "", pairs[given[0]], key=len)
        elif given:
            shared = pending or _Entry(number)
            # Where results name their problem on their own line, other words there may name a foreign one.
            if not (label or shared.label) and labels_lead and before and (heading or not _WORDY.fullmatch(lead)):
                shared.label = before.label
                shared.values = {k: v for k, v in before.values.items() if _is_of_problem(k, chosen)} | shared.values
            if len(given) > 1 and "f" not in chosen:
                raise FileFormatError(f"line {number}: {_unclear(given)}")
            is_headed = shared.is_headed or bool(label and (not before or label != before.label))
            for key in given:
                solver = {"SOLVER": key} if len(chosen.get("f", ())) > 1 else {}
                entries.append(
                    _Entry(number, label or shared.label, solver | shared.values | values, pairs[key], is_headed)
                )
            pending, previous_key = None, given[0]
        elif (
            before
            and not pending
            and _is_sequel(before, label, lead, text == heading, labels_lead)
            and leading.isdisjoint(values)
        ):
            if any(before.values.get(key, value) != value and _names_run(key, chosen) for key, value in values.items()):
                pending = _Entry(number, before.label, values)
            elif label and not values and before.label:
                reading.skip(number, text)
            else:
                before.label, before.values = before.label or label, values | before.values
        else:
            pending = pending or _Entry(number)
            if label and not pending.label:
                pending.line, pending.label, pending.is_headed, heading = number, label, True, text
            pending.values |= values
    if pending and (pending.label or any(_names_run(key, chosen) for key in pending.values)):
        entries.append(pending)
    for before, entry in pairwise(entries):
        if labels_lead and entry.f is None:
            entry.label = entry.label or before.label
    return entries


def _names_run(key: str, chosen: Chosen) -> bool:
    return meaning(key, chosen) in ("solver", "start")


def _is_of_problem(key: str, chosen: Chosen) -> bool:
    return meaning(key, chosen) in ("n", "q", "edition")


def _is_another_run(pending: _Entry, label: str, values: dict[str, str], chosen: Chosen) -> bool:
    """Whether a line leaves behind a run that gave no F."""
    if label and pending.label and label != pending.label:
        return True
    return any(_names_run(key, chosen) and pending.values.get(key, value) != value for key, value in values.items())


def _is_sequel(before: _Entry, label: str, lead: str, is_heading_again: bool, labels_lead: bool) -> bool:
    """Whether a line without F says more of the last result, and begins no run."""
    if not label:
        return True
    is_same = label == before.label if before.label else not labels_lead
    return is_same and not is_heading_again and not _FAILURE.search(lead)


def _repeats(before: _Entry, label: str, pairs: dict[str, str], f_key: str) -> bool:
    """Whether a line gives the last F again under another key, as LMBM's block does after its summary."""
    agrees = all(before.values.get(key, value) == value for key, value in pairs.items()) and label in ("", before.label)
    return agrees and before.f is not None and same_figure_in_text(before.f, pairs[f_key])


def _run_ends(entries: list[_Entry], chosen: Chosen, last: bool) -> Iterator[_Entry]:
    """The entries, without those that are iterations of a later one."""
    has_marks = any(_END in entry.values for entry in entries)
    for run in _runs(entries, chosen):
        counters = [counter for entry in run if (counter := _counter(entry, chosen)) is not None]
        is_marked = _END in run[-1].values and len(counters) == len(run)
        is_trace = len(run) > 1 and (last or is_marked or _counts_iterations(counters, run))
        if has_marks and _END not in run[-1].values and (is_trace or counters) and not last:
            if not run[0].label:
                raise FileFormatError(
                    f"line {run[-1].line}: a run breaks off without {_END}, so the rows cannot be numbered"
                )
            run[-1].f = None
        if is_trace:
            lasting = {k: v for k, v in run[0].values.items() if _is_of_problem(k, chosen) or _names_run(k, chosen)}
            run[-1].values = lasting | run[-1].values
            run[-1].label = run[-1].label or run[0].label
        yield from run[-1:] if is_trace else run


def _runs(entries: list[_Entry], chosen: Chosen) -> Iterator[list[_Entry]]:
    """A run ends at a heading, at ITERM, at another solver or start, and where the count of iterations falls."""
    run = entries[:1]
    for before, entry in pairwise(entries):
        counters = _counter(before, chosen), _counter(entry, chosen)
        falls = counters[1] is not None and (counters[0] is None or counters[1] < counters[0])
        is_other = any(_names_run(k, chosen) and run[0].values.get(k, v) != v for k, v in entry.values.items())
        if entry.is_headed or _END in before.values or falls or is_other or None in (before.f, entry.f):
            yield run
            run = []
        run.append(entry)
    yield run


def _counter(entry: _Entry, chosen: Chosen) -> int | None:
    counts = (value for key, value in entry.values.items() if key == "K" or meaning(key, chosen) == "nit")
    return next((int(value) for value in counts if value.isdecimal() and len(value) < _MAX_DIGITS), None)


def _counts_iterations(counters: list[int], run: list[_Entry]) -> bool:
    """Whether the counters plainly are those of one solve: 0, 1, 2, ... or 10, 20, 30, ..., and then a closing line.

    Under one heading, it is enough that three or more rise from 0 or 1.
    """
    if len(counters) < max(2, len(run) - 1):
        return False
    steps = [b - a for a, b in pairwise(counters)]
    regular = steps[:-1] or steps
    is_regular = len(set(regular)) == 1 and 0 < regular[0] >= counters[0] and (regular[0] == 1 or len(regular) > 1)
    return is_regular or (bool(run[0].label) and counters[0] <= 1 and len(steps) > 1 and min(regular) > 0)
