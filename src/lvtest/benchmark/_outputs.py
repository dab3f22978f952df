"""The files of tables and pictures: checked before a run, and replaced atomically."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .._core.base.errors import FileFormatError
from .._support.files import replacing, spare_beside
from ._store import holds_results


def check_output(path: str | os.PathLike[str]) -> None:
    """Raise if `replace_atomically` could not write this path."""
    target = Path(path).resolve()
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if target.is_file() and holds_results(target):
        raise FileFormatError(f"{path} holds a benchmark's results, and is not overwritten; choose another name")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(f"cannot write {path}: it is read-only")
    if target.is_file() or not target.exists():
        with spare_beside(target):
            pass


@contextmanager
def replace_atomically(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    check_output(path)
    target = Path(path).resolve()
    is_special = target.exists() and not target.is_file()  # a pipe, say, which must stay what it is
    with target.open("wb") if is_special else replacing(target) as file:
        yield file
