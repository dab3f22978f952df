"""A call by handle from C, in legacy calls of TEST19; and how a call from Python grows with n."""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import Timed, geometric_means, near_start, show

import lvtest
from lvtest import benchmark


def from_c():
    config = [sys.executable, "-m", "lvtest", "config", "--cflags", "--libs"]
    flags = shlex.split(subprocess.run(config, capture_output=True, text=True, check=True).stdout)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "by_id")
        subprocess.run(["cc", "-O2", Path(__file__).with_suffix(".c"), *flags, "-o", program], check=True)
        times = np.loadtxt(subprocess.run([program], capture_output=True, check=True).stdout.splitlines())
    return geometric_means(times[:, [1, 3, 4]] / times[:, [0, 2, 2]])


def counted(p):
    """A trial's copy of p would stop counting at the trial's end, so the time is taken inside it."""
    seconds = []
    benchmark.run(lambda p: seconds.append(plain(p)), p, budget=10**12)
    return seconds[0]


def plain(p):
    timed = Timed("both(x)", both=p.value_and_subgradient, x=near_start(p, 1)[0])
    return min(timed.seconds() for _ in range(15))


def growth(id, seconds):
    rounds = [[seconds(lvtest.get(id, n=n)) for n in (50, 100, 1000, 10_000)] for _ in range(3)]
    at_50, at_100, at_1000, at_10000 = np.min(rounds, axis=0)
    return at_100 / at_50, at_1000 / at_10000


def main():
    show("by handle / legacy", "value", "subgradient", "both/TFGU19")
    show("geometric mean", *from_c())
    show("\nvalue_and_subgradient", "n=100/50", "1000/10000", "counted", "counted")
    linear = [p.id for p in lvtest.problems("hmm") if p.name != "MXHILB"], ["dc/4", "dc/5", "dc/10"]
    for ids in linear:
        table = [[*growth(id, plain), *growth(id, counted)] for id in ids]
        for id, row in zip(ids, table, strict=True):
            show(id, *row)
        show("geometric mean", *geometric_means(table))
