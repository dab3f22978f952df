"""What the tests cannot do on Windows."""

import ctypes
import sys

import pytest

WINDOWS = sys.platform == "win32"
WINE = WINDOWS and hasattr(ctypes.CDLL("ntdll"), "wine_get_version")


def _not_on_windows(reason):
    return pytest.mark.skipif(WINDOWS, reason=reason)


needs_fork = _not_on_windows("Windows has no fork")
needs_shell = _not_on_windows("Windows has no POSIX shell, make or pkg-config")
needs_devices = _not_on_windows("Windows has no /dev/zero")
needs_cluster = pytest.mark.skipif(WINE, reason="Dask's LocalCluster never starts under Wine")
needs_signals = _not_on_windows("Windows cannot send a signal to one process")
