"""Profiles, convergence curves, contours, and the example that draws some."""

import dataclasses
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import lvtest
from lvtest import benchmark, plots

PNG = b"\x89PNG"
NAMES = ["_quick", r"$\slow$"]


@pytest.fixture
def rows():
    """The first solver needs 3 evaluations on one case and fails on the other; the second needs 6 and 30."""
    template = benchmark.run(lambda p: p.x0, "2.1")[0]
    solved = [(0, 0, 3), (0, 1, None), (1, 0, 6), (1, 1, 30)]
    return [
        dataclasses.replace(
            template,
            solver=NAMES[solver],
            start=start,
            nfev=40,
            verdict="reached" if count else "missed",
            f=template.target if count else 2.0,
            ngev_history=(0, 0),
            history=((1, 20.0), (count, template.target) if count else (2, 2.0)),
        )
        for solver, start, count in solved
    ]


def steps(ax):
    return [line.get_xydata()[1:-1].tolist() for line in ax.get_lines()]


def test_profile_is_right(rows):
    assert steps(plots.performance_profile(rows, ax=Figure().subplots())) == [[[1, 0.5]], [[1, 0.5], [2, 1]]]
    assert steps(plots.data_profile(rows, ax=Figure().subplots())) == [[[1, 0.5]], [[2, 0.5], [10, 1]]]
    assert steps(plots.data_profile(rows, tau=0.1, ax=Figure().subplots()))[0] == [[2 / 3, 0.5], [1, 1]]


def test_convergence_is_right_and_names_stay_plain(rows, tmp_path):
    ax = plots.convergence(rows, "2.1")
    floor = np.finfo(float).eps * rows[0].target  # the minimum is below the published value
    np.testing.assert_allclose(ax.get_lines()[0].get_xydata()[:2], [[1, 20 - rows[0].target], [3, floor]])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == NAMES
    ax.figure.savefig(tmp_path / "curves.png")


@pytest.mark.parametrize("name", ["2.2", "3.10", "4.3"])
def test_contours_show_every_mark(name):
    p = lvtest.get(name)
    ax = plots.contours(p, ax=Figure().subplots())
    assert [line.get_xydata()[0].tolist() for line in ax.get_lines()] == [p.x0.tolist(), p.x_opt.tolist()]
    assert ("infeasible" in ax.get_legend_handles_labels()[1]) == (name == "4.3")


def test_plot_command_runs(cli, tmp_path):
    assert cli("plot", "4.1", "-o", tmp_path / "a.png", "--box", -2, 2, -2, 3)[0] == 0
    assert (tmp_path / "a.png").read_bytes().startswith(PNG)
    assert "two variables" in cli("plot", "2.4", "-o", tmp_path / "b.png")[2]
    assert "ends in one of" in cli("plot", "2.1", "-o", tmp_path / "b.doc")[2]
    stored = Path(__file__).parents[1] / "data" / "results-v1.jsonl"
    assert cli("bench", "-o", stored, "--profiles", tmp_path / "c.png")[0] == 0
    assert (tmp_path / "c.png").read_bytes().startswith(PNG)


@pytest.mark.rounding
def test_scipy_example_runs(tmp_path):
    script = Path(__file__).parents[2] / "examples" / "compare_scipy.py"
    done = subprocess.run([sys.executable, script, tmp_path, "2.1", "3.1", "4.1"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("6 of 6 reached\n")
    assert (tmp_path / "profiles.png").read_bytes().startswith(PNG)
