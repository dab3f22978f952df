"""Problem objects: batches, `index=`, agreement with the legacy calls, independence."""

import copy
import pickle
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lvtest
from lvtest import legacy

EDITIONS = ["original", "toms811", "corrected"]
COUNTS = {"test06": 25, "test19": 25, "test22": 15}
IDS = [f"{name}/{next}" for name, count in COUNTS.items() for next in range(1, count + 1)]
MINIMAX_IDS = [id for id in IDS if not id.startswith("test19")]
MINIMAX = ["partials", "jacobian", "hessians"]


def near(p, *shape):
    """Seeded points around the start, each variable keeping its sign."""
    noise = np.random.default_rng(798).uniform(-0.3, 0.3, (*shape, p.n))
    return np.where(p.x0 == 0, noise, p.x0 * (1 + noise))


def shapes(p):
    """Each method, with the shape of its result at one point."""
    general = {"value": (), "subgradient": (p.n,), "hessian": (p.n, p.n)}
    if p.id not in MINIMAX_IDS:
        return general
    return {**general, "partials": (p.m,), "jacobian": (p.m, p.n), "hessians": (p.m, p.n, p.n)}


def assert_identical(ours, expected, label=""):
    """Equal in shape, type and every bit."""
    assert_array_equal(ours, expected, strict=True, err_msg=label)
    assert np.asarray(ours).tobytes() == np.asarray(expected).tobytes(), label


def pack(h):
    return h[(..., *np.tril_indices(h.shape[-1]))]


@pytest.mark.parametrize("id", IDS)
def test_batch_agrees_with_single_points(id):
    for edition in EDITIONS:
        p = lvtest.get(id, edition=edition)
        batch = near(p, 2, 3)
        for name, shape in shapes(p).items():
            method = getattr(p, name)
            singles = np.array([[method(x) for x in row] for row in batch])
            assert singles.shape == (2, 3, *shape)
            assert_identical(method(batch), singles, f"{edition} {name}")
        for x in (batch, batch[0, 0]):
            f, g = p.value_and_subgradient(x)
            assert_identical(f, p.value(x))
            assert_identical(f, p(x))
            assert_identical(g, p.subgradient(x))


@pytest.mark.parametrize("id", ["test06/4", "test19/11", "test22/12"])
@pytest.mark.parametrize("lead", [(0,), (0, 3), (3, 0), (1,), (1, 1), (2, 1, 3)])
def test_empty_and_unit_axes_are_kept(id, lead):
    p = lvtest.get(id)
    x = near(p, *lead)
    for name, shape in {**shapes(p), "violation": ()}.items():
        result = getattr(p, name)(x)
        assert (result.shape, result.dtype) == (lead + shape, np.float64), name
    assert [part.shape for part in p.value_and_subgradient(x)] == [lead, (*lead, p.n)]


@pytest.mark.parametrize("id", ["test06/1", "test19/1", "test22/1"])
def test_single_point_gives_a_plain_number(id):
    p = lvtest.get(id)
    for number in (p(p.x0), p.value(p.x0), p.value_and_subgradient(p.x0)[0], p.violation(p.x0)):
        assert isinstance(number, float)


@pytest.mark.parametrize("id", MINIMAX_IDS)
def test_index_picks_its_partial_functions(id):
    for edition in ("toms811", "corrected"):
        p = lvtest.get(id, edition=edition)
        last = p.m - 1
        for x in (near(p), near(p, 2, 1), near(p, 0)):
            for name in MINIMAX:
                method = getattr(p, name)
                whole = method(x)
                for index in ([last, 0, last], np.array([1], np.uint8), range(p.m), [], last):
                    expected = np.take(whole, np.array(index, int), axis=x.ndim - 1)
                    assert_identical(method(x, index=index), expected, f"{name} {index}")


@pytest.mark.parametrize("id", IDS)
def test_objects_agree_with_the_legacy_calls(id):
    collection, next = id[4:6], int(id[7:])
    for edition in EDITIONS:
        p = lvtest.get(id, edition=edition)
        for x in (p.x0, near(p)):
            if collection == "19":
                ours = [p.value(x), p.subgradient(x), pack(p.hessian(x))]
            else:
                ours = [p.partials(x), p.jacobian(x), pack(p.hessians(x))]
            for part, result in zip(("fu", "gu", "hd"), ours, strict=True):
                if collection == "19":
                    expected = getattr(legacy, f"tf{part}19")(p.n, x, next, edition=edition)
                else:
                    call = getattr(legacy, f"ta{part}{collection}")
                    expected = [call(p.n, k + 1, x, next, edition=edition) for k in range(p.m)]
                assert_identical(result, np.array(expected), f"{edition} {part}")


@pytest.mark.parametrize("id", MINIMAX_IDS)
def test_objective_comes_from_the_active_piece(id):
    for edition in EDITIONS:
        p = lvtest.get(id, edition=edition)
        for x in (p.x0, *near(p, 4)):
            f = p.partials(x)
            k = np.argmax(abs(f) if p.absolute else f)
            sign = -1 if p.absolute and f[k] < 0 else 1
            assert p.value(x) == sign * f[k]
            assert_array_equal(p.subgradient(x), sign * p.jacobian(x)[k])
            assert_array_equal(p.hessian(x), sign * p.hessians(x)[k])
            assert_array_equal(p.hessian(x), p.hessian(x).T)


@pytest.mark.parametrize("next", range(1, 16))
def test_constraints_are_decoded_correctly(next):
    p, s = lvtest.get(f"test22/{next}"), legacy.tild22(20, 165, next)
    assert (p.n, p.m, p.absolute) == (s.n, s.na, s.iext == 0)
    assert_array_equal(p.x0, s.x)
    assert_array_equal(p.linear.A, s.cg.reshape(s.nc, s.n))
    box = (s.ix, s.xl, s.xu) if s.nb else (np.zeros(s.n), 0, 0)
    for decoded, (kind, lower, upper) in ((p.bounds, box), (p.linear, (s.ic, s.cl, s.cu))):
        assert_array_equal(decoded.lb, np.where(np.isin(kind, [1, 3, 5]), lower, -np.inf))
        assert_array_equal(decoded.ub, np.where(np.isin(kind, [2, 3, 5]), upper, np.inf))


def test_violation_covers_every_kind_of_constraint():
    mad1, mad2, mad4 = (lvtest.get(f"4.{next}") for next in (1, 2, 3))
    assert_array_equal(mad1.violation([[1, 2], [0, 0.5], [-1, 0]]), [0, 0, 1.5])  # x1 + x2 >= 0.5
    assert mad2.violation([1, 1]) == 6.5  # 3 x1 + x2 <= -2.5
    assert mad4.violation([0, -1]) == 1.01  # x2 >= 0.01
    equil, hs114 = lvtest.get("4.7"), lvtest.get("4.12")
    assert_array_equal(equil.violation([[0.25] * 8, [0.0625] * 8]), [1, 0.5])  # sum(x) = 1
    assert hs114.violation(np.where(np.arange(10) == 1, 17000, hs114.x0)) == 1000  # x2 <= 16000


@pytest.mark.parametrize("id", ["test06/4", "test19/11"])
def test_unconstrained_problem_has_no_constraints(id):
    p = lvtest.get(id)
    assert_array_equal([p.bounds.lb, p.bounds.ub], [[-np.inf] * p.n, [np.inf] * p.n])
    assert (p.linear.A.shape, p.linear.lb.shape, p.linear.ub.shape) == ((0, p.n), (0,), (0,))
    assert p.violation(1e6 * near(p)) == 0


@pytest.fixture(scope="module")
def jobs():
    """(problem, method, x, result) for all problems, editions and methods, shuffled."""
    jobs = []
    for id in IDS:
        for edition in EDITIONS:
            p = lvtest.get(id, edition=edition)
            for name in shapes(p):
                x = near(p) if name == "hessians" else near(p, 4)
                jobs.append((p, name, x, getattr(p, name)(x)))
    random.Random(798).shuffle(jobs)
    return jobs


def failures(jobs):
    return [(p.id, name) for p, name, x, r in jobs if not np.array_equal(getattr(p, name)(x), r)]


def test_results_do_not_depend_on_the_order_of_calls(jobs):
    assert failures(jobs) == []


def test_threads_do_not_disturb_each_other(jobs):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(failures, [jobs, jobs, jobs[::-1], jobs[::-1]])) == [[]] * 4


@pytest.mark.parametrize("id", ["test06/17", "test19/21", "test22/7"])
def test_threads_inside_one_kernel_do_not_share_work_arrays(id):
    p = lvtest.get(id, edition="original")
    batches = near(p, 8, 300)  # long enough for the calls to overlap
    with ThreadPoolExecutor(4) as pool:
        assert_identical(np.array(list(pool.map(p.subgradient, batches))), p.subgradient(batches))


def test_pickle_does_not_need_the_process_that_made_it(jobs, tmp_path):
    script = (
        "import pickle, sys\n"
        "calls = pickle.load(sys.stdin.buffer)\n"
        "pickle.dump([method(x) for method, x in calls], sys.stdout.buffer)\n"
    )
    calls = pickle.dumps([(getattr(p, name), x) for p, name, x, _ in jobs])
    done = subprocess.run([sys.executable, "-c", script], input=calls, capture_output=True, cwd=tmp_path, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    for result, (p, name, _, expected) in zip(pickle.loads(done.stdout), jobs, strict=True):
        assert_identical(result, expected, f"{p.id} {name}")


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))])
def test_copy_keeps_edition_size_and_protection(clone):
    p = clone(lvtest.get("2.4", edition="original"))
    assert p.hessians(p.x0)[4, 0, 0] == 1.6
    assert not p.x0.flags.writeable
    p = clone(lvtest.get("3.24", n=30))
    assert p.value(p.x0) == legacy.tffu19(30, np.ones(30), 24)
