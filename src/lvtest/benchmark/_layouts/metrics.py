"""The room that text takes in LaTeX's default font, Computer Modern. Each width is an upper bound, in points."""

from __future__ import annotations

import re
import unicodedata

_CHARACTERS_BY_WIDTH = {
    0.28: "!',.:;[]`il",
    0.31: "fj",
    0.335: " -",
    0.365: "I",
    0.395: "()rst",
    0.445: "cez",
    0.5: '"$*/0123456789?\\^ago{}~|–',
    0.53: "Jkqvxy",
    0.56: "Sbdhnpu",
    0.685: "EFLPZ",
    0.75: "ABCHNRTUVXYw",
    0.785: "&+<=>@DGKOQ_",
    0.835: "#%m−≈",
}
"""In ems, from the font cmr10, or from its T1 encoding where that is wider."""
_WIDTHS = {character: width for width, characters in _CHARACTERS_BY_WIDTH.items() for character in characters}
_WIDEST = 1.03
_STRETCH = {11: (1.0, 0.0), 8: (1.065, 0.0), 7: (1.107, 0.016), 6: (1.168, 0.028)}
"""Smaller fonts have wider letters. By size: a factor on the width in cmr10, and what is added to it."""
BOLD = 1.16
"""How much wider a bold digit is."""


def width(text: str, size: int) -> float:
    factor, added = _STRETCH[size]
    letters = [each for each in unicodedata.normalize("NFD", text) if not unicodedata.combining(each)]
    ems = sum(_WIDTHS.get(letter, _WIDEST) for letter in letters)
    return size * (factor * ems + added * len(letters))


def unbroken_runs(text: str, size: int, room: float) -> list[str]:
    """The text, cut wherever a line may end: after spaces, and anywhere within a word that no line could hold."""
    runs = []
    for word in re.findall(r"\S+\s*", text):
        if width(word.rstrip(), size) <= room:
            runs.append(word)
        else:
            runs += re.findall(r"-*.\s*", word)  # two hyphens are escaped together
    return runs


def line_count(text: str, size: int, room: float) -> int:
    count = 1
    used = 0.0
    for run in unbroken_runs(text, size, room):
        if used + width(run.rstrip(), size) > room:
            count += 1
            used = 0.0
        used += width(run, size)
    return count


def em(size: int) -> float:
    """LaTeX's unit, which is as wide as two digits."""
    return width("00", size)
