"""A progress bar on standard error."""

from __future__ import annotations

import sys
import time

_WIDTH = 30


class Progress:
    """Redrawn in place on a terminal. In a log, it adds a line every ten seconds, unless `shown` is True or False."""

    def __init__(self, total: int, done: int = 0, shown: bool | None = None) -> None:
        self.total = total
        self.done = done
        self.silent = shown is False
        self.live = not self.silent and (bool(shown) or sys.stderr.isatty())
        self.start = self.drawn = time.monotonic()
        self.longest = 0

    def __enter__(self) -> Progress:
        if self.live:
            self._draw("")
        return self

    def __exit__(self, *error: object) -> None:
        if self.live:
            self._draw("")
            print(file=sys.stderr)

    def advance(self, steps: int = 1, label: str = "") -> None:
        self.done += steps
        if not self.silent and time.monotonic() - self.drawn >= (0.1 if self.live else 10):
            self._draw(label)

    def _draw(self, label: str) -> None:
        self.drawn = time.monotonic()
        bar = "#" * (_WIDTH * self.done // max(1, self.total))
        line = f"[{bar:{_WIDTH}}] {self.done}/{self.total}  {self.drawn - self.start:.0f} s  {label}"
        self.longest = max(self.longest, len(line))
        sys.stderr.write(f"\r{line:{self.longest}}" if self.live else f"{line}\n")
        sys.stderr.flush()
