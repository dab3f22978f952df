"""Reads the papers' tables."""

import csv
from functools import cache

from .._base.files import package_file


@cache
def published(name: str) -> list[dict[str, str]]:
    """The rows of a table in data/published, as text."""
    text = package_file("_problems", "data", "published", f"{name}.csv").read_text("utf-8")
    return list(csv.DictReader(text.splitlines()))
