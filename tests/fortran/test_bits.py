"""The legacy editions give the original's bits, by every route."""

import bits
import numpy as np
import pytest

import lvtest
from lvtest import legacy


def by_legacy(number, edition, order, ka, x):
    integers = [len(x)] if number[0] == "3" else [len(x), ka]
    return getattr(legacy, bits.ROUTINES[number[0]][order])(*integers, x, int(number[2:]), edition=edition)


def by_object(number, edition, order, ka, x):
    """A minimax problem evaluates all its partial functions at once, and here as a batch."""
    p = lvtest.get(number, edition=edition, **({"n": len(x)} if number in ("3.23", "3.24") else {}))
    if number[0] == "3":
        found = (p.value, p.subgradient, p.hessian)[order](x)
    else:
        found = (p.partials, p.jacobian, p.hessians)[order]([x])[0, ka - 1]
    return found[np.tril_indices(p.n)] if order == 2 else found


def deviations(number, edition):
    """How far each output is from the original's, with the route and the output for a failure to show."""
    outputs = bits.load()[number, edition]
    for route, step in ((by_legacy, 1), (bits.by_library, 1), (by_object, 5)):
        for each in outputs[::step]:
            ours = route(number, edition, each.order, each.ka, each.x)
            yield bits.deviation(ours, each), (route.__name__, each)


@pytest.mark.parametrize(("number", "edition"), sorted(bits.load()))
def test_outputs_have_the_bits_of_the_original(number, edition):
    if reason := bits.reason_to_skip(number):
        pytest.skip(reason)
    for deviation, where in deviations(number, edition):
        assert deviation == 0, where


@pytest.mark.parametrize(("number", "edition"), sorted(key for key in bits.load() if key[0] in bits.ELEMENTARY))
def test_outputs_are_close_to_the_original_with_any_c_library(number, edition):
    for deviation, where in deviations(number, edition):
        assert deviation <= bits.tolerance(number), where


def test_bits_are_skipped_only_for_another_c_library_and_never_if_required(monkeypatch):
    monkeypatch.setattr(bits, "on_the_samples_platform", lambda: False)
    monkeypatch.delenv("LVTEST_REQUIRE_BITS", raising=False)
    assert {number for number, _ in bits.load() if bits.reason_to_skip(number)} == bits.ELEMENTARY
    monkeypatch.setenv("LVTEST_REQUIRE_BITS", "1")
    assert not any(bits.reason_to_skip(number) for number, _ in bits.load())


def test_every_problem_has_outputs_of_every_order():
    orders = {key: {each.order for each in outputs} for key, outputs in bits.load().items()}
    assert len(orders) == 130
    assert {number for (number, _), found in orders.items() if found != {0, 1, 2}} == set()
