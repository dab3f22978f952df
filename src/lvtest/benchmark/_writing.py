"""A results file that is open for more rows, and locked against any other run."""

from __future__ import annotations

import dataclasses
import os
import warnings
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from .._base import system
from .._base.errors import FileFormatError
from .._base.files import spare_beside
from . import _store
from ._row import LIMITS, Row, RunSettings, Settings


class Store:
    """An open results file. Without `settings`, it uses the file's; a new one gets the defaults, but no budget."""

    def __init__(self, path: str | os.PathLike[str], settings: RunSettings | None) -> None:
        self.name = path
        self.path = Path(path).resolve()
        self.settings = settings or RunSettings(Settings(budget=None))
        self.rows: list[Row] = []
        self._lines: list[bytes] = []
        self.file = _locked(self.path)
        try:
            self._resume(is_strict=settings is not None)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.file.close()

    def add(self, row: Row) -> None:
        self._write(line := _store.encode(row))
        self.rows.append(row)
        self._lines.append(line)

    def replace(self, old: Sequence[Row], new: Sequence[Row]) -> None:
        """Remove the old rows, by identity, and add the new ones."""
        gone = set(map(id, old))
        kept = [at for at, row in enumerate(self.rows) if id(row) not in gone]
        self.rows = [*(self.rows[at] for at in kept), *new]
        self._lines = [*(self._lines[at] for at in kept), *map(_store.encode, new)]
        try:
            self._rewrite()
        except PermissionError:  # the folder is not writable; or, on Windows, another program is reading the file
            if self.file.closed:
                self.file = _locked(self.path)
            self.file.truncate(0)
            self._write(self._content())

    def arrange(self, wanted: Sequence[Row]) -> None:
        """Put these rows in this order, after all others, so that the file does not depend on timing."""
        places = {id(row): at for at, row in enumerate(wanted)}
        order = sorted(range(len(self.rows)), key=lambda at: places.get(id(self.rows[at]), -1))
        # If the folder is not writable, the rows stay in the order in which they finished.
        if order != list(range(len(order))) and self.path.is_file() and os.access(self.path.parent, os.W_OK):
            self.rows = [self.rows[at] for at in order]
            self._lines = [self._lines[at] for at in order]
            with suppress(PermissionError):  # Windows, while another program has the file open
                self._rewrite()

    def _resume(self, is_strict: bool) -> None:
        self.file.seek(0)
        head = self.file.read(_store.HEAD)
        header = _store.header(self.settings)
        if header.startswith(head):  # new, or killed while the header was being written
            self._write(header[len(head) :])
            return
        data, contents = _store.read(head, self.file, self.path)
        if is_strict:
            self._require_fit(contents)
        else:
            self.settings = contents.settings
        self.rows = contents.rows
        self._lines = [f"{text}\n".encode() for text in contents.texts]
        if b"\0" in head or self.settings != contents.settings:  # UTF-16 or UTF-32, or the file's first budget
            self._rewrite()
        elif contents.unfinished:
            self.file.truncate(data.rfind(b"\n") + 1)
        elif not data.endswith(b"\n"):
            self._write(b"\n")

    def _require_fit(self, contents: _store.Contents) -> None:
        """The budget and the starts bind only once a trial has been run with them. Recorded rows have none."""
        is_only_recorded = all(row.recorded for row in contents.rows)
        name = _store.first_difference(contents.settings, self.settings, only_limits=is_only_recorded)
        if name is None:
            return
        stored, wanted = (settings.by_name().get(name) for settings in (contents.settings, self.settings))
        message = f"{self.path} was run with {name}={stored}, not {wanted}; use that, or another file"
        if name in LIMITS:
            message += ". A stored run can be judged anew: by benchmark.judge, or by lvtest bench without --solver"
        raise FileFormatError(message)

    def _content(self) -> bytes:
        return b"".join([_store.header(self.settings), *self._lines])

    def _write(self, data: bytes) -> None:
        self.file.write(data)
        self.file.flush()

    def _rewrite(self) -> None:
        """Where the system allows it, the new file is locked before it takes the old one's place."""
        with spare_beside(self.path) as spare, self.file as old:
            self.file = _locked(spare)
            self._write(self._content())
            os.fsync(self.file.fileno())
            if system.CAN_REPLACE_OPEN_FILES:
                spare.replace(self.path)
                return
            old.close()
            self.file.close()
            spare.replace(self.path)
        self.file = _locked(self.path)


class RecordedFile:
    """Keeps the rows of a recording in a results file while they change, since the recorder may be killed."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._earlier = list(store.rows)
        self._stored: dict[int, Row] = {}
        """The rows of the recording that are in the file, by their `id`."""
        self._starts = self._first_starts()

    def keep(self, rows: list[Row]) -> None:
        """Append the new rows. If any row is withdrawn, write them all anew."""
        if not self._stored.keys() <= set(map(id, rows)):
            self.settle(rows)
        for row in rows:
            if id(row) not in self._stored:
                self._stored[id(row)] = row
                self._store.add(self._numbered(row))

    def settle(self, rows: list[Row]) -> list[Row]:
        """Store exactly these rows, in this order. Returns them with their start numbers."""
        in_file = self._store.rows[len(self._earlier) :]
        is_continued = list(self._stored) == list(map(id, rows[: len(in_file)]))
        self._stored = {id(row): row for row in rows}
        self._starts = self._first_starts()
        numbered = list(map(self._numbered, rows))
        if is_continued:
            for row in numbered[len(in_file) :]:
                self._store.add(row)
        else:
            self._store.replace(in_file, numbered)
        return numbered

    def _first_starts(self) -> Counter[tuple[object, ...]]:
        starts = Counter[tuple[object, ...]]()
        for row in self._earlier:
            starts[row.key[:-1]] = max(starts[row.key[:-1]], row.start + 1)
        return starts

    def _numbered(self, row: Row) -> Row:
        """The runs of one label on one problem get the starts 0, 1, 2, ..., after those that the file had."""
        start = self._starts[row.key[:-1]]
        self._starts[row.key[:-1]] += 1
        return dataclasses.replace(row, start=start)


def _locked(path: Path) -> BinaryIO:
    while True:
        file = path.open("a+b")
        if not path.is_file():
            return file
        try:
            is_ours = system.lock(file)
        except OSError as error:  # as on some file systems of clusters
            warnings.warn(
                f"{path.parent} has no file locks ({error.strerror}): let only one run write to a file", stacklevel=1
            )
            return file
        if not is_ours:
            file.close()
            raise FileFormatError(f"{path} is being written by another run")
        if os.path.samestat(os.fstat(file.fileno()), path.stat()):
            return file
        file.close()  # the previous run has just replaced it
