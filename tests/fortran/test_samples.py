"""Every measured sample of the original routines, through lvtest.legacy and through the link libraries."""

import linked
import numpy as np
import pytest
import samples

from lvtest import legacy

NAMES = {
    "06": ("tiud06", "tafu06", "tagu06", "tahd06"),
    "19": ("tiud19", "tffu19", "tfgu19", "tfhd19"),
    "22": ("tild22", "tafu22", "tagu22", "tahd22"),
}
ARGUMENTS = {
    "06": "n na x fmin xmax next iext ierr",
    "19": "n x fmin xmax next ierr",
    "22": "n na nb nc x ix xl xu ic cl cu cg fmin xmax next iext ierr",
}
ORIGINAL = [line for name in ("test06", "test19", "test22") for line in samples.load(name)]
CHANGED = {line["id"]: line for line in samples.load("toms811")}
CASES = [("original", line) for line in ORIGINAL] + [("toms811", CHANGED.get(line["id"], line)) for line in ORIGINAL]


class Python:
    """A sample's problem through lvtest.legacy."""

    def __init__(self, edition, line):
        self.edition, self.line = edition, line
        self.names = NAMES[line["collection"]]
        self.minimax = line["collection"] != "19"

    def initiate(self):
        capacities = [self.line["capacity_n"], 200][: 1 + self.minimax]
        return getattr(legacy, self.names[0])(*capacities, self.line["next"], edition=self.edition)._asdict()

    def evaluate(self, order, ka, x):
        integers = [len(x), ka][: 1 + self.minimax]
        return getattr(legacy, self.names[1 + order])(*integers, x, self.line["next"], edition=self.edition)


class Library(Python):
    """The same through the shared library."""

    def initiate(self):
        given = {"n": self.line["capacity_n"], "na": 200, "next": self.line["next"]}
        room = {
            name: np.full(400, given.get(name, -7), dtype=np.intc if name[0] in "in" else float)
            for name in ARGUMENTS[self.line["collection"]].split()
        }
        linked.call(self.edition, self.names[0], *room.values())
        wanted = self.line["init"]
        return {name: room[name][: len(v)] if isinstance(v, list) else room[name][0] for name, v in wanted.items()}

    def evaluate(self, order, ka, x):
        n = len(x)
        output = np.full([1, n, n * (n + 1) // 2][order], np.nan)
        *integers, next_ = (np.array(i, dtype=np.intc) for i in [*[n, ka][: 1 + self.minimax], self.line["next"]])
        linked.call(self.edition, self.names[1 + order], *integers, np.array(x), output, next_)
        return output


def deviation(ours, sample):
    """The measure that a sample's tolerance bounds. Entries that the original leaves unwritten do not count."""
    ours, sample = np.ravel(ours), np.ravel(np.array(sample, dtype=object))
    assert ours.shape == sample.shape
    written = np.array([value is not None for value in sample], dtype=bool)
    expected = sample[written].astype(float)
    return np.abs(ours[written] - expected).max(initial=0) / np.abs(expected).max(initial=1)


def deviations(route):
    """(what, deviation) for every output of one sample."""
    setup = route.initiate()
    for name, sample in route.line["init"].items():
        if name[0] in "in":
            assert np.array_equal(setup[name], sample), name
        yield name, deviation(setup[name], sample)
    for number, point in enumerate(route.line["points"]):
        by_order = dict(enumerate(point["f"], start=1)), point["g"], point["h"]
        for order, outputs in enumerate(by_order):
            for ka, sample in outputs.items():
                ours = route.evaluate(order, int(ka), point["x"])
                yield f"{route.names[1 + order]}, point {number}, KA {ka}", deviation(ours, sample)


@pytest.mark.parametrize("route", [Python, Library])
@pytest.mark.parametrize(("edition", "line"), CASES, ids=[f"{e}-{s['id']}-{s['capacity_n']}" for e, s in CASES])
def test_output_matches_the_original(route, edition, line):
    misses = {what: size for what, size in deviations(route(edition, line)) if not size <= line["tolerance"]}
    assert not misses


def test_every_problem_has_a_sample():
    assert len({line["id"] for line in ORIGINAL}) == 65
    assert len(ORIGINAL) == 67
    assert len(CHANGED) == 4
