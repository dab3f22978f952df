"""Reads the stored minimisers, which tools/compute_optima.py writes."""

from __future__ import annotations

import json
from functools import cache
from typing import Any

from .._base.arrays import frozen
from .._base.files import package_file


def stored_optimum(file: str, key: str, edition: str, n: int) -> dict[str, Any]:
    """The keywords f_opt, x_opt and residual_opt of a problem; None where the file has no entry."""
    entries = _read(file)
    entry = entries.get(f"{key}@{edition}", entries.get(key))
    if entry is None:
        return dict.fromkeys(("f_opt", "x_opt", "residual_opt"))
    return {"f_opt": entry["f"], "x_opt": frozen(entry["x"][:n]), "residual_opt": entry["residual"]}


@cache
def _read(file: str) -> dict[str, Any]:
    entries: dict[str, Any] = json.loads(
        package_file("_problems", "data", "optima", f"{file}.json").read_text(encoding="utf-8")
    )
    return entries
