"""The formulas against the samples measured from the original routines."""

from operator import truediv

import mpmath
import numpy as np
import pytest
import samples
from reference import JETS, Branches, assert_close, derivatives, differentiated

import lvtest
from lvtest import formulas
from lvtest.formulas._bound import Bound

LINES = [line for name in ("test06", "test19", "test22") for line in samples.load(name)]

# Transformer's samples carry binary32 rounding, which moves a value by up to 1e-7, a gradient by
# about 1e-6 and a Hessian by about 1e-5.
TRANSFORMER = {"f": 2e-7, "g": 1e-5, "h": 1e-4}
# Where the original's derivatives are wrong: the partial functions (from 1), or None for all.
DEFECTS = {
    "g": {"2.6": None},
    "h": {
        **dict.fromkeys(["2.6", "2.7", "2.15", "3.10", "3.15", "4.7"]),
        **dict.fromkeys(["2.4", "2.20", "2.21", "4.8", "4.9"], 5),
        "4.5": 1,
    },
}

each_line = pytest.mark.parametrize("line", LINES, ids=lambda line: f"{line['id']}-n{line['init']['n']}")


def problem(line):
    p = lvtest.get(line["id"])
    return lvtest.get(p.id, n=line["init"]["n"]) if p.sizes else p


def tolerance(line, output):
    return TRANSFORMER[output] if line["id"] == "2.17" else line["tolerance"]


def test_every_problem_has_samples():
    assert {problem(line).id for line in LINES} == {p.id for p in lvtest.problems("test06", "test19", "test22")}


@each_line
def test_every_formula_matches_the_samples(line):
    for point in line["points"]:
        values = np.atleast_1d(formulas.evaluate(problem(line), point["x"]))
        for k, (ours, measured) in enumerate(zip(values, point["f"], strict=True), start=1):
            assert_close(ours, measured, f"f{k} at {point['x']}", tolerance=tolerance(line, "f"))


@each_line
def test_jets_match_the_sound_measured_derivatives(line):
    n = line["init"]["n"]
    rows, columns = np.tril_indices(n)
    for point in line["points"]:
        # Kinks are a matter of convention. Filter's start is one, for k = 21.
        if point["kind"] == "kink" or (line["id"], point["kind"]) == ("2.18", "start"):
            continue
        f, g, h = derivatives(problem(line), point["x"])
        assert_close(np.atleast_1d(f), point["f"], "f", tolerance=tolerance(line, "f"))
        ours = {"g": g.reshape(-1, n), "h": h.reshape(-1, n, n)[:, rows, columns]}
        for output, defects in DEFECTS.items():
            for k, measured in point.get(output, {}).items():
                if defects.get(line["id"], 0) not in (None, int(k)):
                    what = f"{output}{k} at {point['x']}"
                    assert_close(ours[output][int(k) - 1], measured, what, tolerance=tolerance(line, output))


def test_every_differentiation_rule_is_right():
    def formula(x, call, power, divide, hypot):
        u, v = x
        a = divide(call("sqrt", u) * call("exp", -v), call("log", 2 + u * v)) - call("sin", u) * power(
            call("cos", v), 3
        )
        return a + call("sinh", u - v) + power(u, v) + power(2.0, u) + call("arctan", divide(u, v)) + hypot(u * v, v)

    def plain(*x):
        return formula(x, lambda name, u: getattr(mpmath, name.replace("arc", "a"))(u), pow, truediv, mpmath.hypot)

    x = (0.7, 1.3)
    f, g, h = differentiated(lambda x: formula(x, JETS.call, JETS.power, JETS.divide, JETS.hypot), x)
    ours = {
        (0, 0): f,
        (1, 0): g[0],
        (0, 1): g[1],
        (2, 0): h[0, 0],
        (1, 1): h[0, 1],
        (0, 2): h[1, 1],
    }
    for order, value in ours.items():
        exact = mpmath.diff(plain, x, order)
        assert_close(value, float(exact), f"derivative {order}", tolerance=1e-14)


def test_low_powers_of_zero_do_not_give_nan():
    f, g, h = differentiated(lambda x: [JETS.power(x[0], k) for k in range(4)], [0.0])
    assert np.c_[f, g, h[:, 0]].tolist() == [[1, 0, 0], [0, 1, 0], [0, 0, 2], [0, 0, 0]]


def test_record_holds_every_branch():
    branches = Branches()
    f, taken = branches.of(Bound(lvtest.get("dc/2"), branches), [-2.0, 1.0])
    assert f == 103
    assert taken == {(0, 1), (1, 1), (2, 1), (3, 1)}
    assert branches.every() - taken == {(0, 0), (1, 0), (2, 0), (3, 0)}


@pytest.mark.parametrize("wrong", [[1, 2 + 1e-8], [1, np.nan], [1, np.inf], [[1, 2]]])
def test_comparison_rejects_a_wrong_output(wrong):
    with pytest.raises(AssertionError, match="gradient"):
        assert_close(wrong, [1.0, 2.0], "gradient")
