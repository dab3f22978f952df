"""Ports with one slip each. `python tests/ports/mutants.py` tries them all on the probes, and lists the survivors."""

import ast
import re

import numpy as np

import lvtest
from lvtest._ports.matching import TOLERANCE, Numbers, Sample, findings
from lvtest._ports.probes import probes
from lvtest.formulas._text import formula_of, text_of

REPORT = lvtest.problems("test06", "test19", "test22")


def text(p):
    """The formula without its constraints, which do not enter F."""
    return "\n".join(text_of(formula_of(p)._replace(constraints=None, start=None)))


def port(p, source):
    """The function of a formula's text, which returns F or the partial functions."""
    names = {}
    exec(source, names)
    return names[formula_of(p).function.__name__]


def objective(p, function, dropped=None):
    def value(x):
        found = np.atleast_1d(function(x))
        found = found if dropped is None else np.delete(found, dropped)
        return np.max(np.abs(found) if getattr(p, "absolute", False) else found)

    return value


def slips(p):
    """Each slip: the index of a partial function to drop, or the span in the text of a constant to change."""
    found = list(range(p.m)) if getattr(p, "m", 1) > 1 else []
    source = text(p)
    line_starts = np.cumsum([0, *map(len, source.splitlines(keepends=True))])
    tree = ast.parse(source)
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant) and node not in docstrings and type(node.value) in (int, float, str):
            start = int(line_starts[node.lineno - 1]) + node.col_offset
            end = int(line_starts[node.end_lineno - 1]) + node.end_col_offset
            found += [word.span() for word in re.compile(r'[^\s"]+').finditer(source, start, end) if float(word[0])]
    return found


def mutant(p, slip):
    """F with the slip; None if the text then fails at the start, as it does with an index of 1.01."""
    source = text(p)
    if isinstance(slip, int):
        return objective(p, port(p, source), slip)
    start, end = slip
    try:
        value = objective(p, port(p, f"{source[:start]}{float(source[start:end]) * 1.01!r}{source[end:]}"))
        value(p.x0)
    except (TypeError, ValueError, IndexError, KeyError):
        return None
    return value


def is_caught(p, value):
    samples = (Sample(Numbers(x), (Numbers(np.array([value(x)])),)) for x in probes(p))
    return any(finding.fault for sample in samples for finding in findings(p, sample, TOLERANCE))


def changes_f(p, value, count=300):
    """Whether F changes by more than rounding at seeded points near the start or the minimiser."""
    random, right = np.random.default_rng(7), objective(p, port(p, text(p)))
    for radius in np.resize([0.001, 0.01, 0.1, 0.3, 1], count):
        for centre in (p.x0, p.x_opt):
            x = centre + radius * np.maximum(np.abs(centre), random.choice([0.01, 1])) * random.uniform(-1, 1, p.n)
            if np.isfinite(f := right(x)) and not abs(value(x) - f) <= 1e-11 * max(1, abs(f)):
                return True
    return False


def tally(cases):
    """The number of mutants that the probes catch, and those that change F but are not caught."""
    caught, survivors = 0, []
    with np.errstate(all="ignore"):
        for p, slip in cases:
            if (value := mutant(p, slip)) is None:
                continue
            if is_caught(p, value):
                caught += 1
            elif changes_f(p, value):
                what = f"no f{slip + 1}" if isinstance(slip, int) else repr(text(p)[max(0, slip[0] - 25) : slip[1]])
                survivors.append(f"{p}: {what}")
    return caught, survivors


if __name__ == "__main__":
    caught, survivors = tally((p, slip) for p in REPORT for slip in slips(p))
    print(*survivors, f"{caught} of {caught + len(survivors)} mutants are caught", sep="\n")
