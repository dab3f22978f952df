"""A driver's log: pairs KEY= value among other output. Each F is a row, and so is each problem that is left without."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ..._core.base.errors import FileFormatError
from ..._core.catalogue import get
from ..._names import ids_of, is_same_problem
from ..headings import Chosen, is_other_quantity, meaning, usual_meaning
from ..numerals import rough_value
from ..prose import names_a_method
from ..reading import Reading
from .log_descents import descent_ends, identity
from .log_entries import Entry, gather_entries, unclear_result
from .log_labels import all_labels_are_prose, find_labels
from .log_lines import ENTRY, NUMBER, Line, NumberedLine, parse
from .log_runs import run_ends

_ENTRIES = re.compile(rf"(?:[\s,\[\]]*+(?:{NUMBER}))++[\s,\[\]]*+", re.IGNORECASE)
"""A line of numbers alone, as when a point goes on."""
_TOTALS = re.compile(r"\W*+total|.*NSUCC", re.IGNORECASE)
"""NSUCC counts the solved problems in the last line of Lukšan and Vlček's drivers."""
_OF_THE_RESULT = re.compile(
    r"(?:(?:the|of|at|to|is|on|in|final|current|last|result\w*|converged|stopped|terminated|finished|done|exit(?= f)|"
    r"end|found|reached|computed|obtained|attained|solution|iterations?|function|objective|value) )++\S++",
    re.IGNORECASE,
)
"""A phrase in which no word makes f another quantity, such as "the final value of f"."""
_NEAR = 0.5
"""Values within this fraction of a problem's optimum are taken for results of that problem."""


def count_results(lines: list[str], chosen: Chosen, limit: int) -> int:
    """How many lines give F, counted up to `limit`."""
    paired = (parse(line, chosen).pairs for line in lines if "=" in line or ":" in line)
    with_f = (pairs for pairs in paired if any(_may_be_f(key, chosen) for key in pairs))
    return len(list(islice(with_f, limit)))


def read(lines: list[str], chosen: Chosen, last: bool, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """With `last`, any run of values with one problem, solver and start is a trace of iterations."""
    parsed = list(_parse_lines(lines, chosen, reading))
    f_keys = _result_keys(parsed, chosen)
    reading.result = f_keys
    labels = find_labels(parsed, f_keys)
    if all_labels_are_prose(parsed, labels):
        scratch = Reading(skipped=list(reading.skipped))  # the notes of a tentative reading are not reported
        tentative = _results(parsed, labels, f_keys, chosen, last, scratch)
        if _label_is_a_title(tentative, parsed, labels, chosen):
            labels = [""] * len(labels)
    entries = _results(parsed, labels, f_keys, chosen, last, reading)
    if len({bool(entry.label) for entry in entries}) > 1:
        line = next(entry.line for entry in entries if not entry.label)
        raise FileFormatError(f"line {line}: this result names no problem, though other lines do")
    yield from _rows(entries, reading)


def _results(
    parsed: list[NumberedLine], labels: list[str], f_keys: list[str], chosen: Chosen, last: bool, reading: Reading
) -> list[Entry]:
    """One entry for each run."""
    every = gather_entries(_with_labels(parsed, labels, f_keys, chosen, reading), f_keys, chosen, reading)
    counted = run_ends(every, chosen, last)
    if len(counted) < len(every):
        reading.assumed.append(f"{len(every) - len(counted)} lines with F are iterations, and each run's last counts")
    entries = descent_ends(counted, chosen, reading)
    if len(entries) < len(counted):
        reading.assumed.append(
            "values of F under one heading that end in a final one, or that never rise and have a counter or a closing "
            "line, are one run; so "
            f"{len(counted) - len(entries)} lines are iterations, and each run's last counts"
        )
    return entries


def _with_labels(
    parsed: list[NumberedLine], labels: list[str], f_keys: list[str], chosen: Chosen, reading: Reading
) -> list[NumberedLine]:
    """Prose is skipped. If the line is read for its pairs, the report says that its name was passed over."""
    lines = []
    passed_over: dict[str, int] = {}
    for (number, text, line), label in zip(parsed, labels, strict=True):
        if not label and line.name and not any(key in f_keys or meaning(key, chosen) for key in line.pairs):
            reading.skip(number, text)
            continue
        if line.name and not is_same_problem(line.name, label):
            passed_over.setdefault(line.name, number)
        lines.append((number, text, line._replace(label=label)))
    for name, number in passed_over.items():
        reading.assumed.append(f"{name}, first on line {number}, is not the problem of its line")
    return lines


def _label_is_a_title(entries: list[Entry], parsed: list[NumberedLine], labels: list[str], chosen: Chosen) -> bool:
    """Whether a name in prose, such as "Rosen gradient projection", stands over the results of other problems."""
    names = {entry.label for entry in entries}
    if len(names) > 1:
        return "" in names  # some results stand before any name
    targets = [f_opt for id in ids_of(names.pop()) if (f_opt := get(id).f_opt) is not None]
    values = [rough_value(entry.f or "") for entry in entries]
    ends = values[-1:] if values == sorted(values, reverse=True) else values  # a trace may begin far away
    for target in targets:
        if all(abs(value - target) <= _NEAR * max(1, abs(target)) for value in ends):
            return False
    if len(entries) == 1:
        return all(names_a_method(line.lead) for (*_, line), label in zip(parsed, labels, strict=True) if label)
    runs = {tuple(identity(entry, chosen).items()) for entry in entries}
    return len(runs) < len(entries)  # several runs on one problem would differ in a solver, a start or the like


def _rows(entries: list[Entry], reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """A header with every key, and a row for each entry."""
    keys = []
    for key in dict.fromkeys(key for entry in entries for key in entry.values):
        if usual_meaning(key) == "f":  # --column chose another
            reading.ignored.append(key)
        else:
            keys.append(key)
    first = 0 if entries[0].label else 1  # without labels there is no column for them
    yield entries[0].line, ["PROBLEM", "F", *keys][first:]
    for entry in entries:
        cells = [entry.label, entry.f or "", *(entry.values.get(key, "") for key in keys)]
        yield entry.line, cells[first:]


def _may_be_f(key: str, chosen: Chosen) -> bool:
    """It is a usual key of F, or one that ends so, such as "smoothed f"."""
    role = meaning(key, chosen)
    if role is not None or "f" in chosen:
        return role == "f"
    last_word = key.rpartition(" ")[2]
    return meaning(last_word, chosen) == "f" and not is_other_quantity(key)


def _result_keys(parsed: list[NumberedLine], chosen: Chosen) -> list[str]:
    """A key that is plainly f beats one such as "smoothed f"."""
    lines = [line for *_, line in parsed]
    every_key = dict.fromkeys(key for line in lines for key in line.pairs)
    keys = [key for key in every_key if _may_be_f(key, chosen)]
    plain = [key for key in keys if meaning(key, chosen) == "f" or _OF_THE_RESULT.fullmatch(key)]
    if plain and not _would_shift_rows(lines, plain, keys):
        return plain
    if len(keys) > 1:
        raise FileFormatError(unclear_result(keys))
    if not keys:
        raise FileFormatError("it gives F only in its totals")
    return keys


def _would_shift_rows(lines: list[Line], taken: list[str], candidates: list[str]) -> bool:
    """Where no line names its problem, the rows are numbered. Then one that is passed over would shift the rest."""
    if any(line.label or line.name for line in lines):
        return False
    passed_over = (line for line in lines if line.pairs.keys().isdisjoint(taken))
    return any(key in candidates for line in passed_over for key in line.pairs)


def _parse_lines(lines: list[str], chosen: Chosen, reading: Reading) -> Iterator[NumberedLine]:
    """The lines that name a problem or hold pairs. A point may go on over further lines."""
    with_point: NumberedLine | None = None  # a line that ends in a point
    key = ""  # of that point
    further: list[str] = []  # its entries on the lines below
    for number, text in enumerate([*lines, ""], start=1):  # the empty line ends a last point
        if with_point and _ENTRIES.fullmatch(text):
            further += ENTRY.findall(text)
            continue
        if with_point:
            pairs = with_point[2].pairs
            pairs[key] = " ".join([pairs[key], *further]).strip()
            yield with_point
            with_point = None
            further = []
        line = parse(text, chosen)
        if not (line.label or line.name or line.pairs):
            reading.skip(number, text)
        elif _TOTALS.match(text) and not (line.label or line.name):
            reading.skip(number, text, "total")
        elif line.pairs and meaning(key := list(line.pairs)[-1], chosen) == "x":
            with_point = number, text, line
        else:
            yield number, text, line
