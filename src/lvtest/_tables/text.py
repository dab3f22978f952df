"""From a file's bytes to its text."""

from __future__ import annotations

import re
import sys
import unicodedata
from collections.abc import Callable

from .._core.base.errors import FileFormatError, TooLargeError
from .._support import encodings

MAX_BYTES = 50_000_000

_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive, but no .xlsx workbook; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; save the table as text",
}
_DOS_END_OF_FILE = "\x1a"
_TERMINAL_COLOUR = re.compile("\x1b\\[[0-9;]*m")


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
    """The text, and a warning if its code page had to be assumed. `encoding` is for a file that is not Unicode."""
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise FileFormatError(f"it is {what}")
    content, is_unicode = encodings.decode(data)
    warning = ""
    if encoding and not is_unicode:
        content = _in_code_page(data, encoding)
    elif not is_unicode:
        # Ids and digits are the same in every code page, so only the spelling of names can suffer.
        valid = data.decode("utf-8", "replace").partition("\ufffd")[0]
        warning = f"line {_last_line(valid)} is not UTF-8, and is read as cp1252; if names look wrong, pass --encoding"
    content = content.replace("\r\n", "\n").replace("\r", "\n")
    content = content.rstrip(_DOS_END_OF_FILE)
    content = _TERMINAL_COLOUR.sub("", content)
    return unicodedata.normalize("NFC", content), warning  # macOS may save an accent apart from its letter


def _in_code_page(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise FileFormatError(f"unknown encoding {encoding!r}; try cp1250, say") from None
    except UnicodeDecodeError as error:
        valid = data[: error.start].decode(encoding, "replace")
        raise FileFormatError(f"line {_last_line(valid)}: not valid {encoding} ({error.reason})") from None


def _last_line(beginning: str) -> int:
    """The number of the line in which the next character would stand."""
    return len(f"{beginning}.".splitlines())
