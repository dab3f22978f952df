"""Imports of the optional packages."""

import importlib
from typing import Any

from .._core.base.errors import MissingExtraError


def require(module: str, extra: str, package: str = "") -> Any:
    """The module, or an error of one line that names the extra that brings it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError:
        package = package or module.partition(".")[0]
        raise MissingExtraError(f"this needs {package}; install it with: pip install 'lvtest[{extra}]'") from None
