"""The package's exceptions. Each is also the built-in exception that a caller would expect."""

from .public import publish


class LvtestError(Exception):
    """The base class of every error that lvtest raises on purpose.

    Each subclass also derives from the built-in exception that a caller would expect.
    """


class ShapeError(LvtestError, ValueError):
    """An array has the wrong length or number of dimensions.

    It is an `LvtestError` and a ``ValueError``.
    """


class InputTypeError(LvtestError, TypeError):
    """An argument has the wrong type.

    Examples are None, complex values, text or masked entries in place of real numbers, and a float in place of an id
    or an index. It is an `LvtestError` and a ``TypeError``.
    """


class RangeError(LvtestError, ValueError, IndexError):
    """An index, size or option is out of range.

    It is an `LvtestError`, a ``ValueError`` and an ``IndexError``.
    """


class UnknownNameError(LvtestError, KeyError, ValueError):
    """The name of a problem, collection, edition or other choice is unknown or ambiguous.

    It is an `LvtestError`, a ``KeyError`` and a ``ValueError``.
    """

    __str__ = Exception.__str__  # KeyError would put the message in quotes


class TooLargeError(MemoryError, LvtestError):  # in the other order __new__ fails, with which Dask unpickles it
    """A size is above a stated limit, or a result would not fit in memory.

    It is an `LvtestError` and a ``MemoryError``.
    """


class FileFormatError(LvtestError, ValueError):
    """A file cannot be read, or could be read in more than one way.

    It is an `LvtestError` and a ``ValueError``.
    """


class LibraryError(LvtestError, OSError):
    """A user's shared library cannot be loaded, lacks a routine, or crashed, stopped or hung in a call.

    It is an `LvtestError` and an ``OSError``.
    """


class MissingExtraError(LvtestError, ImportError):
    """A feature needs an optional package that is not installed.

    The message gives the ``pip install`` command. It is an `LvtestError` and an ``ImportError``.
    """


publish("lvtest", [LvtestError, *LvtestError.__subclasses__()])
