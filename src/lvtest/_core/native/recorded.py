"""What a Python process does for `lvtest record`, if it runs under that command."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import NoReturn

from . import _extension

FOLDER = os.environ.get("LVTEST_RECORD")
"""That of the recording, or None. The extension has read the same variable as it was loaded."""


def begin_legacy_run(edition: int, collection: int, next: int, n: int) -> None:
    _note_kind_of_process()
    _extension.note_initiation(edition, collection, next, n)


def begin_object_run(python_problem: bytes) -> bytes:
    """Returns the object's tally."""
    _note_kind_of_process()
    return _extension.open_run() + python_problem


def _note_kind_of_process() -> None:
    """A pool ends its workers, which are daemons, by SIGTERM. That is no crash."""
    multiprocessing = sys.modules.get("multiprocessing")
    _extension.note_python(bool(multiprocessing and multiprocessing.current_process().daemon))


def _exit_with_note(status: int, usual: Callable[[int], NoReturn] = os._exit) -> NoReturn:
    """Stands in for `os._exit`, since not every system tells the recorder how a forked worker ended."""
    _extension.note_status(status)
    usual(status)


if FOLDER:
    os._exit = _exit_with_note
