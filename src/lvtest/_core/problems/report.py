"""TEST06, TEST19 and TEST22 as objects: the outputs of the initiation routines, decoded."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import frozen
from ..base.errors import RangeError
from ..base.inputs import integer
from ..native import calls, catalogue
from ..native.spec import describe
from .classes import Bounds, Linear, MinimaxProblem, Problem
from .errata import Erratum
from .optima import stored_optimum, stored_proof
from .registry import REPORT, REPORT_CODES, Collection
from .report_tables import ERRATA, ORIGINS, TITLES

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ..base.arrays import Array


def collection(name: str) -> Collection:
    return Collection(name, TITLES[name], catalogue.names(name), partial(_scales, name), partial(_build, name))


def _scales(name: str, key: str) -> tuple[str, ...]:
    return ("n",) if len(calls.sizes(REPORT_CODES[name], int(key))) > 1 else ()


def _build(name: str, key: str, edition: str, n: int = calls.MAX_N) -> Problem:
    code = REPORT_CODES[name]
    number = int(key)
    id = f"{name}/{key}"
    entry = catalogue.entries(name)[key]
    sizes = {}
    if _scales(name, key):
        allowed = calls.sizes(code, number)
        sizes["n"] = n = integer(n, id, "n", 1)
        if n not in allowed:
            raise RangeError(f"{id} ({entry.name}) takes n = {' or '.join(map(str, allowed))}, got {n}")
    setup = calls.initiate(id, code, n, calls.MAX_NA, number, edition)
    n = setup.n
    source = f"Lukšan and Vlček (2000), problem {REPORT.index(name) + 2}.{number}"
    origin = ORIGINS[name][entry.name]
    erratum = Erratum(ERRATA[id], str(entry.printed)) if id in ERRATA else None
    return (Problem if name == "test19" else MinimaxProblem)(
        id=id,
        name=entry.name,
        edition=edition,
        n=n,
        x0=frozen(setup.x),
        bounds=Bounds(*(_decode(setup.ix, setup.xl, setup.xu) if setup.nb else _free(n))),
        linear=Linear(frozen(setup.cg.reshape(-1, n)), *_decode(setup.ic, setup.cl, setup.cu)),
        source=f"{source}, after {origin}" if origin else source,
        convex=entry.convex,
        f_printed=entry.printed,
        note=str(erratum or ""),
        erratum=erratum,
        **stored_optimum("report", id, edition, n),
        proof=stored_proof(id, edition),
        _spec=describe(code, number, edition, n),
        _sizes=sizes,
    )


def _free(n: int) -> tuple[Array, Array]:
    return frozen(np.full(n, -np.inf)), frozen(np.full(n, np.inf))


def _decode(codes: NDArray[np.intc], lower: Array, upper: Array) -> tuple[Array, Array]:
    """The report's codes are 0 for free, 1 for a lower bound, 2 for an upper one, 3 for both and 5 for fixed."""
    return frozen(np.where(codes % 2 == 1, lower, -np.inf)), frozen(np.where(codes >= 2, upper, np.inf))
