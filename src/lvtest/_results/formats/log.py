"""A driver's log: lines of KEY= value, as Fortran prints them, among other output. One row for each run's end."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

from ..._base.errors import FileFormatError
from ..columns import LABELS
from ..names import is_name

Meaning = Callable[[str], str | None]

_NUMBER = (
    r"[+-]?(?:\d++(?:\.\d*+|,\d++)?|\.\d++)(?:[edq][+-]?\d++|[+-]\d{3}(?![.\d]))?|\*++|[+-]?(?:nan|inf(?:inity)?)\b"
)
_VALUE = re.compile(rf"\s*+({_NUMBER})(?![.\d]|[edq][+-]|[edq]?\s*$(?<=[edq]))", re.IGNORECASE)
_ENTRY = re.compile(_NUMBER, re.IGNORECASE)
_ENTRIES = re.compile(rf"(?:[\s,\[\]]*+(?:{_NUMBER}))++[\s,\[\]]*+", re.IGNORECASE)
# A word such as "optimal" before F makes it another quantity.
_KEY = re.compile(
    r"(?:\b(?:initial|start\w*|opt\w*|known|best|exact|true|target|expected|published|ref\w*|mean|average)\s+)?"
    r"(?:\|\w+\||[a-z#][\w*]*(?:\([\w *]*\))?\*?)\s*$",
    re.IGNORECASE,
)
_HEADING = re.compile(r"\W*+(?:test\s++)?(?:problem|next)\b[\s:#.]*+(?:(?:no|nr|number)\b[\s:.]*+)?(.*)", re.IGNORECASE)
_TOTALS = re.compile(r"total|nsucc", re.IGNORECASE)
_END = "ITERM"
"""Lukšan and Vlček's solvers print it on a run's last line alone."""
_LONGEST_KEY = 40
_LABEL = "PROBLEM"


class _Entry(NamedTuple):
    line: int
    values: dict[str, str]


def results(lines: list[str], meaning: Meaning, most: int) -> int:
    """How many lines give F, counted up to `most`."""
    giving = (line for line in lines if "=" in line and "f" in map(meaning, _pairs(line, meaning)))
    return len(list(islice(giving, most)))


def read(lines: list[str], meaning: Meaning) -> Iterator[tuple[int, list[str]]]:
    entries = _ends(_entries(lines, meaning), meaning)
    keys = list(dict.fromkeys(key for entry in entries for key in entry.values))
    yield entries[0].line, keys
    for line, values in entries:
        yield line, [values.get(key, "") for key in keys]


def _entries(lines: list[str], meaning: Meaning) -> list[_Entry]:
    """Each F with what belongs to it. What the log prints before its first F, it prints before every F."""
    entries, leading, vector = list[_Entry](), set[str](), list[str]()
    pending: dict[str, str] = {}
    vectors: list[tuple[dict[str, str], str, list[str]]] = []
    for number, line in enumerate(lines, start=1):
        if vector and _ENTRIES.fullmatch(line):
            vector += _ENTRY.findall(line)
            continue
        pairs, vector = _pairs(line, meaning), []
        if not pairs or _TOTALS.match(line.strip()) or ("NSUCC" in pairs):
            continue
        if "f" in map(meaning, pairs):
            entries.append(_Entry(number, values := pending | pairs))
            pending = {}
        elif not entries or pending or not leading.isdisjoint(pairs):
            if _LABEL in pending and _LABEL in pairs and pending[_LABEL] != pairs[_LABEL]:
                entries.append(_Entry(number - 1, pending))  # a problem that gave no result
                pending = {}
            leading.update(pairs if not entries else ())
            values = pending = pending | pairs
        elif (values := entries[-1].values).keys().isdisjoint(pairs):
            values |= pairs
        else:
            continue
        if meaning(key := list(pairs)[-1]) == "x":
            vectors.append((values, key, vector := [pairs[key]]))
    for values, key, parts in vectors:
        values[key] = " ".join(parts).strip()
    if _LABEL in pending:
        entries.append(_Entry(len(lines), pending))
    return entries


def _ends(entries: list[_Entry], meaning: Meaning) -> list[_Entry]:
    """Without the lines of iterations. A run's problem and size may stand at its beginning alone."""
    marked = [_END in entry.values for entry in entries]
    steps = [next((int(v) for k, v in e.values.items() if meaning(k) == "nit" and _is_count(v)), None) for e in entries]
    counted = sum(a is not None and b == a + 1 for a, b in pairwise(steps)) > max(1, len(steps) / 2)
    labels = [entry.values.get(_LABEL) for entry in entries]
    if all(marked) or not (any(marked) or counted or (labels[0] and not all(labels))):
        return entries
    ends, kept = [], dict[str, str]()
    for at, entry in enumerate(entries):
        kept |= {key: value for key, value in entry.values.items() if meaning(key) in (*LABELS, "n")}
        last = at + 1 == len(entries)
        step, following = steps[at], None if last else steps[at + 1]
        restarts = step is not None and following is not None and following < step + (not any(marked))
        if marked[at] or last or restarts or labels[at + 1] not in (None, kept.get(_LABEL)):
            unfinished = any(marked) and not marked[at]
            if unfinished and _LABEL not in kept:
                raise FileFormatError(
                    f"line {entry.line}: a run breaks off without {_END}, so the rows cannot be numbered"
                )
            ends.append(_Entry(entry.line, kept if unfinished else kept | entry.values))
            kept = {}
    return ends


def _is_count(text: str) -> bool:
    return text.isdecimal() and len(text) < _LONGEST_KEY


def _pairs(line: str, meaning: Meaning) -> dict[str, str]:
    """By the key in capitals. Whatever names the problem is under one key."""
    lead, *parts = line.split("=") if "==" not in line else re.split(r"(?<!=)=(?!=)", line)
    pairs = {}
    lead, key = _cut_key(lead) if parts else (lead, "")
    heading = _HEADING.fullmatch(lead)
    label = (heading[1] if heading else lead if parts else "").strip(" \t:,;*-=|")
    if label and (is_name(label) or (heading and is_name(label := label.split()[0].rstrip(":,")))):
        pairs[_LABEL] = label
    for at, part in enumerate(parts, start=1):
        role = meaning(key)
        number = None if role == "x" else _VALUE.match(part)
        rest = part[number.end() :] if number else part
        rest, following = _cut_key(rest) if at < len(parts) else (rest, "")
        value = " ".join(_ENTRY.findall(rest)) if role == "x" else number[1] if number else rest.strip(" \t,;")
        if role in LABELS:
            pairs.setdefault(_LABEL, value)
        elif key:
            pairs[f"{key} " if key in pairs else key] = value  # F twice in a line is for the columns to refuse
        key = following
    return pairs


def _cut_key(text: str) -> tuple[str, str]:
    text = text.rstrip()
    found = _KEY.search(text, max(0, len(text) - _LONGEST_KEY))
    return (text[: found.start()], found[0].upper()) if found else (text, "")
