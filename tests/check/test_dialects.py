"""Known results, written in random dialects, read back to the same verdicts or are refused with a cause."""

import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lvtest
from lvtest._cli import main

REPORT = lvtest.problems("test06", "test19", "test22")
NAMES = [p.name for p in REPORT]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=250)


def delimited(separator):
    def write(rows):
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(rows)
        return text.getvalue()

    return write


def padded(rows, justify, gap):
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join(gap.join(map(justify, row, widths)) + "\n" for row in rows)


def markdown(rows):
    lines = [rows[0], ["---"] * len(rows[0]), *([f"**{cell}**" for cell in row] for row in rows[1:])]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def latex(rows):
    lines = (
        " & ".join(cell.replace("#", r"\#").replace("_", r"\_") for cell in row) + " \\\\ \\hline\n" for row in rows
    )
    return f"\\begin{{tabular}}{{{'r' * len(rows[0])}}}\n{''.join(lines)}\\end{{tabular}}\n"


WRITERS = {
    **{name: delimited(name) for name in ",;\t|"},
    "spaces": lambda rows: "".join(" ".join(row) + "\n" for row in rows),
    "left": lambda rows: padded(rows, str.ljust, "  "),
    "right": lambda rows: padded(rows, str.rjust, " "),
    "labelled": lambda rows: padded([[str(i - 1) * (i > 0), *row] for i, row in enumerate(rows)], str.rjust, "  "),
    "markdown": markdown,
    "latex": latex,
    "json": lambda rows: json.dumps([dict(zip(rows[0], row, strict=True)) for row in rows[1:]]),
}


@st.composite
def tables(draw):
    """The text, and the id and verdict of each row."""
    results = draw(st.lists(st.tuples(st.sampled_from(REPORT), st.sampled_from([0, 0, 1, -1])), min_size=1, max_size=5))
    form = draw(st.sampled_from([".10g", ".9e", ".17g", ".12f"]))
    exponent, by_name = draw(st.sampled_from("eED")), draw(st.booleans())

    def label(p):
        return p.name if by_name and NAMES.count(p.name) == 1 else p.id

    columns = {
        draw(st.sampled_from(["problem", "Prob", "Name", "PROBLEM"])): lambda p, off: label(p),
        draw(st.sampled_from(["f", "F", "fval", "f(x)", "Objective"])): lambda p, off: format(
            p.f_opt + off * 0.01 * max(1, abs(p.f_opt)), form
        ).replace("e", exponent),
    }
    extras = {
        "f*": lambda p, off: p.f_printed,
        "f_opt": lambda p, off: repr(p.f_opt),
        "f(x0)": lambda p, off: f"{p.value(p.x0):.6g}",
        "n": lambda p, off: str(p.n),
        "NFV": lambda p, off: str(1 + p.n % 3),
        "#f": lambda p, off: "12",
        "solver": lambda p, off: "bundle",
    }
    columns |= {name: extras[name] for name in draw(st.lists(st.sampled_from(sorted(extras)), unique=True, max_size=4))}
    header = draw(st.permutations(list(columns)))
    rows = [header, *([columns[name](*result) for name in header] for result in results)]
    dialect = draw(st.sampled_from(sorted(WRITERS)))
    title = "" if dialect == "json" else draw(st.sampled_from(["", "Best f per problem\n\n", "% run 7\n"]))
    return title + WRITERS[dialect](rows), [(p.id, "missed" if off else "reached") for p, off in results]


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    path = tmp_path_factory.mktemp("dialects") / "results"

    def run(data):
        path.write_bytes(data)
        with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
            status = main(["check", str(path), "--json"])
        return status, json.loads(out.getvalue())["rows"] if status != 2 else None, err.getvalue()

    return run


@SEEDED
@given(table=tables(), encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
def test_table_reads_back_to_its_verdicts(checked, table, encoding):
    text, expected = table
    status, rows, err = checked(text.encode(encoding))
    assert rows is not None, err
    assert [(row["problem"], row["verdict"]) for row in rows] == expected
    assert status == any(verdict == "missed" for _, verdict in expected)


@SEEDED
@given(table=tables(), data=st.data())
def test_damaged_table_gives_no_traceback_and_passes_no_wrong_value(checked, table, data):
    damaged = bytearray(table[0].encode())
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(damaged)))
        junk = st.binary(max_size=2) | st.sampled_from([bytes([c]) for c in b'\n ,;|"&{}[]\\$*#%=-.09e'])
        damaged[at : at + data.draw(st.integers(0, 12))] = data.draw(junk)
    status, rows, err = checked(bytes(damaged))
    if status == 2:
        assert 20 < len(err) < 1000
        return
    for row in (row for row in rows if row["verdict"] != "missed"):
        p = lvtest.get(row["problem"])
        assert min(abs(row["f"] - p.f_opt), abs(row["f"] - row["target"])) <= 1e-3 * abs(p.f_opt) + 1e-6
