"""A cause is stated only if it holds at every point."""

import numpy as np
import pytest

import lvtest
from lvtest._ports import misprints
from lvtest.formulas._text import plain_text
from lvtest.testing import assert_matches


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
