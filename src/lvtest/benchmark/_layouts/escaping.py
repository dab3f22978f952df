"""Escapes a user's text, such as a solver's name, for a table in LaTeX, Markdown or CSV."""

from __future__ import annotations

import re

_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # at the start of a row, these two would be arguments of the \\ before it
    "*": "{*}",
    "`": "{`}",  # it forms ligatures
    "†": r"$\dagger$",
    "‡": r"$\ddagger$",
    "≈": r"$\approx$",
}
# pdfLaTeX has Greek letters only in formulas.
_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_LATEX |= {letter: f"$\\{name}$" for letter, name in zip("αβγδεζηθικλμνξπρστφχψω", _GREEK.split(), strict=True)}
_TO_LATEX = str.maketrans(_LATEX)


def on_one_line(text: str) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f]+", " ", text)


def in_latex(text: str) -> str:
    escaped = on_one_line(text).translate(_TO_LATEX)
    return re.sub("-(?=-)", "-{}", escaped)  # the two hyphens of an option are no dash


def in_markdown(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$!#@:])", r"\\\1", on_one_line(text))


def in_csv(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet could read as a formula, a number, a date or a truth value."""
    return text if text[:1].isalpha() and text.upper() not in ("TRUE", "FALSE") else f"'{text}"
