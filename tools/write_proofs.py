"""Proves the report's minima, and writes the package's data file and the tables in docs/reference/optima.md."""

import dataclasses
import json
import re
from pathlib import Path

from compute_optima import FOLDER, write

import lvtest
from lvtest._core.problems.landscape import OTHER_STARTS, other_keys, other_minima
from lvtest._core.problems.optima import Proof
from lvtest._core.problems.registry import REPORT
from lvtest._optima.proofs.proving import prove
from lvtest._optima.verify import judge_printed

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "optima.md"
HEADER = "| Problem | Minimum | Scope | Argument | Printed | The printed value is |\n"
OTHERS_HEADER = "| Problem | Lower local minimum | At |\n"


def proofs():
    found = {p.id: prove(p)._asdict() for p in lvtest.problems(*REPORT)}
    found["test22/15@toms811"] = prove(lvtest.get("test22/15", edition="toms811"))._asdict()
    for id in OTHER_STARTS:
        for key, other in zip(other_keys(id), other_minima(id), strict=True):
            found[key] = prove(dataclasses.replace(lvtest.get(id), x_opt=other.x))._asdict()
    # These editions round Transformer to binary32, which makes F a step function: there is nothing to prove.
    return found | dict.fromkeys(["test06/17@original", "test06/17@toms811"])


def table():
    stored = json.loads((FOLDER / "proofs.json").read_text(encoding="utf-8"))
    lines = [HEADER, "|---" * 6 + "|\n"]
    for p in lvtest.problems(*REPORT):
        proof = Proof(**stored[p.id])
        kind = judge_printed(proof.lower, p.f_printed, p.erratum)
        verdict = "correct" if kind == "rounded" else f"**{kind}**"
        number = f"{REPORT.index(p.collection) + 2}.{p.id.partition('/')[2]}"
        minimum = f"{proof.lower:#.15g}" if proof.lower else "0"
        cells = f"{number} {p.name}", minimum, proof.scope, proof.method, p.f_printed, verdict
        lines.append(f"| {' | '.join(cells)} |\n")
    return "".join(lines)


def table_of_others():
    lines = [OTHERS_HEADER, "|---" * 3 + "|\n"]
    for id in OTHER_STARTS:
        for other in other_minima(id):
            point = ", ".join(f"{entry:.8g}" for entry in other.x)
            lines.append(f"| {lvtest.get(id).name} | {other.f:#.9g} | {point} |\n")
    return "".join(lines)


def page():
    text = PAGE.read_text(encoding="utf-8")
    for header, rows in ((HEADER, table()), (OTHERS_HEADER, table_of_others())):
        text = re.sub(rf"{re.escape(header)}(\|.*\n)*", rows, text)
    return text


if __name__ == "__main__":
    write(FOLDER / "proofs.json", proofs())
    PAGE.write_text(page(), encoding="utf-8")
