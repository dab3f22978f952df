"""Each spelling in spellings.json gives its problem, and each collection there its members in order."""

import json
from pathlib import Path

import lvtest

LISTED = json.loads(Path(__file__).with_name("spellings.json").read_text(encoding="utf-8"))


def test_each_spelling_gives_its_problem():
    assert {name: lvtest.get(name).id for name in LISTED["spellings"]} == LISTED["spellings"]


def test_each_collection_has_its_members_in_order():
    for name, ids in LISTED["collections"].items():
        assert [p.id for p in lvtest.problems(name) if p.id in ids] == ids
