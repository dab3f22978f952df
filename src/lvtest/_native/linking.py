"""Finds the link libraries that ship inside the package."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from .._base.files import package_file
from .spec import edition_code

if TYPE_CHECKING:
    from pathlib import Path


def library_path(edition: str = "original", shared: bool = False) -> Path:
    """The static or shared library that exports the twelve Fortran routines of an edition."""
    edition_code(edition)
    suffix = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so") if shared else ".a"
    return package_file("lib", f"liblvtest_{edition}{suffix}")
