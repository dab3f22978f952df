"""The collection assf against the reference, and against data/assf_reference.csv: F at the starts, and the minima by
SLSQP or an exchange method, computed from independent definitions."""

import csv
import pickle
from pathlib import Path

import numpy as np
import pytest
from reference import Doubles, assert_close, assert_matches, unpacked
from sampling import assert_convex_flag, near

import lvtest
from lvtest._optima.proofs.jets import Jets
from lvtest.formulas._bound import Bound
from lvtest.formulas._collections.assf import normal_data

FIGURES = list(csv.DictReader((Path(__file__).parents[2] / "data" / "assf_reference.csv").read_text().splitlines()))
each_problem = pytest.mark.parametrize("p", lvtest.problems("assf"), ids=lambda p: p.id)


@each_problem
def test_values_and_derivatives_match_the_reference(p):
    for x in near(p)[:: 1 if p.n * p.m < 2000 else 5]:
        assert_matches(p, x)
    for method in (p.partials, p.jacobian, p.hessians):
        np.testing.assert_array_equal(method(x, index=[p.m - 1, 1, 0]), method(x)[[-1, 1, 0]])


@each_problem
def test_convex_flag_is_right_and_nan_propagates(p):
    assert_convex_flag(p, [*near(p), np.zeros(p.n)], count=200)
    assert np.isnan(p.value(np.where(np.eye(p.n, dtype=bool), np.nan, p.x0))).all()


@pytest.mark.parametrize("line", FIGURES, ids=lambda line: f"{line['example']}-{line['q']}")
def test_start_and_minimum_match_the_figures(line):
    p = lvtest.get(f"assf/{line['example']}", q=int(line["q"]) if int(line["example"]) <= 10 else None)
    assert (p.n, p.m * (1 + p.absolute)) == (int(line["n"]), int(line["q"]))
    assert float(f"{p.value(p.x0):.12g}") == float(line["f_x0"])
    assert p.value(p.x_opt) == pytest.approx(float(line["f"]), rel=1e-10, abs=1e-12)
    assert p.value(p.x_opt) == pytest.approx(p.f_opt, abs=1e-12)


@pytest.mark.parametrize("number", range(1, 11))
def test_fine_grid_keeps_its_accuracy(number):
    p = lvtest.get(f"assf/{number}", q=10**7)
    index = np.append(np.random.default_rng(0).integers(p.m, size=300), [0, p.m // 2, p.m - 1])
    x = near(p)[0]
    formula = Bound(p, jets := Jets(Doubles()))
    formula.names["linspace"] = lambda first, last, count: first + (last - first) * index / (count - 1)
    exact = unpacked(formula.outputs(jets.variables(x)), p.n)
    for method, expected in zip((p.partials, p.jacobian, p.hessians), exact, strict=True):
        assert_close(method(x, index), expected, p.id, tolerance=1e-12)
    assert p.value(x) == p.value(x, workers=2) == p.value([x])[0]
    assert np.isnan(p.value(np.full(p.n, np.nan), workers=2))


def test_removable_singularity_gives_its_limit():
    middle = lvtest.get("assf/5", q=22).partials([0, 0, 0, 0, 0], index=5)
    assert middle == pytest.approx(-np.sqrt(2))
    assert_matches(lvtest.get("assf/5", q=22), [1, 2, 3, 0.1, 0.2])
    p = lvtest.get("assf/6", q=42)
    assert_matches(p, [0.3, 0.009, 2])
    y = np.linspace(0, 10, 21)
    np.testing.assert_allclose(p.jacobian([0.3, 0, 2])[:, 1:], np.column_stack([0 * y, y * np.exp(-0.3 * y)]))
    np.testing.assert_allclose(p.hessians([0.3, 0, 2])[:, 1, 1], -2 * y**3 / 3 * np.exp(-0.3 * y))
    assert lvtest.get("assf/14").jacobian([0, 0]).tolist() == [[0, 0], [0, 0]]


@pytest.mark.parametrize(
    ("number", "q", "other"), [(3, 42, "2.11"), (5, 60, "2.15"), (6, 42, "2.7"), (7, 42, "2.14"), (8, 42, "2.12")]
)
def test_coarse_grid_is_the_reports_problem(number, q, other):
    p, other = lvtest.get(f"assf/{number}", q=q), lvtest.get(other)
    assert p.value(other.x_opt) == pytest.approx(other.f_opt, abs=1e-13)
    assert p.f_opt is None


def test_random_example_is_as_documented():
    p = lvtest.get("assf/11", n=37, q=50)
    assert_matches(p, p.x0)
    assert pickle.loads(pickle.dumps(p)) == p != lvtest.get("assf/11", n=37, q=52)
    data = np.column_stack(normal_data(10, 20000))
    assert np.abs(np.cov(data.T) - np.eye(21)).max() < 0.04 and np.abs(data.mean(axis=0)).max() < 0.03


@pytest.mark.parametrize(
    ("name", "sizes", "words"),
    [
        ("assf/1", {"q": 1001}, "even q"),
        ("assf/1", {"q": 2}, "at least 4"),
        ("assf/9", {"q": 10**12}, "at most 100000000"),
        ("assf/11", {"n": 1000, "q": 10**6}, "n times q"),
        ("assf/1", {"q": 1e5}, "integer"),
        ("assf/12", {"q": 10}, "does not scale"),
    ],
)
def test_bad_size_gets_a_clear_error(name, sizes, words):
    with pytest.raises(lvtest.LvtestError, match=words):
        lvtest.get(name, **sizes)


@pytest.mark.rounding
def test_commands_cover_the_collections(cli, tmp_path):
    assert cli("verify", "assf")[1].endswith("45 of 45 verified\n")
    (tmp_path / "results").write_text("problem,n,q,f\nassf/4,4,100000,125.618592\ndc/10,5,,-2.5\np43m,4,,-44\n")
    assert cli("check", tmp_path / "results")[1].endswith("3 of 3 reached, 2 of them to the digits given\n")
    _, out, _ = cli("bench", "assf/1", "assf/2", "--q", 10_000, "-s", "assf", "--atol", 1e-3, "-o", tmp_path / "run")
    assert out.splitlines()[1].split()[:3] == ["assf", "2", "2"]
    assert cli("check", tmp_path / "run", "--atol", 1e-3)[1].endswith("2 of 2 reached\n")
