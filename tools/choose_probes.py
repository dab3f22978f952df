"""Chooses the probes of src/lvtest/_ports/data: `python tools/choose_probes.py [COLLECTION...]`. It needs SciPy.

A *site* is a place where F chooses among alternatives: the maximum over the partial functions, or a max, abs or where
in the formula of a general problem. A *branch* is one alternative of a site. The probes are a greedy cover of the
branches that can decide F, from seeded points near the start and the minimiser. SLSQP looks for each that those miss.
Further probes are then added for the slips of mutants.py that these do not show.

Users keep tables of the probes, so a stored probe is never changed or removed.
"""

import json
import sys
from collections import Counter
from itertools import islice, product
from pathlib import Path

import mutants
import numpy as np
from scipy.optimize import minimize

import lvtest
from lvtest._ports.probes import MAX_STORED_N, is_smooth, rounded, small
from lvtest._problems.registry import collection_names
from lvtest.formulas._arithmetics import Floats
from lvtest.formulas._bound import Bound

FOLDER = Path(__file__).parents[1] / "src/lvtest/_ports/data"
MARGINS = 1e-3, 1e-5, 3e-7
"""By which a branch leads, relative to max(1, |F|). A smaller one is tried only for the branches that are left."""
RADII = 0.1, 0.03, 0.3, 0.01, 1e-3, 1, 3, 1e-4
MAX_SEARCHED = 200
"""With more branches than this, each gets only one search."""
MAX_GROWTH = 1e5
"""Of |F| over max(1, |F(x0)|), and of the condition number of F. Beyond it, small terms would not show."""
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
        self.is_minimax = isinstance(p, lvtest.MinimaxProblem) and p.m > 1
        self.centres = [p.x0] + ([] if p.x_opt is None else [p.x_opt])
        self.chosen, self.covered = [], set()
        self.generic = list(self.sites(p.x0 + 0.01 * np.sqrt(np.arange(2, p.n + 2))))

    def sites(self, x):
        if self.is_minimax:
            f = self.p.partials(x)
            return [np.abs(f), np.array([f.max(), (-f).max()])] if self.p.absolute else [f]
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
            if len(others := alternatives[self.rivals(site, first)]):
                found[site, first] = (alternatives[first] - others.max()) / scale
        return found

    def rivals(self, site, k):
        """Which alternatives are not alternative k over again. BP filter has each |f_k| twice."""
        if self.is_minimax and site == 1:  # the sign of the deciding function
            return np.arange(2) != k
        return self.generic[site] != self.generic[site][k]

    def decides(self, x, site):
        return self.is_minimax or np.any(self.value(x, site) != self.value(x))

    def is_usable(self, x):
        f, g = self.p.value_and_subgradient(x)
        scale = max(1, abs(f))
        return (
            scale <= MAX_GROWTH * max(1, abs(self.p(self.p.x0)))
            and np.abs(g) @ np.abs(x) <= MAX_GROWTH * scale
            and is_smooth(self.p, x)
            and abs(self.formula.value(x) - f) <= 1e-10 * scale
            and (not self.is_minimax or np.isfinite(self.p.jacobian(x)).all())
        )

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

    def search(self, site, k, starts, step, reach):
        """Maximises the lead of one branch, up to a clear one, within a box around each start in turn."""
        for start in starts:
            scale, size = step * np.maximum(np.abs(start), 0.1), max(1, abs(self.p(start)))

            def leads(z, start=start, scale=scale, size=size):
                alternatives = self.sites(start + scale * z[:-1])[site]
                return np.nan_to_num((alternatives[k] - alternatives[self.rivals(site, k)]) / size - z[-1], nan=-1e3)

            z = np.zeros(len(start) + 1)
            z[-1] = min(0, leads(z).min())
            z = minimize(
                lambda z: 1e-3 * z[:-1] @ z[:-1] - 1e3 * z[-1],
                z,
                method="SLSQP",
                bounds=[(-reach, reach)] * len(start) + [(None, 2 * MARGINS[0])],
                constraints={"type": "ineq", "fun": leads},
                options={"maxiter": 50, "ftol": 1e-9},
            ).x
            exact = start + scale * z[:-1]
            for x in (rounded(exact, digits) for digits in (4, 5, 6)):
                lead = self.leads(x).get((site, k), 0)
                if lead >= max(MARGINS[-1], self.leads(exact).get((site, k), 0) / 2) and self.add(x, {(site, k)}):
                    return True
        return False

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
        maxima = [0] if self.is_minimax else np.flatnonzero(self.tracer.is_maximum).tolist()
        branches = [(site, k) for site in maxima for k in np.unique(self.generic[site], return_index=True)[1].tolist()]
        branches = [branch for branch in branches if self.rivals(*branch).any()]
        branches += [(1, 0), (1, 1)] * (self.is_minimax and self.p.absolute)
        sample = points[:: len(points) // 300 + 1]
        values = [self.sites(x) for x in sample]
        for site, k in branches:
            if (site, k) not in self.covered:
                lags = [(each[site].max() - each[site][k]) / max(1, np.abs(each[site]).max()) for each in values]
                near = [sample[at] for at in np.argsort(lags)[: 4 if len(branches) < MAX_SEARCHED else 1]]
                if not self.search(site, k, near, 1, 3) and len(branches) < MAX_SEARCHED:
                    _ = any(self.search(site, k, [*near, *self.chosen[:3]], step, 30) for step in (1e-3, 1))
        self.cover(points, leads, MARGINS[-1])
        print(
            f"{self.p}: {len(self.chosen)} probes, {len(self.covered & set(branches))} of {len(branches)} branches",
            flush=True,
        )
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


def probes_of(p, stored):
    chooser = Chooser(p)
    chosen = [np.array(point.split(), dtype=float) for point in stored] or chooser.choose()
    added = chooser.against_slips(chosen)
    print(f"{p}: {len(added)} more probes for slips", flush=True)
    return list(dict.fromkeys(" ".join(f"{entry:.6g}" for entry in x) for x in [*chosen, *added]))


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name in sys.argv[1:] or collection_names():
        path = FOLDER / f"{name}.json"
        stored = json.loads(path.read_text()) if path.exists() else {}
        problems = [p for p in map(small, lvtest.problems(name)) if p.n <= MAX_STORED_N]
        with np.errstate(all="ignore"):
            found = {p.id: probes_of(p, stored.get(p.id, [])) for p in problems}
        path.write_text(json.dumps(found, indent=0) + "\n", newline="\n")
