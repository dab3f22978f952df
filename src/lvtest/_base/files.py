"""Finds the files that are installed with the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path


def package_file(*parts: str) -> Path:
    """A file that is installed with the package. In an editable install, `__file__` does not lead to built files."""
    from importlib.resources import files
    from pathlib import Path

    found = files("lvtest")
    for part in parts:
        found = found / part
    return Path(str(found))
