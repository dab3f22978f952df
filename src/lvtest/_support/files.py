"""Files that replace others."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO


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


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """A file to write, which takes the target's place in one step. After an error, the target is as it was."""
    with spare_beside(target) as spare:
        with spare.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave the new name without its contents
        spare.replace(target)
