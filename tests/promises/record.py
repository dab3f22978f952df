"""Stores data with the installed release, in a new folder beside this file. A folder is never edited afterwards.

From tests/, with the Python of an environment that has the release and all its extras:

    python -m promises.record RELEASE
"""

import contextlib
import csv
import dataclasses
import json
import lzma
import pickle
import sys
import tempfile
from pathlib import Path

import numpy as np

import lvtest
from lvtest import benchmark, interop, legacy, solvers

from . import survey

JSON_COMMANDS = (
    "list test22",
    "show test22/1 --formula",
    "show dc/1",
    "eval test06/1",
    "verify test06/1",
    "check TABLE",
    "compare LIBRARY test06/1",
    "reproduce 4.1 luksan-1 fsqp-1",
)
PROBED = ("test06/1", "test19/3", "test22/1", "hmm/3", "dc/1")


def resolved(name, **sizes):
    try:
        return lvtest.get(name, **sizes)
    except lvtest.LvtestError:
        return None


def stays(p):
    p.value_and_subgradient(p.x0)
    return p.x0


def fails(p):
    raise RuntimeError("no step")


def spends(p):
    while True:
        p.value(p.x0)


def rows(path):
    """Rows of each status, which are also written to `path`."""
    methods = {"sqp": solvers.solve, "stays": stays, "fails": fails, "spends": spends}
    return benchmark.run(methods, ["test06/1", "test22/1"], output=path, starts=1, budget=100)


def changed_problems():
    """With another start, other bounds and another id."""
    return [
        dataclasses.replace(lvtest.get("test06/1"), x0=np.array([1.0, 3.0])),
        dataclasses.replace(lvtest.get("test19/5"), bounds=lvtest.Bounds(np.zeros(2), np.full(2, 5.0))),
        dataclasses.replace(lvtest.get("hmm/3", n=4), id="mine"),
    ]


def changed_rows(path):
    """Rows of changed problems, with a budget that depends on n, which are also written to `path`."""
    return benchmark.run({"stays": stays, "spends": spends}, changed_problems(), output=path, simplex_gradients=5)


def recorded_rows(path):
    """The rows of a driver that `lvtest record` counted, which are also written to `path`."""
    driver = Path(__file__).parents[1] / "record" / "counting.py"
    survey.command("record", "-o", path, "--label", "driver", "--", sys.executable, driver, "original", 100)
    return benchmark.load(path)


def reports():
    """Of a file with a skipped line and each verdict, alone and against a baseline."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "results.csv")
        table.write_text("My run\nproblem,nfev,f,time\nCB2,8,1.9522245,0.1\nShor,9,22.9,0.2\nTotal,17,,0.3\n")
        return [lvtest.check(table), lvtest.check(table, baseline=[{"problem": "CB2", "nfev": 9, "f": 1.9522245}])]


def write_ports_table(path):
    """The probes of the 65 with our own F, as a right port would fill them in."""
    probes = [json.loads(line) for line in survey.command("probes")[1].splitlines()]
    with lzma.open(path, "wt", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["problem", "n", "x", "f"])
        for probe in probes:
            f = lvtest.get(probe["problem"]).value(probe["x"])
            writer.writerow([probe["problem"], probe["n"], " ".join(map(repr, probe["x"])), repr(f)])


def json_output(line):
    """What one of JSON_COMMANDS prints with --json. No path of this machine is kept."""
    library = lvtest.library_path(shared=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        Path("results.csv").write_text("problem,solver,f,nit,nfev,ngev\ntest06/1,mine,1.9522245,7,8,8\n")
        files = {"TABLE": "results.csv", "LIBRARY": library}
        _, output = survey.command(*(files.get(word, word) for word in line.split()), "--json")
    return json.loads(output.replace(json.dumps(str(library)), json.dumps(library.name)))


def stored_objects(rows):
    """Something of every public kind that pickles."""
    sizes = ({"n": 12}, {"q": 400}, {"n": 12, "q": 400})
    public = [each for each in survey.public_objects().values() if callable(each)]
    examples = [lvtest.get(name) for name in ("test06/1", "test19/1", "test22/1", "dc/1")]
    attributes = [getattr(p, name) for p in examples for name in survey.members(type(p))]
    iterates = []
    results = [solvers.solve("dc/1" if each == "dca" else "test06/1", each, maxiter=30) for each in solvers.METHODS]
    solvers.solve("test06/1", callback=iterates.append)
    before, after = ([row for row in rows if row.solver == name] for name in ("sqp", "stays"))
    return {
        "problems": [p for edition in survey.EDITIONS for p in lvtest.problems(edition=edition)],
        "resized": [found for p in lvtest.problems() for size in sizes if (found := resolved(p.id, **size))],
        "methods": [each for each in attributes if callable(each)],
        "constraints": [each for p in examples for each in (p.bounds, p.linear)],
        "setups": [legacy.tiud06(50, 200, 1), legacy.tiud19(50, 1), legacy.eild22(50, 200, 1)],
        "references": public,
        "exceptions": [each("why") for each in public if isinstance(each, type) and issubclass(each, BaseException)],
        "rows": rows,
        "regressions": [benchmark.Regression(*pair, "no longer solved") for pair in zip(before, after, strict=True)],
        "results": results,
        "iterates": iterates,
        "scipy-solvers": [interop.ScipySolver("SLSQP", maxiter=50), interop.ScipySolver("Nelder-Mead")],
        "profiles": list(benchmark.data_profile(rows, 1e-3).values()),
        "reports": reports(),
        "proofs": [p.proof for p in examples if p.proof],
        "errata": [p.erratum for p in lvtest.problems("test22") if p.erratum],
    }


def write(path, sections):
    """JSON with one entry of each section on a line."""
    blocks = []
    for name, section in sections.items():
        if isinstance(section, dict):
            lines, ends = [f"{json.dumps(key)}: {json.dumps(each)}" for key, each in section.items()], "{}"
        else:
            lines, ends = map(json.dumps, section), "[]"
        blocks.append(f'"{name}": {ends[0]}\n ' + ",\n ".join(lines) + f"\n{ends[1]}")
    path.write_text("{\n" + ",\n".join(blocks) + "\n}\n")


def record(folder):
    folder.mkdir()
    stored = stored_objects(rows(folder / "results.jsonl"))
    stored["recorded-rows"] = recorded_rows(folder / "recorded.jsonl")
    stored["changed-rows"] = changed_rows(folder / "changed.jsonl")
    write_ports_table(folder / "port.csv.xz")
    survey.command("probes", *PROBED, "-o", folder / "probes.csv")
    write(folder / "outputs.json", {line: json_output(line) for line in JSON_COMMANDS})
    write(folder / "contents.json", survey.content(stored))
    for name, objects in stored.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(objects))


if __name__ == "__main__":
    (release,) = sys.argv[1:]
    record(Path(__file__).parent / release)
