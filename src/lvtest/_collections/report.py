"""TEST06, TEST19 and TEST22 as objects: the outputs of the initiation routines, decoded."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from .. import _calls, _core
from .._errors import RangeError
from .._inputs import edition_code, frozen, integer
from .._problem import Bounds, Linear, MinimaxProblem, Problem
from . import REPORT, Collection
from .optima import stored_optimum
from .report_tables import TABLES

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from .._problem import Array


def collection(name: str) -> Collection:
    names = {str(number): row.name for number, row in enumerate(TABLES[name], start=1)}
    return Collection(name, names, partial(_scales, name), partial(_build, name))


def _scales(name: str, key: str) -> tuple[str, ...]:
    return ("n",) if len(_calls.sizes(int(name[-2:]), int(key))) > 1 else ()


def _build(name: str, key: str, edition: str, n: int = _calls.MAX_N) -> Problem:
    code, number, id = int(name[-2:]), int(key), f"{name}/{key}"
    row = TABLES[name][number - 1]
    sizes = {}
    if _scales(name, key):
        allowed = _calls.sizes(code, number)
        sizes["n"] = n = integer(n, id, "n", 1)
        if n not in allowed:
            raise RangeError(f"{id} ({row.name}) takes n = {' or '.join(map(str, allowed))}, got {n}")
    _, room = _calls.check_initiation(id, code, n, _calls.MAX_NA, number)
    _core.legacy_initiate(edition_code(edition), code, number, *room)
    setup = _calls.read_setup(room, n, _calls.MAX_NA)
    n = setup.n
    source = f"Lukšan and Vlček (2000), problem {REPORT.index(name) + 2}.{number}"
    return (Problem if name == "test19" else MinimaxProblem)(
        id=id,
        name=row.name,
        edition=edition,
        n=n,
        x0=frozen(setup.x),
        bounds=Bounds(*_decode(room.ix[:n], room.xl[:n], room.xu[:n])),
        linear=Linear(frozen(setup.cg.reshape(-1, n)), *_decode(setup.ic, setup.cl, setup.cu)),
        source=f"{source}, after {row.origin}" if row.origin else source,
        convex=row.convex,
        f_printed=row.printed,
        note=row.note,
        **stored_optimum("report", id, edition, n),
        _spec=_core.describe(code, number, edition_code(edition), n),
        _sizes=sizes,
    )


def _decode(codes: NDArray[np.intc], lower: Array, upper: Array) -> tuple[Array, Array]:
    """The report's codes are 0 for free, 1 for a lower bound, 2 for an upper one, 3 for both and 5 for fixed."""
    return frozen(np.where(codes % 2 == 1, lower, -np.inf)), frozen(np.where(codes >= 2, upper, np.inf))
