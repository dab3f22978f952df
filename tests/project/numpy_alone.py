"""A program that is run with all but the required packages hidden. Its arguments are folders of releases."""

import sys


class OnlyNumPy:
    """Makes a finder of modules blind to other packages, as if they were not installed."""

    def __init__(self, finder):
        self.finder = finder

    def __getattr__(self, name):
        return getattr(self.finder, name)

    def find_spec(self, name, path=None, target=None):
        top = name.partition(".")[0]
        is_standard = top in sys.stdlib_module_names or top.startswith("_sysconfigdata")
        is_decoder = top == "charset_normalizer" or top.endswith("__mypyc")  # some of its wheels are compiled
        visible = top in ("lvtest", "numpy") or is_standard or is_decoder
        return self.finder.find_spec(name, path, target) if visible else None


def main(releases):
    import pickle
    from pathlib import Path

    import lvtest
    from lvtest import benchmark, formulas, interop, legacy, plots, solvers, testing  # noqa: F401

    for p in lvtest.problems():
        p.value_and_subgradient([p.x0, p.x0], workers=2)
        p.violation(p.x0)
        formulas.evaluate(p, p.x0)
    p = lvtest.get("test06/1")
    p.hessian(p.x0), p.partials(p.x0), p.jacobian(p.x0), p.hessians(p.x0)
    testing.assert_solved(p, p.x_opt)
    legacy.tafu06(2, 1, legacy.tiud06(2, 3, 1).x, 1)
    assert "charset_normalizer" not in sys.modules
    rows = benchmark.run({"best": lambda _: p.x_opt}, [p], output="run.jsonl", starts=1)
    assert all(row.solved for row in rows), rows
    assert benchmark.regressions(rows, benchmark.load("run.jsonl")) == []
    for suffix in ("csv", "md", "tex"):
        benchmark.write_table(rows, f"table.{suffix}")
    for release in map(Path, releases):
        benchmark.load(release / "results.jsonl")
        for path in release.glob("*.pickle"):
            pickle.loads(path.read_bytes())

    Path("results.csv").write_text("problem,f\ntest06/1,1.9522245\n")
    Path("mine.py").write_text("def stays(p):\n    return p.x0\n")
    commands = [
        "--version",
        "list",
        "show 2.1",
        "show 4.7 --formula",
        "eval 2.1",
        "verify",
        "verify dc fsqp --json",
        "check results.csv",
    ]
    commands += ["config --libs --cflags", "bench 2.1 -s mine.py:stays", "bench -o run.jsonl --table table.md"]
    for words in [*map(str.split, commands), ["compare", str(lvtest.library_path(shared=True)), "2.1"]]:
        assert run(words) == 0, words
    assert run(["verify", "2.1", "--prove"]) == 2

    try:
        solvers.solve(p, "sqp")
    except lvtest.MissingExtraError:
        return
    raise AssertionError("SciPy was not hidden")


def run(words):
    import runpy

    sys.argv = ["lvtest", *words]
    try:
        runpy.run_module("lvtest", run_name="__main__")
    except SystemExit as end:
        return end.code


if __name__ == "__main__":
    sys.meta_path[:] = map(OnlyNumPy, sys.meta_path)
    main(sys.argv[1:])
