"""Limits BLAS to one thread during a trial.

OpenBLAS rounds differently on one thread and on several, even for tiny matrices, and a solver's path follows the
rounding. Dask gives its workers one thread, where a plain process has one for each core.
"""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import lru_cache
from types import ModuleType
from typing import Any

from ..._support.libraries import loader_state


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Without threadpoolctl, which is optional, the threads stay as they are.

    The setting belongs to the process. Where it is one already, it is neither set nor restored, so that trials may
    overlap within an outer limit.
    """
    blas = _loaded_blas()
    has_several_threads = blas is not None and any(library["num_threads"] != 1 for library in blas.info())
    with blas.limit(limits=1) if has_several_threads else nullcontext():
        yield


def _loaded_blas() -> Any:
    try:
        threadpoolctl = importlib.import_module("threadpoolctl")
    except ImportError:
        return None
    with suppress(ImportError):  # SciPy has a BLAS of its own, which a solver would load too late to be limited
        importlib.import_module("scipy.linalg")
    return _find_blas(threadpoolctl, loader_state())


@lru_cache(maxsize=1)
def _find_blas(threadpoolctl: ModuleType, state: object) -> Any:
    """The search takes longer than a short trial, so it is repeated only for another state of the loader."""
    return threadpoolctl.ThreadpoolController().select(user_api="blas")
