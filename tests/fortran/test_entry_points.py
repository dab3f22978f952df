"""The calling convention of the Fortran entry points, through the shared libraries.

Every argument starts filled with a canary and every array is longer than it need be, so a
store that should not happen shows.
"""

from types import SimpleNamespace

import numpy as np
import pytest
import samples
from linked import call
from numpy.testing import assert_array_equal

CANARY = -777
ROOM = 64
SIGNATURES = {
    "tiud06": "n na x fmin xmax next iext ierr",
    "tiud19": "n x fmin xmax next ierr",
    "tild22": "n na nb nc x ix xl xu ic cl cu cg fmin xmax next iext ierr",
    "eild22": "n na nb nc x ix xl xu ic cl cu cg fmin xmax next iext ierr",
}
INITIATION = {"06": "tiud06", "19": "tiud19", "22": "tild22"}
EVALUATION = {
    "06": ("tafu06", "tagu06", "tahd06"),
    "19": ("tffu19", "tfgu19", "tfhd19"),
    "22": ("tafu22", "tagu22", "tahd22"),
}
COUNT = {"06": 25, "19": 25, "22": 15}
NA_DEMANDED = {"4.13": 15, "4.14": 7, "4.15": 20}  # more than they return
HILBERT = ("3.23", "3.24")
INT_MIN, INT_MAX = -(2**31), 2**31 - 1

LINES = [line for c in COUNT for line in samples.load(f"test{c}") if line["capacity_n"] == 50]


def lines(*collections):
    return [line for line in LINES if line["collection"] in collections]


@pytest.fixture(params=["original", "toms811", "corrected"])
def edition(request):
    return request.param


def integer(value):
    return np.array(value, np.int32)


def initiate(edition, routine, next, n=50, na=200, **given):
    """Call an initiation routine, and return all its arguments by name."""
    given = {"n": n, "na": na, "next": next, **given}
    arguments = {}
    for name in SIGNATURES[routine].split():
        shape = {"cg": ROOM**2, **dict.fromkeys(["x", "ix", "xl", "xu", "ic", "cl", "cu"], ROOM)}.get(name, ())
        dtype = np.int32 if name[0] in "ijklmn" else np.float64  # Fortran's implicit typing
        arguments[name] = np.full(shape, given.get(name, CANARY), dtype)
    call(edition, routine, *arguments.values())
    assert arguments["next"] == next
    return SimpleNamespace(**arguments)


def start(edition, line, **capacities):
    return initiate(edition, INITIATION[line["collection"]], line["next"], **capacities)


def evaluate(edition, collection, next, n, ka, x):
    """Value, gradient and Hessian, each cut to the size that N gives it.

    Fails if an input changes, or if anything is stored beyond that size.
    """
    results = []
    given = max(n, 0)
    sizes = (1, given, given * (given + 1) // 2)
    for routine, size in zip(EVALUATION[collection], sizes, strict=True):
        out = np.full(size + ROOM**2, float(CANARY))
        scalars = [integer(n), integer(ka), integer(next)]
        point = np.array(x, np.float64)
        head = scalars[:1] if collection == "19" else scalars[:2]
        call(edition, routine, *head, point, out, scalars[2])
        assert scalars == [n, ka, next], routine
        assert point.tobytes() == np.array(x, np.float64).tobytes(), routine
        assert (out[size:] == CANARY).all(), routine
        results.append(out[:size])
    return np.concatenate(results)


def least_capacities(line):
    n = 30 if line["id"] in HILBERT else line["init"]["n"]
    return n, NA_DEMANDED.get(line["id"], line["init"].get("na", 1))


def assert_same_arguments(first, second):
    for name, value in vars(first).items():
        assert_array_equal(value, getattr(second, name), err_msg=name)


def test_every_problem_is_covered():
    assert len(LINES) == 65


def test_least_capacity_is_accepted(edition):
    for line in LINES:
        n, na = least_capacities(line)
        s = start(edition, line, n=n, na=na)
        assert (s.ierr, s.n, getattr(s, "na", None)) == (0, n, line["init"].get("na")), line["id"]
        assert (s.x[n:] == CANARY).all(), line["id"]


def test_small_n_is_refused(edition):
    for line in LINES:
        for n in (least_capacities(line)[0] - 1, 1, 0, -1, INT_MIN):
            s = start(edition, line, n=n)
            assert (s.ierr, s.n, getattr(s, "na", 200)) == (1, n, 200), line["id"]
            assert (s.x[max(n, 0) :] == CANARY).all(), line["id"]


def test_small_na_is_refused(edition):
    for line in lines("06", "22"):
        for na in (least_capacities(line)[1] - 1, 0, -1):
            s = start(edition, line, na=na)
            assert (s.ierr, s.n, s.na) == (1, 50, na), line["id"]


@pytest.mark.parametrize("next", [23, 24])
@pytest.mark.parametrize("capacity, n", [(30, 30), (31, 30), (49, 30), (50, 50), (60, 50)])
def test_hilbert_size_follows_the_capacity(edition, next, capacity, n):
    s = initiate(edition, "tiud19", next, n=capacity)
    assert (s.ierr, s.n) == (0, n)
    assert_array_equal(s.x[:capacity], [1] * n + [0] * (capacity - n))
    rows = (1 / (np.arange(n)[:, None] + np.arange(n) + 1)).sum(axis=1)
    value = evaluate(edition, "19", next, n, 1, s.x)[0]
    assert value == pytest.approx(rows.max() if next == 23 else rows.sum(), rel=1e-14)


@pytest.mark.parametrize("routine", SIGNATURES)
def test_unknown_problem_does_not_become_problem_1(edition, routine):
    for next in (0, -1, COUNT[routine[-2:]] + 1, 100, INT_MIN, INT_MAX):
        s = initiate(edition, routine, next)
        assert (s.ierr, s.n, getattr(s, "na", 200)) == (2, 50, 200), next
        assert (s.x[50:] == CANARY).all()


def test_tiud19_zeroes_spare_x(edition):
    for line in lines("19"):
        s = start(edition, line, n=60)
        assert (s.x[s.n : 60] == 0).all(), line["id"]
        assert (s.x[60:] == CANARY).all(), line["id"]


@pytest.mark.parametrize("capacity, zeroed", [(1, 0), (2, 2), (47, 47)])
def test_tiud19_zeroes_x_even_on_error(edition, capacity, zeroed):
    s = initiate(edition, "tiud19", 21, n=capacity)
    assert s.ierr == 1
    assert_array_equal(s.x, [0] * zeroed + [CANARY] * (ROOM - zeroed))


def test_minimax_initiation_does_not_touch_spare_x(edition):
    for line in lines("06", "22"):
        s = start(edition, line)
        assert (s.x[s.n :] == CANARY).all(), line["id"]


def test_tild22_stores_just_what_the_original_does(edition):
    for line in lines("22"):
        s = start(edition, line)
        for name in ("ix", "xl", "xu", "ic", "cl", "cu", "cg"):
            expected = [i for i, value in enumerate(line["init"][name]) if value is not None]
            if line["id"] == "4.6" and name in ("xl", "xu"):
                expected.append(6)
            stored = np.flatnonzero(getattr(s, name) != CANARY)
            assert list(stored) == expected, (line["id"], name)


def test_fixed_variable_of_mad6_has_a_value(edition):
    s = initiate(edition, "tild22", 6)
    assert (s.ix[6], s.xl[6], s.xu[6]) == (5, 3.5, 3.5)


def test_free_variables_of_mad8_keep_their_idle_bound(edition):
    s = initiate(edition, "tild22", 10)
    assert (s.ix[10:20] == 0).all()
    assert (s.xl[10:20] == 0.5).all()


@pytest.mark.parametrize("junk", [0, 1, INT_MIN, INT_MAX])
def test_nb_and_nc_are_not_read(edition, junk):
    for line in lines("22"):
        assert_same_arguments(start(edition, line, nb=junk, nc=junk), start(edition, line))


def test_eild22_agrees_with_tild22(edition):
    for line in lines("22"):
        assert_same_arguments(initiate(edition, "eild22", line["next"]), start(edition, line))


def test_evaluation_fills_its_output_and_touches_nothing_else(edition):
    for line in LINES:
        n, x = line["init"]["n"], line["points"][1]["x"]
        for ka in range(1, line["init"].get("na", 1) + 1):
            out = evaluate(edition, line["collection"], line["next"], n, ka, x)
            assert np.isfinite(out).all(), (line["id"], ka)
            assert (out != CANARY).all(), (line["id"], ka)


def test_evaluation_depends_neither_on_initiation_nor_on_spare_x(edition):
    for line in LINES:
        collection, x = line["collection"], line["points"][1]["x"]
        which = (edition, collection, line["next"], len(x), line["init"].get("na", 1))
        start(edition, line)
        expected = evaluate(*which, x)
        initiate(edition, INITIATION[collection], line["next"] % COUNT[collection] + 1)
        assert_array_equal(evaluate(*which, [*x, np.nan, np.nan]), expected, err_msg=line["id"])


@pytest.mark.parametrize("collection", COUNT)
def test_bad_next_gives_nan(edition, collection):
    for next in (0, -1, COUNT[collection] + 1, 100, INT_MIN, INT_MAX):
        for n in (0, 2, 5):
            assert np.isnan(evaluate(edition, collection, next, n, 1, np.ones(ROOM))).all()


def test_bad_ka_gives_nan(edition):
    for line in lines("06", "22"):
        x = line["init"]["x"]
        for ka in (0, -1, line["init"]["na"] + 1, INT_MIN, INT_MAX):
            out = evaluate(edition, line["collection"], line["next"], len(x), ka, x)
            assert np.isnan(out).all(), (line["id"], ka)


def test_bad_n_gives_nan(edition):
    for line in LINES:
        right = line["init"]["n"]
        for n in (right - 1, right + 1, 31, 0, -3, INT_MIN):
            out = evaluate(edition, line["collection"], line["next"], n, 1, np.ones(ROOM))
            assert np.isnan(out).all(), (line["id"], n)
