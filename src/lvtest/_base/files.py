"""The files that are installed with the package, and files that replace others."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path


def package_text(*parts: str) -> str:
    """Read a data file of the package. It avoids `package_file`, whose imports take longer than all of ours."""
    with open(os.path.join(os.path.dirname(os.path.dirname(__file__)), *parts), encoding="utf-8") as file:
        return file.read()


def package_file(*parts: str) -> Path:
    """A file that is built with the package. In an editable install, `__file__` does not lead to it."""
    from importlib.resources import files
    from pathlib import Path

    found = files("lvtest")
    for part in parts:
        found = found / part
    return Path(str(found))


@contextmanager
def spare_beside(target: Path) -> Iterator[Path]:
    """A temporary file beside the target, with its permissions. It is removed unless it was renamed to the target."""
    spare = target.with_name(f".lvtest-{os.urandom(8).hex()}")
    try:
        spare.touch(exist_ok=False)
    except OSError as error:
        raise type(error)(f"cannot write {target}: {error.strerror}") from None
    try:
        if target.exists():
            spare.chmod(stat.S_IMODE(target.stat().st_mode))
        yield spare
    finally:
        spare.unlink(missing_ok=True)
