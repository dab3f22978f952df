"""The package's exceptions. Each is also the built-in exception that a caller would expect."""


class LvtestError(Exception):
    """The base of every error that lvtest raises on purpose."""


class ShapeError(LvtestError, ValueError):
    """An array has the wrong length or rank."""


class InputTypeError(LvtestError, TypeError):
    """An argument is of the wrong kind: None, complex, text for a number, or a float for an index."""


class RangeError(LvtestError, ValueError, IndexError):
    """An index, size or option is outside its range."""


class UnknownNameError(LvtestError, KeyError, ValueError):
    """A name means nothing, or more than one thing."""

    __str__ = Exception.__str__  # KeyError would put the message in quotes


class TooLargeError(MemoryError, LvtestError):  # in the other order __new__ fails, with which Dask unpickles it
    """A size is past a stated limit, or a result would not fit in memory."""


class FileFormatError(LvtestError, ValueError):
    """A file cannot be read, or could be read in more than one way."""


class LibraryError(LvtestError, OSError):
    """A foreign library cannot be loaded, lacks a routine, or crashed, stopped or hung in one."""


class MissingExtraError(LvtestError, ImportError):
    """A feature needs a package that is not installed."""
