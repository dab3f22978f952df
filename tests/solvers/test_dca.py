"""The method dca."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import lvtest
from lvtest.solvers import solve


@pytest.mark.parametrize("key", ["1", "2", "3", "4", "5", "6", "7", "8", "10"])
def test_dca_descends_to_a_minimum(key):
    p, values = lvtest.get(f"dc/{key}"), []
    r = solve(p, "dca", callback=lambda iterate: values.append(iterate.f))
    assert r.success and r.f == pytest.approx(p.f_opt, abs=1e-7)
    assert (np.diff([p.value(p.x0), *values]) <= 1e-12).all()


@pytest.mark.parametrize("x0", [(0, 0), (-1e-16, 0), (1e-16, 0), (-1e-12, 1e-12)])
def test_dca_leaves_a_kink_from_either_side(x0):
    r = solve("dc/2", "dca", x0)
    assert r.success and r.x == pytest.approx([1, 1])


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("exact", [True, False])
def test_dca_finds_the_slope_that_leads_on_among_many_variables(side, exact):
    """F = |x|^2 + |x_7| - 2 max(0, side x_7) is critical at 0, and falls on one side of one variable."""
    e = side * np.eye(12)[7]

    def pair(x):
        return [x @ x + abs(e @ x), 2 * max(0, e @ x)]

    def slopes(x):
        return [2 * x + np.sign(e @ x) * e, 2 * (e @ x > 0) * e]

    jac = slopes if exact else None
    assert solve(pair, "dca", np.zeros(12), jac=jac, radius=0).f == pytest.approx(0, abs=1e-9)
    r = solve(pair, "dca", np.zeros(12), jac=jac)
    assert r.success and r.f == pytest.approx(-0.25)


def test_dca_stays_at_a_minimum_on_kinks_and_keeps_its_budget_there():
    p = lvtest.get("dc/5")
    r = solve(p, "dca", p.x_opt)
    assert r.success and r.x == pytest.approx(p.x_opt)
    assert solve(p, "dca", p.x_opt, maxfev=5).status == "budget"


def test_dca_looks_as_far_as_its_radius():
    assert solve("dc/acad", "dca").x == pytest.approx([0, 0], abs=1e-6)
    assert solve("dc/acad", "dca", radius=1e-5).f == pytest.approx(-2)
    with pytest.raises(lvtest.RangeError, match="radius"):
        solve("dc/acad", "dca", radius=-1)


def test_dca_stops_at_the_known_critical_points():
    assert solve(lvtest.get("dc/10", n=5), "dca").f == pytest.approx(-2.5)
    assert solve("dc/9", "dca").f == pytest.approx(9.2)
    assert solve("dc/2", "dca", [0, 0], radius=0).status == "stalled"
    r = solve(lambda x: [x[0] ** 4, 2 * x[0] ** 2], "dca", [3.0])
    assert r.success and r.f == pytest.approx(-1)
    assert solve("dc/1", "dca", maxfev=50).status == "budget"


def test_acad_example_finds_the_basins(tmp_path):
    script = Path(__file__).parents[2] / "examples" / "acad_basins.py"
    done = subprocess.run([sys.executable, script, "24", tmp_path / "basins.png"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    # These coordinates tend to -1, the others to 0.
    negative = np.random.default_rng(0).uniform(-1.5, 1.5, (24, 2)) < 0
    assert [int(line.split()[0]) for line in done.stdout.splitlines()] == list(np.bincount(negative @ [2, 1])[::-1])
    assert (tmp_path / "basins.png").read_bytes().startswith(b"\x89PNG")
