"""Admits only the formulas for which the proofs are sound, and refuses the rest.

The proofs run a formula's text on balls, jets and symbols. That is sound if the text does the same operations at
every x, and if each operation on a real number goes through the arithmetic. A whitelist of syntax ensures the first.
A trial run on numbers that allow no other operation ensures the second, and shows that the constraints are affine.
"""

from __future__ import annotations

import ast
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NoReturn

import numpy as np

from ..._core.problems.classes import Problem
from ...formulas._arithmetics import FUNCTIONS, Arithmetic, Balls, Floats
from ...formulas._bound import Bound
from ...formulas._collections import Formula
from ...formulas._text import formula_of, text_of
from .lifting import ProofError

_PLAIN_NODES = (
    *(ast.Module, ast.Assign, ast.Return, ast.For, ast.Expr, ast.Call, ast.Starred, ast.Subscript, ast.Slice),
    *(ast.List, ast.Tuple, ast.ListComp, ast.GeneratorExp),
)
"""The syntax that is admitted wherever it stands."""
_OPERATORS = ast.Add, ast.Sub, ast.Mult, ast.Div, ast.Pow, ast.MatMult, ast.FloorDiv, ast.Mod, ast.USub
_BUILTINS = {"abs", "dict", "enumerate", "float", "len", "max", "range", "sum", "zip"}
_IMPORTS = {
    *FUNCTIONS,
    *("arange", "array", "diag", "full", "hstack", "hypot", "linspace", "maximum", "minimum", "pi", "triu"),
    *("triu_indices", "where"),
}
_ATTRIBUTES = {"T", "reshape", "split", "sum"}
_KEYWORDS = {"axis", "start", "strict"}
_CONSTANT, _AFFINE, _NONLINEAR = range(3)
_SAME_VALUE = 1e-6
"""Far above the rounding error of a formula in floats."""


def admit(p: Problem) -> None:
    """Raise ProofError, with the cause, unless the proofs are sound for this problem's formula."""
    formula = formula_of(p)._replace(start=None)
    try:
        _check_syntax(formula)
        _check_operations(p)
        _check_values(p, formula)
    except Exception as error:  # whatever stops the trial run, the formula is not admitted
        raise ProofError(f"the prover does not accept the formula {formula.function.__name__}: {error}") from error


def _check_syntax(formula: Formula) -> None:
    imports, text = text_of(formula)
    tree = ast.parse(text)
    library = _BUILTINS | _IMPORTS | _TrialArithmetic().names().keys()
    imported = {node.name for node in ast.walk(ast.parse(imports)) if isinstance(node, ast.alias)}
    if unknown := imported - _IMPORTS:
        raise ValueError(f"it imports {', '.join(sorted(unknown))}")
    known = _BUILTINS | imported | set(_bound_names(tree))
    if redefined := library.intersection(_bound_names(tree)):
        raise ValueError(f"it redefines {', '.join(sorted(redefined))}")
    constraints = formula.constraints.__name__ if formula.constraints else None
    comparisons = set(_admitted_comparisons(tree, constraints))
    annotations = {node.annotation for node in ast.walk(tree) if isinstance(node, ast.arg)}

    def is_admitted(node: ast.AST) -> bool:
        match node:
            case ast.FunctionDef():
                return node in tree.body
            case ast.arguments():  # any other default would keep its state from call to call
                defaults = filter(None, node.defaults + node.kw_defaults)
                return all(isinstance(each, ast.Name | ast.Constant) for each in defaults)
            case ast.Name():
                return node in annotations or (node.id in known and node.id != constraints)
            case ast.Constant(value=float()):  # the arithmetics read the shortest decimal that gives the float
                return Decimal(ast.get_source_segment(text, node) or "NaN") == Decimal(repr(node.value))
            case ast.Constant():
                return isinstance(node.value, int | str)
            case ast.BinOp() | ast.UnaryOp():
                return isinstance(node.op, _OPERATORS)
            case ast.AugAssign():  # /= and **= would not go through the arithmetic
                return isinstance(node.op, ast.Add | ast.Sub | ast.Mult)
            case ast.Compare():
                return node in comparisons
            case ast.comprehension():
                return not node.ifs and not node.is_async
            case ast.Attribute():
                return node.attr in _ATTRIBUTES and isinstance(node.ctx, ast.Load)
            case ast.keyword():
                return node.arg in _KEYWORDS.union(_bound_names(tree))
        # An operator is judged with the node that holds it.
        return isinstance(node, (*_PLAIN_NODES, ast.arg, ast.expr_context, ast.operator, ast.unaryop, ast.cmpop))

    for node in ast.walk(tree):
        if not is_admitted(node):
            shown = (ast.get_source_segment(text, node) or ast.unparse(node)).strip().splitlines()[0]
            raise ValueError(f"`{shown}` is outside the syntax that docs/reference/optima.md lists")


def _bound_names(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.arg(arg=name) | ast.Name(id=name, ctx=ast.Store()):
                yield name


def _admitted_comparisons(tree: ast.AST, constraints: str | None) -> Iterator[ast.AST]:
    """The strict condition of a `where`; and constraints that are not strict, so that the feasible set is closed."""
    for node in ast.walk(tree):
        match node:
            case ast.Call(func=ast.Name(id="where"), args=[ast.Compare(ops=[ast.Lt() | ast.Gt()]) as condition, _, _]):
                yield condition
            case ast.FunctionDef(body=[*_, ast.Return(value=ast.List() | ast.ListComp() as rows)]):
                for row in ast.iter_child_nodes(rows) if node.name == constraints else ():
                    match row:
                        case ast.Compare(ops=[ast.LtE() | ast.GtE() | ast.Eq()]):
                            yield row


def _check_operations(p: Problem) -> None:
    """One run stands for all, since the admitted syntax has no branch. It may change neither x nor the data."""
    bound = Bound(p, _TrialArithmetic())
    x = np.array([_Real(_AFFINE) for _ in range(p.n)])
    for name, value in [("x", x), *bound.names.items()]:
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
        elif not (callable(value) or isinstance(value, int | _Real) or name == "__builtins__"):
            raise TypeError(f"{name} is neither a number nor an array")
    _degree(*bound.pieces(x))
    if any(_degree(excess) != _AFFINE for excess, _ in bound.constraints(x)):
        raise ValueError("a constraint is not linear")


def _check_values(p: Problem, formula: Formula) -> None:
    """The text leaves out what happens around a definition, such as a decorator or a later assignment."""
    exact = Bound(p, Balls())
    plain = Bound(p, Floats())
    plain.names[formula.function.__name__] = formula.function
    for x in (p.x0, p.x0 if p.x_opt is None else p.x_opt):
        from_text = np.array(exact.returned(exact.arithmetic.read(x)), dtype=np.float64)
        if (np.abs(plain.returned(x) - from_text) > _SAME_VALUE * (1 + np.abs(from_text))).any():
            raise ValueError("its text and its function give different values")


class _Real:
    """A real number of which only the degree in x is known. It cannot be compared, rounded or made a float."""

    def __init__(self, degree: int) -> None:
        self.degree = min(degree, _NONLINEAR)

    def __add__(self, other: Any) -> Any:
        return NotImplemented if isinstance(other, np.ndarray) else _Real(_degree(self, other))

    def __mul__(self, other: Any) -> Any:
        return NotImplemented if isinstance(other, np.ndarray) else _Real(self.degree + _degree(other))

    def __neg__(self) -> _Real:
        return self

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("//, %, minimum, arange and indices take only integers")

    __radd__ = __sub__ = __rsub__ = __add__
    __rmul__ = __mul__
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = __truediv__ = __rtruediv__ = _refuse
    __bool__ = __index__ = __float__ = __hash__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse


def _degree(*operands: Any) -> int:
    """The highest among some exact numbers. A float among them has been rounded outside the arithmetic."""
    for u in operands:
        if not isinstance(u, _Real | int | np.integer):
            raise TypeError(f"it has a {type(u).__name__} where an exact number is needed")
    return max(getattr(u, "degree", _CONSTANT) for u in operands)


def _nonlinear(*operands: Any) -> _Real:
    return _Real(_NONLINEAR if _degree(*operands) else _CONSTANT)


class _TrialArithmetic(Arithmetic):
    """The arithmetic of `_Real`."""

    def number(self, value: str | int | float) -> Any:
        return _Real(_CONSTANT) if isinstance(value, str) else _nonlinear(value)

    def pi(self) -> Any:
        return _Real(_CONSTANT)

    def call(self, name: str, u: Any) -> Any:
        return _nonlinear(u)

    def largest(self, pieces: Sequence[Any]) -> Any:
        return _nonlinear(*pieces)

    def divide(self, u: Any, v: Any) -> Any:
        return _nonlinear(v) * u

    def choose(self, excess: Any, below: Any, otherwise: Any) -> Any:
        return _nonlinear(excess, below, otherwise)

    def absolute(self, u: Any) -> Any:
        return _nonlinear(u)

    def power(self, u: Any, p: Any) -> Any:
        return _nonlinear(u, p)
