"""The stationarity residual, against distances that can be worked out on paper."""

import math

import pytest

import lvtest
from lvtest._optima.stationarity import stationarity


@pytest.mark.parametrize(
    ("name", "x", "distance"),
    [
        ("test06/CB2", [2, 2], math.hypot(4, 32)),  # one piece: the norm of its gradient
        ("test19/DEM", [0, -1], 1.0),  # the hull of (5, 1) and (-5, 1)
        ("test19/DEM", [0, -3], 0.0),
        ("test19/Maxl", [1] * 20, 1 / math.sqrt(20)),  # the unit simplex
        ("test22/MAD1", [2, -1.5], 3.5 / math.sqrt(2)),  # (2.5, -1), less its part along the normal (1, 1)
    ],
)
def test_distance_is_right(name, x, distance):
    assert stationarity(lvtest.get(name), x) == pytest.approx(distance, abs=1e-8)


def test_start_is_not_stationary():
    assert [p.id for p in lvtest.problems("test06", "test19") if not stationarity(p, p.x0) > 1e-3] == []


def test_nan_is_not_stationary():
    assert math.isnan(stationarity(lvtest.get("2.1"), [math.nan, 1]))
