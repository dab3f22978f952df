"""The text of a file that a user has saved, whatever its encoding."""

import math
import re
from typing import NamedTuple

from .._core.base.errors import FileFormatError

_UNICODE = ["ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]
_CODE_PAGES = ["cp1252", "latin_1"]
"""Latin-1 is for a file with one of the five bytes that cp1252 leaves undefined, such as the ť of cp1250."""
_SAMPLE = 4096
"""The number of leading bytes, roughly, by which two readings of a file are compared."""
_WIDEST = 4
"""The bytes of a character in UTF-32. In it and in UTF-16, so many leading bytes include a zero."""
_ORDINARY = re.compile("[0-9A-Za-z \t\r\n]")


class Decoded(NamedTuple):
    text: str
    is_unicode: bool
    """If not, the code page is an assumption."""


def decode(data: bytes) -> Decoded:
    """Read the bytes as UTF-8, UTF-16, UTF-32 or cp1252."""
    from charset_normalizer import from_bytes  # only a command that reads a file pays for the import

    # The library's scores are made for prose. By them a table of numbers may be no text at all, or valid UTF-8 may
    # be cp1252. So no reading is dropped for its score, and `_plausibility` ranks them.
    readings = from_bytes(data, cp_isolation=_UNICODE + _CODE_PAGES, threshold=math.inf, preemptive_behaviour=False)
    best = max(readings, key=lambda reading: _plausibility(str(reading), reading.encoding, len(data)))
    text = str(best).replace("\ufeff", "")  # files that were joined may each have a byte-order mark
    text = text.removeprefix("ï»¿")  # the mark of UTF-8, in a file that is not valid as such
    if any(data[:_WIDEST]) and "\0" in text[:_WIDEST]:
        raise FileFormatError("it is no text, or is UTF-16 or UTF-32 that is cut off within a character")
    return Decoded(text, is_unicode=best.encoding in _UNICODE)


def _plausibility(text: str, encoding: str, size: int) -> tuple[float, int, bool]:
    """Tables are mostly ASCII letters and digits. Among equal readings, the shortest has split no character."""
    sample = text[: _SAMPLE * len(text) // max(1, size)]  # the same part of the file in each reading
    zeros = sample.count("\0")  # which UTF-16 and UTF-32 show when they are read as anything else
    share = (len(_ORDINARY.findall(sample)) - zeros) / max(1, len(sample))
    return share, -len(text), encoding != "latin_1"


def ascii_part(beginning: bytes) -> str:
    """The ASCII characters alone, by which to recognise a file from bytes that may end within a character."""
    return beginning.decode("ascii", "ignore").replace("\0", "")
