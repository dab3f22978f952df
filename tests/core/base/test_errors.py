"""An error raised on a worker arrives as itself."""

import pickle

import pytest
from tblib import pickling_support

import lvtest


@pytest.mark.parametrize("name", [name for name in lvtest.__all__ if name.endswith("Error")])
def test_error_survives_the_pickling_that_dask_uses(name):
    rebuild, arguments, *_ = pickle.loads(pickle.dumps(pickling_support.pickle_exception(getattr(lvtest, name)("why"))))
    error = rebuild(*arguments)
    assert (type(error).__name__, str(error)) == (name, "why")
