"""Runs the text of a formula in an arithmetic.

Python would round 0.1 and 1 / 3 before any arithmetic saw them, and would evaluate a comparison at once. So these
become calls before the text is compiled.
"""

from __future__ import annotations

import ast
from functools import cache
from types import CodeType
from typing import Any

import numpy as np

from .._core.problems.classes import DCProblem, MinimaxProblem, Problem
from ._arithmetics import Arithmetic, Comparison
from ._collections import Formula
from ._text import formula_of, text_of

_OPERATIONS = {ast.Div: "_divide", ast.Pow: "_power"}
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "==", ast.GtE: ">=", ast.Gt: ">"}


class Bound:
    """A problem's formula, bound to an arithmetic. Its data have the precision that is in force when it is made."""

    def __init__(self, p: Problem, arithmetic: Arithmetic) -> None:
        self.p = p
        self.arithmetic = arithmetic
        self.formula = formula_of(p)
        imports, definitions = _compile(self.formula)
        self.names: dict[str, Any] = {}
        exec(imports, self.names)
        self.names |= arithmetic.names()
        with np.errstate(all="ignore"):
            exec(definitions, self.names)

    def returned(self, x: Any) -> Any:
        """What the formula's function returns."""
        sizes = {"q": self.p.sizes["q"]} if "q" in self.p.sizes else {}
        with np.errstate(all="ignore"):
            return self.arithmetic.exact(self.names[self.formula.function.__name__](x, **sizes))

    def outputs(self, x: Any) -> Any:
        """The partial functions, or F."""
        found = self.returned(x)
        if isinstance(self.p, MinimaxProblem):
            return np.atleast_1d(found)
        return found[0] - found[1] if isinstance(self.p, DCProblem) else found

    def pieces(self, x: Any) -> list[Any]:
        """F is the largest of these: F itself, or the partial functions, and then their negatives if F takes |f|."""
        found = self.outputs(x)
        if not isinstance(self.p, MinimaxProblem):
            return [found]
        return [*found, *-found] if self.p.absolute else [*found]

    def value(self, x: Any) -> Any:
        return self.arithmetic.largest(self.pieces(x))

    def constraints(self, x: Any) -> list[Comparison]:
        """One for each bound, row and nonlinear constraint."""
        if self.formula.constraints is None:
            return []
        with np.errstate(all="ignore"):
            found = self.names[self.formula.constraints.__name__](x)
        return [Comparison(excess, each.relation) for each in found for excess in np.atleast_1d(each.excess)]


@cache
def _compile(formula: Formula) -> tuple[CodeType, CodeType]:
    imports, definitions = text_of(formula)
    tree = ast.fix_missing_locations(_Deferred().visit(ast.parse(definitions)))
    name = f"<formula {formula.function.__name__}>"
    return compile(imports, name, "exec"), compile(tree, name, "exec")


class _Deferred(ast.NodeTransformer):
    def visit_Constant(self, node: ast.Constant) -> ast.expr:
        """A decimal of up to 15 digits is the shortest one that gives its float."""
        return _call("float", ast.Constant(repr(node.value))) if isinstance(node.value, float) else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        name = _OPERATIONS.get(type(node.op))
        return _call(name, node.left, node.right) if name else node

    def visit_Compare(self, node: ast.Compare) -> ast.expr:
        self.generic_visit(node)
        (relation,), (right,) = node.ops, node.comparators
        return _call("_compare", node.left, ast.Constant(_RELATIONS[type(relation)]), right)


def _call(name: str, *arguments: ast.expr) -> ast.Call:
    return ast.Call(ast.Name(name, ast.Load()), list(arguments), [])
