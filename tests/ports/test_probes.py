"""The probes pass right ports, and catch slips by F alone."""

import json
import random

import choose_probes
import mutants
import numpy as np
import pytest

import lvtest
from lvtest import formulas
from lvtest._ports.probes import MAX_STORED_N, deciding_partial, is_smooth, probes, small
from lvtest.formulas._text import plain_function, plain_text
from lvtest.testing import assert_matches

EVERY = [small(p) for p in lvtest.problems()]
REPORT = lvtest.problems("test06", "test19", "test22")


@pytest.mark.parametrize("p", EVERY, ids=lambda p: p.id)
def test_our_formulas_match_at_smooth_probes(p):
    assert_matches(p, plain_function(p, plain_text(p)) if p in REPORT else lambda x: formulas.evaluate(p, x))
    assert all(is_smooth(p, x) for x in probes(p))
    assert 3 <= len(probes(p)) <= max(2.5 * getattr(p, "m", 0), 4 * p.n) + 12


def table_of_formulas(cli, tmp_path, form, error=0.0):
    rows = [json.loads(line) for line in cli("probes")[1].splitlines()]
    ports = {p.id: mutants.objective(p, plain_text(p)) for p in REPORT}
    lines = ["problem,x,f"]
    for row in rows:
        f = ports[row["problem"]](np.array(row["x"]))
        lines.append(f"{row['problem']},{' '.join(map(str, row['x']))},{f + error * max(1, abs(f)):{form}}")
    (tmp_path / "port.csv").write_text("\n".join(lines))
    status, out, _ = cli("compare", tmp_path / "port.csv")
    assert f"{len(rows)} of the {len(rows)} points are our probes" in out
    return status, out


@pytest.mark.parametrize("form", [".12g", ".17g"])
def test_formulas_match_in_a_table(cli, tmp_path, form):
    status, out = table_of_formulas(cli, tmp_path, form)
    assert status == 0 and out.endswith("65 of 65 problems match edition corrected, at the tolerance 1e-09\n")


def test_small_error_is_caught_on_every_problem_in_a_table(cli, tmp_path):
    status, out = table_of_formulas(cli, tmp_path, ".17g", error=1e-7)
    assert status == 1 and "\n0 of 65 problems match" in out


@pytest.mark.parametrize("kind", mutants.KINDS)
def test_a_sample_of_the_mutants_is_caught(kind):
    cases = [(p, slip) for p in REPORT for slip in mutants.slips(p) if slip.kind == kind]
    caught, survivors = mutants.tally(random.Random(1).sample(cases, min(len(cases), 70)))
    assert caught[kind] > 30 and len(survivors) <= 1, survivors


@pytest.mark.parametrize(("name", "n"), [("test19/24", 50), ("test19/24", 30), ("test29/5", 10), ("test29/5", 100)])
def test_absolute_value_outside_the_sum_is_caught(name, n):
    hilbert = 1 / (np.arange(n)[:, None] + np.arange(n) + 1)
    with pytest.raises(AssertionError):
        assert_matches(lvtest.get(name, n=n), lambda x: abs((hilbert @ x).sum()))


def test_ids_of_tables_name_problems_and_probes(cli):
    assert {lvtest.get(name).id for name in ("test06_1", "TEST06-01", "test06:CB2", "test06 1")} == {"test06/1"}
    assert cli("probes", "test06_1")[1] == cli("probes", "2.1")[1]
    with pytest.raises(lvtest.UnknownNameError, match="test06 runs from 1 to 25"):
        lvtest.get("test06_26")


def test_every_partial_function_that_decides_nearby_decides_at_a_probe():
    generator = np.random.default_rng(3)
    for p in lvtest.problems("test06", "test22"):
        near = [c * (1 + r * generator.uniform(-1, 1, p.n)) for c in (p.x0, p.x_opt) for r in [0.01, 0.1] * 50]
        found = {deciding_partial(p, x) for x in near if np.isfinite(p(x))}
        assert found <= {deciding_partial(p, x) for x in probes(p)}, p


STORED = [p for p in EVERY if p.n <= MAX_STORED_N] + [lvtest.get("test19/23", n=30)]
NEVER_LARGEST = {
    ("test06/4", "assf/43"): [3, 4],
    ("test06/7", "assf/6", "test22/12"): [1],
    ("test06/8", "assf/19", "fsqp/bard"): [10, 11, 12, 13, 14],
    ("test19/12", "assf/24", "fsqp/kiw1"): [1, 6, 7, 8, 10],
    ("test22/1", "test22/2", "fsqp/mad1", "fsqp/mad2", "dc/7"): [3],
    ("fsqp/polk4",): [2],
}
"""docs/reference/compare.md gives the reasons."""


def test_every_entry_of_tr48_decides_at_a_probe():
    p = lvtest.get("TR48")
    chooser = choose_probes.Chooser(p)
    assert len({(j, row.argmax()) for x in probes(p) for j, row in enumerate(chooser.sites(x))}) == 48 * 48


@pytest.mark.parametrize("p", [p for p in STORED if p.name != "TR48"], ids=lambda p: p.id)
def test_every_function_that_can_be_the_largest_is_so_at_a_probe(p):
    with np.errstate(all="ignore"):
        search = choose_probes.Search(choose_probes.Chooser(p), probes(p))
    missing = {k % p.m + 1 if isinstance(p, lvtest.MinimaxProblem) else k + 1 for _, k in search.missing_functions()}
    assert sorted(missing) == next((numbers for ids, numbers in NEVER_LARGEST.items() if p.id in ids), [])


@pytest.mark.parametrize("name", ["Kowalik-Osborne", "test06/Osborne 2", "test22/MAD6", "assf/3", "fsqp/wats-6"])
def test_every_function_decides_with_either_sign(name):
    p = small(lvtest.get(name))
    f = p.partials(probes(p))
    assert set(np.hstack([f, -f]).argmax(axis=1)) == set(range(2 * p.m))


@pytest.mark.parametrize("name", ["test19/12", "assf/24", "fsqp/kiw1"])
@pytest.mark.parametrize(("k", "factor"), [(1, 2.46), (6, 1.4), (7, 4.02), (8, 1.6), (10, 1.24)])
def test_weight_of_shor_is_caught_as_soon_as_it_changes_f(name, k, factor):
    """Up to about these factors, a mean of the other nine quadratics is nowhere below the function."""
    factors = np.where(np.arange(1, 11) == k, factor, 1)
    with pytest.raises(AssertionError):
        assert_matches(name, lambda x: (factors * lvtest.get("fsqp/kiw1").partials(x)).max())


def test_search_finds_a_function_that_is_the_largest_only_far_away():
    p = lvtest.get("fsqp/polk3")
    with np.errstate(all="ignore"):
        found = choose_probes.Search(choose_probes.Chooser(p), probes(p)[:11]).complete()
    assert {deciding_partial(p, x) for x in found} == set(range(10))


@pytest.mark.parametrize("p", [p for p in STORED if p.id != "test06/13"], ids=lambda p: p.id)
def test_port_in_single_precision_matches(p):
    """GAMMA has the power 100000.5, which is beyond single precision."""
    with np.errstate(all="ignore"):
        assert_matches(p, mutants.single_precision(p), rtol=1e-4)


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
