"""Stores checked results in a results file, by the rule of a second run."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable

from .._core.base.errors import FileFormatError, RangeError
from .._support.tables import printable
from ..benchmark._earlier import remove_earlier
from ..benchmark._judge import limits_of, with_limits
from ..benchmark._published import is_published_name
from ..benchmark._row import Row, RunSettings, is_trial
from ..benchmark._store import holds_results
from ..benchmark._writing import Store


def require_output(path: str, inputs: Iterable[str | None]) -> None:
    """Raise unless the path is free, or is a results file other than the inputs."""
    if path in ("", "-") or is_published_name(path):
        raise RangeError(f"-o takes the name of a file, got {path!r}")
    if not os.path.exists(path):
        return
    if any(each and os.path.exists(each) and os.path.samefile(each, path) for each in inputs):
        raise FileFormatError(f"{path} is an input of this command, and is not overwritten; choose another name")
    if not os.path.isfile(path) or (os.path.getsize(path) and not holds_results(path)):
        raise FileFormatError(f"{path} is not a results file, and is not overwritten; choose another name")


def store_rows(rows: list[Row], path: str) -> None:
    """They replace the earlier rows of their label and problem. Other rows stay as they are."""
    _require_histories(rows)
    store = Store(path, _settings_of(rows))
    store.lock()
    try:
        replaced = {row.key[:-1] for row in rows}  # whatever the start
        old = [row for row in store.rows if row.key[:-1] in replaced]
        staying = [row for row in store.rows if row.key[:-1] not in replaced]
        note = ""
        if staying and (limits := limits_of(staying[0])) != limits_of(rows[0]):
            # A file has one tolerance.
            rows = [with_limits(row, limits) for row in rows]
            _require_histories(rows)
            shown = ", ".join(f"{name} = {value}" for name, value in limits.items() if value is not None)
            note = f", and judged there as its other rows are, with {shown}"
        keeps_settings = staying and not any(map(is_trial, rows))
        settings = store.settings if keeps_settings else _settings_of(rows)
        remove_earlier(store, old, settings, {row.solver for row in rows})
        store.add(rows)
    finally:
        store.unlock()
    count = "1 row is" if len(rows) == 1 else f"{len(rows)} rows are"
    print(printable(f"{count} stored in {path}{note}"), file=sys.stderr)


def _require_histories(rows: list[Row]) -> None:
    if any(row.estimated for row in rows):
        raise RangeError(
            "a run's histories hold the points that were feasible in it, so it cannot be stored with another "
            "feasibility; leave out --feasibility, and write to a new file"
        )


def _settings_of(rows: list[Row]) -> RunSettings:
    """The header of a file that holds these rows. The budgets of one file's trials differ only by being K (n + 1)."""
    trials = [row for row in rows if is_trial(row)]
    model = (trials or rows)[0]
    settings = model.settings
    assert settings
    if settings.budget and any(row.settings != settings for row in trials):
        return RunSettings(settings._replace(budget=None), settings.budget // (model.n + 1))
    return RunSettings(settings)
