"""The results file: JSON Lines, with a header that holds the format's version and the settings, then a row a line."""

from __future__ import annotations

import dataclasses
import json
import math
import os
import re
import shutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from .._base.errors import FileFormatError
from ._row import Row
from ._trial import Settings

FORMAT, VERSION = "lvtest-benchmark", 1
_START = re.compile(rf'\s*\{{\s*"format"\s*:\s*"{FORMAT}"')


class Contents(NamedTuple):
    settings: dict[str, Any]
    rows: list[Row]
    lines: list[int]
    """The line of each row."""
    unfinished: bool
    """Whether a killed run left a part of a last line."""


def load(path: str | os.PathLike[str]) -> list[Row]:
    """The rows of a results file. A last line that a killed run left unfinished is not one."""
    return _read(Path(path).read_bytes(), path).rows


def is_ours(text: str) -> bool:
    return _START.match(text) is not None


def parse(text: str) -> Contents:
    """Files that were joined repeat the header, and must agree in it."""
    if not is_ours(text):
        raise FileFormatError("it is not a results file of lvtest.benchmark")
    lines = text.split("\n")
    settings, rows, numbers, unfinished = None, [], [], False
    for number, line in enumerate(lines, start=1):
        try:
            if is_ours(line):
                settings = _settings(json.loads(line), settings, number)
            elif line.strip():
                rows.append(_decode(json.loads(line)))
                numbers.append(number)
        except FileFormatError:
            raise
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
            unfinished = 1 < number == len(lines) and isinstance(error, json.JSONDecodeError)
            if not unfinished:
                raise FileFormatError(f"line {number} is damaged ({type(error).__name__}: {error!s:.100})") from None
    return Contents(settings or {}, rows, numbers, unfinished)


def _settings(header: dict[str, Any], earlier: dict[str, Any] | None, number: int) -> dict[str, Any]:
    if header["version"] != VERSION:
        raise FileFormatError(f"it has format version {header['version']!s:.20}; a later lvtest wrote it")
    settings = dict(header["settings"])
    if earlier is not None and (differing := [name for name in earlier if settings.get(name) != earlier[name]]):
        raise FileFormatError(f"line {number} begins a run with another {differing[0]}; keep the two in separate files")
    return settings


def _read(data: bytes, path: object) -> Contents:
    try:
        return parse(data.decode("utf-8-sig", "replace"))
    except FileFormatError as error:
        raise FileFormatError(f"{path}: {error}") from None


def _decode(stored: dict[str, Any]) -> Row:
    def real(value: Any) -> float:
        return math.nan if value is None else float(value)

    readers: dict[str, Any] = {
        "str": str,
        "int": int,
        "float": real,
        "int | None": lambda q: None if q is None else int(q),
    }
    values = {
        each.name: readers.get(str(each.type), lambda v: v)(stored[each.name]) for each in dataclasses.fields(Row)
    }
    values["x"] = tuple(map(real, stored["x"]))
    values["history"] = tuple((int(count), float(f)) for count, f in stored["history"])
    return Row(**values)


def _encode(row: Row) -> bytes:
    def strict(value: Any) -> Any:
        return None if isinstance(value, float) and math.isnan(value) else value

    return _line({name: strict(value) for name, value in vars(row).items()} | {"x": list(map(strict, row.x))})


def _line(content: dict[str, Any]) -> bytes:
    return json.dumps(content, allow_nan=False).encode() + b"\n"


class Store:
    """A results file that is open for more rows."""

    def __init__(self, path: Path, file: BinaryIO, settings: Settings) -> None:
        self.path, self.file = path, file
        self.header = _line({"format": FORMAT, "version": VERSION, "settings": settings._asdict()})
        file.seek(0)
        data = file.read()
        self.rows: list[Row] = []
        if self.header.startswith(data):  # new, or killed while the header was being written
            self._write(self.header[len(data) :])
            return
        contents = _read(data, path)
        stored, self.rows = contents.settings, contents.rows
        for name, value in settings._asdict().items():
            if stored.get(name) != value:
                raise FileFormatError(
                    f"{path} was run with {name}={stored.get(name)}, not {value}; use that, or another file"
                )
        whole = data.rfind(b"\n") + 1
        if whole and len(_read(data[:whole], path).rows) == len(self.rows):
            file.truncate(whole)
        else:  # the last line lacks only its end
            self._write(b"\n")

    def add(self, row: Row) -> None:
        self._write(_encode(row))
        self.rows.append(row)

    def _write(self, data: bytes) -> None:
        self.file.write(data)
        self.file.flush()

    def arrange(self, wanted: Sequence[Row]) -> None:
        """Put these rows in this order, behind those of other runs, so that the file does not depend on timing."""
        keys = {row.key for row in wanted}
        ordered = [*(row for row in self.rows if row.key not in keys), *wanted]
        if [row.key for row in ordered] != [row.key for row in self.rows]:
            spare = self.path.with_name(f".{self.path.name}.{os.getpid()}")
            with spare.open("wb") as file:
                file.writelines([self.header, *map(_encode, ordered)])
                file.flush()
                os.fsync(file.fileno())
            shutil.copymode(self.path, spare)
            spare.replace(self.path)


@contextmanager
def opened(path: str | os.PathLike[str], settings: Settings) -> Iterator[Store]:
    with open(path, "a+b") as file:
        if sys.platform != "win32":
            import fcntl

            try:  # unlike flock, this lock does not live on in the forked workers of a killed run
                fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise FileFormatError(f"{path} is being written by another run") from None
        yield Store(Path(path).resolve(), file, settings)
