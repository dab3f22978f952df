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

from .._problems.classes import DCProblem, MinimaxProblem, Problem
from .._problems.registry import REPORT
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


def formula_of(p: Problem) -> Formula:
    formulas: dict[str, Formula] = importlib.import_module(f"{_PACKAGE}.{p.collection}").FORMULAS
    key = p.id.partition("/")[2]
    return formulas.get(f"{key}@{p.edition}", formulas[key])


def script(p: Problem) -> str:
    formula = formula_of(p)
    call = f"{formula.function.__name__}(x{', q=' + str(p.sizes['q']) if 'q' in p.sizes else ''})"
    if isinstance(p, DCProblem):
        goal = f"f1 - f2, where f1, f2 = {call}"
    elif isinstance(p, MinimaxProblem) and p.m > 1:
        goal = f"max(abs({call}))" if p.absolute else f"max({call})"
    else:
        goal = call
    limits = f", subject to all of {formula.constraints.__name__}(x)" if formula.constraints else ""
    lines = [f"{p}: {p.source}.", f"Minimise F(x) = {goal} in n = {p.n} variables{limits}."]
    lines.append(f"The start is x = {f'{formula.start.__name__}({p.n})' if formula.start else p.x0.tolist()}.")
    lines.append(f"To check against: F = {p.value(p.x0):.15g} at the start.")
    if p.f_opt is not None:
        lines[-1] += (
            f" The {'minimum reached from there' if p.collection in REPORT else 'minimum to reach'} is {p.f_opt:.15g}."
        )
    imports, definitions = text_of(formula)
    differences = [note for pattern, note in _IN_MATLAB.items() if re.search(pattern, definitions, re.MULTILINE)]
    lines += [p.note, *(f"Unlike in MATLAB: {note}." for note in differences)]
    header = [part for line in lines for part in textwrap.wrap(line, 118)]
    return "\n\n".join(filter(None, ["\n".join(f"# {line}" for line in header), imports, definitions])) + "\n"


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
    found: dict[str, tuple[str, str]] = {}
    for function in filter(None, formula):
        _gather(function.__module__, function.__name__, found)
    imports = [
        f"from {package} import {', '.join(names)}"
        for package in ("math", "numpy")
        if (names := sorted(name for name, (home, _) in found.items() if home == package))
    ]
    return Text("\n".join(imports), "\n\n".join(text for _, text in found.values() if text))


def _gather(module: str, name: str, found: dict[str, tuple[str, str]]) -> None:
    """Add the defining module and the source of a name to `found`, after those of the names that it uses."""
    entry = _names(module).get(name)
    if isinstance(entry, str) and entry.startswith(_PACKAGE):
        _gather(entry, name, found)
    elif entry is not None:
        home, text = (entry, "") if isinstance(entry, str) else (module, entry.text)
        if name not in found and isinstance(entry, _Definition):
            for used in entry.uses:
                _gather(module, used, found)
        if found.setdefault(name, (home, text))[0] != home:
            raise AssertionError(f"one formula uses both {found[name][0]}.{name} and {home}.{name}")


@cache
def _names(module: str) -> dict[str, _Definition | str]:
    """What a module defines; and for what it imports, from which module."""
    source = inspect.getsource(importlib.import_module(module))
    lines = source.splitlines()
    names: dict[str, _Definition | str] = {}
    for node in ast.parse(source).body:
        if isinstance(node, ast.ImportFrom) and node.module:
            home = f"{_PACKAGE}.{node.module}" if node.level else node.module
            names |= {alias.name: home for alias in node.names}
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
