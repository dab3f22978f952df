"""One line of a log: the problem that it names, and its pairs KEY= value or KEY: value."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..._names import is_name, mentions
from ..headings import LABELS, Chosen, is_other_quantity, meaning, usual_meaning

NUMBER = (
    r"[+-]?(?:\d++(?:\.\d*+|,\d++)?|\.\d++)(?:[edq][+-]?\d++|[+-]\d{3}(?![.\d]))?|\*++|[+-]?(?:nan|inf(?:inity)?)\b"
)
ENTRY = re.compile(NUMBER, re.IGNORECASE)
_MARK = rf"(?:[*†‡]++| *+(?:±|\+/-) *+(?:{NUMBER}))?"
_VALUE = re.compile(rf"\s*+((?:{NUMBER})(?![.\d]|[edq][+-]|[edq]?\s*$(?<=[edq])){_MARK})", re.IGNORECASE)
_TERM = r"(?:\|\w+\||[a-z#][\w*]*(?:\([\w *]*\))?\*?)"
_PHRASE = re.compile(rf"(?:{_TERM}\.? |f ?- ?){{0,6}}{_TERM}\s*$", re.IGNORECASE)
_COLON = re.compile(r"(?<=[\w)*]) *+:(?=\s*+\S)")
_HEADING = re.compile(r"\W*+(?:test\s++)?(?:problem|next)\b[\s:#.]*+(?:(?:no|nr|number)\b[\s:.]*+)?(.*)", re.IGNORECASE)
_COUNTER = re.compile(r"\W*+(?:it|iter|iteration|step|k)\b[\s.:#]*+([0-9]{1,9})\b", re.IGNORECASE)
_NO_NAME = re.compile(r"(\w+(ed|ing|ion)|sizes?|stat\w*|summary|setup|info|type|data|done|s|iter\w*|step)\W*", re.I)
"""After the word "problem" or "next", these name none."""
_SIZE = re.compile(r"\([0-9]{1,9}\)")
_MAX_KEY = 60
_MAX_LEAD = 300


class Line(NamedTuple):
    label: str
    """What names the problem; empty if nothing does."""
    pairs: dict[str, str]
    """By the key in capitals."""
    lead: str
    """The text before the first key."""


def parse(line: str, chosen: Chosen) -> Line:
    if ":" in line:
        line = _COLON.sub(lambda colon: "=" if _is_key_before(colon, chosen) else colon[0], line)
    lead, *parts = line.split("=") if "==" not in line else re.split(r"(?<!=)=(?!=)", line)
    label, end = _label_in(lead, bool(parts))
    # Alone on its line, a key is the whole phrase. Among other words, it is the longest ending that has a meaning.
    rest, key = _cut_key(lead[end:], chosen, whole=len(parts) == 1 and not label) if parts else (lead[end:], "")
    lead = lead[:end] + rest
    label = label or _numbered_label(lead, bool(parts))
    pairs = {"NIT": counter[1]} if (counter := _COUNTER.match(lead)) else {}
    for at, part in enumerate(parts, start=1):
        role = meaning(key, chosen)
        number = None if role == "x" else _VALUE.match(part)
        rest = part[number.end() :] if number else part
        rest, following = _cut_key(rest, chosen, whole=False) if at < len(parts) else (rest, "")
        value = " ".join(ENTRY.findall(rest)) if role == "x" else number[1] if number else rest.strip(" \t,;(")
        if role in LABELS:
            label = label or (value if is_name(value) else _label_in(value, False)[0] or value)
        elif key:
            pairs[f"{key} " if key in pairs else key] = value  # F twice in a line is for the columns to refuse
        key = following
    return Line(label, pairs, lead)


def _is_key_before(colon: re.Match[str], chosen: Chosen) -> bool:
    """A colon is an equals sign after a key that has a role. "Result: converged" gives no F."""
    before = colon.string[max(0, colon.start() - _MAX_KEY) : colon.start()]
    role = meaning(_cut_key(before, chosen, whole=False)[1].rpartition(" ")[2], chosen)
    is_numeric = _VALUE.match(colon.string, colon.end()) is not None
    if role is None:
        return is_numeric and not any(each.end == len(before) for each in mentions(before)) and before[-1].isalpha()
    return is_numeric or role in ("problem", "solver", "x", "edition")


def _label_in(lead: str, has_key: bool) -> tuple[str, int]:
    """The one name or id in the text, and where it ends."""
    found = [each for each in mentions(lead[:_MAX_LEAD]) if not has_key or lead[each.end :].strip()]
    if len({each.text for each in found}) != 1:
        return "", 0
    size = _SIZE.match(lead, found[0].end)
    end = size.end() if size else found[0].end
    return lead[found[0].start : end], end


def _numbered_label(lead: str, has_key: bool) -> str:
    """Any word names a problem after the word "problem"; so does a number that alone leads a line of pairs."""
    heading = _HEADING.fullmatch(lead)
    label = (heading[1] if heading else lead if has_key else "").strip(" \t:,;*-=|(")
    if not label or is_name(label):
        return label
    first = label.split()[0].rstrip(":,")
    is_foreign = first == label and first[0].isalnum() and not _NO_NAME.fullmatch(first)
    return first if heading and (is_name(first) or is_foreign) else ""


def _cut_key(text: str, chosen: Chosen, whole: bool) -> tuple[str, str]:
    text = text.rstrip()
    phrase = _phrase(text[-_MAX_KEY:])
    words = phrase.split(" ")
    endings = [" ".join(words[at:]) for at in range(len(words))]
    known = next((each for each in endings if meaning(each, chosen) or usual_meaning(each)), None)
    if known and usual_meaning(known) == "f" and (whole or is_other_quantity(phrase.removesuffix(known))):
        known = phrase
    key = known or (phrase if whole else words[-1])
    return text[: len(text) - len(key)], key.upper()


@lru_cache(maxsize=4096)
def _phrase(text: str) -> str:
    found = _PHRASE.search(text)
    return found[0] if found else ""
