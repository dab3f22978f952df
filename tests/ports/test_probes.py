"""The probes pass right ports, and catch slips by F alone."""

import json
import random

import mutants
import numpy as np
import pytest

import lvtest
from lvtest import formulas
from lvtest._ports.probes import deciding_partial, is_smooth, probes, small
from lvtest.testing import assert_matches

EVERY = [small(p) for p in lvtest.problems()]
MISPRINTS = [
    ("2.5", "c3 = x1**2 + x2**2 + x3**2 + 2 * x1", "c3 = 2 * x1**2 + x2**2 + x3**2 + 2 * x4**2 - x1"),
    ("2.21", "15 * x11", "5 * x11"),
    ("4.9", "15 * x11", "5 * x11"),
    ("4.9", "x1**2 - x2 + 19", "x1**2 - x[8] + 19"),
    ("2.23", "(i + j) *", "1 / (i + j) *"),
    ("2.24", "** 2 - 1 for", "** 2 for"),
    ("2.25", "0.558 0.553", "0.558 0.533"),
    ("3.17", "(sum(x**2) - 0.25) ** 2", "sum((x**2 - 0.25) ** 2)"),
    ("3.25", "x[:5], x[5:]", "x[10:], x[:10]"),
    ("4.10", "(1 + i % 2)", "(1 + i % 2 - (i == 1))"),
    ("4.11", "0.987423, 1.012577", "0.987423, 2.496663"),
]


@pytest.mark.parametrize("p", EVERY, ids=lambda p: p.id)
def test_our_formulas_match_at_smooth_probes(p):
    assert_matches(p, mutants.port(p, mutants.text(p)) if p in mutants.REPORT else lambda x: formulas.evaluate(p, x))
    assert all(is_smooth(p, x) for x in probes(p))
    assert 3 <= len(probes(p)) <= max(getattr(p, "m", 0), 4 * p.n) + 12


def test_formulas_printed_to_12_digits_match(cli, tmp_path):
    rows = [json.loads(line) for line in cli("probes")[1].splitlines()]
    ports = {p.id: mutants.objective(p, mutants.port(p, mutants.text(p))) for p in mutants.REPORT}
    lines = [f"{r['problem']},{' '.join(map(str, r['x']))},{ports[r['problem']](np.array(r['x'])):.12g}" for r in rows]
    (tmp_path / "port.csv").write_text("\n".join(["problem,x,f", *lines]))
    status, out, _ = cli("compare", tmp_path / "port.csv")
    assert status == 0
    assert f"{len(rows)} of the {len(rows)} points are our probes" in out and "65 of 65 problems match" in out


def test_a_sample_of_the_mutants_is_caught():
    chosen = random.Random(1)
    cases = [(p, slip) for p in mutants.REPORT for slip in chosen.choices(mutants.slips(p) or [None], k=4) if slip]
    caught, survivors = mutants.tally(cases)
    assert caught > 150 and len(survivors) <= 0.05 * (caught + len(survivors)), survivors


@pytest.mark.parametrize(("name", "ours", "printed"), MISPRINTS)
def test_misprint_is_caught_and_quoted(name, ours, printed):
    p = lvtest.get(name)
    assert ours in mutants.text(p)
    with pytest.raises(AssertionError, match="Where the printed report differs"):
        assert_matches(p, mutants.objective(p, mutants.port(p, mutants.text(p).replace(ours, printed))))


@pytest.mark.parametrize("name", ["2.14", "4.6", "4.11"])
def test_the_reports_max_for_max_abs_is_caught(name):
    p = lvtest.get(name)
    with pytest.raises(AssertionError, match=r"takes max f_k where we take max \|f_k\|(.|\n)*has F = max f"):
        assert_matches(p, lambda x: p.partials(x).max())


def test_every_partial_function_that_decides_nearby_decides_at_a_probe():
    generator = np.random.default_rng(3)
    for p in lvtest.problems("test06", "test22"):
        near = [c * (1 + r * generator.uniform(-1, 1, p.n)) for c in (p.x0, p.x_opt) for r in [0.01, 0.1] * 50]
        found = {deciding_partial(p, x) for x in near if np.isfinite(p(x))}
        assert found <= {deciding_partial(p, x) for x in probes(p)}, p


@pytest.mark.parametrize("sizes", [{"n": 20}, {"n": 210}])
def test_other_sizes_have_probes(sizes):
    for p in (lvtest.get(each.id, **sizes) for each in lvtest.problems("hmm", "test29")):
        assert len(probes(p)) >= 3, p
    p = lvtest.get("hmm/1", **sizes)
    with pytest.raises(AssertionError):
        assert_matches(p, lambda x: (x[:-1] ** 2).max())
    with pytest.raises(lvtest.TooLargeError):
        probes(lvtest.get("hmm/1", n=10**6))


def test_command_writes_both_formats_and_keeps_a_ports_values(cli, tmp_path):
    for name in ("p.csv", "p.jsonl", "p.csv"):
        assert cli("probes", "2.10", "hmm/3", "--n", 4, "-o", tmp_path / name)[0] == 0
    rows = [json.loads(line) for line in (tmp_path / "p.jsonl").read_text().splitlines()]
    assert list(rows[0]) == ["problem", "n", "x"] and {row["n"] for row in rows} == {4}
    assert (tmp_path / "p.csv").read_text().splitlines()[:2] == [
        "problem,n,x",
        f"test06/10,4,{' '.join(map(str, rows[0]['x']))}",
    ]
    (tmp_path / "p.csv").write_text("problem,n,x,f\n")
    assert cli("probes", "-o", tmp_path / "p.csv")[0] == 2
    assert (tmp_path / "p.csv").read_text() == "problem,n,x,f\n"
