"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
import re
import sys
import unicodedata
from collections.abc import Callable

from .._core.base.errors import FileFormatError, TooLargeError
from .._support.encodings import marked_encoding

MAX_BYTES = 50_000_000

_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive, but no .xlsx workbook; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; save the table as text",
}


def read_bytes(path: str, has_no_limit: Callable[[bytes], bool] = lambda beginning: False) -> bytes:
    """Of a file, or of standard input for "-"."""
    with open(sys.stdin.fileno() if path == "-" else path, "rb", closefd=path != "-") as file:
        data = file.read(MAX_BYTES + 1)
        if len(data) <= MAX_BYTES:
            return data
        if has_no_limit(data):
            return data + file.read()
    raise TooLargeError(f"it is larger than the limit of {MAX_BYTES // 10**6} MB; check it in parts")


def decode(data: bytes, encoding: str | None) -> tuple[str, str]:
    """The text, and a warning if its encoding had to be assumed."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise FileFormatError(f"it is {what}")
    declared = marked_encoding(data) or encoding
    warning = ""
    try:
        text = data.decode(declared or "utf-8")
    except LookupError:
        raise FileFormatError(f"unknown encoding {encoding!r}; try cp1250, say") from None
    except UnicodeDecodeError as error:
        line = len((data[: error.start].decode(declared or "utf-8", "replace") + ".").splitlines())
        if declared:
            raise FileFormatError(f"line {line}: not valid {declared} ({error.reason})") from None
        # Ids and digits are the same in every code page, so only the spelling of names can suffer.
        text = data.decode("utf-8", "lvtest.cp1252")
        warning = f"line {line} is not UTF-8, and is read as cp1252; if names look wrong, pass --encoding"
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    text = re.sub("\x1b\\[[0-9;]*m", "", text)  # a terminal's colours
    return unicodedata.normalize("NFC", text), warning


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return bytes(error.object[error.start : error.end]).decode("cp1252", "replace"), error.end


codecs.register_error("lvtest.cp1252", _as_cp1252)
