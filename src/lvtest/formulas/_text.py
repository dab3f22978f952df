"""Gathers the definitions that one formula needs from the modules in `_collections`."""

from __future__ import annotations

import ast
import importlib
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, NamedTuple

from .._core.problems.classes import DCProblem, MinimaxProblem, Problem
from .._core.problems.registry import REPORT
from ._collections import Formula

_PACKAGE = f"{__package__}._collections"
_IN_MATLAB = {
    r"\w\[(?![^]]* for )|\)\[": "x[0] is the first entry and x[-1] the last; x[i:j] ends before x[j]",
    r"range\(": "arange(n) and range(n) are 0:n-1, and arange(i, j) is i:j-1",
    r"reshape\(": "v.reshape(m, n) fills row by row, like reshape(v, n, m).' in MATLAB",
    r"triu_indices": "triu_indices runs row by row",
    r"axis=1": "axis=1 sums each row, like sum(A, 2)",
    r"for .* in .*(reshape|_[A-Z]\b)|zip\(|, \w+ = .*\.T$": "a loop or an unpacking runs over the rows of a matrix",
    r" @ ": "@ is the matrix or inner product; *, / and ** act entry by entry",
}
"""What reads differently in MATLAB, by the pattern that shows it in a formula."""
_ANNOTATION = re.compile(r"(: (?:Vector|Number|int)( = )?)| -> .*(?=:$)")


class Text(NamedTuple):
    imports: str
    definitions: str


class _Definition(NamedTuple):
    text: str
    uses: tuple[str, ...]


class _Import(NamedTuple):
    module: str
    is_relative: bool
    """Whether it is another module of `_collections`, whose definition the text must then include."""


class _Source(NamedTuple):
    module: str
    text: str
    """Empty for a name that the text imports."""


def formula_of(p: Problem) -> Formula:
    formulas: dict[str, Formula] = importlib.import_module(f"{_PACKAGE}.{p.collection}").FORMULAS
    key = p.id.partition("/")[2]
    return formulas.get(f"{key}@{p.edition}", formulas[key])


def script(p: Problem) -> str:
    """The formula as a Python file, under a comment that states the problem."""
    formula = formula_of(p)
    imports, definitions = text_of(formula)
    paragraphs = [f"{p}: {p.source}.", _task(p, formula), _start(p, formula), _values_to_check(p), p.note]
    for pattern, note in _IN_MATLAB.items():
        if re.search(pattern, definitions, re.MULTILINE):
            paragraphs.append(f"Unlike in MATLAB: {note}.")
    header = "\n".join(f"# {line}" for paragraph in paragraphs for line in textwrap.wrap(paragraph, 118))
    return "\n\n".join(part for part in (header, imports, definitions) if part) + "\n"


def _task(p: Problem, formula: Formula) -> str:
    arguments = f"x, q={p.sizes['q']}" if "q" in p.sizes else "x"
    call = f"{formula.function.__name__}({arguments})"
    if isinstance(p, DCProblem):
        goal = f"f1 - f2, where f1, f2 = {call}"
    elif isinstance(p, MinimaxProblem) and p.m > 1:
        goal = f"max(abs({call}))" if p.absolute else f"max({call})"
    else:
        goal = call
    task = f"Minimise F(x) = {goal} in n = {p.n} variables"
    if formula.constraints:
        task += f", subject to all of {formula.constraints.__name__}(x)"
    return f"{task}."


def _start(p: Problem, formula: Formula) -> str:
    if formula.start:
        return f"The start is x = {formula.start.__name__}({p.n})."
    return f"The start is x = {p.x0.tolist()}."


def _values_to_check(p: Problem) -> str:
    at_start = f"To check against: F = {p.value(p.x0):.15g} at the start."
    if p.f_opt is None:
        return at_start
    minimum = "minimum reached from there" if p.collection in REPORT else "minimum to reach"
    return f"{at_start} The {minimum} is {p.f_opt:.15g}."


def plain_text(p: Problem) -> str:
    """The text of the formula's function alone, with its imports."""
    return "\n".join(text_of(formula_of(p)._replace(constraints=None, start=None)))


def plain_function(p: Problem, text: str) -> Callable[[Any], Any]:
    """The function of x that `plain_text`, or a changed copy of it, defines."""
    names: dict[str, Any] = {}
    exec(text, names)
    sizes = {"q": p.sizes["q"]} if "q" in p.sizes else {}
    return partial(names[formula_of(p).function.__name__], **sizes)


@cache
def text_of(formula: Formula) -> Text:
    found: dict[str, _Source] = {}
    for function in filter(None, formula):
        _gather(function.__module__, function.__name__, found)
    imports = []
    for package in ("math", "numpy"):
        names = sorted(name for name, source in found.items() if source.module == package)
        if names:
            imports.append(f"from {package} import {', '.join(names)}")
    definitions = [source.text for source in found.values() if source.text]
    return Text("\n".join(imports), "\n\n".join(definitions))


def _gather(module: str, name: str, found: dict[str, _Source]) -> None:
    """Add the defining module and the source of a name to `found`, after those of the names that it uses."""
    entry = _names(module).get(name)
    if entry is None:  # a local variable, or a builtin
        return
    if isinstance(entry, _Definition):
        if name not in found:
            for used in entry.uses:
                _gather(module, used, found)
        source = _Source(module, entry.text)
    elif entry.is_relative:
        _gather(f"{_PACKAGE}.{entry.module}", name, found)
        return
    else:
        source = _Source(entry.module, "")
    first = found.setdefault(name, source)
    if first.module != source.module:
        raise AssertionError(f"one formula uses both {first.module}.{name} and {source.module}.{name}")


@cache
def _names(module: str) -> dict[str, _Definition | _Import]:
    """What a module defines; and for what it imports, from which module."""
    source = inspect.getsource(importlib.import_module(module))
    lines = source.splitlines()
    names: dict[str, _Definition | _Import] = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom) and node.module:
            names |= {alias.name: _Import(node.module, is_relative=node.level > 0) for alias in node.names}
        elif isinstance(node, ast.FunctionDef):
            first, *body = lines[node.lineno - 1 : node.end_lineno]
            first = _ANNOTATION.sub(lambda match: "=" if match[2] else "", first)
            names[node.name] = _Definition("\n".join([first, *body]), tuple(_uses(node)))
        elif isinstance(node, ast.Assign) and isinstance(target := node.targets[0], ast.Name):
            names[target.id] = _Definition("\n".join(lines[node.lineno - 1 : node.end_lineno]), tuple(_uses(node)))
    return names


def _uses(node: ast.AST) -> Iterator[str]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Name) and isinstance(child.ctx, ast.Load):
            yield child.id
        yield from _uses(child)
