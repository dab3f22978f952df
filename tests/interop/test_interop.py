"""SciPy and OptiProfiler."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import approx_fprime, minimize

import lvtest
from lvtest.interop import ScipySolver, to_optiprofiler, to_scipy
from lvtest.testing import assert_solved


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["2.1", "2.8", "2.20", "4.2", "4.6", "4.10", "4.12"])
def test_epigraph_form_is_solved(name):
    p = lvtest.get(name)
    assert_solved(p, minimize(**to_scipy(p, "SLSQP", epigraph=True), options={"ftol": 1e-12, "maxiter": 500}).x[:-1])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", [None, "Nelder-Mead", "BFGS", "trust-exact"])
def test_direct_form_is_solved(method):
    p = lvtest.get("Rosenbrock")
    assert_solved(p, minimize(**to_scipy(p, method), tol=1e-9).x)


def test_arguments_work_on_every_problem():
    for p in lvtest.problems():
        arguments = to_scipy(p)
        assert arguments["fun"](arguments["x0"]) == p.value(p.x0)
        assert arguments["x0"].flags.writeable
        assert ("bounds" in arguments) == np.isfinite(p.bounds).any()


@pytest.mark.parametrize("name", ["2.6", "2.12"])
def test_epigraph_derivatives_are_right(name):
    arguments = to_scipy(lvtest.get(name), "trust-constr", epigraph=True)
    (pieces,), z = arguments["constraints"], arguments["x0"] + 0.1
    weights = np.random.default_rng(0).uniform(size=len(pieces.fun(z)))
    np.testing.assert_allclose(pieces.jac(z), approx_fprime(z, pieces.fun), rtol=1e-4, atol=1e-4)
    differences = approx_fprime(z, lambda z: weights @ pieces.jac(z))
    np.testing.assert_allclose(pieces.hess(z, weights), differences, rtol=1e-4, atol=1e-4)


def test_impossible_request_is_refused():
    with pytest.raises(lvtest.InputTypeError, match="would ignore the constraints"):
        to_scipy(lvtest.get("4.1"), "Nelder-Mead")
    with pytest.raises(lvtest.InputTypeError, match="no epigraph form"):
        to_scipy(lvtest.get("3.1"), epigraph=True)


def test_optiprofiler_gets_the_same_problem():
    rng = np.random.default_rng(0)
    for p in lvtest.problems():
        theirs, x = to_optiprofiler(p), p.x0 + 0.01 * rng.normal(size=p.n)
        np.testing.assert_equal(theirs.fun(x), p.value(x))
        assert theirs.maxcv(x) == pytest.approx(p.violation(x), abs=1e-9)
        assert theirs.reference.fun == p.f_opt


BENCHMARK = """
from optiprofiler import benchmark
from scipy.optimize import minimize

def simplex(fun, x0):
    with open("sizes", "a") as log:
        print(len(x0), file=log)
    return minimize(fun, x0, method="Nelder-Mead").x

def idle(fun, x0):
    fun(x0)
    return x0

if __name__ == "__main__":
    scores = benchmark([simplex, idle], plibs=["lvtest"], n_jobs=1, score_only=True, silent=True, **{options})[0]
    assert scores[0] > scores[1], scores
"""


@pytest.mark.parametrize(
    ("options", "sizes"),
    [
        ({}, [2] * 13),  # its default maxdim is 2
        (
            {
                "mindim": 3,
                "maxdim": 3,
                "excludelist": ["test06_7"],
                "plib_options": {"lvtest": {"collections": "test06"}},
            },
            [3, 3],
        ),
    ],
)
def test_optiprofiler_runs_our_library(options, sizes, tmp_path):
    (tmp_path / "run.py").write_text(BENCHMARK.format(options=options))
    done = subprocess.run([sys.executable, "run.py"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert list(map(int, (tmp_path / "sizes").read_text().split())) == sizes


@pytest.mark.parametrize(
    ("module", "words", "extra"),
    [
        ("scipy.optimize", ["bench", "-s", "scipy:SLSQP"], "scipy"),
        ("matplotlib.figure", ["plot", "2.1"], "plot"),
        ("distributed", ["bench", "-s", "scipy:BFGS", "--scheduler", "127.0.0.1:1"], "dask"),
    ],
)
def test_missing_extra_gives_one_line(cli, monkeypatch, module, words, extra):
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = cli(*words)
    assert (status, err.count("\n")) == (2, 1)
    assert f"pip install 'lvtest[{extra}]'" in err


@pytest.mark.parametrize("method", ["COBYLA", "COBYQA"])
def test_fixed_variable_stays_fixed(method):
    if method == "COBYQA":
        pytest.importorskip("scipy", "1.14")
    assert ScipySolver(method, maxiter=25)(lvtest.get("MAD6"))[6] == pytest.approx(3.5, abs=1e-6)


@pytest.mark.parametrize("as_if_old", [False, True])
@pytest.mark.parametrize("name", ["fsqp/p32", "fsqp/p51"])
def test_cobyla_meets_equalities(name, as_if_old, monkeypatch):
    """Before SciPy 1.16, it takes each as two inequalities."""
    if as_if_old:
        monkeypatch.setattr("scipy.__version__", "1.15.3")
    p = lvtest.get(name)
    x = minimize(**to_scipy(p, "COBYLA"), tol=1e-5).x
    assert p.violation(x) < 1e-5
    assert p.value(x) == pytest.approx(p.f_opt, abs=1e-3)


def test_method_that_an_old_scipy_lacks_is_named(monkeypatch):
    monkeypatch.setattr("scipy.__version__", "1.11.4")
    with pytest.raises(lvtest.MissingExtraError, match=r"COBYQA needs SciPy 1\.14"):
        ScipySolver("COBYQA")


def test_pairs_are_the_bounds_that_scipy_reads():
    found = minimize(lambda x: x @ x, [1, 1], bounds=lvtest.get("MAD4").bounds.pairs()).x
    np.testing.assert_allclose(found, [0, 0.01], atol=1e-6)


DOCUMENTED = """
import optiprofiler

def idle(fun, x0, *constraints):
    with open("calls", "a") as log:
        print(1, file=log)
    return x0

solvers = [idle, lambda fun, x0, *constraints: x0]
{call}, n_jobs=1, score_only=True, silent=True)
"""


def test_documented_optiprofiler_call_selects_all_65(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "reference" / "interop.md").read_text(encoding="utf-8")
    (call,) = re.findall(r"^(optiprofiler\.benchmark\(.*)\)$", page, flags=re.MULTILINE)
    done = subprocess.run([sys.executable, "-c", DOCUMENTED.format(call=call)], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert len((tmp_path / "calls").read_text().split()) == 65
