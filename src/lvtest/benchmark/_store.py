"""The results file: JSON Lines, with a header of the format's version and the settings, then one row per line."""

from __future__ import annotations

import dataclasses
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from typing import Any, BinaryIO, NamedTuple

from .._core.base.errors import FileFormatError, InputTypeError
from .._support.encodings import ascii_part, decode
from ._published import is_published_name, published_rows
from ._row import LIMITS, Row, RunSettings, Settings, is_trial

FORMAT = "lvtest-benchmark"
VERSION = 1
HEAD = 4096
"""The number of leading bytes that are read to tell whether a file may be a results file."""
_OBJECT = re.compile(r"\s*+\[?\s*+(?=\{)")
"""What stands before the first object. `jq --slurp` puts all in an array."""
_AS_WRITTEN = re.compile(rf'\s*\{{\s*"format"\s*:\s*"{FORMAT}"')
"""The start of a header, with its keys in the order in which we write them."""
_JOINED_HEADER = re.compile(r'(?<=\S)\{"(?:format|version|settings)":')
"""What may be a header in the middle of a line, as where a file was appended to one that lacks its last newline."""
_BETWEEN_OBJECTS = re.compile(r"[\s\[\],]*+")
"""White space, and the brackets and commas of an array."""
_COUNT = r"(?:0|[1-9][0-9]{0,17}+)"
_PAIR = rf"\[{_COUNT}, -?+{_COUNT}(?:\.[0-9]++)?+(?:e[-+][0-9]++)?+\]"
_HISTORIES = re.compile(rf'"history": \[({_PAIR}(?:, {_PAIR})*+)\], "ngev_history": \[({_COUNT}(?:, {_COUNT})*+)\]')
"""Both histories of a row, undamaged and exactly as we write them."""

_STORED_FIELDS = [each for each in dataclasses.fields(Row) if each.name not in ("settings", "estimated")]
"""The settings stand in the header, and only `judge` estimates."""
_OPTIONAL = {each.name: each.default for each in _STORED_FIELDS if each.default is not dataclasses.MISSING}
"""The fields that a stored row may lack, as those of earlier releases do, and what that means."""
_ALWAYS_WRITTEN = ("ngev_history", "counting", "recorded")
"""The other optional fields are left out where they have their defaults."""

Rows = Iterable[Row] | str | os.PathLike[str]


class Contents(NamedTuple):
    settings: RunSettings
    rows: list[Row]
    lines: list[int]
    """The line of each row."""
    texts: list[str]
    """Each row as it is written, with any keys that others have added."""
    unfinished: bool
    """Whether a killed job left a part of a last line."""


def load(path: str | os.PathLike[str]) -> list[Row]:
    """Read the rows of a results file, or the published results of another solver.

    Parameters
    ----------
    path : path
        A file written by `run`, or by ``lvtest bench``, ``record`` or ``check``. Or one of "published:pmin",
        "published:pbun", "published:pnew" and "published:pvar", of Lukšan and Vlček (2001); or "published:fsqp-al" or
        "published:fsqp-nl", of Zhou and Tits (1991). These names serve wherever a results file is read.

    Returns
    -------
    list of Row
        In the order of the file. An incomplete last line, as a killed job may leave, is skipped.

    Raises
    ------
    FileFormatError
        If the file is not a results file, is damaged, has a later format, or joins runs with different settings.
    OSError
        If the file cannot be opened.
    UnknownNameError
        If there are no published results of that name.

    Examples
    --------
    >>> rows = lvtest.benchmark.run({"idle": lambda p: p.x0}, "test06/CB2", output="runs.jsonl")
    >>> lvtest.benchmark.load("runs.jsonl") == rows
    True
    >>> row = lvtest.benchmark.load("published:pmin")[0]
    >>> row.solver, row.problem, row.nit, row.nfev, row.f
    ('PMIN (published)', 'test06/1', 7, 8, 1.9522245)
    """
    if is_published_name(path):
        return published_rows(path)
    with open(path, "rb") as file:
        return read(file.read(HEAD), file, path)[1].rows


def load_rows(rows: Rows) -> list[Row]:
    """The rows themselves, or those of a file."""
    if isinstance(rows, str | os.PathLike):
        return load(rows)
    listed = list(rows) if isinstance(rows, Iterable) else [None]
    if not all(isinstance(row, Row) for row in listed):
        raise InputTypeError(f"this takes a list of benchmark.Row or the path of a results file, got {rows!r:.80}")
    return listed


def holds_results(path: str | os.PathLike[str]) -> bool:
    with open(path, "rb") as file:
        return is_ours(ascii_part(_whole_if_json(file.read(HEAD), file)))


def is_ours(text: str) -> bool:
    """Whether it begins with our header, whose keys may have any order. One that is cut off is known by its start."""
    if _AS_WRITTEN.match(text):
        return True
    if FORMAT not in text or not (before := _OBJECT.match(text)):
        return False
    try:
        return bool(json.JSONDecoder().raw_decode(text, before.end())[0].get("format") == FORMAT)
    except (ValueError, RecursionError):
        return False


def _whole_if_json(head: bytes, rest: BinaryIO) -> bytes:
    """Any other file may be huge, and its head is enough to refuse it."""
    return head + rest.read() if _OBJECT.match(ascii_part(head)) else head


def _lines(text: str) -> list[str]:
    """One object a line. If a tool such as jq has indented them, each is put on the line on which it begins."""
    lines = text.split("\n")
    first = next(line for line in lines if line.strip()).strip()
    if first.startswith("{") and (first.endswith("}") or len(lines) == 1):
        return lines
    lines = []
    at = 0  # the end of the last object
    number = 0  # of the lines before `at`
    while (gap := _BETWEEN_OBJECTS.match(text, at)) and gap.end() < len(text):
        number += gap[0].count("\n")
        lines += [""] * (number - len(lines))  # so that messages give the file's own line numbers
        try:
            _, at = json.JSONDecoder().raw_decode(text, gap.end())
        except (ValueError, RecursionError):  # which `parse` reports
            return lines + text[gap.end() :].split("\n")
        parts = text[gap.end() : at].split("\n")
        lines.append("".join(map(str.strip, parts)))
        number += len(parts) - 1
    return lines


def _joined_header(line: str) -> int | None:
    """Where a header begins within a line."""
    starts = (found.start() for found in _JOINED_HEADER.finditer(line))
    return next((start for start in starts if is_ours(line[start:])), None)


def _without_histories(line: str) -> str:
    """Empty them if they are plainly sound, which is quicker to see than to convert their numbers."""
    found = _HISTORIES.search(line)
    if not found or found[1].count("[") != found[2].count(",") + 1:
        return line
    return f'{line[: found.start()]}"history": [], "ngev_history": []{line[found.end() :]}'


def parse(text: str, known: Mapping[str, Row] | None = None, needs_histories: bool = True) -> Contents:
    """Parse a results file. Concatenated files repeat the header, and must have the same settings.

    `known` has the rows of lines that were parsed before. Unless the caller `needs_histories`, the rows may lack
    theirs; the texts are whole, and damage is reported all the same.
    """
    if not is_ours(text):
        raise FileFormatError("it is not a results file of lvtest.benchmark")
    lines = _lines(text)
    settings = None
    rows = []
    numbers = []
    unfinished = False
    for number, line in enumerate(lines, start=1):
        if settings and FORMAT in line and (joined := _joined_header(line)):
            # A truncated file, with another appended. Its last row may lack only the newline.
            lines[number - 1] = line[:joined]
            line = line[joined:]
            with suppress(ValueError, KeyError, TypeError):
                rows.append(_decode(json.loads(lines[number - 1]), settings))
                numbers.append(number)
        try:
            if is_ours(line):
                settings = _settings(json.loads(line), settings, number)
            elif line.strip():
                rows.append((known and known.get(line)) or _row_of(line, settings or RunSettings(), needs_histories))
                numbers.append(number)
        except FileFormatError:  # it is a ValueError too, and names its cause already
            raise
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
            # A killed job may leave a part of a row: at the end, or before the header of a file that was appended.
            may_be_part_of_row = number > 1 and isinstance(error, json.JSONDecodeError)
            is_last = number == len(lines)
            unfinished = may_be_part_of_row and is_last
            if not (may_be_part_of_row and (is_last or is_ours(lines[number]))):
                raise FileFormatError(f"line {number} is damaged ({type(error).__name__}: {error!s:.100})") from None
    texts = [lines[number - 1].strip() for number in numbers]
    return Contents(settings or RunSettings(), rows, numbers, texts, unfinished)


def _row_of(line: str, settings: RunSettings, needs_histories: bool) -> Row:
    return _decode(json.loads(line if needs_histories else _without_histories(line)), settings)


def _settings(header: dict[str, Any], earlier: RunSettings | None, number: int) -> RunSettings:
    """Those of the file up to this header. A file of recorded rows has no budget, and so fits any."""
    version = header["version"]
    if isinstance(version, int | float) and version > VERSION:
        raise FileFormatError(f"it has format version {version!s:.20}; a later lvtest wrote it")
    if version != VERSION:
        raise ValueError(f"the version must be the number {VERSION}, got {json.dumps(version)}")
    stored = dict(header["settings"])
    shared = Settings._make(map(stored.get, Settings._fields))
    settings = RunSettings(shared, stored.get("simplex_gradients"))
    if earlier is None:
        return settings
    both_have_budgets = earlier.has_budget and settings.has_budget
    if name := _first_difference(earlier, settings, only_limits=not both_have_budgets):
        raise FileFormatError(f"line {number} begins a benchmark with another {name}; keep the two in separate files")
    return settings if settings.has_budget else earlier


def _first_difference(one: RunSettings, other: RunSettings, only_limits: bool) -> str | None:
    """The name of a setting in which they differ."""
    names = LIMITS if only_limits else ("simplex_gradients", *Settings._fields)
    return next((name for name in names if one.by_name().get(name) != other.by_name().get(name)), None)


def read(
    head: bytes, rest: BinaryIO, path: object, known: Mapping[str, Row] | None = None, needs_histories: bool = True
) -> tuple[bytes, Contents]:
    """The file's bytes and its contents. The rest is read only if the head may be that of a results file."""
    data = _whole_if_json(head, rest)
    try:
        text = decode(data).text
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        return data, parse(text, known, needs_histories)
    except FileFormatError as error:
        raise FileFormatError(f"{path}: {error}") from None


def _read_float(value: Any) -> float:
    return math.nan if value is None else float(value)


def _nan_as_null(value: Any) -> Any:
    """Standard JSON has no NaN."""
    return None if isinstance(value, float) and math.isnan(value) else value


_READERS: dict[str, Callable[[Any], Any]] = {
    "str": str,
    "int": int,
    "bool": bool,
    "float": _read_float,
    "int | None": lambda value: None if value is None else int(value),
    "tuple[int, ...]": lambda values: tuple(map(int, values)),
    "tuple[float, ...]": lambda values: tuple([math.nan if value is None else float(value) for value in values]),
    "tuple[tuple[int, float], ...]": lambda pairs: tuple([(int(count), float(f)) for count, f in pairs]),
}
"""For each annotation of a field of `Row`, what converts its stored value, or raises if that is damaged."""
_FIELD_READERS = [(each.name, _READERS[str(each.type)]) for each in _STORED_FIELDS]


def _decode(stored: dict[str, Any], settings: RunSettings) -> Row:
    stored = _OPTIONAL | stored
    own_settings = settings.of_trial(int(stored["n"]))
    if "budget" in stored and stored["budget"] is None:  # so `encode` marks a recorded or reported row
        own_settings = settings.shared._replace(budget=None)
    values = {name: reader(stored[name]) for name, reader in _FIELD_READERS}

    if len(values["ngev_history"]) not in (0, len(values["history"])):
        raise ValueError("ngev_history and history differ in length")
    if None in (values["nfev"], values["ngev"]) and not values["source"]:
        raise ValueError("a count is missing")
    if values["f_printed"]:
        float(values["f_printed"])  # raises unless it is a number
    x_printed = [float(entry) for entry in values["x_printed"].split()]
    if len(x_printed) not in (0, len(values["x"])):
        raise ValueError("x_printed and x differ in length")
    return Row(**values, settings=own_settings)


def header(settings: RunSettings) -> bytes:
    return _line({"format": FORMAT, "version": VERSION, "settings": settings.by_name()})


def encode(row: Row) -> bytes:
    stored = {each.name: _nan_as_null(getattr(row, each.name)) for each in _STORED_FIELDS}
    stored["x"] = list(map(_nan_as_null, row.x))
    for name, default in _OPTIONAL.items():
        if name not in _ALWAYS_WRITTEN and stored[name] in (default, None):
            del stored[name]
    if not is_trial(row):
        stored["budget"] = None  # whichever the file's trials have
    return _line(stored)


def with_verdict(line: bytes, row: Row) -> bytes:
    """A stored line with the verdict of this row. Any keys that others have added stay."""
    judged = json.loads(encode(row))
    verdict = {name: judged[name] for name in ("verdict", "target", "tolerance")}
    return json.dumps(json.loads(line) | verdict).encode() + b"\n"


def _line(content: dict[str, Any]) -> bytes:
    return json.dumps(content, allow_nan=False).encode() + b"\n"
