"""max, abs and if for formulas, with a record of which way each one went.

Each use has a name of its own within its formula. A branch is (name, element, alternative), where
the last two count from 0. A maximum takes its first maximal piece, and abs(r) at 0 is +r.
"""

from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

import numpy as np

from .jet import plain, stack

_current = ContextVar("record", default=None)


@dataclass
class Record:
    """The branches taken, and the shape (elements, alternatives) of each choice that was met."""

    taken: set = field(default_factory=set)
    shapes: dict = field(default_factory=dict)

    def missed(self):
        """The branches of those choices that were never taken."""
        every = {(name, *at) for name, shape in self.shapes.items() for at in np.ndindex(shape)}
        return every - self.taken


@contextmanager
def recording():
    """Yield a `Record` of all evaluations within the block."""
    record = Record()
    token = _current.set(record)
    try:
        yield record
    finally:
        _current.reset(token)


def _note(name, chosen, alternatives):
    if (record := _current.get()) is not None:
        chosen = np.ravel(chosen).astype(int).tolist()
        record.shapes[name] = (len(chosen), alternatives)
        record.taken.update((name, *at) for at in enumerate(chosen))


def holds(name, condition):
    """The condition itself, scalar or elementwise: alternative 1 if true, else 0."""
    _note(name, condition, 2)
    return condition


def magnitude(name, r):
    """Elementwise abs(r): alternative 0 is +r, and 1 is -r."""
    return r * np.where(holds(name, plain(r) < 0), -1.0, 1.0)


def positive_part(name, r):
    """Elementwise max(0, r): alternative 0 is 0, and 1 is r."""
    return r * np.where(holds(name, plain(r) > 0), 1.0, 0.0)


def argmax(name, values):
    """The index of the largest value along the last axis, which is also the alternative."""
    values = plain(values)
    chosen = values.argmax(axis=-1)
    _note(name, chosen, values.shape[-1])
    return chosen


def largest(name, *pieces):
    """The maximum over the given scalars and vectors."""
    pieces = stack(*pieces)
    return pieces[argmax(name, pieces)]


def largest_magnitude(name, r):
    """The maximum of abs(r): alternative 2i is +r[i], and 2i + 1 is -r[i]."""
    i, negative = divmod(argmax(name, np.outer(plain(r), [1, -1]).ravel()), 2)
    return -r[i] if negative else r[i]
