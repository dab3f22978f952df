"""Records what the installed release promises, in a new folder beside this file. A folder is never edited afterwards.

From tests/, with the Python of an environment that has the release and all its extras:

    python -m promises.record RELEASE
"""

import json
import pickle
import sys
from pathlib import Path

import lvtest
from lvtest import benchmark, interop, legacy, solvers

from . import survey


def resolved(name, **sizes):
    try:
        return lvtest.get(name, **sizes)
    except lvtest.LvtestError:
        return None


def problem_names():
    """Each spelling that `get` takes with its id, and each name that `problems` takes with its members."""
    spellings = [f"{table}.{number}" for table in (2, 3, 4) for number in range(1, 30)]
    for p in lvtest.problems():
        key = p.id.partition("/")[2]
        plain = p.name.lower().replace(" ", "").replace("-", "")
        spellings += [p.id, p.id.upper(), key, p.name, plain, p.name.upper().replace(" ", "_")]
        spellings += [f"{p.collection}/{p.name}", f"{p.collection}/0{key}"]
    collections = [*dict.fromkeys(p.collection for p in lvtest.problems()), "dc-convex"]
    return {
        "spellings": {name: p.id for name in spellings if (p := resolved(name))},
        "collections": {name: [p.id for p in lvtest.problems(name)] for name in collections},
    }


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
    parts = (
        survey.solver_options,
        survey.command_line,
        survey.tables,
        survey.json_outputs,
        survey.symbols,
        survey.plugins,
    )
    write(folder / "interface.json", survey.api() | {part.__name__: part() for part in parts})
    write(folder / "problems.json", problem_names())
    write(folder / "statuses.json", {"converged": survey.successes()})
    stored = stored_objects(rows(folder / "results.jsonl"))
    write(folder / "contents.json", survey.content(stored))
    for name, objects in stored.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(objects))


if __name__ == "__main__":
    (release,) = sys.argv[1:]
    record(Path(__file__).parent / release)
