"""One text in four arithmetics."""

import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
import sympy
from reference import assert_close
from sampling import near

import lvtest
from lvtest import formulas
from lvtest.formulas._arithmetics import Floats
from lvtest.formulas._bound import Bound
from lvtest.formulas._text import formula_of

SMALL = {"q": 12, "n": 20}


def small(p):
    return lvtest.get(p.id, **{name: 30 if p.collection == "test19" else SMALL[name] for name in p.sizes})


PROBLEMS = [*map(small, lvtest.problems()), lvtest.get("Dembo 7", edition="toms811")]
each_problem = pytest.mark.parametrize("p", PROBLEMS, ids=repr)


def compiled(p, x):
    return p.partials(x) if isinstance(p, lvtest.MinimaxProblem) else p.value(x)


def at(digits, p, x):
    with mpmath.workdps(digits):
        return np.atleast_1d(formulas.evaluate(p, [mpmath.mpf(entry) for entry in x]))


@each_problem
def test_arithmetics_agree(p):
    for x in [near(p)[0], *([] if p.x_opt is None else [p.x_opt])]:
        assert_close(formulas.evaluate(p, x), compiled(p, x), "floats")
        fifty, hundred = at(50, p, x), at(100, p, x)
        assert_close(hundred.astype(float), np.atleast_1d(compiled(p, x)), "mpmath")
        with mpmath.workdps(120), flint.ctx.workdps(130):
            balls = np.atleast_1d(formulas.evaluate(p, [flint.arb(entry) for entry in x]))
            for coarse, fine, ball in zip(fifty, hundred, balls, strict=True):
                assert abs(coarse - fine) <= 1e-40 * abs(fine) + 1e-70  # the second for what is exactly 0
                assert abs(ball - flint.arb(str(fine))) < 1e-95 * max(1, abs(float(fine)))


@pytest.mark.parametrize("p", [p for p in PROBLEMS if "mad6" not in p.name.lower()], ids=repr)
def test_symbols_give_the_formula_with_exact_constants(p):
    p = lvtest.get(p.id, **dict.fromkeys(p.sizes, 4)) if p.id == "assf/11" else p
    symbols, x = sympy.symbols(f"x:{p.n}"), near(p)[0]
    expressions = np.atleast_1d(formulas.evaluate(p, symbols))
    assert not any(each.atoms(sympy.Float) for each in expressions)
    first = sympy.lambdify(symbols, expressions[0], "mpmath")(*map(mpmath.mpf, x))
    assert_close(float(first), np.atleast_1d(compiled(p, x))[0], "SymPy")


def test_constants_are_exact():
    p = lvtest.get("WF")
    assert formulas.evaluate(p, [sympy.Integer(3), 1])[0] == sympy.Rational(455, 62)
    with flint.ctx.workprec(300):
        f = formulas.evaluate(p, [flint.arb(3), 1.0])[0]
        assert abs(f * 62 - 455) < 1e-85


def test_ball_covers_both_sides_of_a_case_and_of_a_kink():
    for name, centre in [("Wolfe", [1, 1]), ("Wolfe", [0, 1]), ("SPIRAL", [0, 0]), ("Maxq", [0] * 20)]:
        p = lvtest.get(name)
        balls = np.atleast_1d(formulas.evaluate(p, [flint.arb(entry, 0.125) for entry in centre]))
        for x in centre + np.random.default_rng(0).uniform(-0.12, 0.12, (50, p.n)):
            assert all(
                b.is_finite() and b.contains(f) for b, f in zip(balls, np.atleast_1d(compiled(p, x)), strict=True)
            )


@each_problem
def test_source_is_a_script_that_computes_the_problem(p):
    text, x, names = formulas.source(p), near(p)[0], {}
    assert "lvtest" not in text and "Vector" not in text
    exec(text, names)
    goal = re.search(r"F\(x\) = (?:f1 - f2, where f1, f2 = )?(\S+(?: q=\S+)?) in", text)[1]
    found = eval(goal, names | {"x": x})
    assert_close(found[0] - found[1] if isinstance(p, lvtest.DCProblem) else found, p.value(x), goal)


@each_problem
def test_constraints_are_those_of_the_object(p):
    for x in near(p):
        found = Bound(p, Floats()).constraints(x)
        ours = [excess for excess, _ in found] + [-excess for excess, relation in found if relation == "=="]
        rows = p.linear.A @ x
        theirs = np.hstack([p.constraints(x), p.linear.lb - rows, rows - p.linear.ub, p.bounds.lb - x, x - p.bounds.ub])
        np.testing.assert_allclose(np.sort(ours), np.sort(theirs[np.isfinite(theirs)]), rtol=1e-12, atol=1e-9)
        assert p.violation(x) == pytest.approx(max([0, *ours]), abs=1e-9)


def test_each_difference_from_the_report_has_a_line():
    page = (Path(__file__).parents[2] / "docs" / "editions.md").read_text(encoding="utf-8")
    table = page.partition("## All editions against the report")[2].partition("##")[0]
    numbers = {
        n for line in table.splitlines() if line.startswith("| ") for n in re.findall(r"\d\.\d+", line.split("|")[1])
    }
    assert len(numbers) >= 22
    assert [number for number in numbers if "report" not in formulas.source(lvtest.get(number))] == []


def test_command_prints_the_source_with_its_data(cli):
    status, out, _ = cli("show", "Osborne 2", "--formula")
    assert (status, out) == (0, formulas.source(lvtest.get("2.25")))
    assert "0.558 0.553 0.495" in out and "def pbc3" not in out
    assert "weight=2000" in cli("show", "4.15", "--edition", "toms811", "--formula")[1]
    assert formula_of(lvtest.get("4.15")) == formula_of(lvtest.get("4.15", edition="original"))


def test_matrices_of_each_package_are_points():
    p = lvtest.get("Rosenbrock")
    for x in (mpmath.matrix([2, 3]), sympy.Matrix([2, 3]), flint.arb_mat([[2, 3]]), np.array([2, 3]), (2, 3.0)):
        assert formulas.evaluate(p, x) == 101


def test_outside_the_domain_is_nan_and_no_exception():
    for name, x in [("MAD4", [0, -1]), ("PBC3", [1, 0, 1]), ("Maxl", [1, np.nan] + [0] * 18)]:
        p = lvtest.get(name)
        assert np.isnan(np.atleast_1d(formulas.evaluate(p, x))[-1])
        assert mpmath.isnan(at(20, p, x)[-1])


@pytest.mark.parametrize(
    ("x", "error", "words"),
    [
        ([1.0], lvtest.ShapeError, r"shape \(2,\)"),
        ([mpmath.mpf(1)] * 3, lvtest.ShapeError, r"shape \(2,\)"),
        ([[1.0, 2.0]] * 2, lvtest.ShapeError, r"shape \(2,\)"),
        ([[1.0], [1.0, 2.0]], lvtest.ShapeError, "rectangular"),
        ([mpmath.mpf(1), sympy.Symbol("x")], lvtest.InputTypeError, "one arithmetic"),
        ([mpmath.mpf(1), None], lvtest.InputTypeError, "one arithmetic"),
        ([Fraction(0), 1], lvtest.InputTypeError, "would be rounded"),
        ([Decimal("0.1"), 1], lvtest.InputTypeError, "would be rounded"),
        ([mpmath.mpc(1, 1), 1], lvtest.InputTypeError, "real numbers"),
        (["1", "2"], lvtest.InputTypeError, "text"),
        (None, lvtest.InputTypeError, "real numbers"),
    ],
)
def test_bad_point_gets_a_clear_error(x, error, words):
    with pytest.raises(error, match=words):
        formulas.evaluate(lvtest.get("CB3"), x)


def test_name_in_place_of_a_problem_gets_a_clear_error():
    with pytest.raises(lvtest.InputTypeError, match=r"from lvtest\.get"):
        formulas.source("2.1")
