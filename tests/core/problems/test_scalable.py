"""The collections hmm and test29 against measured samples, their formulas, and a dual bound."""

import dataclasses
import json
import lzma
import pickle
import subprocess
import sys
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from reference import assert_close, assert_matches
from sampling import assert_convex_flag, near
from scalable import IN_NUMPY
from scipy.linalg import hilbert

import lvtest
from lvtest import benchmark, formulas
from lvtest._core.problems.test29 import _tridiagonal
from lvtest._optima.judging import judge_point
from lvtest._optima.verify import verify

TESTS = Path(__file__).parents[2]
SAMPLES = [*map(json.loads, lzma.decompress((TESTS / "data/samples/scalable.jsonl.xz").read_bytes()).splitlines())]
IDS = [p.id for p in lvtest.problems("hmm", "test29")]
each_id = pytest.mark.parametrize("id", IDS)


def sized(id, sizes):
    step = {"test29/13": 2, "test29/17": 5}.get(id, 1)
    return [lvtest.get(id, n=n) for n in sizes if n % step == 0 and (n, step) != (2, 2)]


@each_id
def test_samples_are_met(id):
    lines = [line for line in SAMPLES if line["name"] == id]
    assert len(lines) >= 12
    for line in lines:
        p = lvtest.get(id, n=line["n"])
        f, g = p.value_and_subgradient(x := line.get("x", p.x0))
        assert_close(f, line["f"], line["point"], tolerance=1e-11)
        if "x" in line:
            assert_close(g, line["g"], line["point"], tolerance=1e-11)
            assert_close(formulas.evaluate(p, x), line["f"], line["point"], tolerance=1e-11)
        if "x" in line and line["point"] == "start":
            np.testing.assert_allclose(p.x0, x, rtol=1e-15)


@each_id
def test_derivatives_match_the_formula(id):
    rng = np.random.default_rng(0)
    for p in sized(id, [2, 3, 4, 5, 10]):
        for x in rng.normal(size=(12, p.n)) * np.repeat([0.2, 1, 2], 4)[:, None] + rng.integers(-1, 2, (12, 1)):
            assert_matches(p, x, floor=1e-3)


@pytest.mark.parametrize("id", IN_NUMPY)
def test_blocks_join_up(id):
    """Each kernel works on 512 entries at a time. A large entry beside a border makes a maximum fall there."""
    rng = np.random.default_rng(0)
    for p in sized(id, [512, 513, 514, 515, 1026, 1030]):
        for at in (0, 509, 510, 511, 512 % p.n, p.n - 1):
            x = rng.normal(size=p.n) * 0.3 + rng.integers(-1, 2)
            x[at] = 3
            f, g = p.value_and_subgradient(x)
            for ours, theirs in zip((f, g), IN_NUMPY[id](x), strict=True):
                assert_close(ours, theirs, f"n = {p.n}, entry {at}", tolerance=1e-11)
            assert f == p.value(x)  # by another route, with narrower vectors where the processor has wide ones
    assert_matches(p, x)


@pytest.mark.parametrize(("id", "head", "tail"), [("hmm/5", 2, 0), ("hmm/9", 1.5, 0.5)])
def test_sum_that_leads_at_first_may_lose(id, head, tail):
    x = np.append(np.full(520, head), np.full(5000, tail)) + np.random.default_rng(0).random(5520) / 100
    assert_close(lvtest.get(id, n=len(x)).subgradient(x), IN_NUMPY[id](x)[1], id)


def test_hilbert_blocks_join_up():
    matrix = hilbert(n := 1100)
    x = np.random.default_rng(0).normal(size=n)
    assert_close(lvtest.get("test29/5", n=n).subgradient(x), matrix @ np.sign(matrix @ x), "L1HILB")
    assert_close(lvtest.get("test29/5", n=n).value(x), np.abs(matrix @ x).sum(), "L1HILB")
    x = np.append(np.zeros(n - 2), [-((700 + n - 2) ** 2), (700 + n - 1) ** 2])  # which makes row 700 the largest
    assert_close(lvtest.get("hmm/2", n=n).subgradient(x), matrix[699], "MXHILB")


@each_id
def test_convex_flag_is_right_and_nan_propagates(id):
    p = lvtest.get(id, n=10)
    assert_convex_flag(p, [*near(p), np.zeros(10)])
    for p in sized(id, [10, 1030]):
        x = np.where(np.eye(p.n, dtype=bool)[[0, p.n // 2, -1]], np.nan, p.x0)
        assert all(np.isnan(output).all() for output in (p.value(x), *p.value_and_subgradient(x)))


@pytest.mark.rounding
@each_id
def test_minimum_is_verified_and_the_start_is_never_solved(id):
    for p in sized(id, [2, 3, 4, 5, 6, 7, 10, 50, 1000, 20_000]):
        if p.n <= 1000 or id in IN_NUMPY:
            assert verify(p).misses == () if p.n <= 1000 else p.value(p.x_opt) == pytest.approx(p.f_opt, abs=1e-10)
            assert judge_point(p, p.x_opt).verdict == "reached"
            assert {judge_point(p, p.x0, atol=atol).verdict for atol in (None, 1e-3, 1e9)} == {"missed"}


@pytest.mark.parametrize("id", ["hmm/3", "hmm/8", "test29/13", "test29/22"])
def test_wrong_minimiser_is_not_verified(id):
    p = lvtest.get(id, n=50)
    x = p.x_opt + 1e-5 * np.sin(np.arange(50))
    assert "not stationary" in verify(dataclasses.replace(p, x_opt=x, f_opt=p.value(x))).misses[0]


def test_minima_match_figures_from_elsewhere():
    figures = {4: -2.296260545738, 10: -6.514614210678, 50: -34.795181409548, 10**5: -70710.117315933}
    assert {n: lvtest.get("hmm/8", n=n).f_opt for n in figures} == pytest.approx(figures, rel=1e-12)
    assert lvtest.get("test29/13", n=50).f_opt == pytest.approx(27.22786762, abs=5e-9)
    assert lvtest.get("test29/13").f_opt == pytest.approx(566.1128, abs=1e-4)


@pytest.mark.parametrize("n", [20, 48, 50, 52, 100, 10_000])
def test_problems_11_and_13_have_their_optimum_at_every_size(n):
    figures = {"test29/11": 58.18456046399774 + (n - 50) * 1.2115942892203, "test29/13": (n / 2 - 1) * 1.134494484274}
    for id, f in figures.items():
        p = lvtest.get(id, n=n)
        assert p.f_opt == pytest.approx(f, rel=1e-12) and p.value(p.x_opt) == pytest.approx(f, rel=1e-12)


def test_no_window_of_problem_13_is_below_its_minimum():
    """A window depends only on the sign of its product and on one sum, and the first entry can give them any value."""
    p, x = lvtest.get("test29/13", n=4), np.ones((60_001, 4))
    x[:, 0] = np.linspace(-3, 3, len(x))
    assert p.f_opt <= p.value(x).min() < p.f_opt + 1e-3


@pytest.mark.parametrize("n", [*range(2, 13), 1000, 1001])
def test_chained_mifflin_meets_a_dual_bound(n):
    """For any weights w in [1/4, 15/4], F is at least the sum of -u + w r, whose minimum is this."""
    p, w = lvtest.get("hmm/8", n=n), [0.0]
    for u in p.x_opt[:-1]:
        w.append(np.clip(0.5 / u - w[-1], 0.25, 3.75))
    bound = -sum(w[i] + 0.25 / (w[i - 1] + w[i]) for i in range(1, n))
    assert bound == pytest.approx(p.f_opt, rel=1e-13) and p.value(p.x_opt) == pytest.approx(p.f_opt, rel=1e-13)


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 6, 13, 64])
def test_cyclic_reduction_solves_the_system(n):
    below, above, right = np.random.default_rng(n).uniform(-1, 1, (3, n))
    matrix = np.diag(below[1:], -1) + 3 * np.eye(n) + np.diag(above[:-1], 1)
    assert_close(matrix @ _tridiagonal(below, np.full(n, 3.0), above, right), right, "right", tolerance=1e-14)


def test_million_equal_terms_keep_their_digits():
    p = lvtest.get("hmm/3", n=10**6)
    assert p.value(p.x_opt) == pytest.approx(p.f_opt, rel=1e-14)


def test_minimiser_is_not_worked_out_until_it_is_read():
    tracemalloc.start()
    p = lvtest.get("test29/24", n=10**6)
    p.value_and_subgradient(p.x0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * p.x0.nbytes
    assert p.x_opt is p.x_opt and not p.x_opt.flags.writeable and pickle.loads(pickle.dumps(p)) == p


@pytest.mark.parametrize(
    ("id", "n", "words"),
    [
        ("hmm/1", 1, "at least 2"),
        ("hmm/1", 10**7 + 1, "at most 10000000"),
        ("hmm/2", 10**6, "at most 100000"),
        ("hmm/3", 50.0, "integer"),
        ("test29/13", 51, "multiple of 2"),
        ("test29/13", 2, "at least 4"),
        ("test29/17", 12, "multiple of 5"),
        ("test29/3", 50, "has 2, 5, 6, 11"),
    ],
)
def test_bad_size_gets_a_clear_error(id, n, words):
    with pytest.raises(lvtest.LvtestError, match=words):
        lvtest.get(id, n=n)


def test_hessian_that_does_not_fit_is_refused():
    with pytest.raises(lvtest.TooLargeError):
        (p := lvtest.get("hmm/3", n=10**6)).hessian(p.x0)


def test_name_means_the_scalable_problem_only_by_its_size(cli, tmp_path):
    assert [lvtest.get(name).id for name in ("MAXQ", "MXHILB", "chained lq")] == ["test19/19", "test19/23", "hmm/3"]
    names = ["MAXQ,20", "MAXQ,50", "MXHILB,50", "MXHILB,1000", "Test29_22,50", "ChainedCrescent_2,10", "ActiveFaces,7"]
    names += ["Gen. MAXQ,1000"]
    (tmp_path / "f.csv").write_text("\n".join(["problem,n,f", *(f"{name},0" for name in names)]))
    status, out, _ = cli("check", tmp_path / "f.csv")
    found = [line.split()[0] for line in out.splitlines()[1 : 1 + len(names)]]
    assert status == 0
    assert [*dict.fromkeys(found)] == ["test19/19", "hmm/1", "test19/23", "hmm/2", "test29/22", "hmm/10", "hmm/6"]


@pytest.mark.parametrize(("f", "status"), [("2.0e-8", 1), ("0.0000", 1), ("1.9e-12", 0), ("0", 0)])
def test_small_start_does_not_pass_in_a_table(cli, tmp_path, f, status):
    (tmp_path / "f.csv").write_text(f"problem,n,f\ntest29/22,10000,{f}\n")
    assert cli("check", tmp_path / "f.csv")[0] == status


def test_commands_take_the_size(cli):
    assert cli("list", "hmm/3", "--n", "7", "test29/6")[1].count(" 7 ") == 2
    assert "\nF            6.0\n" in cli("eval", "hmm/3", "--n", "3", "-1", "2", "-1e0")[1]
    status, out, _ = cli("verify", "test29", "--n", "20")
    assert (status, out.count("ok, best known")) == (0, 1)


def test_only_a_terminal_gets_a_long_vector_cut(cli, monkeypatch):
    assert cli("show", "hmm/3")[1].count("-0.5") == 1000
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert cli("show", "hmm/3")[1].count("-0.5") == 8


def test_solver_that_stays_solves_nothing():
    rows = benchmark.run(lambda p: p.x0, [lvtest.get(id, n=5000) for id in IDS], atol=1e-2)
    assert len(rows) == 20 and not any(row.solved for row in rows)


@pytest.mark.rounding
def test_example_draws_its_profile(tmp_path):
    script = TESTS.parent / "examples" / "limited_memory.py"
    done = subprocess.run([sys.executable, script, tmp_path / "p.png", "10"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert " hmm/6" in done.stdout.splitlines()[0] and (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
