"""The files that are installed with the package."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path


def package_text(*parts: str) -> str:
    """Read a data file of the package. It avoids `package_file`, whose imports take longer than all of ours."""
    package = os.path.dirname(os.path.dirname(os.path.dirname(__file__)))
    with open(os.path.join(package, *parts), encoding="utf-8") as file:
        return file.read()


def package_file(*parts: str) -> Path:
    """A file that is built with the package. In an editable install, `__file__` does not lead to it."""
    from importlib.resources import files
    from pathlib import Path

    found = files("lvtest")
    for part in parts:
        found = found / part
    return Path(str(found))
