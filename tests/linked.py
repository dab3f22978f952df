"""Calls the shared link libraries as a Fortran program would: every argument by reference."""

import ctypes
from functools import cache

import lvtest


@cache
def _library(edition):
    return ctypes.CDLL(str(lvtest.library_path(edition, shared=True)))


def call(edition, name, *args):
    """Call a routine on NumPy arrays, int32 or float64, and 0-d for scalars."""
    routine = getattr(_library(edition), f"{name.lower()}_")
    routine.restype = None
    routine(*(ctypes.c_void_p(array.ctypes.data) for array in args))
