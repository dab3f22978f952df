"""Gathers the lines of a log into entries: each value of F, with the problem and the other values that belong to it."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise

from ..._core.base.errors import FileFormatError
from ..._names import ids_of, is_same_problem
from ..headings import Chosen, meaning
from ..numerals import finer_of_one_value
from ..reading import Reading
from .log_lines import Line, NumberedLine

_FAILURE = re.compile(r"fail|error|crash|abort|diverg|time.?out|timed|skip|exception|no result|not\b", re.IGNORECASE)
"""Words of a run that gave no result."""
_ONE_WORD = re.compile(r"\W*+[^\W\d]\w*+\W*+")
_MAX_LISTED = 10
"""Keys in a message."""
_MAX_TEXT = 300
"""The characters that an entry keeps of its earlier lines, so that many repeats of F do not make it grow."""


@dataclass
class Entry:
    line: int
    label: str = ""
    values: dict[str, str] = field(default_factory=dict)
    f: str | None = None
    """None for a run that was begun and gave no F."""
    is_headed: bool = False
    """Whether a heading stands between it and the entry before."""
    text: str = ""
    """Of the line that gives F."""
    has_own_label: bool = False
    """Whether that line names the problem."""
    ends_trace: bool = False


def gather_entries(lines: list[NumberedLine], f_keys: list[str], chosen: Chosen, reading: Reading) -> list[Entry]:
    """What the log prints before its first F, it is taken to print before every F."""
    builder = _EntryBuilder(f_keys, chosen, reading)
    for number, text, line in lines:
        builder.add(number, text, line)
    return builder.finish()


def unclear_result(keys: list[str]) -> str:
    return f"the keys {', '.join(map(repr, keys[:_MAX_LISTED]))} could each be the result; name it with --column f=KEY"


def names_run(key: str, chosen: Chosen) -> bool:
    return meaning(key, chosen) in ("solver", "start")


def describes_problem(key: str, chosen: Chosen) -> bool:
    return meaning(key, chosen) in ("n", "q", "edition")


def names_another_run(old: dict[str, str], new: dict[str, str], chosen: Chosen) -> bool:
    """Whether the new values give another solver or start than the old."""
    return any(names_run(key, chosen) and old.get(key, value) != value for key, value in new.items())


def _surer_label(new: str, old: str) -> str:
    """Of two labels of one problem, the one that fits fewer problems. A bare number fits one in each collection."""
    return min(filter(None, (new, old)), key=lambda label: len(ids_of(label)) or math.inf, default="")


class _EntryBuilder:
    def __init__(self, f_keys: list[str], chosen: Chosen, reading: Reading) -> None:
        self.f_keys = f_keys
        self.chosen = chosen
        self.reading = reading
        self.entries: list[Entry] = []
        self.pending: Entry | None = None
        """A run that has begun, and has given no F yet."""
        self.leading_keys: set[str] = set()
        """Those that the log prints on lines before a result."""
        self.labels_come_first = False
        """Whether the log names a problem before its result, and not after it."""
        self.heading = ""
        """The text of the line that last began a problem."""
        self.last_f_key = ""

    def add(self, number: int, text: str, line: Line) -> None:
        f_keys = [key for key in line.pairs if key in self.f_keys]
        values = {key: value for key, value in line.pairs.items() if key not in self.f_keys}
        self._close_abandoned_run(line.label, values)
        if not self.entries:  # the lines up to the first F show the order in which the log prints
            self.labels_come_first |= bool(line.label)
            if not f_keys:
                self.leading_keys |= values.keys()

        if self._repeats_last_f(line, f_keys):
            self._merge_repeat(text, line, values, f_keys[0])
        elif f_keys:
            self._add_results(number, text, line, values, f_keys)
        elif self._continues_last(text, line, values):
            self._extend_last(number, text, line, values)
        else:
            self._begin_run(number, text, line, values)

    def finish(self) -> list[Entry]:
        pending = self.pending
        if pending and (pending.label or any(names_run(key, self.chosen) for key in pending.values)):
            self.entries.append(pending)
        if self.labels_come_first:  # a run without a result is then of the problem that was named last
            for before, entry in pairwise(self.entries):
                if entry.f is None and not entry.label:
                    entry.label = before.label
        return self.entries

    def _close_abandoned_run(self, label: str, values: dict[str, str]) -> None:
        """A line that names another problem, solver or start leaves the pending run without a result."""
        if self.pending is None:
            return
        is_other_problem = label and self.pending.label and not is_same_problem(label, self.pending.label)
        if is_other_problem or names_another_run(self.pending.values, values, self.chosen):
            self.entries.append(self.pending)
            self.pending = None

    def _repeats_last_f(self, line: Line, f_keys: list[str]) -> bool:
        """Whether a line gives the last F again under another key, as LMBM's block does after its summary."""
        if self.pending or not self.entries or len(f_keys) != 1 or f_keys[0] == self.last_f_key:
            return False
        last = self.entries[-1]
        if last.f is None or (line.label and not is_same_problem(line.label, last.label)):
            return False
        agrees = all(last.values.get(key, value) == value for key, value in line.pairs.items())
        return agrees and finer_of_one_value(last.f, line.pairs[f_keys[0]]) is not None

    def _merge_repeat(self, text: str, line: Line, values: dict[str, str], f_key: str) -> None:
        last = self.entries[-1]
        last.values |= values
        last.f = finer_of_one_value(last.f or "", line.pairs[f_key])
        last.text = f"{last.text[:_MAX_TEXT]} {text}"

    def _add_results(self, number: int, text: str, line: Line, values: dict[str, str], f_keys: list[str]) -> None:
        """One entry for each F of the line. There are several only if --column chose several keys."""
        if len(f_keys) > 1 and "f" not in self.chosen:
            raise FileFormatError(f"line {number}: {unclear_result(f_keys)}")
        run = self.pending or Entry(number)
        if not (line.label or run.label):
            self._inherit_problem(run, line)
        goes_on = bool(self.entries) and is_same_problem(line.label, self.entries[-1].label)
        is_headed = run.is_headed or (bool(line.label) and not goes_on)
        label = _surer_label(line.label, run.label)
        for key in f_keys:
            # Where --column names several results, each key is a solver's.
            solver = {"SOLVER": key} if len(self.chosen.get("f", ())) > 1 else {}
            all_values = solver | run.values | values
            self.entries.append(Entry(number, label, all_values, line.pairs[key], is_headed, text, bool(line.label)))
        self.pending = None
        self.last_f_key = f_keys[0]

    def _inherit_problem(self, run: Entry, line: Line) -> None:
        """A result that names no problem belongs to that of the result before."""
        if not (self.labels_come_first and self.entries):
            return
        # Where results name their problem on their own line, another word there may name a foreign one.
        if not self.heading and _ONE_WORD.fullmatch(line.lead):
            return
        last = self.entries[-1]
        of_problem = {key: value for key, value in last.values.items() if describes_problem(key, self.chosen)}
        run.label = last.label
        run.values = of_problem | run.values

    def _continues_last(self, text: str, line: Line, values: dict[str, str]) -> bool:
        """Whether a line without F says more of the last result, and begins no run."""
        if self.pending or not self.entries or not self.leading_keys.isdisjoint(values):
            return False
        if not line.label:
            return True
        last = self.entries[-1]
        is_of_last = is_same_problem(line.label, last.label) if last.label else not self.labels_come_first
        # The same heading again, or word of a failure, is of another run.
        return is_of_last and text != self.heading and not _FAILURE.search(line.lead)

    def _extend_last(self, number: int, text: str, line: Line, values: dict[str, str]) -> None:
        last = self.entries[-1]
        if names_another_run(last.values, values, self.chosen):
            self.pending = Entry(number, last.label, values)
        elif line.label and last.label and not values:  # such as "Finished CB2"
            self.reading.skip(number, text)
        else:
            last.label = last.label or line.label
            last.values = values | last.values

    def _begin_run(self, number: int, text: str, line: Line, values: dict[str, str]) -> None:
        run = self.pending or Entry(number)
        if line.label and not run.label:
            run.line = number
            run.is_headed = True
            self.heading = text
        run.label = _surer_label(line.label, run.label)
        run.values |= values
        self.pending = run
