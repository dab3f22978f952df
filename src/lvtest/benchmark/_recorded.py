"""Keeps the rows of a recording in a results file while they change, since the recorder may be killed."""

from __future__ import annotations

import dataclasses
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from ._judge import limits_of, with_limits
from ._row import LIMITS, Key, Row
from ._writing import Store

_PAUSE_PER_REWRITE = 20
"""After a rewrite, the next one waits this many times as long as it took. So a large file costs at most 5 %."""


class RecordedFile:
    """The rows of a label and problem replace the earlier ones; in a shared store, they are further starts.

    The store is locked while this is created, and during each call.
    """

    def __init__(self, store: Store, label: str) -> None:
        self._store = store
        self._earlier: dict[tuple[object, ...], list[Row]] = {}
        """The rows that were there before and are not replaced, by their label and problem."""
        self._label = label
        self._first_starts = Counter[tuple[object, ...]]()
        for row in store.rows:
            if store.is_shared:
                self._first_starts[_problem(row)] = max(self._first_starts[_problem(row)], row.start + 1)
            else:
                self._earlier.setdefault(_problem(row), []).append(row)
        self.replaced: list[Row] = []
        self._stored: dict[int, tuple[Row, Row]] = {}
        """Each row of the recording that is in the file, and its copy there, by the `id` of the former."""
        self._taken: set[Key] = set()
        self._seen = (0, 0)
        """The store's generation, and how many of its rows are in `_taken`."""
        self._next_starts = self._first_starts.copy()
        self._rewrite_at = 0.0

    def left(self) -> list[Row]:
        """The earlier rows of the recording's labels that no new one has replaced."""
        labels = {row.solver for row, _ in self._stored.values()} or {self._label}
        return [row for rows in self._earlier.values() for row in rows if row.solver in labels]

    def keep(self, rows: list[Row]) -> bool:
        """Store the rows so far. False if some must wait, because the file was rewritten a moment ago."""
        is_withdrawn = not self._stored.keys() <= set(map(id, rows))
        new = [row for row in rows if id(row) not in self._stored]
        if not (is_withdrawn or any(_problem(row) in self._earlier for row in new)):
            self._append(new)
        elif time.monotonic() >= self._rewrite_at:
            self._rewrite(rows)
        else:
            return False
        return True

    def settle(self, rows: list[Row]) -> list[Row]:
        """Store exactly these rows, in this order. Returns them as they are in the file."""
        new = rows[len(self._stored) :]
        is_continued = list(self._stored) == list(map(id, rows[: len(self._stored)]))
        is_whole = len(self._in_file()) == len(self._stored)  # another command may have replaced some meanwhile
        if is_continued and is_whole and not any(_problem(row) in self._earlier for row in new):
            self._append(new)
        else:
            self._rewrite(rows)
        return [copy for _, copy in self._stored.values()]

    def _append(self, rows: list[Row]) -> None:
        generation, seen = self._seen
        if generation != self._store.generation:
            self._taken.clear()
            seen = 0
        self._taken.update(row.key for row in self._store.rows[seen:])
        self._seen = self._store.generation, len(self._store.rows)
        next_starts = self._next_starts.copy()
        copies = self._numbered(rows, next_starts, self._taken)
        self._store.add(copies)
        self._next_starts = next_starts
        self._stored |= {id(row): (row, copy) for row, copy in zip(rows, copies, strict=True)}

    def _rewrite(self, rows: list[Row]) -> None:
        """In one step, so that the old and the new rows of a problem are never in the file together."""
        with self._pausing():
            if self._store.is_shared:
                self._store.read_all()
            problems = self._earlier.keys() & set(map(_problem, rows))
            earlier = [row for problem in problems for row in self._earlier[problem]]
            if earlier:
                self._store.back_up()
            old = [*earlier, *self._in_file()]
            gone = set(map(id, old))
            next_starts = self._first_starts.copy()
            copies = self._numbered(rows, next_starts, {row.key for row in self._store.rows if id(row) not in gone})
            self._store.replace(old, copies)
        for problem in problems:
            del self._earlier[problem]
        self.replaced += earlier
        self._next_starts = next_starts
        self._stored = {id(row): (row, copy) for row, copy in zip(rows, copies, strict=True)}

    @contextmanager
    def _pausing(self) -> Iterator[None]:
        began = time.monotonic()
        try:
            yield
        finally:
            self._rewrite_at = time.monotonic() + _PAUSE_PER_REWRITE * (time.monotonic() - began)

    def _in_file(self) -> list[Row]:
        """The recording's rows among the store's. Their times tell them from others that took the same start."""
        own = {(copy.key, copy.seconds) for _, copy in self._stored.values()}
        return [row for row in self._store.rows if (row.key, row.seconds) in own]

    def _numbered(self, rows: list[Row], next_starts: Counter[tuple[object, ...]], taken: set[Key]) -> list[Row]:
        """The rows with the next free starts of their problems, and judged as the file's are."""
        limits = {name: getattr(self._store.settings.shared, name) for name in LIMITS}
        copies = []
        for row in rows:
            start = next_starts[_problem(row)]
            while (*_problem(row), start) in taken:
                start += 1
            next_starts[_problem(row)] = start + 1
            copy = dataclasses.replace(row, start=start)
            # A benchmark may have given a shared file another tolerance since the recording began.
            copies.append(copy if limits_of(copy) == limits else with_limits(copy, limits))
        return copies


def _problem(row: Row) -> tuple[object, ...]:
    """The label, and the problem's id, edition and size."""
    return row.key[:-1]
