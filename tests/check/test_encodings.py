"""Every reader decodes a file by the same policy."""

import json

import pytest

import lvtest
from lvtest import benchmark
from lvtest._support.encodings import decode

LABELS = ["a", "Müller", "Vlček", "µ±½", "“x” – y", "求解器", "Ø°", "ε=1e−3 ✓", "\x1b[32mok\x1b[0m"]
FORMS = [
    "problem,solver,f\n2.1,{0},1.9522245\n",
    "| problem | solver | f |\n|---|---|--:|\n| 2.1 | {0} | 1.95 |\n",
    "┌──┬──┐\n│problem│f│\n│2.1│{0}│\n└──┴──┘\n",
    "2.1 & ${0}$ & $1.9\\cdot10^{{-3}}$ \\\\\n",
    "# coding: cp1252\n" + "2.1\t2\n" * 1000 + "{0}",
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be"])
def test_unicode_is_read_exactly(encoding):
    for text in (form.format(label) + end for form in FORMS for label in LABELS for end in ("", "\n")):
        assert decode(text.encode(encoding)) == (text, True)


@pytest.mark.parametrize("label", ["Müller", "µ±½", "“x” – y", "é"])
def test_cp1252_is_read_exactly(label):
    for text in (form.format(label) + end for form in FORMS[:2] + FORMS[3:] for end in ("", "\n")):
        assert decode(text.encode("cp1252")) == (text, False)


def test_byte_that_cp1252_lacks_is_no_obstacle(check):
    czech = "problem,f,solver\n2.1,1.9522245,Šťastný\n".encode("cp1250")
    assert check(czech)[0] == 0
    assert check(czech, "--encoding", "cp1250")[1][0]["solver"] == "Šťastný"
    assert "unknown encoding 'czech'" in check(czech, "--encoding", "czech")[2]


def test_code_page_does_not_spoil_unicode(check):
    assert check("problem,f,solver\n2.1,2,Vlček\n".encode(), "--encoding", "cp1250")[1][0]["solver"] == "Vlček"


@pytest.fixture
def saved_in_utf8(tmp_path):
    """A results file as jq writes it, with a label that is longer than the head by which the file is recognised."""
    path = tmp_path / "rows.jsonl"
    benchmark.run({"č" * 3000: lambda p: p.x0}, ["2.1", "2.2"], output=path)
    lines = [json.dumps(json.loads(line), ensure_ascii=False) + "\n" for line in path.read_text().splitlines()]
    return path, "".join(lines).encode()


@pytest.mark.parametrize("shift", [b"", b" "])
def test_head_of_a_results_file_may_end_within_a_character(saved_in_utf8, shift):
    path, data = saved_in_utf8
    path.write_bytes(shift + data)
    assert [row.solver for row in benchmark.load(path)] == ["č" * 3000] * 2


@pytest.mark.parametrize("damage", [b"\xff", b"\x81", b"\0" * 5000])
def test_damage_in_a_results_file_is_reported(saved_in_utf8, damage):
    path, data = saved_in_utf8
    path.write_bytes(data.replace(b"\n{", b"\n{" + damage, 1))
    with pytest.raises(lvtest.FileFormatError, match="line 2 is damaged"):
        benchmark.load(path)
