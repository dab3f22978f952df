"""The layouts of `write_table`, its options, and what `check` reads back."""

import csv
import dataclasses

import pytest

import lvtest
from lvtest import benchmark
from lvtest.benchmark._tables import check_table_options

LAYOUTS = ("long", "wide", "summary")


@pytest.fixture(scope="module")
def solved():
    """On CB2, whose target is 1.9522245."""
    (row,) = benchmark.run({"a": lambda p: lvtest.get(p.id).x_opt}, "test06/1")
    return dataclasses.replace(row, nfev=10, ngev=4, nit=3)


def lines_of(rows, path, **options):
    benchmark.write_table(rows, path, **options)
    lines = path.read_text(encoding="utf-8").splitlines()
    if path.suffix == ".csv":
        return list(csv.DictReader(lines))
    header, _, *body = [line[2:-2].split(" | ") for line in lines if line.startswith("|")]
    return [dict(zip(header, cells, strict=True)) for cells in body]


def test_summary_has_successes_the_best_feasible_value_and_means(solved, tmp_path):
    rows = [
        solved,
        dataclasses.replace(solved, start=1, f=3.0, verdict="missed", nfev=20, nit=4),
        dataclasses.replace(solved, start=2, f=-5.0, violation=1.0, verdict="missed", nfev=31, nit=8),
    ]
    line, total = lines_of(rows, tmp_path / "t.md", layout="summary")
    assert list(line.values())[4:] == ["1/3", "1.9522245", "5.0", "20.3", "4.0"]
    assert (total["a solved"], total["a nfev"]) == ("1/3", "20.3")
    line, _ = lines_of(rows, tmp_path / "t.csv", layout="summary")
    assert (line["a solved"], line["a starts"], float(line["a mean nfev"])) == ("1", "3", 61 / 3)

    rows[1] = dataclasses.replace(rows[1], nfev=None)
    line, total = lines_of(rows, tmp_path / "t.md", layout="summary")
    assert (line["a nfev"], total["a nfev"], line["a ngev"]) == ("–", "", "4.0")


def test_summary_warns_of_other_starts_and_refuses_other_tolerances(tmp_path):
    def rows_with(**settings):
        idle = {"a": lambda p: p.x0}, {"b": lambda p: p.x0}
        return benchmark.run(idle[0], "2.1", starts=1) + benchmark.run(idle[1], "2.1", **{"starts": 1} | settings)

    for settings in ({"seed": 2}, {"starts": 3}):
        with pytest.warns(UserWarning, match="different starts"):
            benchmark.write_table(rows_with(**settings), tmp_path / "t.md", layout="summary")
    with pytest.raises(lvtest.RangeError, match="rtol"):
        benchmark.write_table(rows_with(rtol=0.1), tmp_path / "t.md", layout="summary")


@pytest.mark.parametrize("suffix", [".csv", ".md"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_columns_are_chosen_and_ordered(solved, tmp_path, layout, suffix):
    line = lines_of([solved], tmp_path / f"t{suffix}", layout=layout, columns=["nit", "nfev", "f"])[0]
    *_, nit, nfev, f = (text.strip("*") for title, text in line.items() if title != "a mark")
    assert (nit, nfev, round(float(f), 4)) == ("3", "10", 1.9522)
    assert line["problem"] == "test06/1" and not any("ngev" in title for title in line)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_iterations_have_a_column_where_they_are_known(solved, tmp_path, layout):
    for nit in (3, None):
        line = lines_of([dataclasses.replace(solved, nit=nit)], tmp_path / "t.md", layout=layout)[0]
        assert any(title.endswith("nit") for title in line) == (nit is not None)


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("t.md", {"layout": "wide", "columns": ["iters"]}, "'iters'; choose from f, violation, nit"),
        ("t.md", {"columns": []}, "empty"),
        ("t.md", {"columns": ["f", "F"]}, "twice"),
        ("t.tex", {"columns": ["x"]}, "only a .csv"),
        ("t.md", {"layout": "wide", "show": "gap", "columns": ["nit"]}, "no effect"),
        ("t.csv", {"caption": "Results"}, "no effect"),
        ("t.md", {"caption": 3}, "is text"),
        ("t.md", {"tabular": True}, "no effect"),
    ],
)
def test_bad_options_are_refused_without_rows(name, options, message):
    with pytest.raises(lvtest.LvtestError, match=message):
        check_table_options(name, **options)


def test_caption_stays_text(solved, tmp_path):
    for name, options, expected in [
        ("t.md", {}, r"Table: 5% \*of\* a\_b --c"),
        ("t.tex", {}, r"\caption{5\% {*}of{*} a\_b -{}-c}\label{tab:t}"),
        ("t.tex", {"tabular": True}, r"5\% {*}of{*} a\_b -{}-c"),
    ]:
        benchmark.write_table([solved], tmp_path / name, caption="5% *of*\n\na_b --c", **options)
        assert expected in (tmp_path / name).read_text(encoding="utf-8")


def test_row_with_an_unknown_count_is_never_the_cheapest(solved, tmp_path):
    for nfev, bold in [(1, []), (99, ["a F"])]:
        theirs = dataclasses.replace(solved, solver="b", nfev=nfev, ngev=None)
        line, total = lines_of([solved, theirs], tmp_path / "t.md", layout="wide", columns=["f", "ngev"])
        assert [title for title in ("a F", "b F") if "**" in line[title]] == bold
        assert (line["b ngev"], total["b ngev"]) == ("–", "")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_row_from_a_paper_keeps_its_digits_and_names_its_source(solved, tmp_path, layout):
    theirs = dataclasses.replace(solved, f=1.95, f_printed="1.95", source="Table 2 of a paper", x=(), history=())
    rows = [theirs, dataclasses.replace(theirs, solver="b")]
    line = lines_of(rows, tmp_path / "t.md", layout=layout, columns=["f"])[0]
    assert list(line.values())[-1].strip("*†") == "1.95"
    assert (tmp_path / "t.md").read_text(encoding="utf-8").count("Table 2 of a paper") == 1
    if layout != "long":
        line = lines_of(rows, tmp_path / "t.md", layout=layout, columns=["f"], show="gap")[0]
        assert list(line.values())[-1].strip("*†") == "0"


@pytest.mark.parametrize("layout", ["long", "wide"])
@pytest.mark.parametrize("columns", [None, ["nit", "f"]])
def test_check_reads_the_csv(solved, tmp_path, layout, columns):
    crashed = dataclasses.replace(solved, solver="=b", status="crashed", verdict="missed")
    infeasible = dataclasses.replace(solved, solver="c", violation=0.1, verdict="missed")
    scaled = benchmark.run({"a": lambda p: lvtest.get(p.id, n=4).x_opt}, lvtest.get("hmm/1", n=4))
    for rows in ([solved, crashed, infeasible], scaled, benchmark.load("published:pbun")):
        benchmark.write_table(rows, tmp_path / "t.csv", layout=layout, columns=columns)
        read = lvtest.check(tmp_path / "t.csv").rows
        assert [(row.solver, row.verdict) for row in read] == [(row.solver, row.verdict) for row in rows]


@pytest.mark.parametrize("columns", [None, ["f"]])
def test_check_refuses_a_summary(solved, tmp_path, columns):
    benchmark.write_table([solved], tmp_path / "t.csv", layout="summary", columns=columns)
    with pytest.raises(lvtest.FileFormatError, match="summary"):
        lvtest.check(tmp_path / "t.csv")
