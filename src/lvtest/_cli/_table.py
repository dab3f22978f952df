"""Plain-text tables and vectors."""

from collections.abc import Iterable, Sequence


def format_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Left-aligned columns under a header, without a final newline."""
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip() for line in lines
    )


def format_vector(values: Iterable[float]) -> str:
    """Numbers that read back exactly, between spaces."""
    return " ".join(repr(float(value)) for value in values)
