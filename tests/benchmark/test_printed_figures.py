"""Each printed figure shows its row's verdict, and each name tells its row from the others."""

from decimal import Decimal

import numpy as np
import pytest

import lvtest
from lvtest import benchmark
from lvtest._cli import bench


def cells_of(rows, path, **options):
    benchmark.write_table(rows, path, **options)
    lines = [line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    header, _, *body = [[cell.strip(" *†").replace("\\", "") for cell in line.split("|")[1:-1]] for line in lines]
    return [dict(zip(header, cells, strict=True)) for cells in body if cells[0] != "Total"]


@pytest.mark.parametrize("limits", [{}, {"atol": 1e-11}, {"rtol": 1e-3}])
@pytest.mark.parametrize("step", [0, 1e-9, 2e-8, 1e-6])
def test_figures_show_the_verdict(tmp_path, limits, step):
    def solver(p):
        return lvtest.get(p.id).x_opt + step * np.eye(p.n)[0]

    rows = benchmark.run({"s": solver}, ["test06", "test19"], **limits)
    wide = cells_of(rows, tmp_path / "t.md", layout="wide")
    gaps = cells_of(rows, tmp_path / "t.md", layout="wide", show="gap")
    for row, line, gap, long in zip(rows, wide, gaps, cells_of(rows, tmp_path / "t.md"), strict=True):
        printed = [float(line["s F"]) - row.target, float(gap["s gap"]), float(long["f"]) - row.target]
        assert [each > row.tolerance for each in printed] == [row.f - row.target > row.tolerance] * 3, line
        assert abs(float(line["optimum"]) - row.target) <= row.tolerance / 10
        if row.verdict == "missed":
            assert float(line["s F"]) != float(line["optimum"])


def test_optimum_has_no_digits_that_are_not_known(tmp_path):
    rows = benchmark.run({"s": lambda p: p.x0}, [*lvtest.problems("test06"), lvtest.get("test29/19", n=10)])
    *published, noise = cells_of(rows, tmp_path / "t.md", layout="wide")
    assert noise["optimum"] == "0"
    for p, line in zip(lvtest.problems("test06"), published, strict=True):
        if float(line["optimum"]) == p.f_published != 0:
            assert Decimal(line["optimum"]).as_tuple() == Decimal(p.f_printed).as_tuple()


def test_rows_are_named_apart(cli, tmp_path):
    problems = [lvtest.get("hmm/1", n=n) for n in (4, 6)] + [lvtest.get("assf/1", q=q) for q in (10, 20)]
    problems += [lvtest.get("2.1", edition=edition) for edition in ("original", "corrected")]
    solvers = {"x" * 50 + end: lambda p: p.x0 for end in "ab"}
    rows = benchmark.run(solvers, problems, starts=1, output=tmp_path / "rows")
    keys = ("solver", "problem", "n", "q", "edition", "start")
    assert len({tuple(line[key] for key in keys) for line in cells_of(rows, tmp_path / "t.md")}) == len(rows)

    _, first, second, misses, _ = cli("bench", "-o", tmp_path / "rows")[1].splitlines()
    assert first.split()[0] != second.split()[0]
    assert len(misses.split(", ")) == sum(row.verdict == "missed" for row in rows) // 2
    assert "hmm/1 (n = 6) from start 1" in misses and "test06/1 (edition original)" in misses
    table = str(lvtest.check(tmp_path / "rows")).partition("\n\n")[0].splitlines()
    assert len(set(table)) == 1 + len(rows)


def test_several_sizes_and_taus_are_all_used(cli, tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(bench, "save", lambda figure, path: figures.append(figure))
    words = "-s scipy:CG -s scipy:Powell --n 3 --n 5 --simplex-gradients 20 --tau 0.5 --tau 1e-3 --reference best"
    status, _, err = cli(
        "bench", "hmm/1", "3.5", *words.split(), "-o", tmp_path / "rows", "--profiles", tmp_path / "p.png"
    )
    assert status == 0, err
    assert {(row.n, row.settings.budget) for row in benchmark.load(tmp_path / "rows")} == {(2, 60), (3, 80), (5, 120)}
    (figure,) = figures
    assert ["0.5" in ax.get_title() for ax in figure.axes] == [True, True, False, False]
    assert [ax.get_xlim() for ax in figure.axes[:2]] == [ax.get_xlim() for ax in figure.axes[2:]]
    assert len(figure.legends) == 1 and not any(ax.get_legend() for ax in figure.axes)
    assert cli("bench", "hmm/1", "-o", tmp_path / "rows", "--n", 5)[1].splitlines()[1].split()[1] == "1"
    assert "n = 4" in cli("bench", "-o", tmp_path / "rows", "--n", 4)[2]


def test_repeated_option_is_not_dropped_in_silence(cli):
    status, _, err = cli("bench", "--budget", 5, "-s", "scipy:CG", "3.5", "--budget", 7)
    assert (status, err.count("--budget is repeated; 7 counts, and not 5")) == (0, 1)
    assert "--n is repeated" in cli("eval", "hmm/3", "--n", 5, "--n", 2, 1, 1)[2]
