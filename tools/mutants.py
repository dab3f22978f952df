"""Ports with one slip each. `python tools/mutants.py [COLLECTION...]` tries them on the probes, and lists survivors."""

import ast
import re
import sys
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import lvtest
from lvtest._ports.matching import TOLERANCE, Numbers, Sample, findings
from lvtest._ports.probes import MAX_STORED_N, probes, small
from lvtest.formulas._text import plain_function, plain_text

KINDS = CONSTANT, DROPPED, ABSOLUTE, MAXIMUM, SIGN, INDEX = (
    "a constant changed by 1 %",
    "a partial function dropped",
    "an absolute value moved or dropped",
    "max for sum, or sum for max",
    "a sign changed",
    "an index or a limit off by one",
)
FAILURES = (ArithmeticError, LookupError, NameError, TypeError, ValueError)


class Slip(NamedTuple):
    kind: str
    description: str
    span: tuple[int, int] = (0, 0)
    replacement: str = ""
    """Of that span of the formula's text."""
    combine: Any = None
    """From the partial functions to F, if the slip is there."""


def right_combination(p, outputs):
    if isinstance(p, lvtest.DCProblem):
        return outputs[0] - outputs[1]
    return np.max(np.abs(outputs) if getattr(p, "absolute", False) else outputs)


def objective(p, text, combine=None):
    """F, from the text of a formula."""
    function = plain_function(p, text)
    combine = combine or partial(right_combination, p)
    return lambda x: float(combine(np.atleast_1d(function(x))))


def single_precision(p):
    """F of a right port that rounds x, and the result of each operation, to single precision."""
    text = ast.unparse(_Rounding().visit(ast.parse(plain_text(p))))
    value = objective(p, f"from {Path(__file__).stem} import to_single\n{text}")
    return lambda x: to_single(value(to_single(x)))


def to_single(u):
    is_real = isinstance(u, float | np.ndarray) and np.asarray(u).dtype == np.float64
    return np.float64(np.float32(u)) if is_real else u


class _Rounding(ast.NodeTransformer):
    def visit(self, node):
        self.generic_visit(node)
        return ast.Call(ast.Name("to_single"), [node], []) if isinstance(node, ast.BinOp | ast.Call) else node


def slips(p):
    yield from _slips_of_combination(p)
    yield from _TextSlips(plain_text(p))


def _slips_of_combination(p):
    if getattr(p, "m", 1) == 1:
        return
    for k in range(p.m):
        yield Slip(DROPPED, f"no f{k + 1}", combine=lambda f, k=k: right_combination(p, np.delete(f, k)))
    yield Slip(ABSOLUTE, "|max f|", combine=lambda f: abs(f.max()))
    if p.absolute:
        yield Slip(ABSOLUTE, "max f", combine=np.max)
        yield Slip(MAXIMUM, "sum |f|", combine=lambda f: np.abs(f).sum())
    else:
        yield Slip(ABSOLUTE, "max |f|", combine=lambda f: np.abs(f).max())
        yield Slip(MAXIMUM, "sum f", combine=np.sum)


def _callee(node):
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else None


def _is_sum_of_two(node):
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


class _TextSlips:
    """The slips that can be made in the text of a formula."""

    def __init__(self, text):
        self.text = text
        self.line_starts = np.cumsum([0, *map(len, text.splitlines(keepends=True))]).tolist()
        self.nodes = list(ast.walk(ast.parse(text)))
        self.docstrings = {node.value for node in self.nodes if isinstance(node, ast.Expr)}

    def __iter__(self):
        for node in self.nodes:
            if isinstance(node, ast.Constant) and node not in self.docstrings:
                yield from self._of_constant(node)
            for kind, rule in [(ABSOLUTE, self._absolute), (MAXIMUM, self._maximum), (SIGN, self._sign)]:
                yield from (self._slip(kind, self._span(node), new) for new in rule(node))
            yield from (self._slip(INDEX, self._span(node), new) for new in self._off_by_one(node))
        for node in self._index_constants():
            yield from (self._slip(INDEX, self._span(node), str(node.value + step)) for step in (1, -1))

    def _span(self, node):
        start = self.line_starts[node.lineno - 1] + node.col_offset
        return start, self.line_starts[node.end_lineno - 1] + node.end_col_offset

    def _slip(self, kind, span, new, is_datum=False):
        start, end = span
        description = f"after {self.text[max(0, start - 20) : start]!r}, {self.text[start:end]} becomes {new}"
        return Slip(kind, description, span, new if is_datum else f"({new})")

    def _of_constant(self, node):
        """A string is a table of data."""
        if type(node.value) not in (int, float, str):
            return
        is_datum = isinstance(node.value, str)
        for word in re.compile(r'[^\s"]+').finditer(self.text, *self._span(node)):
            if value := float(word[0] if is_datum else node.value):
                yield self._slip(CONSTANT, word.span(), repr(1.01 * value), is_datum)
                if is_datum:
                    yield self._slip(SIGN, word.span(), repr(-value), is_datum)

    def _absolute(self, node):
        show = ast.unparse
        if _callee(node) == "abs":
            (inner,) = node.args
            yield show(inner)
            if _is_sum_of_two(inner):
                sign = "+" if isinstance(inner.op, ast.Add) else "-"
                yield f"abs({show(inner.left)}) {sign} ({show(inner.right)})"
                yield f"abs({show(inner.left)}) {sign} abs({show(inner.right)})"
        elif _callee(node) in ("sum", "max") and _callee(node.args[0]) == "abs" and len(node.args) == 1:
            yield f"abs({_callee(node)}({show(node.args[0].args[0])}))"
        elif _is_sum_of_two(node) and _callee(node.left) == _callee(node.right) == "abs":
            yield f"abs({show(ast.BinOp(node.left.args[0], node.op, node.right.args[0]))})"

    def _maximum(self, node):
        arguments = [ast.unparse(each) for each in node.args] if _callee(node) else []
        if _callee(node) == "max":
            yield f"sum({arguments[0]})" if len(arguments) == 1 else f"sum([{', '.join(arguments)}])"
        elif _callee(node) == "maximum":
            yield " + ".join(f"({each})" for each in arguments)
        elif _callee(node) == "sum":
            yield f"max({arguments[0]})"
            if _callee(node.args[0]) == "maximum":
                sums = (f"sum(({ast.unparse(each)}) + 0 * {arguments[0]})" for each in node.args[0].args)
                yield f"max({', '.join(sums)})"

    def _sign(self, node):
        if _is_sum_of_two(node):
            yield ast.unparse(
                ast.BinOp(node.left, ast.Sub() if isinstance(node.op, ast.Add) else ast.Add(), node.right)
            )
        elif isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
            yield ast.unparse(node.operand)

    def _off_by_one(self, node):
        """A neighbouring variable, a loop's counter, or a loop that lacks its first or last term."""
        name = node.id if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load) else ""
        if re.fullmatch(r"x[0-9]+", name):
            yield from (f"x{int(name[1:]) + step}" for step in (1, -1))
        elif name in ("i", "j", "k"):
            yield from (f"{name} + 1", f"{name} - 1")
        elif _callee(node) in ("sum", "max") and len(node.args) == 1:
            terms = f"list(({ast.unparse(node.args[0])}))"
            yield from (f"{_callee(node)}({terms}[{part}])" for part in ("1:", ":-1"))

    def _index_constants(self):
        places = [node.slice for node in self.nodes if isinstance(node, ast.Subscript)]
        places += [node for node in self.nodes if _callee(node) in ("arange", "range")]
        places += [node.args[2] for node in self.nodes if _callee(node) == "linspace"]
        inside = dict.fromkeys(node for place in places for node in ast.walk(place))
        return [node for node in inside if isinstance(node, ast.Constant) and type(node.value) is int]


def mutant(p, slip):
    """F with the slip. None if it fails at the start, as with an index of 1.01: its author would have noticed."""
    text = plain_text(p)
    start, end = slip.span
    try:
        value = objective(p, text[:start] + slip.replacement + text[end:], slip.combine)
        value(p.x0)
    except FAILURES:
        return None

    def guarded(x):
        try:
            return value(x)
        except FAILURES:
            return np.nan

    return guarded


def differs(p, value, x, tolerance=TOLERANCE):
    """Whether `lvtest compare` would fail the port at x."""
    sample = Sample(Numbers(x), (Numbers(np.array([value(x)])),))
    return any(finding.fault for finding in findings(p, sample, tolerance))


def changes_f(p, value, count=300):
    """Whether F changes by more than rounding at seeded points near the start or the minimiser."""
    random = np.random.default_rng(7)
    right = objective(p, plain_text(p))
    for radius in np.resize([0.001, 0.01, 0.1, 0.3, 1], count):
        for centre in (p.x0, p.x0 if p.x_opt is None else p.x_opt):
            x = centre + radius * np.maximum(np.abs(centre), random.choice([0.01, 1])) * random.uniform(-1, 1, p.n)
            if np.isfinite(f := right(x)) and not abs(value(x) - f) <= 1e-11 * max(1, abs(f)):
                return True
    return False


def tally(cases):
    """By kind, the number of mutants that the probes catch; and the problem and slip of each that changes F unseen."""
    caught = Counter()
    survivors = []
    points = {}
    with np.errstate(all="ignore"):
        for p, slip in cases:
            if (value := mutant(p, slip)) is None:
                continue
            if p not in points:
                points[p] = probes(p)
            if any(differs(p, value, x) for x in points[p]):
                caught[slip.kind] += 1
            elif changes_f(p, value):
                survivors.append((p, slip))
    return caught, survivors


if __name__ == "__main__":
    problems = map(small, lvtest.problems(*sys.argv[1:] or ("test06", "test19", "test22")))
    caught, survivors = tally((p, slip) for p in problems if p.n <= MAX_STORED_N for slip in slips(p))
    for p, slip in survivors:
        print(f"{p}: {slip.description}")
    for kind in KINDS:
        missed = sum(slip.kind == kind for _, slip in survivors)
        print(f"{kind}: {caught[kind]} of {caught[kind] + missed} are caught")
