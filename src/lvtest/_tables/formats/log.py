"""A driver's log: pairs KEY= value among other output. Each F is a row, and so is each problem that is left without."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from ..._base.errors import FileFormatError
from ..headings import Chosen, is_other_quantity, meaning, usual_meaning
from ..reading import Reading
from .log_entries import Entry, NumberedLine, gather_entries, unclear_result
from .log_lines import ENTRY, NUMBER, parse
from .log_runs import run_ends

_ENTRIES = re.compile(rf"(?:[\s,\[\]]*+(?:{NUMBER}))++[\s,\[\]]*+", re.IGNORECASE)
_TOTALS = re.compile(r"\W*+total|.*NSUCC", re.IGNORECASE)


def count_results(lines: list[str], chosen: Chosen, limit: int) -> int:
    """How many lines give F, counted up to `limit`."""
    paired = (parse(line, chosen).pairs for line in lines if "=" in line or ":" in line)
    return len(list(islice((pairs for pairs in paired if any(_may_be_f(key, chosen) for key in pairs)), limit)))


def read(lines: list[str], chosen: Chosen, last: bool, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """With `last`, any run of values with one problem, solver and start is a trace of iterations."""
    parsed = list(_parsed(lines, chosen, reading))
    f_keys = _result_keys(parsed, chosen)
    reading.result = f_keys
    every = gather_entries(parsed, f_keys, chosen, reading)
    entries = run_ends(every, chosen, last)
    if len(entries) < len(every):
        reading.assumed.append(f"{len(every) - len(entries)} lines with F are iterations, and each run's last counts")
    if len({bool(entry.label) for entry in entries}) > 1:
        line = next(entry.line for entry in entries if not entry.label)
        raise FileFormatError(f"line {line}: this result names no problem, though other lines do")
    yield from _rows(entries, reading)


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
    ends_so = "f" not in chosen and meaning(key.rpartition(" ")[2], chosen) == "f" and not is_other_quantity(key)
    return meaning(key, chosen) == "f" or (ends_so and meaning(key, chosen) is None)


def _result_keys(parsed: list[NumberedLine], chosen: Chosen) -> list[str]:
    keys = [key for key in dict.fromkeys(key for *_, line in parsed for key in line.pairs) if _may_be_f(key, chosen)]
    if len(keys) > 1 and any(meaning(key, chosen) != "f" for key in keys):
        raise FileFormatError(unclear_result(keys))
    if not keys:
        raise FileFormatError("it gives F only in its totals")
    return keys


def _parsed(lines: list[str], chosen: Chosen, reading: Reading) -> Iterator[NumberedLine]:
    """The lines that name a problem or hold pairs. A point may go on over further lines."""
    held: NumberedLine | None = None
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
