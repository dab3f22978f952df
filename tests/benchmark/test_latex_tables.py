"""Every layout's LaTeX fits the page of an 11 pt article."""

import dataclasses
import re
import shutil
import subprocess

import pytest

from lvtest import benchmark
from lvtest.benchmark._layouts import fitting, long, metrics, summary, wide
from lvtest.benchmark._layouts.grid import Request

LABELS = [
    "PBUN (published)",
    "./driver --tolerance=1e-8 --memory=7 --output=/a/long/path/of/results_2/" + "W" * 80,
    "λ-BFGS & co_1",
    "W" * 15,
    "a",
    "scipy:Nelder-Mead(adaptive=True)",
]
LAYOUTS = {"long": long, "wide": wide, "summary": summary}


@pytest.fixture(scope="module")
def rows():
    idle = benchmark.run({"idle": lambda p: p.x0}, ["test06", "test19", "test22"])
    return [dataclasses.replace(row, solver=label, nit=1234, nfev=98765, ngev=4321) for label in LABELS for row in idle]


def test_widths_are_those_of_the_font():
    assert metrics.width("1234567890", 8) == pytest.approx(42.5, abs=0.2)  # a digit of cmr8 has 4.25 pt


@pytest.mark.parametrize("solvers", [1, 2, 6])
@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_parts_fit_and_hold_every_result(rows, layout, solvers):
    chosen = tuple(name for name in layout.COLUMNS if name != "x")
    table = layout.table(rows[: 65 * solvers], Request(chosen, "f", is_exact=False))
    fit = fitting.fit(table)
    assert all(fitting.width_of(table, fit, part) <= 360 for part in fit.parts)
    results = [at for at, column in enumerate(table.columns) if not column.is_key and column.title != "status"]
    assert [at for part in fit.parts for at in part if at in results] == results


def test_lines_are_spread_over_pages(rows, tmp_path):
    benchmark.write_table(rows, tmp_path / "t.tex", layout="long", columns=["f"])
    pieces = (tmp_path / "t.tex").read_text(encoding="utf-8").split(r"\begin{tabular}")
    lines = [len(re.findall(r"& test\d\d/", piece)) for piece in pieces]
    assert sum(lines) == len(rows) and max(lines) <= 50


def test_what_all_lines_share_moves_to_a_note_if_that_saves_a_part(rows, tmp_path):
    published = benchmark.load("published:pbun")
    ours = [row for row in rows if row.solver == "a" and row.problem.startswith("test19")]
    benchmark.write_table(ours[:9] + published, tmp_path / "t.tex")
    text = (tmp_path / "t.tex").read_text(encoding="utf-8")
    assert text.count(r"\begin{tabular}") == 1 and "In every line, start is 0 and status is finished." in text


@pytest.mark.parametrize("layout", LAYOUTS)
def test_tabular_is_bare(rows, tmp_path, layout):
    benchmark.write_table(rows, tmp_path / "t.tex", layout=layout, tabular=True)
    text = (tmp_path / "t.tex").read_text(encoding="utf-8")
    assert text.startswith(r"\begin{tabular}") and text.endswith("\\end{tabular}\n") and text.count(r"\begin") == 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("columns", ["onecolumn", "twocolumn"])
def test_latex_compiles_and_fits(rows, tmp_path, columns):
    body = ""
    for layout in LAYOUTS:
        benchmark.write_table(rows, tmp_path / f"{layout}.tex", layout=layout, caption="100% of $x_0$ " * 9)
        benchmark.write_table(rows[:5], tmp_path / f"bare{layout}.tex", layout=layout, columns=["f"], tabular=True)
        body += rf"\input{{{layout}}}\begin{{table*}}\small\input{{bare{layout}}}\end{{table*}}"
    benchmark.write_table(rows[:5], tmp_path / "inner.tex")
    body += r"\begin{table*}\input{inner}\caption{A float of the user's own}\end{table*}"
    preamble = rf"\documentclass[11pt,{columns}]{{article}}\usepackage{{booktabs}}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "paper"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0 and not re.search("Overfull|too large", done.stdout), done.stdout
