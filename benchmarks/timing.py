"""Times as ratios. The two sides alternate and the median ratio counts, so a busy machine slows both alike."""

import functools
import importlib
import statistics
import subprocess
import sys
import tempfile
import timeit
from pathlib import Path

import numpy as np

BARE = """\
subroutine bare(x, f)
  double precision, intent(in) :: x(2)
  double precision, intent(out) :: f
  f = x(1)
end subroutine
"""
PEAK = """
import resource, sys, numpy as np, lvtest
peak = lambda: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
if sys.platform == "linux":  # there, ru_maxrss starts at the parent's
    peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
"""
"""The start of a program in which `peak()` is the peak resident size in MB."""


class Timed:
    """A statement, run often enough to last about a millisecond."""

    def __init__(self, statement, per=1, **names):
        self.timer, self.per = timeit.Timer(statement, globals=names), per
        self.number = max(1, round(1e-3 / min(self.timer.repeat(3, 1))))

    def seconds(self):
        return self.timer.timeit(self.number) / self.number / self.per


def ratio(timed, unit, rounds=21):
    return statistics.median(timed.seconds() / unit.seconds() for _ in range(rounds))


@functools.cache
def bare_call():
    """The cheapest f2py call that takes an array and returns a scalar, compiled now."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "bare.f90").write_text(BARE)
        command = [sys.executable, "-m", "numpy.f2py", "-c", "bare.f90", "-m", "bare", "--backend", "meson"]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        sys.path.insert(0, folder)
        return Timed("bare(x)", bare=importlib.import_module("bare").bare, x=np.ones(2))


def near_start(p, count):
    """Seeded points within a tenth of the start's scale."""
    return p.x0 + 0.1 * np.maximum(1, np.abs(p.x0)) * np.random.default_rng(0).uniform(-1, 1, (count, p.n))


def in_new_process(code):
    """What some Python code prints, split into words."""
    return subprocess.run([sys.executable, "-c", code], check=True, capture_output=True, text=True).stdout.split()


def geometric_means(rows):
    return np.exp(np.log(rows).mean(axis=0))


def show(label, *cells):
    print(f"{label:28}", *(f"{cell:>12}" if isinstance(cell, str) else f"{cell:12.2f}" for cell in cells), flush=True)
