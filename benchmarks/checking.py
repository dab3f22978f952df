"""How the time and memory of `lvtest check` grow with the number of rows."""

import tempfile
from pathlib import Path

from timing import PEAK, in_new_process

import lvtest

SIZES = (1, 20_000, 200_000)
FORMATS = {
    "CSV": ("problem,nfev,f\n", "{id},{count},{f}\n", ""),
    "spaces": ("problem nfev f\n", "{id} {count} {f}\n", ""),
    "Markdown": ("| problem | nfev | f |\n|---|---|---|\n", "| {id} | {count} | {f} |\n", ""),
    "LaTeX": ("\\begin{tabular}{lrr}\nproblem & nfev & f \\\\\n", "{id} & {count} & ${f}$ \\\\\n", "\\end{tabular}\n"),
    "JSON Lines": ("", '{{"problem": "{id}", "nfev": {count}, "f": {f}}}\n', ""),
    "log": ("", " NEXT= {next} NFV= {count} F= {f}\n", ""),
}
CHECK = """
import contextlib, os, time
from lvtest._cli import main
with open(os.devnull, "w") as nowhere, contextlib.redirect_stdout(nowhere):
    assert main(["check", {path!r}, "--collection", "test19"]) in (0, 1)
print(time.process_time(), peak())
"""


def main():
    problems = lvtest.problems("test19")
    print(f"From {SIZES[1]} to {SIZES[2]} rows, less the cost of one row. Linear growth is 10.")
    for name, (head, row, tail) in FORMATS.items():
        costs = []
        for size in SIZES:
            with tempfile.NamedTemporaryFile("w") as file:
                file.write(head)
                for count in range(size):
                    p = problems[count % len(problems)]
                    file.write(row.format(id=p.id, next=Path(p.id).name, count=count, f=p.f_opt + count * 1e-12))
                file.write(tail)
                file.flush()
                costs.append(list(map(float, in_new_process(PEAK + CHECK.format(path=file.name)))))
        time, memory = ((large - one) / (small - one) for one, small, large in zip(*costs, strict=True))
        print(f"{name:11} time {time:4.1f}  memory {memory:4.1f}  ({costs[-1][0]:.1f} s and {costs[-1][1]:.0f} MB)")
