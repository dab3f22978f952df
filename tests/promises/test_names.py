"""No documented name disappears. New ones may come."""

from importlib.metadata import entry_points

import pytest

from . import names


def test_documented_names_remain():
    promised = names.promised()
    assert "lvtest.get" in promised
    lost = sorted(promised - names.existing().keys())
    assert lost == [], "if users gain by this, put the upgrade step in CHANGELOG.md and delete these from names.txt"


@pytest.mark.parametrize(
    ("new", "lost"),
    [
        (lambda a, b=1, d=0, *, c=2, e=0: 0, set()),
        (lambda a, b=1, c=2: 0, set()),
        (lambda a, d=0, b=1, *, c=2: 0, {"f(b in place 2)"}),
        (lambda a, /, b=1, *, c=2: 0, {"f(a=)"}),
        (lambda a, b=1: 0, {"f(c=)"}),
    ],
)
def test_lost_parameters_are_told_from_added_ones(new, lost):
    old = dict(names.parameters("f", lambda a, b=1, *, c=2: 0))
    assert old.keys() - dict(names.parameters("f", new)).keys() == lost


def test_optiprofiler_loads_the_plugin():
    (point,) = entry_points(group="optiprofiler.problem_libraries", name="lvtest")
    assert point.load()().load("test06_1", {}).n == 2
