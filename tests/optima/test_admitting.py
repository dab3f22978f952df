"""The prover refuses the formulas for which it is not sound, and claims no minimum that is not attained."""

import dataclasses
import importlib
import sys

import numpy as np
import pytest

import lvtest
from lvtest._optima.proofs.lifting import ProofError
from lvtest._optima.proofs.proving import prove
from lvtest.formulas._collections import Formula

MODULE = """
from math import e, floor
from numpy import arange, array, exp, maximum, minimum, sign, sqrt, where
import numpy as np

DATA = array([1.0, 2.0])
LISTED = [1, 2]
{above}
def f(x):
    bowl = x[0] ** 2 + x[1] ** 2 + 1
    {body}

def limits(x):
    return [{constraint}]
"""


@pytest.fixture
def proof_of(tmp_path, monkeypatch):
    """Proves a new formula, which takes the place of a problem's own."""

    def proof_of(body="return bowl", constraint="", above="", x=(0, 0), id="test19/1"):
        (tmp_path / "new_formula.py").write_text(MODULE.format(body=body, constraint=constraint, above=above))
        monkeypatch.syspath_prepend(tmp_path)
        module = importlib.import_module("new_formula")
        collection, _, key = id.partition("/")
        formulas = importlib.import_module(f"lvtest.formulas._collections.{collection}").FORMULAS
        monkeypatch.setitem(formulas, key, Formula(module.f, module.limits if constraint else None))
        return prove(dataclasses.replace(lvtest.get(id), x_opt=np.array(x, dtype=float)))

    yield proof_of
    sys.modules.pop("new_formula", None)
    importlib.import_module("lvtest.formulas._text")._names.cache_clear()


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("return bowl if x[0] > -1 else x[0]", "`bowl if"),
        ("if x[0]: return x[0]\n    return bowl", "`if x"),
        ("while x[0]: return x[0]\n    return bowl", "`while"),
        ("return x[0] and bowl", "`x.0. and bowl`"),
        ("return bowl + (not x[0])", "`not x"),
        ("return bowl + sum(u for u in x if u)", "`for u in x if u`"),
        ("return bowl + (x[0] > 1)[0]", "`x.0. > 1`"),
        ("return where(x[0] >= -1, bowl, 0)", "`x.0. >= -1`"),
        ("return where(-1 < x[0] < 1, bowl, 0)", "`-1 < x"),
        ("c = 1\n    c /= 3\n    return bowl + c", "`c /= 3`"),
        ("c = 3\n    c **= -1\n    return bowl + c", r"`c \*\*= -1`"),
        ("return min(bowl, 5)", "`min`"),
        ("return bowl + round(0.6)", "`round`"),
        ("return bowl + int(1.5)", "`int`"),
        ("return bowl + pow(3, -1)", "`pow`"),
        ("return bowl + x.max()", "`x.max`"),
        ("return bowl + np.e", "`np.e`"),
        ("return bowl + e + floor(2) + sign(2)", "imports e, floor, sign"),
        ("return bowl + (lambda: 1)()", "`lambda"),
        ("return max(bowl, 0, key=abs)", "`key=abs`"),
        ("return bowl + 0.10000000000000001", "`0.10000000000000001`"),
        ("return bowl + abs(1j)", "`1j`"),
        ("float = abs\n    return bowl", "redefines float"),
        ("return bowl + x[0] // 1", "only integers"),
        ("return bowl + 0.3 % 0.1", "only integers"),
        ("return bowl + minimum(0.1, 1 / 10)", "only integers"),
        ("return bowl + sum(arange(0, 0.3, 0.1))", "only integers"),
        ("return bowl + array([1], 'f')[0]", "float32"),
        ("x[0] = 0\n    return bowl", "read-only"),
        ("d = DATA\n    d += 1\n    return bowl + d[0]", "read-only"),
        ("LISTED[0] += 1\n    return bowl + LISTED[0]", "neither a number nor an array"),
        ("j = arange(2) ** 2\n    j[0] = 0.5\n    return bowl + j[0]", "different values"),
    ],
)
def test_formula_outside_the_whitelist_is_refused_with_its_cause(proof_of, body, cause):
    with pytest.raises(ProofError, match=f"does not accept the formula f: .*{cause}"):
        proof_of(body)


@pytest.mark.parametrize("above", ["DATA[0] = 5", "@(lambda g: __import__('functools').wraps(g)(lambda x: -g(x)))"])
def test_formula_whose_text_is_not_the_whole_of_it_is_refused(proof_of, above):
    with pytest.raises(ProofError, match="different values"):
        proof_of("return bowl + DATA[0]", above=above)


@pytest.mark.parametrize(
    ("constraint", "cause"),
    [
        ("abs(x[0]) >= 1", "not linear"),
        ("maximum(x[0], -x[0]) >= 1", "not linear"),
        ("where(x[0] > 0, x[0], -x[0]) >= 1", "not linear"),
        ("x[0] * x[0] >= 1", "not linear"),
        ("1 / x[0] <= 1", "not linear"),
        ("x[0] > 1", "`x.0. > 1`"),
        ("x[0] != 0", "`x.0. != 0`"),
        ("1 <= x[0] <= 2", "`1 <= x"),
    ],
)
def test_constraint_that_is_not_affine_and_closed_is_refused(proof_of, constraint, cause):
    with pytest.raises(ProofError, match=cause):
        proof_of(constraint=constraint, x=(1, 0))


@pytest.mark.parametrize(
    ("body", "x"),
    [
        ("return exp(x[0]) + x[1] ** 2", (-40, 0)),
        ("return 1 / bowl", (1e7, 0)),
        ("return x[0] ** 2 + (x[0] * x[1] - 1) ** 2", (1e-7, 1e7)),
        ("return where(x[0] > 0, x[0] ** 2, 1) + x[1] ** 2", (1e-9, 0)),
    ],
)
def test_infimum_that_is_not_attained_is_not_proved(proof_of, body, x):
    with pytest.raises(ProofError):
        proof_of(body, x=x)


def test_piece_that_is_undefined_beside_the_point_is_not_ignored(proof_of):
    with pytest.raises(ProofError, match="not defined all around"):
        proof_of("return array([bowl, sqrt(x[0])])", id="test06/1")


def test_step_by_hand_is_not_lent_to_another_formula(proof_of):
    assert proof_of("return bowl - x[0] ** 4", id="test19/10").scope == "local"


@pytest.mark.parametrize(
    ("given", "minimum"),
    [
        ({"body": "c = 1 / 3\n    c *= 3\n    return bowl + c + 7 // 2"}, 5),
        ({"constraint": "x[0] / sqrt(4) >= 0.5", "x": (1, 0)}, 2),
        ({"body": "return (x[0] - 0.1) ** 2 + x[1] ** 2", "x": (0.1, 0)}, 0),
    ],
)
def test_new_formula_within_the_whitelist_is_proved(proof_of, given, minimum):
    proof = proof_of(**given)
    assert proof.scope == "global" and proof.lower <= minimum <= proof.upper
