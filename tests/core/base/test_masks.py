"""What a mask hides is never evaluated, however it is wrapped."""

from collections import deque

import numpy as np
import pytest

import lvtest

P = lvtest.get("2.1")
ROW = np.ma.array([1.0, 2.0], mask=[True, False])


class Variable:
    """Converts itself to a masked array, as a variable of a netCDF file does."""

    def __array__(self, dtype=None, copy=None):
        return ROW


MASKED = {
    "list": [ROW, ROW],
    "one of many": (P.x0, [1.0, 2.0], ROW),
    "nested": [[P.x0], [ROW]],
    "deque": deque([ROW]),
    "entries": list(ROW),
    "integer entry": [np.ma.array(1, mask=True), 2],
    "converted": Variable(),
    "converted in a list": [Variable()],
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", MASKED)
def test_masked_entries_are_refused(name):
    with pytest.raises(lvtest.InputTypeError, match="masked"):
        P.value(MASKED[name])


def test_masked_index_is_refused():
    with pytest.raises(lvtest.InputTypeError, match="masked"):
        P.partials(P.x0, index=[0, np.ma.array(1, mask=True)])


def test_rows_with_nothing_masked_are_read():
    assert P.value([np.ma.array(P.x0), np.ma.array(P.x0, mask=False)]).tolist() == [20, 20]


def test_list_that_holds_itself_is_refused():
    endless = []
    endless.append(endless)
    with pytest.raises(lvtest.ShapeError):
        P.value(endless)
