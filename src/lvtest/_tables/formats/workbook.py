"""The sheets of an .xlsx workbook, through openpyxl. A formula gives the value that was saved with it."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from typing import Any

from ..._core.base.errors import FileFormatError, LvtestError, TooLargeError
from ..._names import is_name
from ..._support.optional import require
from ..reading import Reading

_ZIP_SIGNATURE = b"PK\x03\x04"
_MAX_UNPACKED = 500_000_000
"""In bytes. The limit on a file's size does not bound what a zip archive holds."""
_MAX_CELLS = 20_000_000
"""Of all sheets, with the empty ones, which take no room in the file."""


def recognise(data: bytes) -> bool:
    return data.startswith(_ZIP_SIGNATURE) and b"xl/workbook" in data


def read(data: bytes, is_header: Callable[[list[str]], bool], reading: Reading) -> Iterator[tuple[int, list[str]]]:
    openpyxl = require("openpyxl", "xlsx")
    cells_read = 0
    try:
        book = _open(openpyxl, data)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs state them wrongly, which would hide rows
            width = 0
            rows = []
            for line, row in enumerate(sheet.iter_rows(values_only=True), start=1):
                cells = ["" if value is None else " ".join(str(value).split()) for value in row]
                width = max(width, len(cells))
                cells_read += max(1, width)  # an empty row takes time too
                if cells_read > _MAX_CELLS:
                    raise TooLargeError(f"the workbook has more than {_MAX_CELLS} cells")
                if any(cells):
                    rows.append((line, cells + [""] * (width - len(cells))))
            # Of several sheets, some may hold notes or settings.
            if len(book.worksheets) == 1 or any(_is_of_results(cells, is_header) for _, cells in rows):
                yield from rows
            else:
                for line, cells in rows:
                    reading.skip(line, f"sheet {sheet.title}: {' '.join(cells)}")
    except LvtestError:
        raise
    except Exception as error:  # zipfile, zlib, the XML parser and openpyxl each have their own
        raise FileFormatError(f"the workbook is damaged ({type(error).__name__}: {error!s:.100})") from None


def _open(openpyxl: Any, data: bytes) -> Any:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MAX_UNPACKED:
            raise TooLargeError(f"the workbook unpacks to more than {_MAX_UNPACKED // 10**6} MB")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions that it does not keep
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)


def _is_of_results(cells: list[str], is_header: Callable[[list[str]], bool]) -> bool:
    """Whether a row, which is not empty, begins with a problem or is a header."""
    first = next(cell for cell in cells if cell)
    return is_name(first) or is_header(cells)
