"""The cost of one evaluation, in bare f2py calls."""

import numpy as np
from timing import Timed, bare_call, geometric_means, near_start, ratio, show

import lvtest
from lvtest import legacy

BATCH = 20_000
S2MPJ = {"CB2": "test06/1", "SPIRAL": "test06/3", "ROSENMMX": "test06/5"}


def routes(p):
    """F, its derivatives and a batch through the object; then F and its derivatives by the legacy calls."""
    batch = near_start(p, BATCH)
    names = {"p": p, "x": batch[0].copy(), "X": batch, "n": p.n, "next": int(p.id.partition("/")[2]), "np": np}
    if isinstance(p, lvtest.MinimaxProblem):
        names |= {"fu": getattr(legacy, f"tafu{p.collection[-2:]}"), "gu": getattr(legacy, f"tagu{p.collection[-2:]}")}
        loop = f"for ka in range(1, {p.m + 1})"
        derivatives = "p.jacobian(x)"
        old = f"max([{'abs' * p.absolute}(fu(n, ka, x, next)) {loop}])", f"np.array([gu(n, ka, x, next) {loop}])"
    else:
        names |= {"fu": legacy.tffu19, "gu": legacy.tfgu19}
        derivatives, old = "p.subgradient(x)", ("fu(n, x, next)", "gu(n, x, next)")
    single = [Timed(statement, **names) for statement in ("p.value(x)", derivatives, *old)]
    return [*single[:2], Timed("p.value(X)", per=BATCH, **names), *single[2:]]


def main():
    unit = bare_call()
    print(f"In bare f2py calls, of {1e9 * np.median([unit.seconds() for _ in range(200)]):.0f} ns.")
    for collection in ("test06", "test19", "test22"):
        derivative, loop = ("subgradient", "legacy") if collection == "test19" else ("jacobian", "KA loop")
        print()
        show(collection, "value", derivative, "batch/point", f"{loop} F", f"{loop} G")
        rows = []
        for p in lvtest.problems(collection):
            rows.append([ratio(route, unit) for route in routes(p)])
            show(str(p), *rows[-1])
        show("geometric mean", *geometric_means(rows))
    print()
    other_arguments()
    print()
    overheads(unit)
    print()
    beside_s2mpj(unit)


def other_arguments():
    """Each against the plain call, over the minimax problems."""
    pairs = {
        "two rows": ("p.jacobian(x, [0, last])", "p.jacobian(x)"),
        "integer list": ("p.value(whole)", "p.value(rounded)"),
        "float32": ("p.value(single)", "p.value(x)"),
    }
    rows = []
    for p in lvtest.problems("test06", "test22"):
        x = near_start(p, 1)[0]
        names = {"p": p, "x": x, "last": p.m - 1, "single": x.astype(np.float32), "rounded": np.ceil(x)}
        names["whole"] = names["rounded"].astype(int).tolist()
        rows.append([ratio(*(Timed(call, **names) for call in pair), 9) for pair in pairs.values()])
    show("in plain calls", *pairs)
    show("geometric mean", *geometric_means(rows))


def overheads(unit):
    """Where the kernel costs least: TEST19's problems of two variables. Then two calls beside their alternatives."""
    rows = []
    for p in lvtest.problems("test19"):
        if p.n == 2:
            names = {"p": p, "x": near_start(p, 1)[0], "next": int(p.id.partition("/")[2]), "tffu19": legacy.tffu19}
            rows.append([ratio(Timed(call, **names), unit) for call in ("p.value(x)", "tffu19(2, x, next)")])
    show("two variables, in bare calls", "value", "tffu19")
    show("geometric mean", *geometric_means(rows))

    setup = legacy.tiud06(50, 200, 1)
    timed = [Timed("tafu06(2, ka, x, 1)", tafu06=legacy.tafu06, ka=ka, x=setup.x) for ka in (np.int64(1), 1)]
    show("KA from NumPy / an int", ratio(*timed))

    in_numpy = "r = a @ x; max(0, (low - r).max(), (r - high).max(), (lb - x).max(), (x - ub).max())"
    rows = []
    for p in lvtest.problems("test22"):
        names = dict(zip(("a", "low", "high", "lb", "ub"), (*p.linear, *p.bounds), strict=True))
        if len(p.linear.A):
            rows.append(ratio(Timed("p.violation(x)", p=p, x=p.x0), Timed(in_numpy, x=p.x0, **names)))
    show("violation / NumPy", geometric_means(rows))


def beside_s2mpj(unit):
    """S2MPJ states these problems in epigraph form: at t = 0 its constraints are the partial functions."""
    from optiprofiler.problem_libs.s2mpj.s2mpj_tools import s2mpj_load

    show("beside S2MPJ", "value", "jacobian", "S2MPJ F", "S2MPJ G")
    for name, ours in S2MPJ.items():
        p, theirs = lvtest.get(ours), s2mpj_load(name)
        x = near_start(p, 1)[0]
        z = np.append(x, 0)
        np.testing.assert_allclose(theirs.cub(z), p.partials(x))
        statements = "p.value(x)", "p.jacobian(x)", "theirs.cub(z).max()", "theirs.jcub(z)"
        show(str(p), *(ratio(Timed(each, p=p, x=x, theirs=theirs, z=z), unit) for each in statements))
