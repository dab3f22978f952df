"""Re-runs the papers' tables. Each module has `table(name)`, and is loaded on first use."""

from __future__ import annotations

import importlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from .._base.progress import Progress

TABLES = {
    **dict.fromkeys(("2.1", "3.1", "4.1"), "report"),
    **{f"luksan-{number}": "luksan" for number in range(1, 6)},
    **{f"fsqp-{number}": "fsqp" for number in (1, 2)},
    **dict.fromkeys(("assf-grids", "assf-small", "assf-methods"), "assf"),
    "dc": "dc",
}
SIZED = ("assf-grids", "assf-methods")
"""The tables that take q."""

_Item = TypeVar("_Item")


class Table(NamedTuple):
    title: str
    rows: list[dict[str, Any]]
    summary: str


def reproduce(name: str, **options: Any) -> Table:
    found: Table = importlib.import_module(f"{__name__}.{TABLES[name]}").table(name, **options)
    return found


def with_progress(items: Sequence[_Item]) -> Iterator[_Item]:
    with Progress(len(items)) as progress:
        for item in items:
            yield item
            progress.advance()
