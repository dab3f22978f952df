"""Generated files are read rightly, and those that only look like them do not pass.

Each line of checked_files.jsonl is a generated file: its text, the collection to pass, and its rows as (problem,
passes). A look-alike has no rows. It holds a failure, so it must be missed or refused. A bare trace has
neither a counter nor a closing line, and needs --last.
"""

import json
from pathlib import Path

import pytest

import lvtest

LINES = Path(__file__).with_name("checked_files.jsonl").read_text(encoding="utf-8").splitlines()
CASES = [json.loads(line) for line in LINES]


@pytest.mark.parametrize("case", CASES, ids=[f"{case['kind']}-{line}" for line, case in enumerate(CASES, start=1)])
def test_file_keeps_its_verdicts(tmp_path, case):
    path = tmp_path / "results.txt"
    path.write_text(case["text"], encoding="utf-8")
    is_bare = case["kind"] == "bare trace"
    if is_bare:
        with pytest.raises(lvtest.FileFormatError, match="pass --last"):
            lvtest.check(path, collection=case["collection"])
    try:
        report = lvtest.check(path, collection=case["collection"], last=is_bare)
    except lvtest.FileFormatError as refusal:
        assert case["rows"] is None, refusal
        return
    if case["rows"] is None:
        assert not report.passed
    else:
        assert [[row.problem, row.verdict != "missed"] for row in report.rows] == case["rows"]
