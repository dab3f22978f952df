"""JSON: a list of records, a record a line, or a table by columns or by rows as pandas writes it."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..._core.base.errors import FileFormatError
from ..._names import is_name
from ..reading import Reading

_START = re.compile(r'\s*+(?:\{\s*+["}]|\[\s*+[\[{\]])')
"""The beginning of an object, or of a list of objects or lists. A log's [INFO] is neither."""
_SPACE = re.compile(r"\s*+")
_MAX_CELLS = 20_000_000
"""Every record gets a cell for every key, so a small file of unlike records could fill the memory."""


def recognise(text: str) -> bool:
    return _START.match(text) is not None


def read(text: str, reading: Reading) -> Iterator[tuple[int, list[str]]]:
    """In one document, the records are counted in place of lines."""
    values = list(_values(text))
    if len(values) > 1:  # JSON Lines
        return rows(values, _text)
    _, document = values[0]
    return rows(list(enumerate(_records(document, reading), start=1)), _text)


def rows(numbered: list[tuple[int, Any]], as_text: Callable[[Any], str]) -> Iterator[tuple[int, list[str]]]:
    """A header with every key, and a row for each record."""
    if not_objects := [line for line, record in numbered if not isinstance(record, Mapping)]:
        raise FileFormatError(f"line {not_objects[0]}: a record must be an object, with a key for each column")
    keys = list(dict.fromkeys(key for _, record in numbered for key in record))
    if len(keys) * len(numbered) > _MAX_CELLS:
        raise FileFormatError(f"its {len(numbered)} records have {len(keys)} different keys")
    yield 1, list(map(str, keys))
    for line, record in numbered:
        yield line, [as_text(record.get(key)) for key in keys]


def _values(text: str) -> Iterator[tuple[int, Any]]:
    """Numbers stay text, with the digits typed."""
    decoder = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_object)
    at = 0
    line = 1
    counted = 0  # how far the lines have been counted
    while (space := _SPACE.match(text, at)) and (at := space.end()) < len(text):
        line += text.count("\n", counted, at)
        counted = at
        try:
            value, at = decoder.raw_decode(text, at)
        except json.JSONDecodeError as error:
            raise FileFormatError(f"line {error.lineno}: not valid JSON ({error.msg})") from None
        except RecursionError:
            raise FileFormatError(f"line {line}: the JSON is nested too deeply") from None
        yield line, value


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise FileFormatError("an object in the JSON has the same key twice")
    return found


def _records(value: Any, reading: Reading) -> list[Any]:
    """The records of a document, in whichever of the usual forms it has."""
    if isinstance(value, list):
        has_header = bool(value) and isinstance(value[0], list)
        return _records_under(value[0], value[1:]) if has_header else value
    if isinstance(value.get("columns"), list) and isinstance(value.get("data"), list):
        return _from_split(value)
    if any(map(_is_list_of_records, value.values())):
        return _from_lists_of_records(value, reading)
    if value and all(isinstance(each, list) for each in value.values()):
        return _from_columns(value)
    return _from_mapping(value)


def _is_list_of_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _from_split(value: dict[str, Any]) -> list[Any]:
    """As pandas writes it with orient="split"."""
    records = _records_under(value["columns"], value["data"])
    index = value.get("index")
    if isinstance(index, list) and len(index) == len(records):
        return [{"": label} | record for label, record in zip(index, records, strict=True)]
    return records


def _from_lists_of_records(value: dict[str, Any], reading: Reading) -> list[Any]:
    """Of several lists, each is a solver's. What stands beside them is skipped."""
    lists: dict[str, list[Any]] = {}
    for key, each in value.items():
        if _is_list_of_records(each):
            lists[key] = each
        else:
            reading.skip(1, f"{key}: {json.dumps(each)}")
    if len(lists) == 1:
        return next(iter(lists.values()))
    return [{"solver": key} | record for key, records in lists.items() for record in _objects(records)]


def _from_columns(value: dict[str, Any]) -> list[Any]:
    if len(set(map(len, value.values()))) > 1:
        raise FileFormatError("its columns differ in length")
    return _records_under(list(value), [list(row) for row in zip(*value.values(), strict=True)])


def _from_mapping(value: dict[str, Any]) -> list[Any]:
    """Keys that name problems or count rows label the rows. Other keys are the columns."""
    by_row = all(map(is_name, value))
    if not all(isinstance(each, dict) for each in value.values()):
        return [{"problem": name, "f": f} for name, f in value.items()] if by_row else [value]
    if by_row:
        return [{"": label} | record for label, record in value.items()]
    labels = dict.fromkeys(label for column in value.values() for label in column)
    if len(labels) * len(value) > _MAX_CELLS:
        raise FileFormatError(f"its {len(value)} columns have {len(labels)} different labels")
    return [{"": label} | {key: column.get(label) for key, column in value.items()} for label in labels]


def _objects(rows: list[Any]) -> list[dict[str, Any]]:
    if not all(isinstance(row, dict) for row in rows):
        raise FileFormatError("a record must be an object, with a key for each column")
    return rows


def _records_under(header: list[Any], rows: list[Any]) -> list[dict[str, Any]]:
    if not all(isinstance(row, list) and len(row) == len(header) for row in rows):
        raise FileFormatError(f"each row must be a list of {len(header)} cells, like the header")
    return [_object(list(zip(map(_text, header), row, strict=True))) for row in rows]


def _text(value: Any) -> str:
    """A vector has spaces between its entries, and so has a matrix, row by row."""
    if isinstance(value, list):
        rows = [each if isinstance(each, list) else [each] for each in value]
        return " ".join(_entry_text(entry) for row in rows for entry in row)
    if isinstance(value, dict):
        return "{...}"
    return "" if value is None else str(value).strip()


def _entry_text(entry: Any) -> str:
    if isinstance(entry, str):
        return entry
    return "NaN" if entry is None else "?"  # which is then reported as no number
