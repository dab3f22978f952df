"""The problem that a recorded run's counters stand for."""

from __future__ import annotations

import numpy as np

from ..._core.native import catalogue
from ..._core.native.counters import Counters
from ..._core.native.spec import EDITIONS
from ..._core.problems.classes import MinimaxProblem, Problem
from ..._core.problems.dc import DC
from ..._core.problems.hmm import HMM
from ..._core.problems.registry import REPORT_CODES
from ..._core.problems.test29 import TEST29
from .._problems import by_id

BY_NEXT = {code: name for name, code in REPORT_CODES.items()} | {HMM: "hmm"}
"""The collections whose runs are begun by an initiation routine, in the order of src/c/counting/legacy_runs.c."""
_COLLECTIONS = BY_NEXT | {TEST29: "test29", DC: "dc"}
_EDITIONS = {code: name for name, code in EDITIONS.items()}


def id_of(counters: Counters) -> str:
    """Only an object of Python stores its id. Any other run has a collection and a number."""
    if id := counters["id"]:
        return str(id.decode(errors="replace"))
    entries = catalogue.entries(_COLLECTIONS[counters["collection"]])
    return next(entry.id for entry in entries.values() if entry.number == counters["number"])


def problem_of_run(counters: Counters) -> Problem | None:
    """None if a Python program has changed its id or its constraints, so that we could not judge it."""
    id = id_of(counters)
    edition = _EDITIONS[counters["edition"]]
    p = by_id(id, edition, counters["n"], None)
    if p is None or not counters["id"]:  # only an object of Python can have been changed
        return p
    if isinstance(p, MinimaxProblem) and "q" in p.sizes:
        q = 2 * counters["m"] if p.absolute else counters["m"]  # q counts each function with both signs
        p = by_id(id, edition, counters["n"], q)
    # The id must still name the functions that were evaluated, and the constraints that were tested.
    if p is None or p._spec.packed[:2].tolist() != [counters["collection"], counters["number"]]:
        return None
    return p if np.array_equal(counters.limits(), p._limits.packed[:-1]) else None
