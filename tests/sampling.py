"""Seeded random points, and a search for nonconvexity."""

import numpy as np


def near(p):
    """Three points near the start, and three near the minimiser."""
    rng = np.random.default_rng(0)
    centres = np.repeat([p.x0, p.x0 if p.x_opt is None else p.x_opt], 3, axis=0)
    return centres + 0.05 * np.where(centres == 0, 1, centres) * rng.uniform(-1, 1, centres.shape)


def scattered(rng, centre, smallest):
    """Each row of `centre` moved at random, by between `smallest` and 2 times its entries."""
    spread = np.exp(rng.uniform(np.log(smallest), np.log(2), (*centre.shape[:-1], 1)))
    return centre + spread * np.where(centre == 0, 1, abs(centre)) * rng.normal(size=centre.shape)


def midpoint_violations(problem, around, rng, count=1000, within_bounds=True):
    """Random segments (k, 2, n), on which F(midpoint) is above the chord."""
    a = scattered(rng, rng.choice(around, count), 1e-2)
    b = scattered(rng, a, 1e-2)
    # Nonconvexity may hide in a few variables, behind strong curvature in the others.
    b = np.where(rng.random(a.shape) < rng.uniform(0.1, 1.5, (count, 1)), b, a)
    ends = np.clip(np.stack([a, b], axis=1), *(problem.bounds if within_bounds else (-np.inf, np.inf)))
    with np.errstate(all="ignore"):
        f = problem.value(ends)
        excess = problem.value(ends.mean(axis=1)) - f.mean(axis=1)
        return ends[np.isfinite(excess) & (excess > 1e-9 * np.maximum(1, abs(f).max(axis=1)))]


def assert_convex_flag(problem, around, **keywords):
    rng = np.random.default_rng(0)
    search = (midpoint_violations(problem, around, rng, **keywords) for _ in range(10 if problem.convex else 200))
    witness = next((found[0].tolist() for found in search if len(found)), None)
    if problem.convex:
        assert witness is None, f"{problem} is flagged convex, but is not between {witness}"
    else:
        assert witness is not None, f"{problem} is flagged nonconvex, but no segment shows it"
