"""Chooses the probes of src/lvtest/_ports/data: `python tools/choose_probes.py [COLLECTION...]`. It needs SciPy.

A *site* is a place where F chooses among alternatives: the maximum over the partial functions, with both signs if F
takes absolute values, or a max, abs or where in the formula of a general problem.
A *branch* is one alternative of a site.

1. `Chooser` makes a greedy cover of the branches, from seeded points near the start and the minimiser.
2. It adds probes for the slips of mutants.py that these do not show.
3. `Search` looks near and far for each branch that has no clear probe yet. A function that it never finds to be the
   largest gets probes where it comes closest, since a slip that raises it shows there first.

Users keep tables of the probes, so a stored probe is never changed or removed.
"""

import json
import sys
from collections import Counter
from functools import cached_property
from itertools import chain, islice, product
from pathlib import Path

import mutants
import numpy as np
from scipy.optimize import minimize

import lvtest
from lvtest._core.problems.registry import collection_names
from lvtest._ports.probes import MAX_STORED_N, is_smooth, rounded, small, stored_name
from lvtest.formulas._arithmetics import Floats
from lvtest.formulas._bound import Bound

FOLDER = Path(__file__).parents[1] / "src/lvtest/_ports/data"
MARGINS = 1e-3, 1e-5, 3e-7
"""By which a branch leads, relative to max(1, |F|). A smaller one is tried only for the branches that are left."""
RADII = 0.1, 0.03, 0.3, 0.01, 1e-3, 1, 3, 1e-4
FAR_RADII = 1e-3, 0.01, 0.1, 0.3, 1, 3, 10, 100, 1000
MAX_IMPROVED = 400
"""With more branches than this, a small margin will do. TR48 would otherwise need hundreds of further probes."""
STARTS = 24
"""Of the search for a branch that has no probe. One that has an unclear probe gets a quarter of them."""
MAX_GROWTH = 1e5
"""Of |F| over max(1, |F(x0)|), and of the condition number of F. Beyond it, small terms would not show."""
LAST_GROWTH = 1e30
"""Of |F|, for a function that is the largest only further out. Single precision still holds it."""
CLEAR = 1e-4, 1e-8
"""The tolerances at which a probe should catch a slip: that of single precision, or else one above the default."""


class Tracer(Floats):
    """Floats that note the alternatives of each site, and can shift the result of one site."""

    def __init__(self):
        self.sites, self.is_maximum, self.shifted = [], [], None

    def noted(self, result, alternatives, is_maximum=False):
        if isinstance(alternatives, list):  # entry by entry
            alternatives = np.stack(np.broadcast_arrays(*alternatives), axis=-1)
        rows = alternatives.reshape(-1, alternatives.shape[-1])
        shift = np.arange(len(self.sites), len(self.sites) + len(rows)) == self.shifted
        self.sites.extend(rows)
        self.is_maximum += [is_maximum] * len(rows)
        return result + 1e-7 * np.maximum(1, np.abs(result)) * shift.reshape(np.shape(result))

    def names(self):
        def where(condition, below, otherwise):
            return self.noted(np.where(condition.excess < 0, below, otherwise), [-condition.excess, condition.excess])

        return super().names() | {
            "max": lambda *pieces: self.noted(np.hstack(pieces).max(), np.hstack(pieces), True),
            "maximum": lambda u, v: self.noted(np.maximum(u, v), [u, v], True),
            "abs": lambda u: self.noted(np.abs(u), [u, -u]),
            "where": where,
        }


class Chooser:
    def __init__(self, p):
        self.p, self.tracer, self.formula = p, Tracer(), Bound(p, Floats())
        self.traced = Bound(p, self.tracer)
        self.single = mutants.single_precision(p)
        self.growth = MAX_GROWTH
        self.is_minimax = isinstance(p, lvtest.MinimaxProblem) and p.m > 1
        self.centres = [p.x0] + ([] if p.x_opt is None else [p.x_opt])
        self.chosen, self.covered = [], set()
        self.generic = list(self.sites(p.x0 + 0.01 * np.sqrt(np.arange(2, p.n + 2))))

    def sites(self, x):
        if self.is_minimax:
            f = self.p.partials(x)
            return [np.concatenate([f, -f], axis=-1) if self.p.absolute else f]
        self.value(x)
        return self.tracer.sites

    def value(self, x, shifted=None):
        self.tracer.sites, self.tracer.is_maximum, self.tracer.shifted = [], [], shifted
        return self.traced.outputs(x)

    def leads(self, x):
        """By branch that is taken at x, its relative lead over the next alternative."""
        scale, found = max(1, abs(self.p(x))), {}
        for site, alternatives in enumerate(self.sites(x)):
            first = int(np.argmax(alternatives))
            if len(others := alternatives[self.other_branches(site, first)]):
                found[site, first] = (alternatives[first] - others.max()) / scale
        return found

    def other_branches(self, site, k):
        """Which alternatives are not alternative k over again. BP filter has each |f_k| twice."""
        return self.generic[site] != self.generic[site][k]

    def decides(self, x, site):
        return self.is_minimax or np.any(self.value(x, site) != self.value(x))

    def is_usable(self, x):
        f, g = self.p.value_and_subgradient(x)
        scale = max(1, abs(f))
        return (
            scale <= self.growth * max(1, abs(self.p(self.p.x0)))
            and np.abs(g) @ np.abs(x) <= MAX_GROWTH * scale
            and is_smooth(self.p, x)
            and abs(self.formula.value(x) - f) <= 1e-10 * scale
            and (not self.is_minimax or np.isfinite(self.p.jacobian(x)).all())
            and self.suits_single_precision(x)
        )

    def suits_single_precision(self, x):
        """With a tenth of the tolerance, since another order of operations may lose more."""
        return not mutants.differs(self.p, self.single, x, CLEAR[0] / 10)

    def candidates(self):
        """Seeded points, the nearest first, but those within the bounds before the others."""
        random, n, (lb, ub) = np.random.default_rng(0), self.p.n, self.p.bounds
        count, points = 1500 if self.is_minimax else 100, []
        for radius in RADII:
            for _, centre, floor in product(range(count), self.centres, (0, 1)):
                scale = np.where(np.abs(centre) > 1e-9, np.maximum(np.abs(centre), floor), 1)
                x = centre + radius * scale * random.uniform(-1, 1, n)
                points.append(rounded(x, max(4, round(2 - np.log10(radius)))))
        for size, centre, i, sign in product((3, 30, 3000), self.centres, range(n), (1, -1)):
            x = centre + 0.1 * np.maximum(np.abs(centre), 1) * random.uniform(-1, 1, n)
            x[i] += sign * size * (max(1, np.abs(centre).max()) if size == 3 else 1)
            points.append(rounded(x, 4))
        points = [x for x in points if np.isfinite(self.p(x))]
        return sorted(points, key=lambda x: not (((lb <= x) & (x <= ub)) | (lb == ub)).all())

    def add(self, x, branches):
        """Keeps x if it is usable and one of the branches is new and decides F."""
        new = {branch for branch in branches - self.covered if self.decides(x, branch[0])}
        if new and self.is_usable(x):
            self.chosen.append(x)
            self.covered |= new
            return True
        return False

    def cover(self, points, leads, margin):
        left = [
            (x, {branch for branch, lead in each.items() if lead >= margin})
            for x, each in zip(points, leads, strict=True)
        ]
        while left := [(x, new) for x, branches in left if (new := branches - self.covered)]:
            left.sort(key=lambda each: -len(each[1]))
            while left and not self.add(*left.pop(0)):
                pass

    def choose(self):
        points = self.candidates()
        for first in (0, 2, len(points) // 3, 2 * len(points) // 3):  # every term should show at some general point
            usable = (x for x in points[first % len(points) :] if self.is_usable(x))
            if (x := next(usable, None)) is not None and not any((x == each).all() for each in self.chosen):
                self.chosen.append(x)
                self.covered |= {b for b, lead in self.leads(x).items() if lead >= MARGINS[0] and self.decides(x, b[0])}
        leads = list(map(self.leads, points))
        for margin in MARGINS[:2]:
            self.cover(points, leads, margin)
        return self.chosen

    def against_slips(self, chosen):
        """Further probes: a greedy cover of the mutants that `chosen` do not catch clearly."""
        p = self.p
        alive = [value for slip in mutants.slips(p) if (value := mutants.mutant(p, slip))]
        alive = [value for value in alive if not any(mutants.differs(p, value, x, CLEAR[-1]) for x in chosen)]
        pool = self.varied_points(chosen) if alive else []
        added = []
        for tolerance in CLEAR:
            alive = [value for value in alive if not any(mutants.differs(p, value, x, CLEAR[-1]) for x in added)]
            killers = [self.killers(value, pool, tolerance) for value in alive]
            while killers := [each for each in killers if each]:
                votes = Counter(at for each in killers for at in each)
                best = max(sorted(votes), key=votes.get)
                added.append(pool[best])
                killers = [each for each in killers if best not in each]
        return added

    def killers(self, value, pool, tolerance):
        """The places in the pool of the first points that catch a mutant."""
        near = (at for at, x in enumerate(pool) if not abs(value(x) - self.p(x)) <= tolerance)
        return set(islice((at for at in near if mutants.differs(self.p, value, pool[at], tolerance)), 50))

    def varied_points(self, chosen):
        """Usable points near the start, the minimiser and the probes, and sparse ones with entries of both signs."""
        random = np.random.default_rng(1)
        n = self.p.n
        points = self.candidates()
        points = points[:: len(points) // 1000 + 1]
        for at in range(400):
            centre = chosen[at % len(chosen)]
            points.append(rounded(centre * (1 + 10 ** random.uniform(-3, 0) * random.uniform(-1, 1, n)), 5))
        for _ in range(200):
            x = 0.01 * random.uniform(-1, 1, n)
            x[random.choice(n, min(n, 3), replace=False)] = random.uniform(-3, 3, min(n, 3))
            points.append(rounded(x, 4))
        return [x for x in points if self.is_usable(x)]


class Search:
    """Completes the probes of one problem, by maximising the lead of each branch that has no clear probe."""

    def __init__(self, chooser, chosen):
        self.chooser = chooser
        self.p = chooser.p
        self.chosen = list(chosen)
        self.random = np.random.default_rng(2)
        self.branches = self.distinct_branches()
        self.best = dict.fromkeys(self.branches, 0.0)
        """By branch, its largest lead at a probe where it decides F."""
        for x in chosen:
            self.note(x)

    def distinct_branches(self):
        """Without those that repeat another, or whose site does not depend on x."""
        elsewhere = self.chooser.sites(self.p.x0 + 0.02 * np.sqrt(np.arange(3, self.p.n + 3)))
        branches = []
        for site, alternatives in enumerate(self.chooser.generic):
            firsts = np.unique(alternatives, return_index=True)[1]
            if len(firsts) > 1 and not np.array_equal(alternatives, elsewhere[site]):
                branches += [(site, k) for k in sorted(firsts.tolist())]
        return branches

    def note(self, x):
        for branch, lead in self.chooser.leads(x).items():
            if lead > self.best.get(branch, np.inf) and self.chooser.decides(x, branch[0]):
                self.best[branch] = lead

    def missing(self):
        return [branch for branch in self.branches if self.best[branch] < MARGINS[-1]]

    def missing_functions(self):
        """The branches of a maximum that have no probe, not even with the other sign."""
        missing = self.missing()
        if not self.chooser.is_minimax:
            return [branch for branch in missing if self.chooser.tracer.is_maximum[branch[0]]]
        f = self.chooser.generic[0]
        found = {abs(f[k]) if self.p.absolute else f[k] for _, k in set(self.branches) - set(missing)}
        return [(0, k) for _, k in missing if (abs(f[k]) if self.p.absolute else f[k]) not in found]

    def complete(self):
        goal = MARGINS[0] if len(self.branches) <= MAX_IMPROVED else MARGINS[-1]
        left = [branch for branch in self.branches if self.best[branch] < goal]
        while left:
            count = len(self.chosen)
            for branch in left:
                if self.best[branch] < goal:
                    self.improve(branch, goal)
            if len(self.chosen) == count:
                break
            self.renew_pool(MAX_GROWTH)  # a new probe is a good start for the neighbours of its branch
            left = self.missing()
        self.renew_pool(LAST_GROWTH)
        for branch in self.missing_functions():
            self.improve(branch, goal)
        self.renew_pool(MAX_GROWTH)
        for branch in self.missing_functions():
            for is_relative in (True, False):  # for a wrong factor, and for a wrong term
                self.add_closest(branch, is_relative)
        return self.chosen

    def renew_pool(self, growth):
        self.chooser.growth = growth
        vars(self).pop("pool", None)

    def improve(self, branch, goal):
        """Adds the first point that reaches the goal, or else the best one, if it reaches a further margin."""
        path = self.path(branch)
        count = STARTS if self.best[branch] < MARGINS[-1] else STARTS // 4
        needed = min(margin for margin in MARGINS if margin > self.best[branch])
        found = None
        for x in chain(self.attempts(path, count, is_relative=True), self.attempts_from_probes(path, count // 6)):
            lead = self.chooser.leads(x).get(branch, 0)
            if lead >= needed and self.chooser.decides(x, branch[0]) and self.chooser.is_usable(x):
                found = x
                needed = 1.5 * lead  # a longer or more distant point must be worth it
                if lead >= goal:
                    break
        if found is not None:
            self.chosen.append(found)
            self.note(found)

    def add_closest(self, branch, is_relative):
        path = self.path(branch)

        def lag(x):
            return -self.gaps(self.chooser.sites(x), path, is_relative).min()

        points = (x for x in self.attempts(path, STARTS // 4, is_relative) if self.chooser.is_usable(x))
        closest = min(points, key=lag, default=None)
        if closest is not None and lag(closest) < 0.99 * min(map(lag, self.chosen)):
            self.chosen.append(closest)
            self.note(closest)

    def path(self, branch):
        """The branch, and those of the enclosing sites that F must take for it to count."""
        if self.chooser.is_minimax:
            return [branch]
        x = self.chosen[0]
        plain = self.chooser.sites(x)
        path = [branch]
        inner = branch[0]
        self.chooser.value(x, inner)
        for site in range(inner + 1, len(plain)):
            moved = self.chooser.tracer.sites[site] != plain[site]
            if moved.any():
                if not moved.all():
                    path.append((site, int(np.argmax(moved))))
                self.chooser.value(x, site)
        return path

    def gaps(self, sites, path, is_relative):
        """By how much each branch of the path exceeds each other one. The sites may be those of many points."""
        gaps = []
        for site, k in path:
            own = sites[site][..., k, None]
            size = np.hypot(1, own) if is_relative else 1
            gaps.append((own - sites[site][..., self.chooser.other_branches(site, k)]) / size)
        return np.nan_to_num(np.concatenate(gaps, axis=-1), nan=-1e3, posinf=-1e3, neginf=-1e3)

    @cached_property
    def pool(self):
        """Seeded points, the nearest first, and their sites."""
        n = self.p.n
        count = 1000 if self.chooser.is_minimax else 60
        centres = np.array([*self.chooser.centres, *self.chosen])
        blocks = [centres, -centres]  # many problems are odd or even in x
        for radius in FAR_RADII:
            around = centres[self.random.integers(len(centres), size=count)]
            scale = np.maximum(np.abs(around), self.random.choice([0.01, 1], size=(count, 1)))
            moved = self.random.random((count, n)) < self.random.choice([0.3, 1], size=(count, 1))
            blocks.append(around + radius * scale * moved * self.random.uniform(-1, 1, (count, n)))
        shape = (20 * count, n)
        blocks.append(self.random.choice([-1, 1], shape) * 10 ** self.random.uniform(-3, 3, shape))  # any sizes
        blocks += [self.chosen[0] + step * np.eye(n) for step in (2e5, -2e5)]  # beyond the diagonal of TR48
        points = np.vstack(blocks)
        points = points[np.abs(self.p(points)) <= self.chooser.growth * max(1, abs(self.p(self.p.x0)))]
        if self.chooser.is_minimax:
            return points, self.chooser.sites(points)
        return points, [np.array(site) for site in zip(*map(self.chooser.sites, points), strict=True)]

    def attempts(self, path, count, is_relative):
        """Rounded points at which the path may be taken: first those of the pool, then local maxima of its lead."""
        points, sites = self.pool
        leads = self.gaps(sites, path, is_relative).min(axis=1)
        for x in [*points[leads >= 2 * MARGINS[0]][:3], points[np.argmax(leads)]]:
            yield rounded(x, 4)
        for attempt in range(count):
            # The best of a random part of the pool. Smaller parts give more varied starts.
            part = self.random.choice(len(points), max(1, len(points) >> attempt // 2), replace=False)
            start = points[part[np.argmax(leads[part])]]
            yield from self.maximise(path, start, (1, 0.01)[attempt % 2], is_relative, 3 * MARGINS[0])

    def attempts_from_probes(self, path, count):
        """With absolute gaps. Relative ones vanish far away, where the other attempts may stall."""
        starts = sorted(self.chosen, key=lambda x: -self.gaps(self.chooser.sites(x), path, False).min())
        for start, (step, enough) in product(starts[:count], [(1, 0.03), (10, 1), (10, 20)]):
            yield from self.maximise(path, start, step, False, enough)

    def maximise(self, path, start, step, is_relative, enough):
        """Roundings of the x at which SLSQP maximises t <= `enough`, with every gap at least t.

        A small penalty keeps x near the start.
        """
        n = self.p.n
        scale = step * np.maximum(np.abs(start), 0.1)

        def excess(z):
            return self.gaps(self.chooser.sites(start + scale * z[:n]), path, is_relative) - z[n]

        def slopes(z):
            """Central differences, in one call for all the points."""
            steps = 1e-6 * np.vstack([np.eye(n), -np.eye(n)])
            gaps = self.gaps(self.chooser.sites(start + scale * (z[:n] + steps)), path, is_relative)
            return np.column_stack([(gaps[:n] - gaps[n:]).T / 2e-6, -np.ones(gaps.shape[1])])

        z = np.zeros(n + 1)
        z[n] = min(0, excess(z).min())
        z = minimize(
            lambda z: (1e-5 * z[:n] @ z[:n] - 10 * z[n], np.append(2e-5 * z[:n], -10)),
            z,
            jac=True,
            method="SLSQP",
            bounds=[(-100, 100)] * n + [(None, enough)],
            constraints={"type": "ineq", "fun": excess, "jac": slopes if self.chooser.is_minimax else None},
            options={"maxiter": 60, "ftol": 1e-9},
        ).x
        x = start + scale * z[:n]
        return [rounded(x, digits) for digits in (4, 5, 6)] if np.isfinite(x).all() else []

    def __str__(self):
        clear = sum(lead >= MARGINS[0] for lead in self.best.values())
        missing = self.missing()
        return (
            f"{self.p}: {len(self.chosen)} probes for {len(self.branches) - len(missing)} of {len(self.branches)} "
            f"branches, {clear} of them clear; never the largest: {[k + 1 for _, k in self.missing_functions()]}"
        )


def probes_of(p, stored):
    chooser = Chooser(p)
    chosen = [np.array(point.split(), dtype=float) for point in stored] or chooser.choose()
    search = Search(chooser, [*chosen, *chooser.against_slips(chosen)])
    chosen = search.complete()
    print(search, flush=True)
    return list(dict.fromkeys(" ".join(f"{entry:.6g}" for entry in x) for x in chosen))


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or collection_names():
        path = FOLDER / f"{name}.json"
        stored = json.loads(path.read_text()) if path.exists() else {}
        problems = [p for p in map(small, lvtest.problems(name)) if p.n <= MAX_STORED_N]
        if name == "test19":
            problems.append(lvtest.get("test19/23", n=30))  # MXHILB's other size
        with np.errstate(all="ignore"):
            found = {stored_name(p): probes_of(p, stored.get(stored_name(p), [])) for p in problems}
        path.write_text(json.dumps(found, indent=0) + "\n", newline="\n")
