"""Finds the link libraries that ship inside the package."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from ..base.files import package_file
from ..base.public import publish
from .spec import edition_code

if TYPE_CHECKING:
    from pathlib import Path


def library_path(edition: str = "original", shared: bool = False) -> Path:
    """Return the path of a library that exports the twelve Fortran routines.

    A Fortran or C program links it in place of the original TEST06, TEST19 and TEST22. The command
    ``lvtest config --libs`` prints the linker's arguments.

    Parameters
    ----------
    edition : {"original", "toms811", "corrected"}, default "original"
        What the routines compute: the same as the authors' Fortran, the same as the copy in ACM TOMS Algorithm 811,
        or exact derivatives.
    shared : bool, default False
        Whether to return the shared library (``.so``, ``.dylib`` or ``.dll``) instead of the static one (``.a``).

    Returns
    -------
    pathlib.Path
        A file inside the installed package.

    Raises
    ------
    UnknownNameError
        If the edition is unknown.

    Examples
    --------
    >>> lvtest.library_path("toms811").name
    'liblvtest_toms811.a'
    """
    edition_code(edition)
    suffix = {"darwin": ".dylib", "win32": ".dll"}.get(sys.platform, ".so") if shared else ".a"
    return package_file("lib", f"liblvtest_{edition}{suffix}")


publish("lvtest", [library_path])
