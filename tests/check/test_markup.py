"""Typeset tables, JSON and workbooks give their cells, and no markup changes a number."""

import io

import openpyxl
import pytest

import lvtest
from lvtest import benchmark

LATEX = r"""
\documentclass{article}
\begin{document} Tom \& Jerry % f & 3 \\
\begin{table}\caption{Best $f$ per problem}
\begin{tabular}{@{}l|r*{2}{p{2cm}}@{}}
\toprule
\textbf{Problem} & $f^{*}$ & \#f & $f(x)$ \\[2pt] \midrule
\multicolumn{4}{c}{Convex problems} \\
Shor~\cite{a} & 22.600162 & 1\,200 &
  $\mathbf{2.2600162 \times 10^{1}}$ \\ \cmidrule(lr){1-2}
% QL & 7.2 & 3 & 7.2 \\
Wong~1 & $680.63006$ & 9 & {\bf \num{7e2}}$^\dagger$
\end{tabular}\end{table}\end{document}
"""
FILES = {
    "LaTeX": LATEX,
    "bare rows": "Name & F \\\\ \\hline\nShor & $22{,}600162$ \\\\\nWong 1 & $10^{3}$ \\\\\n",
    "Markdown": "# Results | a note\n\nName | $f^*$ | f\\* | **F**\n:--|--:|-|-\n`Shor` | 1 | 1 | ***22.600162***\n"
    "[Wong 1](x) | 680.63006 | 1 | 7×10<sup>2</sup>\n\nA | bar in prose\n",
    "psql": "+------+---+\n| Name | f |\n|------+---|\n| Shor | 22.600162 |\n| Wong 1 | 700 |\n+------+---+\n",
    "records": '[{"problem": "Shor", "f": 22.600162}, {"f": NaN, "problem": "Wong 1", "x": null}]',
    "lines": '{"name": "Shor", "fun": 22.6002}\n{"name": "Wong 1", "fun": 700, "success": true}\n',
    "in an object": '{"solver": "a", "rows": [{"problem": 3.12, "f": 22.600162}, {"problem": 2.19, "f": 700}]}',
    "columns": '{"problem": {"0": "Shor", "1": "Wong 1"}, "f": {"0": 22.600162, "1": 700}}',
    "lists": '{"problem": ["Shor", "Wong 1"], "f": [22.600162, 700]}',
    "split": '{"columns": ["f"], "index": ["Shor", "Wong 1"], "data": [[22.600162], [700]]}',
    "index": '{"Shor": {"f": 22.600162}, "Wong 1": {"f": 700}}',
    "by name": '{"Shor": 22.600162, "Wong 1": 700}',
}
EXPECTED = [("test19/12", "reached"), ("test06/19", "missed")]


def verdicts(found):
    _, rows, err = found
    return [(row["problem"], row["verdict"]) for row in rows] if rows else err


@pytest.mark.parametrize("name", FILES)
def test_file_is_read(check, name):
    assert verdicts(check(FILES[name])) == EXPECTED


@pytest.mark.parametrize("cell", ["$2^{2}.600162$", r"\sout{22.600162}", r"$22.600162 \pm 3$", r"$\frac{22.6}{00162}$"])
def test_markup_that_changes_a_number_misses_its_row(check, cell):
    assert verdicts(check(f"Name & F \\\\\nShor & {cell} \\\\\n")) == [("test19/12", "missed")]


def test_spanning_cells_are_filled(check):
    content = r"""\begin{tabular}{lrrrr}
    \multirow{2}{*}{Problem} & \multicolumn{2}{c}{ours} & \multicolumn{2}{c}{theirs} \\
    & NFV & F & NFV & F \\ Shor & 3 & 22.600162 & 4 & 23 \end{tabular}"""
    _, rows, _ = check(content, "--column", "f=ours", "--column", "f=theirs")
    assert [(row["nfev"], row["verdict"]) for row in rows] == [("3", "reached"), ("4", "missed")]


@pytest.mark.parametrize("suffix", ["csv", "md", "tex"])
def test_our_own_tables_read_back(check, tmp_path, suffix):
    solvers = {"my_solver #1": lambda p: lvtest.get(p.id).x_opt if p.name == "Shor" else p.x0}
    benchmark.write_table(benchmark.run(solvers, ["Shor", "Wong 1"]), tmp_path / f"t.{suffix}")
    assert verdicts(check((tmp_path / f"t.{suffix}").read_bytes())) == EXPECTED


def test_every_sheet_of_a_workbook_is_read(check):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (["My results"], [], [None, "Problem", "F", "note"], [None, "Shor", 22.600162]):
        book.active.append(row)
    second = book.create_sheet()
    for row in (["No.", "fval"], [2.19, 700]):
        second.append(row)
    book.save(file)
    assert verdicts(check(file.getvalue())) == EXPECTED
    assert "damaged" in check(file.getvalue()[:-30] + b"xl/workbook")[2]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('[{"problem": "Shor", "f": 30, "f": 22.600162}]', "same key twice"),
        ("[" * 100_000, "nested too deeply"),
        ('[{"problem": "Shor",\n"f": }]', "line 2: not valid JSON"),
        ('[{"problem": "Shor", "f": 1}, 3]', "must be an object"),
    ],
    ids=range(4),
)
def test_bad_json_is_refused(check, content, words):
    assert words in check(content)[2]


def test_solver_whose_every_value_is_marked_as_missed_is_not_passed_over(tmp_path):
    solvers = {"good": lambda p: lvtest.get(p.id).x_opt, "bad": lambda p: p.x0}
    lvtest.benchmark.write_table(lvtest.benchmark.run(solvers, ["3.2", "3.3"]), tmp_path / "t.tex", layout="wide")
    with pytest.raises(lvtest.FileFormatError, match="'good F', 'bad F' could each be the result"):
        lvtest.check(tmp_path / "t.tex")
