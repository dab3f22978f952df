"""Edition `corrected` against the formulas' exact derivatives, and the convexity flags."""

import itertools

import numpy as np
import pytest
import samples
from reference import JETS, Branches, assert_close, assert_matches, derivatives, differentiated
from sampling import assert_convex_flag, scattered

import lvtest
from lvtest.formulas._bound import Bound

# Derivatives are held to 1e-9 entry by entry, down to this fraction of the largest entry.
FLOOR = 1e-3
RANDOM_POINTS = 12
SEARCH_LIMIT = 20_000

SAMPLED = {
    (f"test{line['collection']}/{line['next']}", line["init"]["n"]): line["points"]
    for name in ("test06", "test19", "test22")
    for line in samples.load(name)
}
HILBERT = ("test19/23", "test19/24")

# Five of Shor's pieces are never the largest: each lies everywhere below this weighted mean of
# others (pieces from 0), as test_only_unreachable_pieces_of_shor_are_excused proves.
SHOR_DOMINATED = {
    0: {1: 2, 2: 1, 4: 2, 8: 5},
    5: {2: 4, 4: 2, 8: 4},
    6: {1: 2, 3: 2, 4: 2, 8: 4},
    7: {1: 4, 2: 1, 8: 5},
    9: {4: 5, 8: 5},
}
EXCUSED = {
    "test19/12": {(0, piece) for piece in SHOR_DOMINATED},
    # GAMMA's base is negative at t = 1e5 only where other partial functions overflow, or on a
    # sliver beside a pole, so that branch has a test of its own.
    "test06/13": {(60, 1)},
}
# Centres of regions that a search around the samples would seldom hit.
REMOTE = {
    "test06/13": [[1, -1000, 10, 1]],
    "test19/12": [[1, 0.74, 1.28, 0.51, 1.3]],
    "test19/13": [
        [-11, -25, -10, -11, 78],
        [-2, -33, -1, -9, 105],
        [13, 6, 40, 28, 10],
        [-14, -11, -8, 4, 10],
    ],
    "test22/10": [[0.6] * 10 + [-4] * 10],
}

each_problem = pytest.mark.parametrize(("key", "n"), SAMPLED)


def get(key, n):
    return lvtest.get(key, n=n) if key in HILBERT else lvtest.get(key)


def centres(key, n):
    """The sampled points (Gill's include some by its minimiser), the remote ones, and 0."""
    return np.array([*(point["x"] for point in SAMPLED[key, n]), *REMOTE.get(key, []), [0] * n])


def candidates(key, n):
    """An endless seeded stream of random points."""
    rng = np.random.default_rng([n, *key.encode()])
    around = centres(key, n)
    while True:
        yield scattered(rng, rng.choice(around), 1e-3)
        if key in HILBERT:  # These last two entries make row i of Hx the largest in magnitude.
            i = rng.integers(1, n + 1)
            x = 1e-5 * rng.normal(size=n)
            x[-2:] += -((i + n - 2) ** 2), (i + n - 1) ** 2
            yield rng.choice([-1, 1]) * x
        if key == "test19/21":  # One x_i beats even the diagonal of a, which is 1e5.
            yield 100 * rng.normal(size=n) + 2e5 * np.eye(n)[rng.integers(n)]


@each_problem
def test_every_branch_matches_the_reference(key, n):
    problem, branches = get(key, n), Branches()
    formula, excused = Bound(problem, branches), EXCUSED.get(key, set())
    checked, compared = 0, set()
    for x in itertools.islice(candidates(key, n), SEARCH_LIMIT):
        values, taken = branches.of(formula, x)
        in_range = np.all(abs(values) < 1e150)  # false outside the domain
        if in_range and (checked < RANDOM_POINTS or taken - compared):
            assert_matches(problem, x, floor=FLOOR)
            checked, compared = checked + 1, compared | taken
            if checked >= RANDOM_POINTS and branches.every() - compared <= excused:
                break
    assert checked >= RANDOM_POINTS
    assert branches.every() - compared == excused


@pytest.mark.parametrize(("piece", "weights"), SHOR_DOMINATED.items())
def test_only_unreachable_pieces_of_shor_are_excused(piece, weights):
    def gap(x):
        f = Bound(lvtest.get("fsqp/kiw1"), JETS).outputs(x)
        return sum(w / sum(weights.values()) * f[k] for k, w in weights.items()) - f[piece]

    # The gap is a quadratic, so its expansion at 0 gives its minimum.
    f, g, h = differentiated(gap, np.zeros(5))
    assert np.linalg.eigvalsh(h).min() > 0
    assert f - g @ np.linalg.solve(h, g) / 2 > 1


def test_gamma_keeps_the_sign_of_its_last_base():
    problem, x = lvtest.get("test06/13"), [1.3, -200_001.2, 9.0, 0.7]
    expected, branches = derivatives(problem, x), Branches()
    actual = problem.partials(x), problem.jacobian(x), problem.hessians(x)
    assert EXCUSED[problem.id] <= branches.of(Bound(problem, branches), x)[1]
    for what, ours, exact in zip("fgh", actual, expected, strict=True):
        assert_close(ours[60], exact[60], what)


@pytest.mark.parametrize(
    ("key", "zeros"),
    [
        pytest.param("test06/18", [8], id="Filter-x9"),
        pytest.param("test06/17", [0], id="Transformer-x1"),
        pytest.param("test06/17", [2], id="Transformer-x3"),
        pytest.param("test06/17", [4], id="Transformer-x5"),
        pytest.param("test06/17", [0, 2, 4], id="Transformer-x1-x3-x5"),
    ],
)
def test_no_nan_at_smooth_points_where_the_original_has_one(key, zeros):
    problem = lvtest.get(key)
    for x in problem.x0 + 0.1 * np.random.default_rng(0).normal(size=(3, problem.n)):
        x[zeros] = 0
        assert_matches(problem, x, floor=FLOOR)


@pytest.mark.parametrize("method", ["value", "subgradient", "hessian", "partials", "jacobian", "hessians"])
def test_comparison_covers_every_output(method, monkeypatch):
    problem = lvtest.get("test06/1")
    right = getattr(lvtest.MinimaxProblem, method)
    monkeypatch.setattr(lvtest.MinimaxProblem, method, lambda p, x: right(p, x) * (1 + 1e-8))
    with pytest.raises(AssertionError, match="allowed 1e-09"):
        assert_matches(problem, [1.5, 2.5])


@each_problem
def test_convex_flag_is_right(key, n):
    assert_convex_flag(get(key, n), centres(key, n))
