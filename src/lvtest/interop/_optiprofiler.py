"""The problem library "lvtest" of OptiProfiler 2."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.errors import UnknownNameError
from .._base.optional import require
from .._catalogue import get, problems
from .._native.spec import edition_code
from .._problems.classes import Problem
from .._problems.registry import REPORT

_DEFAULTS = {"collections": REPORT, "edition": "corrected"}


def to_optiprofiler(p: Problem) -> Any:
    """Convert a problem to an ``optiprofiler.Problem``.

    To benchmark on whole collections, pass ``plibs=["lvtest"]`` to ``optiprofiler.benchmark`` instead.

    Parameters
    ----------
    p : Problem
        A problem from `lvtest.get`.

    Returns
    -------
    optiprofiler.Problem
        With the objective, its derivatives, the start and all constraints. Its name is the id with an underscore for
        the slash. Its reference value is ``p.f_opt``, the minimum reached from the start, if that is known.

    Raises
    ------
    MissingExtraError
        If OptiProfiler is not installed.

    Examples
    --------
    >>> problem = lvtest.interop.to_optiprofiler(lvtest.get("test06/CB2"))
    >>> problem.name, float(problem.fun(problem.x0))
    ('test06_1', 20.0)
    """
    optiprofiler = require("optiprofiler", "optiprofiler")
    a, lb, ub = p.linear
    equal = lb == ub
    rows = np.vstack([a[~equal], -a[~equal]])
    limits = np.concatenate([ub[~equal], -lb[~equal]])
    finite = np.isfinite(limits)
    reference = None
    if p.f_opt is not None:
        source = f"lvtest's best value for {p.source}"
        reference = optiprofiler.ProblemReference(fun=p.f_opt, kind="feasible", source=source, x_ref=p.x_opt)

    def hessians(x: Any) -> list[Any]:
        return list(p.constraint_hessians(x))

    return optiprofiler.Problem(
        p.value,
        p.x0,
        name=_name(p),
        xl=p.bounds.lb,
        xu=p.bounds.ub,
        aub=rows[finite],
        bub=limits[finite],
        aeq=a[equal],
        beq=ub[equal],
        grad=p.subgradient,
        hess=p.hessian,
        reference=reference,
        **({"cub": p.constraints, "jcub": p.constraint_jacobian, "hcub": hessians} if p.m_nonlinear else {}),
    )


def plugin() -> Any:
    """The entry point of the group optiprofiler.problem_libraries."""
    return require("optiprofiler", "optiprofiler").ProblemLibraryPlugin(
        name="lvtest",
        api_version=1,
        select=_select,
        load=_load,
        get_default_options=_DEFAULTS.copy,
        validate_options=_validate,
    )


def _name(p: Problem) -> str:
    """OptiProfiler drops a slash from file names."""
    return p.id.replace("/", "_")


def _validate(options: Mapping[str, Any]) -> dict[str, Any]:
    if unknown := sorted(set(options) - set(_DEFAULTS)):
        raise UnknownNameError(f"unknown option {unknown[0]!r} of lvtest; the options are {', '.join(_DEFAULTS)}")
    merged = _DEFAULTS | dict(options)
    edition_code(merged["edition"])
    collections = merged["collections"]
    return merged | {"collections": (collections,) if isinstance(collections, str) else tuple(collections)}


def _load(name: str, options: Mapping[str, Any]) -> Any:
    return to_optiprofiler(get(name.replace("_", "/", 1), edition=_validate(options)["edition"]))


def _select(wanted: Mapping[str, Any], options: Mapping[str, Any]) -> list[str]:
    chosen = []
    for p in problems(*_validate(options)["collections"]):
        theirs = to_optiprofiler(p)
        sizes = {"dim": theirs.n, "b": theirs.mb, "lcon": theirs.mlcon, "nlcon": theirs.mnlcon, "con": theirs.mcon}
        fits = all(
            wanted.get(f"min{key}", 0) <= size <= wanted.get(f"max{key}", math.inf) for key, size in sizes.items()
        )
        if fits and theirs.ptype in wanted.get("ptype", "ubln") and _name(p) not in wanted.get("excludelist", ()):
            chosen.append(_name(p))
    return chosen
