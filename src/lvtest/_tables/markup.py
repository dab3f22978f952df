"""The text of a cell without LaTeX's or Markdown's markup. What changes a meaning stays: f* is not f, nor 2^3 23."""

from __future__ import annotations

import re

_LONGEST = 10_000
"""A longer cell is a point or nonsense, and is left as it is."""
_GROUP = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_SYMBOLS = {
    "times": "×",
    "cdot": "×",
    "ast": "*",
    "star": "*",
    "textasteriskcentered": "*",
    "infty": "inf",
    "pm": "±",
    "textminus": "-",
    "textbackslash": "/",
    "textasciitilde": " ",
    "textbar": "|",
    "textless": "<",
    "textgreater": ">",
}
_STYLES = re.compile(
    r"text(?:bf|it|tt|rm|sc|sf|sl|normal)?|math(?:bf|it|tt|rm|sf)|(?:bf|md)series|(?:it|sc)shape|(?:rm|tt|sf)family|"
    r"bf|it|rm|tt|sc|sf|em|emph|bm|boldsymbol|boldmath|pmb|underline|uline|mbox|hbox|num|numprint|tablenum|ensuremath|"
    r"operatorname|small|tiny|footnotesize|scriptsize|centering|raggedright|allowbreak|"
    r"left|right|q?quad|thead|makecell|shortstack|strut"
)
"""Commands that are dropped, and whose argument stays."""
_DROPPED = re.compile(
    rf"\\(?:cite[pt]?|footnote|tnote|label|parbox|[hv]?phantom|hspace\*?|(?:text|cell|row)?color)(?:\[[^\]]*+\])?{_GROUP}"
    r"|\\footnotemark(?:\[\d+\])?|\^\{?\\d?dagger\}?"
)
"""Commands that are dropped with their argument."""
_COMMAND = re.compile(r"\\([a-zA-Z]++) ?|\\(.)|[{}$]", re.DOTALL)
_LATEX_MARKS = re.compile(r"[\\${}~]|--")
_MARKDOWN_MARKS = re.compile(r"[\\$*_`<&\[]")
_EMPHASIS = re.compile(r"(\*\*|__|\*|_|`)(?!\s)(.+)\1")


def from_latex(cell: str) -> str:
    """An unknown command stays, so that a number that it changes is not read."""
    if len(cell) < _LONGEST and _LATEX_MARKS.search(cell):
        cell = _DROPPED.sub("", cell)
        cell = cell.replace("\\textsuperscript", "^").replace("~", " ")
        cell = _COMMAND.sub(_translate_command, cell)
        cell = re.sub("-{2,3}", "-", cell)  # a dash is often typed for a minus
    return " ".join(cell.split())


def from_markdown(cell: str) -> str:
    cell = cell.strip()
    if len(cell) >= _LONGEST or not _MARKDOWN_MARKS.search(cell):
        return cell
    cell = re.sub(r"</?(?:b|i|strong|em|code|sub|u)>|</sup>", "", cell)
    cell = cell.replace("<sup>", "^").replace("<br>", " ")
    cell = re.sub(r"\[([^\[\]]++)\]\([^()]*+\)", r"\1", cell)  # a link leaves its text
    cell = cell.replace("&nbsp;", " ").replace("&minus;", "-").strip()
    while (inner := _EMPHASIS.fullmatch(cell)) and cell.strip("*"):  # stars alone are Fortran's overflow
        cell = inner[2]
    if re.search(r"(?<!\\)\$", cell):  # mathematics
        return from_latex(cell)
    return re.sub(r"\\(\W|_)", r"\1", cell)  # without the backslashes that escape


def _translate_command(found: re.Match[str]) -> str:
    word, sign = found.groups()
    if word:
        return "" if _STYLES.fullmatch(word) else _SYMBOLS.get(word, found[0])
    if sign is None or sign in "!()":  # a brace or a dollar; a negative space; the bounds of mathematics
        return ""
    return " " if sign in ",;: \\" else sign  # spaces and the line break; or an escaped sign
