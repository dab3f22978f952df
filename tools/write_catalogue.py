"""Writes docs/problems.md from the problem objects. A test fails while the page is out of date."""

from pathlib import Path

import lvtest
from lvtest._cli.list import HEADER, summary

PAGE = Path(__file__).parents[1] / "docs" / "problems.md"

INTRODUCTION = """\
# The problems

<!-- Written by tools/write_catalogue.py. -->

`n` counts variables and `m` partial functions. `F` is their maximum (`max`), the maximum of their absolute values
(`max abs`), or a function given only by its value and subgradient (`general`). `convex` is a fact about the function
as computed, which is not always its label in the literature. `published` has the printed digits; `f_opt` is our
best value, and [optima.md](optima.md) says where the two differ. `lvtest show ID` adds the start and constraints.
"""

SECTIONS = {
    "test06": "Unconstrained minimax problems: Lukšan and Vlček (2000), Table 2.1. `test06/6` is their 2.6.",
    "test19": "General nonsmooth problems: their Table 3.1. MXHILB and L1HILB also take `n=30`.",
    "test22": "Linearly constrained minimax problems: their Table 4.1.",
    "fsqp": """The problems of the FSQP 2.0 guide: Zhou and Tits (1991), Tables 1 and 2. `published` is where its
FSQP-AL stopped; `lvtest show` says if that is not the minimum. The guide only names its problems, so the starts
of Table 2 are inferred from its iteration counts. `mad5` has no constraint, because the one that the guide used is not
known. `convex` speaks of F alone, and not of the constraints.""",
}


def row(cells):
    return "| " + " | ".join(cells) + " |"


def page():
    lines = [INTRODUCTION]
    for collection, about in SECTIONS.items():
        header = [*HEADER, "f_opt", "after"]
        lines += [f"## {collection}\n\n{about}\n", row(header), "|---" * len(header) + "|"]
        for p in lvtest.problems(collection):
            f_opt = "-" if p.f_opt is None else f"{p.f_opt:.10g}"
            lines.append(row([*summary(p), f_opt, p.source.partition(", after ")[2] or "-"]))
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
