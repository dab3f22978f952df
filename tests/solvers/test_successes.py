"""A right result has the status `converged`, so that a program can assert `r.success`.

successes.json lists, for each method, small problems on which it converges to f_opt within 200 evaluations.
"""

import json
import os
from pathlib import Path

import pytest

import lvtest

SUCCESSES = json.loads(Path(__file__).with_name("successes.json").read_text(encoding="utf-8"))
SMOOTHING = ("assf", "aggregate", "spf", "asaf", "taf")


def right_status(name, method):
    """The status of a run at default options, if it ends at f_opt: within 1e-6, or 1e-3 for a smoothing method."""
    p = lvtest.get(name)
    accuracy = 1e-3 if method in SMOOTHING else 1e-6
    try:
        r = lvtest.solvers.solve(p, None if method == "default" else method, maxfev=20_000)
    except lvtest.InputTypeError:
        return None
    return r.status if abs(r.f - p.f_opt) <= accuracy * max(1, abs(p.f_opt)) else None


@pytest.mark.parametrize("method", SUCCESSES)
def test_right_results_succeed(method):
    """On another processor, rounding may lead a few of the runs elsewhere. LVTEST_THOROUGH=1 takes all the runs."""
    names = SUCCESSES[method][:: 1 if os.environ.get("LVTEST_THOROUGH") else 4]
    statuses = {name: right_status(name, method) for name in names}
    assert {name: status for name, status in statuses.items() if status not in ("converged", None)} == {}
    assert list(statuses.values()).count(None) <= 1 + 0.05 * len(statuses)
