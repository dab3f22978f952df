"""The calls that skip Python's frame behave as the functions that they stand for."""

import copy
import inspect
import pickle
import pydoc
import sys
import weakref

import numpy as np
import pytest

import lvtest
from lvtest import legacy

ROUTINES = [name for name in legacy.__all__ if name[:2] in ("ta", "tf")]
METHODS = ["value", "subgradient", "value_and_subgradient", "hessian"]


def frames_of(function, *args, **keywords):
    """The Python functions that a call runs."""
    entered = []
    before = sys.getprofile()
    sys.setprofile(lambda frame, event, _: event == "call" and entered.append(frame.f_code.co_name))
    try:
        function(*args, **keywords)
    finally:
        sys.setprofile(before)
    return entered


@pytest.mark.parametrize("name", ROUTINES)
@pytest.mark.parametrize("integer", [int, np.int32, np.int64, np.longlong])
def test_routine_takes_numpys_integers_on_the_fast_path(name, integer):
    routine = getattr(legacy, name)
    x = np.array([0.3, 0.7])
    given = {"n": 2, "x": x, "next": 3} if name.endswith("19") else {"n": 2, "ka": 2, "x": x, "next": 3}
    args = [each if each is x else integer(each) for each in given.values()]
    for edition in ({}, {"edition": "toms811"}, {"edition": "corrected"}):
        assert np.array_equal(routine(*args, **edition), routine(**given, **edition))
        assert frames_of(routine, *args, **edition) == []


def test_edition_reaches_the_kernel():
    x = lvtest.get("polak6").x0 + 0.5
    original, corrected = (legacy.tagu06(4, 2, x, 6, edition=each) for each in ("original", "corrected"))
    assert np.array_equal(original, legacy.tagu06(4, 2, x, 6))
    assert not np.allclose(original, corrected)


@pytest.mark.parametrize(
    "ka", [True, np.True_, np.int64(0), np.int64(2**32 + 1), np.float64(1), np.timedelta64(1, "s")]
)
def test_what_is_no_valid_ka_is_refused(ka):
    with pytest.raises(lvtest.LvtestError, match=r"(?i)\bka\b"):
        legacy.tafu06(2, ka, [1.0, 2.0], 1)


def test_wrong_calls_raise_as_for_a_function():
    p = lvtest.get("2.1")
    calls = [p.value, lambda: p.value(p.x0, 1), lambda: p.value(p.x0, edition="original"), legacy.tffu19]
    calls += [lambda: legacy.tffu19(2, p.x0, 1, "original"), lambda: legacy.tffu19(2, p.x0, 1, workers="original")]
    for call in calls:
        with pytest.raises(TypeError, match=r"(value|tffu19)\(\)"):
            call()
    for other in (3, np, lvtest.Problem):
        with pytest.raises(AttributeError):
            lvtest.Problem.value(other, p.x0)


@pytest.mark.parametrize("name", METHODS)
def test_method_runs_no_python_at_one_point(name):
    p = lvtest.get("2.1")
    method = getattr(p, name)
    assert repr(method(p.x0)) == repr(method(x=p.x0))
    assert frames_of(method, p.x0) == []
    assert list(inspect.signature(method).parameters) == ["x", "workers"]


@pytest.mark.parametrize("function", [legacy.tffu19, lvtest.Problem.value])
def test_help_and_copies_are_a_functions(function):
    text = pydoc.render_doc(function, renderer=pydoc.plaintext)
    heading = f"{function.__name__}{inspect.signature(function)}"
    assert heading.replace("'", "") in text.replace("'", "")  # from Python 3.14, pydoc does not quote annotations
    assert "Parameters" in text
    assert pickle.loads(pickle.dumps(function)) is copy.deepcopy(function) is weakref.ref(function)() is function


def test_violation_at_one_point_is_that_of_a_batch():
    rng = np.random.default_rng(0)
    for p in lvtest.problems("test22", "fsqp", "hmm"):
        points = p.x0 + rng.normal(size=(4, p.n))
        points[0, 0] = np.nan
        np.testing.assert_array_equal([p.violation(x) for x in points], p.violation(points))
