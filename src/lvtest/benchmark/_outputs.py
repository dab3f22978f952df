"""The files of tables and pictures: checked before a run, and replace_atomically atomically."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .._core.base.errors import FileFormatError
from .._support.files import spare_beside
from ._store import holds_results


def check_output(path: str | os.PathLike[str]) -> None:
    """Raise if `replace_atomically` could not write this path."""
    target = Path(path).resolve()
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if target.is_file() and holds_results(target):
        raise FileFormatError(f"{path} holds a run's results, and is not overwritten; choose another name")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(f"cannot write {path}: it is read-only")
    if target.is_file() or not target.exists():
        with spare_beside(target):
            pass


@contextmanager
def replace_atomically(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    check_output(path)
    target = Path(path).resolve()
    if target.exists() and not target.is_file():  # a pipe, say
        with target.open("wb") as file:
            yield file
        return
    with spare_beside(target) as spare:
        with spare.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        spare.replace(target)
