"""Reads the papers' tables."""

import csv
from functools import cache

from ..base.files import package_text


@cache
def published(name: str) -> list[dict[str, str]]:
    """The rows of a table in data/published, as text."""
    text = package_text("_core", "problems", "data", "published", f"{name}.csv")
    return list(csv.DictReader(text.splitlines()))
