"""Writes docs/problems.md from the problem objects. A test fails while the page is out of date."""

import inspect
from pathlib import Path

import lvtest
from lvtest._cli.list import HEADER, summary
from lvtest._problems.registry import collection_names, load
from lvtest.formulas._text import formula_of

PAGE = Path(__file__).parents[1] / "docs" / "problems.md"

INTRODUCTION = """\
# The problems

<!-- Written by tools/write_catalogue.py. -->

`n` counts variables and `m` partial functions. `F` is their maximum (`max`), the maximum of their absolute values
(`max abs`), a difference of convex functions (`f1 - f2`), or a function given only by its value and subgradient
(`general`). `convex` is a fact about the function as computed, which is not always its label in the literature.
`published` has the printed digits; `f_opt` is the minimum that is reached from the start. [optima.md](optima.md) gives
the exceptions, the lower minima that are known, and where the two figures differ.
`lvtest show ID` adds the start and constraints. Each name links to its formula, which `lvtest show ID --formula`
[prints whole](formulas.md).
"""

SECTIONS = {
    "test06": "Unconstrained minimax problems: Lukšan and Vlček (2000), Table 2.1. `test06/6` is their 2.6.",
    "test19": "General nonsmooth problems: their Table 3.1. MXHILB and L1HILB also take `n=30`.",
    "test22": "Linearly constrained minimax problems: their Table 4.1.",
    "dc": """\
Differences of convex functions, F = f1 − f2, from Joki, Bagirov, Karmitsa and Mäkelä, and the academic example
ACAD. Problems 4, 5 and 10 take `n=` from 2 to 10⁷, in linear time and memory. For odd n, the published 2.5 − n of
Problem 10 is only a critical value, and `f_opt` is 1.5 − n. `lvtest.problems("dc-convex")` gives the seven convex
problems of TEST19 that go with these.""",
    "assf": """\
The examples of Zhou and Yang (2020), who print no optima. Where the paper lists each function with both signs,
`m` is half its q, and F takes absolute values. `lvtest show` notes each repair, and each difference from a
problem that looks the same.

Examples 1 to 11 take `q=` up to 10⁸, by default 1000. For Examples 1 to 10, `f_opt` is known at q = 10³, 10⁴, …,
10⁷, and is `None` otherwise.

Example 11 also takes `n=` up to 1000, with nq ≤ 10⁸; its `f_opt` is known at the default size. The paper's data
cannot be recovered, so the construction is our own: fₖ = xᵀ(I + uuᵀ)x/2 + bᵀx + c, with standard normal u, b and
c. They come by the Box–Muller transform from a hash of the seed 2020, k and the position, which
its formula spells out.""",
    "fsqp": """The problems of the FSQP 2.0 guide: Zhou and Tits (1991), Tables 1 and 2. `published` is where its
FSQP-AL stopped; `lvtest show` says if that is not the minimum. The guide only names its problems, so the starts
of Table 2 are inferred from its iteration counts. `mad5` has no constraint, because the one that the guide used is not
known. `convex` speaks of F alone, and not of the constraints.""",
    "hmm": "The large-scale problems of Haarala, Miettinen and Mäkelä (2004), [for any n](scalable.md).",
    "test29": "Ten problems of Lukšan's TEST29, under their numbers there, [for any n](scalable.md).",
}


def row(cells):
    return "| " + " | ".join(cells) + " |"


def link(p):
    function = formula_of(p).function
    return f"../src/{function.__module__.replace('.', '/')}.py#L{inspect.getsourcelines(function)[1]}"


def page():
    lines = [INTRODUCTION]
    for collection in collection_names():
        about = SECTIONS.get(collection, load(collection).title)
        header = [*HEADER, "f_opt", "after"]
        lines += [f"## {collection}\n\n{about}\n", row(header), "|---" * len(header) + "|"]
        for p in lvtest.problems(collection):
            f_opt = "-" if p.f_opt is None else f"{p.f_opt:.10g}"
            id, name, *facts = summary(p)
            lines.append(row([id, f"[{name}]({link(p)})", *facts, f_opt, p.source.partition(", after ")[2] or "-"]))
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
