"""A copy or a pickle of a problem is that problem, with any changes."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest

import lvtest

WAYS = pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))])


@WAYS
@pytest.mark.parametrize(("id", "options"), [("2.1", {"edition": "original"}), ("hmm/3", {"n": 2}), ("dc/2", {})])
def test_every_change_is_kept(duplicate, id, options):
    p = lvtest.get(id, **options)
    bounds = lvtest.Bounds(np.full(2, 1.5), np.full(2, 3.0))
    linear = lvtest.Linear(np.ones((1, 2)), np.array([5.0]), np.array([np.inf]))
    once = dataclasses.replace(p, x0=np.array([3.0, 3.0]), bounds=bounds, id="mine/1", f_opt=7.0)
    twice = dataclasses.replace(duplicate(once), linear=linear, name="Mine", x_opt=np.array([2.5, 2.5]))
    other = duplicate(duplicate(twice))
    assert (type(other), str(other), other.edition, other.f_opt) == (type(p), "mine/1 (Mine)", p.edition, 7)
    assert (other.x0.tolist(), other.x_opt.tolist(), other.value([1, 2])) == ([3, 3], [2.5, 2.5], p.value([1, 2]))
    assert (other.violation([1, 1]), duplicate(once).violation([1, 1]), duplicate(p).violation([1, 1])) == (3, 0.5, 0)


class Doubled(lvtest.MinimaxProblem):
    def value(self, x):
        return 2 * super().value(x)


@WAYS
def test_subclass_is_kept(duplicate):
    p = lvtest.get("2.1")
    doubled = Doubled(**{each.name: getattr(p, each.name) for each in dataclasses.fields(p)})
    assert duplicate(doubled).value(p.x0) == 40


def test_pickle_of_a_large_problem_holds_only_what_was_changed():
    p = lvtest.get("hmm/3", n=100_000)
    assert p.x_opt is not None and p.violation(p.x0) == 0
    assert max(len(pickle.dumps(each)) for each in (p, dataclasses.replace(p, name="Mine"))) < 300
