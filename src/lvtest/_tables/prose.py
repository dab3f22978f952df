"""Whether a line speaks of a problem, or merely has its name in it, as "Shor's r-algorithm" does.

In the patterns, @ stands for a name or a list of names.
"""

from __future__ import annotations

import re

from .._core.catalogue import get
from .._names import ids_of, mentions

_SEARCHED = 300
"""So many leading characters of a line are searched. A long point may follow them."""
_LIST = re.compile(r"@(?:[\"']?(?:, |,| and |, and | to )[\"']?@)+")
_BEFORE_A_HEADING = re.compile(
    r"(?:[^\w@]|[\d_]|\b(?:info|debug|warning|root|problem|test|no|of)\b)*+@|"
    r".*\b(?:problems?|function|test|case|instance|next|for|run|start|begin|finished|solved|\w+ing)\b[\W\d]*@"
)
"""A name after nothing but marks and a logger's words, or after a word such as "problem" or "solving"."""
_OF_THE_PROBLEM = re.compile(r"@(?:['\u2019]s)?[ -](?:test )?(?:problem|function|example|test|run|results?)\b")
_EVENT = r"(?:(?:was|has|is) (?:been )?)?(?:\w+ed|ran|hit|gave|blew|went|got|took|did|broke|done|ok|only|still)"
_PREPOSITION = r"(?:with|without|from|using|at|in|by|on|for|after|via|n)"
_GOES_ON_IN_WORDS = re.compile(rf"@(?:['\u2019]s|-[a-z]| (?!(?:{_EVENT}|{_PREPOSITION})\b)[a-z]++(?!\s*=))")
"""A name that is part of a longer term. In "Shor converged" and "Shor with n = 5" it is not."""
_AS_THE_METHOD = re.compile(r"\b(?:with|using|by|via|solver|method|algorithm)\b\W*+(?:the )?@")
_LEFT_OUT = re.compile(
    r"left out|omitted|excluded|not (?:been )?(?:run|included|tested|tried|used|considered)|"
    r"(?:except(?: for)?|without|excluding|omitting) (?=@)"
)
"""Words which say that a problem was not run, so that no result is missing."""
_FAILURE = re.compile(
    r"fail|crash|abort|diverg|time.?out|timed|skip|exception|fault\b(?<!default)|\bkill|\bstall|stagnat|stuck|interrupt|"
    r"overflow|exceed|exhaust|out of |unable|unsolved|unsuccess|unconverged|non.?converge|infeasible|unbounded|wrong|"
    r"too (?:many|slow|high)|gave up|\b(?:not|cannot|never|nan|inf|missed|hangs|hung|dnf)\b|n't\b|"
    r"\bno (?:result|conver|solution|progress|value|success|answer|luck)|"
    r"(?:error|limit\b|max\w*.iter)(?!\w*\W*+(?:of\W++)?(?:tol|bound|\d))"
)
"""Words of a failed run. An "error" or a "limit" before a number or a tolerance is a setting."""
_ON_THE_PROBLEM = re.compile(r"(?<!based )\b(?:on|for) @(?!['\u2019]s)")
_EARLY_END = re.compile(r"\b(?:stopped|halted|broke|blew)\b")
"""Such a word tells of a failure only if it happens on a problem. "Shor's method, stopped by step size" does not."""
_REST_OF_A_CITATION = re.compile(r"(?:(?:,|,? and| &) [A-Z][^\W\d]++|,? et al\.?){0,5} \((?:19|20)\d\d[a-z]?\)")
"""The other authors and the year, after the first author's name."""
_RESULT = re.compile(r"@[\s:,;|&=]*+[-+]?\.?\d|(?<![\w.=])(?<!= )(?=[\d.]{4})\d++\.\d++(?!\.\d)")
"""A number just after the name, or a decimal of three digits or more that is no setting and no version."""


def is_plain(text: str) -> bool:
    """Whether the line gives the name as a heading or a row does: "Solving Shor ...", or "Shor: converged"."""
    masked = mask_names(text)
    if not _BEFORE_A_HEADING.match(masked) or _LEFT_OUT.search(masked):
        return False
    return not names_a_method(text)


def names_a_method(text: str) -> bool:
    """Whether the name is in a longer term ("Rosen gradient projection"), follows a word like "using", or is cited."""
    masked = _OF_THE_PROBLEM.sub("@", mask_names(text))
    return bool(_GOES_ON_IN_WORDS.search(masked) or _AS_THE_METHOD.search(masked)) or _cites_an_author(text)


def _cites_an_author(text: str) -> bool:
    """As "Shor (1985)" does. In "Maxq (2000)" the number may be n, since a problem of that name takes any size."""
    text = text[:_SEARCHED]
    cited = [each.text for each in mentions(text) if _REST_OF_A_CITATION.match(text, each.end)]
    return bool(cited) and not any(get(id).sizes for name in cited for id in ids_of(name))


def is_prose(text: str) -> bool:
    """Whether the line merely mentions a name: it is no heading, and tells of no failure and no value."""
    masked = _LEFT_OUT.sub("", mask_names(text))
    if _ON_THE_PROBLEM.search(masked) and _EARLY_END.search(masked):
        return False
    return not (is_plain(text) or _FAILURE.search(masked) or _RESULT.search(masked))


def mask_names(text: str) -> str:
    """The line in small letters, with @ for each name or list of names."""
    text = " ".join(text[:_SEARCHED].replace("@", " ").split())
    for each in reversed(mentions(text)):  # from the end, so that the earlier places hold
        text = f"{text[: each.start]}@{text[each.end :]}"
    return _LIST.sub("@", text.casefold())
