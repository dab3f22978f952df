"""A cause is stated only if it holds at every point."""

import mutants
import numpy as np
import pytest

import lvtest
from lvtest._ports import misprints
from lvtest.formulas._text import plain_text
from lvtest.testing import assert_matches

# Typed apart from `misprints.FORMULAS`, so that a slip in that table shows: the problem, our text, the report's.
MISPRINTS = [
    ("2.5", "c3 = x1**2 + x2**2 + x3**2 + 2 * x1", "c3 = 2 * x1**2 + x2**2 + x3**2 + 2 * x4**2 - x1"),
    ("2.21", "15 * x11", "5 * x11"),
    ("4.9", "15 * x11", "5 * x11"),
    ("4.9", "x1**2 - x2 + 19", "x1**2 - x[8] + 19"),
    ("2.23", "(i + j) *", "1 / (i + j) *"),
    ("2.24", "** 2 - 1 for", "** 2 for"),
    ("2.25", "0.558 0.553", "0.558 0.533"),
    ("3.17", "(sum(x**2) - 0.25) ** 2", "sum((x**2 - 0.25) ** 2)"),
    ("3.25", "x[:5], x[5:]", "x[10:], x[:10]"),
    ("4.10", "(1 + i % 2)", "(1 + i % 2 - (i == 1))"),
    ("4.11", "0.987423, 1.012577", "0.987423, 2.496663"),
]


def message(*arguments):
    with pytest.raises(AssertionError) as raised:
        assert_matches(*arguments)
    return str(raised.value)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize(("id", "at"), [(id, at) for id, each in misprints.FORMULAS.items() for at in range(len(each))])
def test_misprint_is_quoted_if_the_port_has_it_and_no_other(id, at):
    p = lvtest.get(id)
    misprint = misprints.FORMULAS[id][at]
    assert plain_text(p).count(misprint.ours) == 1 or misprint.drops_absolute_value
    printed = misprints.variant(p, [misprint])
    output = 0 if misprint.drops_absolute_value else 1
    said = message(p, lambda x: printed(x)[output])
    assert misprint.remark in said and said.count("Where the printed report differs") == 1
    assert "report" not in message(p, lambda x: printed(x)[output] + 0.1)


@pytest.mark.filterwarnings("ignore:invalid value")
@pytest.mark.parametrize(("name", "ours", "printed"), MISPRINTS)
def test_misprint_is_caught_and_quoted(name, ours, printed):
    p = lvtest.get(name)
    assert ours in plain_text(p)
    port = mutants.objective(p, plain_text(p).replace(ours, printed))
    assert "Where the printed report differs" in message(p, port)


def test_reports_polak_3_is_recognised_as_retyped():
    j = np.arange(11)
    said = message(
        "2.23", lambda x: max((np.exp((x - np.sin(i - 1 + 2 * j)) ** 2) / (i + j)).sum() for i in range(1, 11))
    )
    assert "The report divides each term by i + j" in said


def test_absolute_value_is_named_only_if_it_explains_every_point():
    wf = lvtest.get("WF")
    assert "takes max |f_k| where we take max f_k" in message(wf, lambda x: np.abs(wf.partials(x)).max())
    assert "takes max" not in message(wf, lambda x: max(*wf.partials(x)[:2], -wf.partials(x)[0]))


def test_wrong_function_is_not_called_missing_or_rearranged():
    wong = lvtest.get("2.21")

    def partials(x):
        return wong.partials(x) - 100 * x[10] * (np.arange(wong.m) == 10)

    said = message(wong, lambda x: partials(x).max())
    assert "11" in said and "without" not in said
    bard = lvtest.get("Bard")
    assert "sign, order" not in message(bard, lambda x: np.where(np.abs(f := bard.partials(x)) < np.abs(f).max(), 0, f))


@pytest.mark.parametrize("id", misprints.STARTS)
def test_reports_start_is_named_only_if_the_port_has_it(id):
    p = lvtest.get(id)
    remark, changed = misprints.STARTS[id]
    start = np.array([changed.get(i, entry) for i, entry in enumerate(p.x0)])
    assert "differs only in its start" in (said := message(p, p, None, start)) and remark in said
    assert "report" not in message(p, p, None, start + 2)


def test_disputed_starts_are_called_so():
    disputed = [p for p in lvtest.problems() if "start is disputed" in p.note]
    assert tuple(p.id for p in disputed) == misprints.DISPUTED_STARTS
    for p in (lvtest.get(each.id, n=10) for each in disputed):
        assert "disputed" in message(p, p, None, p.x0 + 1)
