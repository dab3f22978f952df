"""One line of a log: the problem that it names, and its pairs KEY= value or KEY: value."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..._names import ids_of, is_name, is_same_problem, mentions
from ..headings import LABELS, Chosen, is_other_quantity, meaning, plain_title, usual_meaning
from ..prose import is_plain, names_a_method

NUMBER = (
    r"[+-]?(?:\d++(?:\.\d*+|,\d++)?|\.\d++)(?:[edq][+-]?\d++|[+-]\d{3}(?![.\d]))?|\*++|[+-]?(?:nan|inf(?:inity)?)\b"
)
"""Also as Fortran prints it: with D, with no letter before an exponent of three digits, or as stars."""
ENTRY = re.compile(NUMBER, re.IGNORECASE)
_MARK = rf"(?:[*†‡]++| *+(?:±|\+/-) *+(?:{NUMBER}))?"
"""A footnote's mark or a spread, after a number."""
_VALUE = re.compile(rf"\s*+((?:{NUMBER})(?![.\d]|[edq][+-]|[edq]?\s*$(?<=[edq])){_MARK})", re.IGNORECASE)
"""A number that is complete: no part of a version such as 1.2.3, and not cut off in its exponent."""
_TERM = r"(?:\|\w+\||[a-z#][\w*]*(?:\([\w *]*\))?\*?)"
"""One word of a key, such as nfev, f(x*) or |g|."""
_PHRASE = re.compile(rf"(?:{_TERM}\.? |f ?- ?){{0,6}}{_TERM}\s*$", re.IGNORECASE)
"""Up to seven such words, at the end of a text."""
_COLON = re.compile(r"(?<=[\w)*]) *+:(?=\s*+\S)")
_HEADING = re.compile(r"\W*+(?:test\s++)?(?:problem|next)\b[\s:#.]*+(?:(?:no|nr|number)\b[\s:.]*+)?(.*)", re.IGNORECASE)
_COUNTER = re.compile(r"\W*+(?:it|iter|iteration|step|k)\b[\s.:#]*+([0-9]{1,9})\b", re.IGNORECASE)
_NO_NAME = re.compile(r"(\w+(ed|ing|ion)|sizes?|stat\w*|summary|setup|info|type|data|done|s|iter\w*|step)\W*", re.I)
"""After the word "problem" or "next", these name none."""
_SIZE = re.compile(r"\([0-9]{1,9}\)")
"""The n after a name, as in Maxq(20)."""
_EFFORT_PREFIX = re.compile(
    r"^(?!.*(?:start|init)).* with |^(?:steps|seconds|secs?|evaluations|evals|calls) (?=\S)", re.I
)
"""The beginning of a phrase such as "steps with f", which says how the run ended and not what f is."""
_VAGUE_KEYS = ("VALUE", "RESULT")
"""After F in a line, these are the last word of another key."""
_PUNCTUATION = " \t:,;*-=|("
_MAX_KEY = 60
"""So many characters before an equals sign or a colon are searched for its key."""
_MAX_LEAD = 300
"""So many leading characters of a line are searched for a problem's name."""


class Line(NamedTuple):
    label: str
    """What is given as the problem: after a key, after the word "problem", or as the number that leads the line."""
    name: str
    """A problem's name or id among the words of the lead."""
    pairs: dict[str, str]
    """By the key in capitals."""
    lead: str
    """The text before the first key."""


NumberedLine = tuple[int, str, Line]
"""A line's number, its text, and what it holds."""


def parse(line: str, chosen: Chosen) -> Line:
    if ":" in line:
        line = _COLON.sub(lambda colon: "=" if _is_key_before(colon, chosen) else colon[0], line)
    # A rule such as ==== holds no pair. The plain split is for speed.
    lead, *parts = line.split("=") if "==" not in line else re.split(r"(?<!=)=(?!=)", line)
    name, end = _name_in(lead, bool(parts))
    key = ""
    if parts:
        # Alone on its line, a key is the whole phrase. Among other words, it is the longest ending that has a meaning.
        rest, key = _cut_key(lead[end:], chosen, whole=len(parts) == 1 and not name)
        lead = lead[:end] + rest
    label = _label_in(lead, name, bool(parts))

    pairs = {"NIT": counter[1]} if (counter := _COUNTER.match(lead)) else {}
    for each, value in _pairs(key, parts, chosen):
        if meaning(each, chosen) not in LABELS:
            pairs[f"{each} " if each in pairs else each] = value  # F twice in a line is for the columns to refuse
        elif not label and (_is_sure_label(each, value) or not name or names_a_method(lead)):
            label = _label_in_value(value)
    return Line(label, name, pairs, lead)


def _label_in_value(value: str) -> str:
    """The value of a key such as PROBLEM; or just the name in it, if other words stand beside that."""
    if is_name(value):
        return value
    name, _ = _name_in(value, has_key=False)
    return name or value


def _pairs(key: str, parts: list[str], chosen: Chosen) -> Iterator[tuple[str, str]]:
    """Each part lies between two equals signs: it holds a value, and then the next key."""
    has_f = False
    for at, part in enumerate(parts, start=1):
        role = meaning(key, chosen)
        has_f |= role == "f"
        number = None if role == "x" else _VALUE.match(part)
        text = part[number.end() :] if number else part
        rest = text
        following = ""
        if at < len(parts):
            rest, following = _cut_key(text, chosen, whole=False)
            if has_f and number and following in _VAGUE_KEYS:  # such as "exit value"
                rest, following = _cut_key(text, chosen, whole=True)

        if role == "x":
            yield key, " ".join(ENTRY.findall(rest))
        elif key:
            yield key, number[1] if number else rest.strip(" \t,;(")
        key = following


def _is_sure_label(key: str, value: str) -> bool:
    """Beside a problem's name, id=7 may just count the runs, and name=mine may be the solver."""
    plain = plain_title(key)
    return is_name(value) and bool(ids_of(value) or plain == "next" or plain.startswith("prob"))


def _is_key_before(colon: re.Match[str], chosen: Chosen) -> bool:
    """A colon is an equals sign after a key that has a role. "Result: converged" gives no F."""
    before = colon.string[max(0, colon.start() - _MAX_KEY) : colon.start()]
    _, key = _cut_key(before, chosen, whole=False)
    last_word = key.rpartition(" ")[2]
    role = meaning(last_word, chosen)
    is_numeric = _VALUE.match(colon.string, colon.end()) is not None
    if role is None:
        # An unknown word before a number is a key too; but not a name, as in "Shor: 22.6", nor a time of day.
        return is_numeric and before[-1].isalpha() and not any(each.end == len(before) for each in mentions(before))
    return is_numeric or role in ("problem", "solver", "x", "edition")


def _name_in(lead: str, has_key: bool) -> tuple[str, int]:
    """The one problem that the text names, and where its name ends. Of a name and an id, the id counts."""
    # A name just before the equals sign is the key.
    found = [each for each in mentions(lead[:_MAX_LEAD]) if not has_key or lead[each.end :].strip()]
    if not found or not all(is_same_problem(each.text, found[0].text) for each in found):
        return "", 0
    surest = next((each for each in found if "/" in each.text), found[0])
    size = _SIZE.match(lead, surest.end)
    end = size.end() if size else surest.end
    return lead[surest.start : end], end


def _label_in(lead: str, name: str, has_key: bool) -> str:
    """Any word names a problem after the word "problem"; so does a number that alone leads a line of pairs."""
    heading = _HEADING.fullmatch(lead)
    if heading is None:
        word = lead.strip(_PUNCTUATION)
        return word if has_key and not name and is_name(word) else ""
    if name and is_plain(lead):
        return name
    label = heading[1].strip(_PUNCTUATION)
    if not label or is_name(label):
        return label
    first = label.split()[0].rstrip(":,")
    # A single unknown word is kept as the label, so that it is reported as an unknown problem.
    is_foreign = first == label and first[0].isalnum() and not _NO_NAME.fullmatch(first)
    return first if is_name(first) or is_foreign else ""


def _cut_key(text: str, chosen: Chosen, whole: bool) -> tuple[str, str]:
    """The text before the key that ends it, and that key. With `whole`, an unknown key is the whole phrase."""
    text = text.rstrip()
    phrase = _phrase(text[-_MAX_KEY:])
    shortened = _EFFORT_PREFIX.sub("", phrase)
    if usual_meaning(shortened) == "f":
        phrase = shortened
    words = phrase.split(" ")
    endings = [" ".join(words[at:]) for at in range(len(words))]
    known = next((each for each in endings if meaning(each, chosen) or usual_meaning(each)), None)
    # The words before f may make it another quantity, as in "change in f", so they stay in the key.
    if known and usual_meaning(known) == "f" and (whole or is_other_quantity(phrase.removesuffix(known))):
        known = phrase
    key = known or (phrase if whole else words[-1])
    return text[: len(text) - len(key)], key.upper()


@lru_cache(maxsize=4096)
def _phrase(text: str) -> str:
    """The words that end the text. It is cached, since a log repeats its keys on every line."""
    found = _PHRASE.search(text)
    return found[0] if found else ""
