"""The extension, built from fortran/bindings. It trusts its arguments."""

import numpy as np
from numpy.typing import NDArray

_Reals = NDArray[np.float64]
_Ints = NDArray[np.intc]

def describe(collection: int, next: int, edition: int, capacity: int) -> _Ints: ...
def values(p: _Ints, points: int, x: _Reals, f: _Reals) -> None: ...
def subgradients(p: _Ints, points: int, x: _Reals, f: _Reals, g: _Reals) -> None: ...
def active_hessians(p: _Ints, points: int, x: _Reals, h: _Reals) -> None: ...
def partials(
    order: int, listed: int, wanted: int, chosen: _Ints, p: _Ints, points: int, x: _Reals, output: _Reals
) -> None: ...
def legacy_initiate(
    edition: int,
    collection: int,
    next: int,
    counts: _Ints,
    limits: _Reals,
    x: _Reals,
    ix: _Ints,
    xl: _Reals,
    xu: _Reals,
    ic: _Ints,
    cl: _Reals,
    cu: _Reals,
    cg: _Reals,
) -> None: ...
def legacy_evaluate(
    edition: int, collection: int, what: int, next: int, n: int, ka: int, x: _Reals, length: int
) -> _Reals: ...
