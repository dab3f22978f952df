"""Reads the papers' tables."""

import csv
from functools import cache

from .._linking import package_file


@cache
def published(name: str) -> list[dict[str, str]]:
    """The rows of a table in _data/published, as text."""
    return list(csv.DictReader(package_file("_data", "published", f"{name}.csv").read_text("utf-8").splitlines()))
