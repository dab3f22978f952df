"""A results file that is open for writing, and locked against any other job.

Rows are appended, or the whole file is replaced in one step, so that a kill at any moment loses none.
"""

from __future__ import annotations

import itertools
import os
import stat
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import BinaryIO

from .._core.base.errors import FileFormatError
from .._support import system
from .._support.files import replacing, spare_beside
from . import _store
from ._row import Row, RunSettings


class Store:
    """A results file, with its rows as of the last `lock`. Only a new file gets the `settings`.

    A store that `is_shared` takes turns with others: it holds the lock only while it writes.
    Unless it `needs_histories`, the `rows` that it reads may lack theirs. The file keeps them.
    """

    def __init__(
        self, path: str | os.PathLike[str], settings: RunSettings, is_shared: bool = False, needs_histories: bool = True
    ) -> None:
        self.name = os.fspath(path)
        self.path = Path(path).resolve()
        self.settings = settings
        self.is_shared = is_shared
        self._needs_histories = needs_histories
        self.rows: list[Row] = []
        self.generation = 0
        """Rises whenever `rows` changes in any other way than by growing."""
        self._lines: list[bytes] = []
        self._file: FileIO | None = None
        self._size = 0
        """The number of bytes that have been read or written."""
        self._landmarks = (b"", b"")
        """The first and the last of those bytes, by which to tell that the file has only grown since."""
        self._as_found = b""
        self._backups = Path(f"{self.name}.old").absolute()
        self._backup_name = ""

    def try_lock(self) -> bool:
        """Lock the file, and read what is new in it. False if another job holds the lock."""
        self._file = _locked(self.path)
        if self._file is None:
            return False
        try:
            if not self._read_growth():
                self.read_all()
        except BaseException:
            self._size = 0  # nothing of it is known any more
            self.unlock()
            raise
        return True

    def lock(self) -> None:
        if not self.try_lock():
            raise FileFormatError(f"{self.path} is being written by another job")

    def unlock(self) -> None:
        file = self._file
        if file is None:
            return
        try:
            if self.is_shared:
                self._note_size(self._size)
        finally:
            self._file = None
            file.close()

    @property
    def file(self) -> FileIO:
        assert self._file, "the store is not locked"
        return self._file

    def read_all(self) -> None:
        """Read the file again. A line that was read before is not parsed again."""
        self.file.seek(0)
        data = self.file.read(_store.HEAD)
        if _store.header(self.settings).startswith(data):  # new, or killed while the header was being written
            self.rows = []
            self._lines = []
        else:
            known = {line.decode().strip(): row for line, row in zip(self._lines, self.rows, strict=True)}
            data, contents = _store.read(data, self.file, self.path, known, self._needs_histories)
            self.settings = contents.settings
            self.rows = contents.rows
            self._lines = [f"{text}\n".encode() for text in contents.texts]
        self.generation += 1
        self._as_found = data
        self._note_size(len(data))

    def repair(self) -> None:
        """Make the file fit for appending. This comes after any check that may refuse it."""
        head, tail = self._landmarks
        header = _store.header(self.settings)
        if header.startswith(head) and self._size == len(head):
            self._append(header[len(head) :])
        elif b"\0" in head or not tail.endswith(b"\n"):  # UTF-16 or UTF-32; or a killed job cut the last line
            self._rewrite(self.rows, self._lines, self.settings)
        self._note_size(self._size)

    def add(self, rows: Sequence[Row]) -> None:
        lines = list(map(_store.encode, rows))
        self._append(b"".join(lines))
        self.rows += rows
        self._lines += lines

    def replace(self, old: Iterable[Row], new: Sequence[Row] = ()) -> None:
        """Remove the old rows, by identity, and add the new ones, in one step."""
        kept = self._places_without(old)
        rows = [self.rows[at] for at in kept]
        lines = [self._lines[at] for at in kept]
        self._rewrite([*rows, *new], [*lines, *map(_store.encode, new)], self.settings)

    def reset(self, settings: RunSettings, old: Iterable[Row], judged: Mapping[int, Row]) -> None:
        """Change the settings and remove the old rows, in one step. `judged` has new verdicts, by a row's `id`."""
        rows = []
        lines = []
        for at in self._places_without(old):
            row = judged.get(id(self.rows[at]))
            rows.append(row or self.rows[at])
            lines.append(_store.with_verdict(self._lines[at], row) if row else self._lines[at])
        self._rewrite(rows, lines, settings)

    def arrange(self, wanted: Sequence[Row]) -> None:
        """Put these rows in this order, after all others, so that the file does not depend on timing."""
        places = {id(row): at for at, row in enumerate(wanted)}
        order = sorted(range(len(self.rows)), key=lambda at: places.get(id(self.rows[at]), -1))
        if order != list(range(len(order))):
            rows = [self.rows[at] for at in order]
            lines = [self._lines[at] for at in order]
            with suppress(OSError):  # without room for a copy, the rows stay in the order in which they finished
                self._rewrite(rows, lines, self.settings, may_overwrite=False)

    def require_room_for_backup(self) -> None:
        """Raise if `back_up` has nowhere to write."""
        if self._backups.is_dir():
            is_writable = os.access(self._backups, os.W_OK)
        elif os.path.lexists(self._backups):
            raise FileExistsError(f"the earlier rows are to be kept in a folder {self.name}.old; rename that file")
        else:
            is_writable = os.access(self._backups.parent, os.W_OK)
        if not is_writable:
            raise PermissionError(f"cannot keep the earlier rows in {self.name}.old: the folder is read-only")

    def back_up(self) -> str:
        """Keep the file, as this command found it, as FILE.old/N.jsonl, once. Returns that name."""
        if self._backup_name:
            return self._backup_name
        self.require_room_for_backup()
        names = (f"{number}.jsonl" for number in itertools.count(1))
        name = next(name for name in names if not os.path.lexists(self._backups / name))
        shown = os.path.join(f"{self.name}.old", name)
        with _naming(f"{shown}, the copy of {self.name}"):
            self._backups.mkdir(exist_ok=True)
            with replacing(self._backups / name) as file:
                os.chmod(file.name, stat.S_IMODE(self.path.stat().st_mode))
                _write_all(file, self._as_found)
        self._backup_name = shown
        return shown

    def remove_if_empty(self) -> None:
        """Under the lock, since another job may be about to add a row."""
        with suppress(OSError, FileFormatError):
            if (self._file or self.try_lock()) and not self.rows:
                if not system.CAN_REPLACE_OPEN_FILES:
                    self.unlock()
                self.path.unlink()

    def _places_without(self, rows: Iterable[Row]) -> list[int]:
        gone = set(map(id, rows))
        return [at for at, row in enumerate(self.rows) if id(row) not in gone]

    def _read_growth(self) -> bool:
        """Read the whole rows that others have appended. False if anything else has happened to the file."""
        if not self._size or self._landmarks != self._read_landmarks():
            return False
        self.file.seek(self._size)
        growth = self.file.read()
        try:
            contents = _store.parse((_store.header(self.settings) + growth).decode())
        except (FileFormatError, UnicodeDecodeError):
            return False
        if contents.settings != self.settings or (growth and not growth.endswith(b"\n")):
            return False
        self.rows += contents.rows
        self._lines += [f"{text}\n".encode() for text in contents.texts]
        self._note_size(self._size + len(growth))
        return True

    def _note_size(self, size: int) -> None:
        self._size = size
        self._landmarks = self._read_landmarks()

    def _read_landmarks(self) -> tuple[bytes, bytes]:
        """Both ends of the known bytes. The last row's `seconds` makes it unique, so the whole row is taken."""
        length = min(self._size, len(self._lines[-1]) if self._lines else 1)
        self.file.seek(0)
        head = self.file.read(min(self._size, _store.HEAD))
        self.file.seek(self._size - length)
        return head, self.file.read(length)

    def _append(self, data: bytes) -> None:
        size = self.file.seek(0, os.SEEK_END)
        with _naming(self.name):
            try:
                _write_all(self.file, data)
            except OSError:
                with suppress(OSError):  # a part of a line is skipped on reading anyway
                    self.file.truncate(size)
                raise
        self._size = size + len(data)

    def _rewrite(self, rows: list[Row], lines: list[bytes], settings: RunSettings, may_overwrite: bool = True) -> None:
        if not self.path.is_file():  # such as /dev/null
            return
        data = b"".join([_store.header(settings), *lines])
        with _naming(self.name):
            if self.is_shared and not system.CAN_REPLACE_OPEN_FILES:  # another job could write between the two locks
                self._overwrite(data)
            else:
                try:
                    self._swap(data)
                except PermissionError:  # the folder is read-only; or, on Windows, a program is reading the file
                    if not may_overwrite:
                        raise
                    self._overwrite(data)
        self.rows = rows
        self._lines = lines
        self.settings = settings
        self.generation += 1
        self._size = len(data)

    def _swap(self, data: bytes) -> None:
        """Unlike `replacing`, this keeps the new file open: where it can be, it is locked before it is renamed."""
        with spare_beside(self.path) as spare:
            new = _locked(spare)
            assert new
            try:
                _write_all(new, data)
                os.fsync(new.fileno())
                if system.CAN_REPLACE_OPEN_FILES:
                    spare.replace(self.path)
                    self._file, new = new, self.file
                    return
            finally:
                new.close()
            self.file.close()
            try:
                spare.replace(self.path)
            finally:
                self._file = _locked(self.path)
                if self._file is None:
                    raise FileFormatError(f"{self.path} is being written by another job")

    def _overwrite(self, data: bytes) -> None:
        """The last resort: write in place, from the first line that differs."""
        self.file.seek(0)
        old = self.file.read()
        pairs = zip(old.splitlines(keepends=True), data.splitlines(keepends=True), strict=False)
        same = sum(len(line) for line, _ in itertools.takewhile(lambda pair: pair[0] == pair[1], pairs))
        _write_all(self.file, b" " * (len(data) - len(old)))  # a full disk fails here, before anything is cut
        self.file.truncate(same)
        _write_all(self.file, data[same:])


def _write_all(file: BinaryIO, data: bytes) -> None:
    """A write may be partial: a results file has no buffer, which after a failure would be written later."""
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]


@contextmanager
def _naming(name: str) -> Iterator[None]:
    """The system's error for a full disk names no file."""
    try:
        yield
    except OSError as error:
        if not error.strerror:  # it is ours already
            raise
        named = type(error)(f"cannot write {name}: {error.strerror}. The rows that were stored are kept")
        named.errno = error.errno
        raise named from None


def _locked(path: Path) -> FileIO | None:
    """None if another job holds the lock."""
    while True:
        file = FileIO(os.fspath(path), "a+")
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode):
            return file
        try:
            is_ours = system.lock(file)
        except OSError as error:  # as on some file systems of clusters
            warnings.warn(
                f"{path.parent} has no file locks ({error.strerror}): let only one job write to a file", stacklevel=1
            )
            return file
        if not is_ours:
            file.close()
            return None
        with suppress(FileNotFoundError):
            if os.path.samestat(status, path.stat()):
                return file
        file.close()  # the previous job has just replaced or removed it
