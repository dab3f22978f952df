"""A program that asserts `r.success` is written against a release: a right result that succeeded still succeeds."""

import os
from collections import defaultdict

import pytest

from . import RELEASES, recorded, survey

SUCCESSES = defaultdict(set)
for folder in RELEASES:
    for method, names in recorded(folder, "statuses")["converged"].items():
        SUCCESSES[method].update(names)


@pytest.mark.parametrize("method", SUCCESSES)
def test_right_results_still_succeed(method):
    """On another processor, rounding may lead a few of the runs elsewhere. LVTEST_THOROUGH=1 takes all the runs."""
    names = sorted(SUCCESSES[method])[:: 1 if os.environ.get("LVTEST_THOROUGH") else 4]
    statuses = {name: survey.right_status(name, method, 20_000) for name in names}
    assert {name: status for name, status in statuses.items() if status not in ("converged", None)} == {}
    assert list(statuses.values()).count(None) <= 1 + 0.05 * len(statuses)
