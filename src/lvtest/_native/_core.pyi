"""The extension, built from fortran/bindings. It trusts its arguments."""

from typing import Any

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
def violations(n: int, nb: int, nc: int, limits: _Reals, points: int, x: _Reals, worst: _Reals) -> None: ...
def smoothing_sums(
    kind: int,
    first: int,
    last: int,
    room: int,
    p: _Ints,
    x: _Reals,
    level: float,
    t: float,
    members: NDArray[np.int8],
    *sums_and_scratch: _Reals,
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

# The fast path of point.c. Each returns None unless its arguments need no conversion and no complaint.
def point_value(p: _Ints, x: object, /) -> float | None: ...
def point_subgradient(p: _Ints, x: object, /) -> tuple[float, _Reals] | None: ...
def point_hessian(p: _Ints, x: object, /) -> _Reals | None: ...
def point_partials(p: _Ints, x: object, order: int, index: object, /) -> _Reals | None: ...
def point_legacy(edition: str, collection: int, what: int, n: int, ka: int, x: object, next: int, /) -> Any: ...

# ledger.c and exit_guard.c
def ledger_point(state: object, x: object, values: int, derivatives: int, /) -> float | None: ...
def ledger_charge(state: object, values: int, derivatives: int, /) -> tuple[int, int] | None: ...
def ledger_offer(state: object, x: _Reals, f: float, nfev: int, ngev: int, /) -> None: ...
def guard_exit(step: int, /) -> None: ...
