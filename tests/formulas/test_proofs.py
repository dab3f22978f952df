"""The stored proofs can be repeated, and false claims cannot be proved."""

import dataclasses
import json

import mpmath
import numpy as np
import pytest
import write_proofs
from flint import arb, ctx

import lvtest
from lvtest import formulas, testing
from lvtest._core.problems import landscape
from lvtest._optima.judging import judge_point, judge_value
from lvtest._optima.proofs import bounds, convexity, identities, locating, proving
from lvtest._optima.proofs.lifting import Lifting, ProofError, Row
from lvtest._optima.verify import verify
from lvtest.formulas._collections import Formula, test06

REPORT = lvtest.problems("test06", "test19", "test22")


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(bounds.BITS):
        yield


def balls(x):
    return [arb(float(entry)) for entry in x]


@pytest.mark.parametrize("p", [*REPORT, lvtest.get("3.23", n=30), lvtest.get("4.15", edition="toms811")], ids=repr)
def test_stored_proof_is_proved_again(p):
    verdict = verify(p, prove=True)
    assert (verdict.proved, verdict.misses) == (True, ())
    assert 0 <= p.proof.upper - p.proof.lower <= 1e-12 * max(1, abs(p.f_opt))
    assert p.proof.scope == "global" or not (p.convex or p.f_published == 0)


def test_problem_with_lower_points_is_not_called_global():
    assert {lvtest.get(id).proof.scope for id in [*landscape.UNBOUNDED, *landscape.OTHER_STARTS]} == {"local"}
    assert lvtest.get("Transformer", edition="original").proof is None is lvtest.get("dc/1").proof


@pytest.mark.parametrize(
    ("name", "exact"),
    [
        ("LQ", lambda: -mpmath.sqrt(2)),
        ("Polak 2", lambda: mpmath.exp(4)),
        ("MAD2", lambda: mpmath.mpf(-37) / 112),
        ("QL", lambda: mpmath.mpf(36) / 5),
    ],
)
def test_enclosure_is_rounded_outward(name, exact):
    proof = lvtest.get(name).proof
    with mpmath.workdps(40):
        assert proof.lower < exact() < proof.upper


@pytest.mark.parametrize("name", ["2.1", "2.2", "2.8", "2.24", "3.1", "3.10", "3.18", "3.21", "3.22", "4.7", "4.12"])
def test_wrong_point_is_not_proved(name):
    p = lvtest.get(name)
    for x in (p.x0, p.x_opt + 1e-4 * np.arange(1, p.n + 1)):
        with pytest.raises(ProofError):
            proving.prove(dataclasses.replace(p, x_opt=x))


def test_growth_is_not_shown_a_hair_beside_the_minimiser():
    lifting = Lifting(p := lvtest.get("2.1"))
    x, weights = locating.locate(lifting, balls(p.x_opt), 1e-9)
    assert bounds.enclose_by_growth(lifting, x, weights)[0] > 1.95
    with pytest.raises(ProofError, match="optimality conditions do not hold"):
        bounds.enclose_by_growth(lifting, [(x[0] + 1e-100).mid(), x[1]], weights)


@pytest.mark.parametrize("pieces", [[0, 1], [0, 3], [0, 1, 2], [0, 1, 2, 3]])
def test_wrong_active_set_is_not_proved(pieces):
    lifting = Lifting(p := lvtest.get("test06/5"))

    def enclose(pieces):
        weights = {Row("F", k): arb(1) / len(pieces) for k in pieces}
        return bounds.enclose_by_growth(lifting, *locating.refine(lifting, balls(p.x_opt), weights))

    lower, upper = enclose([0, 1, 3])
    assert lower < -44 < upper
    with pytest.raises(ProofError, match=r"positive multiplier|another piece is larger"):
        enclose(pieces)


def ridge(x):
    return [x[0] - x[1] ** 2 + 1, -x[0] - x[1] ** 2 + 1]


def valley(x):
    return [x[0] + x[1] ** 2 + 1, -x[0] + x[1] ** 2 + 1]


def test_saddle_is_not_proved(monkeypatch):
    """Both have the origin for a Kuhn-Tucker point, with the same multipliers."""
    p = dataclasses.replace(lvtest.get("2.1"), x_opt=np.zeros(2))
    monkeypatch.setitem(test06.FORMULAS, "1", Formula(valley))
    assert proving.prove(p).admits(1)
    monkeypatch.setitem(test06.FORMULAS, "1", Formula(ridge))
    with pytest.raises(ProofError, match="second-order"):
        proving.prove(p)


@pytest.mark.parametrize("name", ["2.1", "2.24", "3.21", "4.15"])
@pytest.mark.parametrize("shift", [-1, 1])
def test_shifted_enclosure_is_not_verified(name, shift):
    p = lvtest.get(name)

    def moved(by):
        return dataclasses.replace(p, proof=p.proof._replace(lower=p.proof.lower + by, upper=p.proof.upper + by))

    assert "from the proved minimum" in verify(moved(2 * shift * p.proof.rounding)).misses[0]
    slightly = moved(shift * np.spacing(abs(p.proof.lower)))
    assert verify(slightly).ok and verify(slightly, prove=True).proved is False


def test_false_scope_is_not_verified():
    p = lvtest.get("Transformer")
    assert not verify(dataclasses.replace(p, proof=p.proof._replace(scope="global")), prove=True).ok


def test_point_at_watsons_printed_value_is_not_verified():
    p = lvtest.get("Watson")
    x = p.x_opt + np.eye(20)[0] * 1.4e-8
    assert any("proved minimum" in miss for miss in verify(dataclasses.replace(p, x_opt=x, f_opt=p.value(x))).misses)


@pytest.mark.parametrize("p", [p for p in lvtest.problems() if p.n <= 50 and not p.sizes], ids=lambda p: p.id)
def test_rules_never_call_a_nonconvex_problem_convex(p):
    pieces = range(getattr(p, "m", 1) * (2 if getattr(p, "absolute", False) else 1))
    assert p.convex or not convexity.is_convex(p, pieces)


def test_other_arguments_can_fail():
    assert not any(identities.is_nonnegative(lvtest.get(name)) for name in ("DEM", "Mifflin 1", "MAD1"))
    assert not identities.is_constant_along(lvtest.get("Bard"), [0], (0, 1, -1))
    lifting, x = Lifting(lvtest.get("Goffin"), every_choice=True), balls(np.zeros(50))
    with pytest.raises(ProofError, match="not a dual point"):
        bounds.dual_bound(lifting, x, {Row(1, 0): arb(50)})
    with pytest.raises(ProofError, match="not a linear programme"):
        bounds.dual_bound(Lifting(lvtest.get("Rosenbrock"), every_choice=True), balls([1, 1]), {})
    with pytest.raises(ProofError, match="constraint is not linear"):
        bounds.value_near(lvtest.get("fsqp/p12"), balls([0, 0]))


def test_steps_by_hand_hold_at_random_points():
    rng = np.random.default_rng(0)
    with mpmath.workdps(50):
        for x in np.frompyfunc(mpmath.mpf, 1, 1)(rng.random((10, 8))):
            assert abs(x @ formulas.evaluate(lvtest.get("EQUIL"), x)) < 1e-45
    assert lvtest.get("Wolfe").value(np.abs(rng.normal(size=(1000, 2))) * [1, -1]).min() > 0


def test_judge_cites_a_global_bound_and_no_local_one():
    found = judge_value(lvtest.get("2.1"), 1.9)
    assert found.verdict == "missed" and "proved" in found.reason and "1.95222449387066" in found.reason
    assert "proved" not in judge_value(lvtest.get("2.4"), 3.5).reason
    p = lvtest.get("test22/2")
    outside = p.x_opt + np.array([1e-4, 0])
    found = judge_point(p, outside, feasibility=1e-3)
    assert found.verdict == "lower" and "proved" in found.reason
    with pytest.raises(AssertionError, match="infeasible"):
        testing.assert_solved(p, outside)


def test_command_proves_with_progress(cli):
    status, out, err = cli("verify", "2.1", "3.4", "dc/1", "--prove")
    assert status == 0 and "2 of 3 proved again" in out and "3/3" in err
    (row,) = json.loads(cli("verify", "4.1", "--prove", "--json")[1])["problems"]
    assert (row["proved"], row["proof"]["scope"]) == (True, "local")
    assert cli("verify", "dc", "--prove")[0] == 2


def test_table_is_current():
    assert write_proofs.PAGE.read_text(encoding="utf-8") == write_proofs.page(), "run tools/write_proofs.py"
