"""The problem library "lvtest" of OptiProfiler 2."""

from __future__ import annotations

import inspect
import math
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core.base.errors import InputTypeError, RangeError, UnknownNameError
from .._core.catalogue import get, named, problems, select, split_id
from .._core.native.spec import edition_code
from .._core.problems.classes import Problem
from .._core.problems.registry import REPORT
from .._support.optional import require

_DEFAULTS: dict[str, Any] = {"collections": REPORT, "edition": "corrected", "n": None, "q": None}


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
    """The name is one that `_select` gave."""
    options = _validate(options)
    (p,) = _meant(name, _offered(options))
    return to_optiprofiler(_resized(p, options))


def _select(wanted: Mapping[str, Any], options: Mapping[str, Any]) -> list[str]:
    options = _validate(options)
    wanted = {**_options_of_caller(), **wanted}
    is_shared = any(library != "lvtest" for library in wanted.get("plibs", ()))
    offered = _offered(options)
    for size in ("n", "q"):
        if options[size] is not None and not any(_takes(p, size, options[size]) for p in offered):
            raise InputTypeError(f"no problem of {', '.join(options['collections'])} takes {size}={options[size]!r}")

    listed = wanted.get("problem_names")
    names = _listed(listed, offered, is_shared) if listed else {p: _name(p) for p in offered}
    excluded = {p for name in wanted.get("excludelist", ()) for p in _meant(name, offered, is_shared)}
    chosen = []
    for p, name in names.items():
        if p in excluded:
            continue
        theirs = to_optiprofiler(_resized(p, options))
        if not (limit := _broken_limit(theirs, wanted)):
            chosen.append(name)
        elif listed:
            warnings.warn(f"{name!r} is in problem_names, but OptiProfiler's {limit} leaves it out", stacklevel=2)
    return chosen


def _options_of_caller() -> Mapping[str, Any]:
    """All the problem options of the benchmark that is calling `_select`.

    OptiProfiler withholds `excludelist` and `problem_names` from a plug-in. It compares them as text with the names
    that the plug-in returns, and drops other spellings in silence. Its frame is the only place to read them.
    """
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__package__") == "optiprofiler" and "problem_options" in frame.f_locals:
            return dict(frame.f_locals["problem_options"])
        frame = frame.f_back
    return {}


def _offered(options: Mapping[str, Any]) -> list[Problem]:
    return problems(*options["collections"], edition=options["edition"])


def _meant(name: str, offered: list[Problem], is_shared: bool = False) -> list[Problem]:
    """The offered problems that an id, a name or a collection stands for.

    If the lists are shared with another library, an unknown name may be one of its problems.
    """
    try:
        ids = named(name) or [p.id for p in select([name])]
    except UnknownNameError:
        if split_id(name) or not is_shared:
            raise
        return []
    return [p for p in offered if p.id in ids]


def _listed(names: list[str], offered: list[Problem], is_shared: bool) -> dict[Problem, str]:
    """The problems of `problem_names`, each under the user's spelling, since OptiProfiler keeps no other."""
    listed: dict[Problem, str] = {}
    for name in names:
        found = _meant(name, offered, is_shared)
        if len(found) > 1:
            ids = ", ".join(p.id for p in found)
            raise UnknownNameError(f"{name!r} in problem_names stands for more than one problem; choose from {ids}")
        if found:
            listed.setdefault(found[0], name)
        elif split_id(name) or not is_shared:
            collection = select(named(name) or [name])[0].collection
            raise UnknownNameError(
                f"{name!r} in problem_names is not in the chosen collections; "
                f'add plib_options={{"lvtest": {{"collections": ["{collection}"]}}}}'
            )
    return listed


def _takes(p: Problem, size: str, value: int) -> bool:
    """The two Hilbert problems of the report have only two sizes, and keep theirs at any other n."""
    if size not in p.sizes:
        return False
    if p.collection in REPORT:
        try:
            get(p.id, n=value)
        except RangeError:
            return False
    return True


def _resized(p: Problem, options: Mapping[str, Any]) -> Problem:
    given = {size: options[size] for size in p.sizes if options[size] is not None}
    sizes = {size: value for size, value in given.items() if _takes(p, size, value)}
    return get(p.id, edition=p.edition, **sizes)


def _broken_limit(theirs: Any, wanted: Mapping[str, Any]) -> str:
    """The first option of the benchmark that does not admit this problem, if there is one."""
    if theirs.ptype not in wanted.get("ptype", "ubln"):
        return f"ptype={wanted['ptype']!r}"
    sizes = {"dim": theirs.n, "b": theirs.mb, "lcon": theirs.mlcon, "nlcon": theirs.mnlcon, "con": theirs.mcon}
    for key, size in sizes.items():
        if size < (least := wanted.get(f"min{key}", 0)):
            return f"min{key}={least}"
        if size > (most := wanted.get(f"max{key}", math.inf)):
            return f"max{key}={most}"
    return ""
