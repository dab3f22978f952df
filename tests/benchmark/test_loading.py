"""Results files give the same rows, and the same complaints, by each route that reads them."""

import dataclasses
import json

import numpy as np
import pandas as pd
import pytest

import lvtest
from lvtest import benchmark
from lvtest.benchmark import _store


def two_steps(p):
    value, slope = p.value_and_subgradient(p.x0)
    assert p.value(p.x0 - 1e-4 * slope) < value


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "rows.jsonl"
    benchmark.run({"s": two_steps}, ["test06/1", "test19/4"], output=path, progress=False)
    return path


def test_data_frame_has_every_field(path):
    rows = benchmark.load(path) + benchmark.load("published:pbun")
    pd.testing.assert_frame_equal(pd.DataFrame(rows), pd.DataFrame(map(dataclasses.asdict, rows)))
    assert dict(rows[0])["history"] is rows[0].history
    assert "solved" not in rows[0]


def test_row_is_one_element_of_an_array_or_a_series(path):
    rows = benchmark.load(path)
    for held in (np.array(rows), np.array(rows, dtype=object), pd.Series(rows)):
        assert held.shape == (2,)
        assert held[1] is rows[1]


@pytest.mark.parametrize("end", [b"\r", b"\r\n"])
def test_any_line_end_is_read_and_can_be_continued(path, end):
    rows = benchmark.load(path)
    path.write_bytes(path.read_bytes().replace(b"\n", end))
    assert benchmark.load(path) == rows
    rows += benchmark.run({"other": two_steps}, "test06/1", output=path, progress=False)
    assert benchmark.load(path) == rows


@pytest.mark.parametrize("version", ['"1"', "0", "null", "[1]"])
def test_odd_version_is_damage_and_no_later_release(path, version):
    path.write_text(path.read_text().replace('"version": 1', f'"version": {version}'))
    with pytest.raises(lvtest.FileFormatError, match=r"line 1 is damaged .*must be the number 1") as caught:
        benchmark.load(path)
    assert f"got {version}" in str(caught.value)


def test_rows_without_histories_are_otherwise_whole(path):
    whole = _store.parse(path.read_text())
    skimmed = _store.parse(path.read_text(), needs_histories=False)
    assert all(row.history for row in whole.rows)
    assert skimmed.rows == [dataclasses.replace(row, history=(), ngev_history=()) for row in whole.rows]
    assert skimmed.texts == whole.texts


@pytest.mark.parametrize("needs_histories", [True, False])
@pytest.mark.parametrize(
    "history",
    ["[[1, 2.0], [2]]", "[[1, 2.0], [2, null]]", "[[1, 2.0], [02, 1.0]]", "[[1, 2.0], [2, 1.]]", "[[1, 2.0]]"],
)
def test_damaged_history_is_reported(path, history, needs_histories):
    header, line, _ = path.read_text().splitlines()
    line = line.replace(json.dumps(json.loads(line)["history"]), history)
    with pytest.raises(lvtest.FileFormatError, match="line 2 is damaged"):
        _store.parse(f"{header}\n{line}\n", needs_histories=needs_histories)
