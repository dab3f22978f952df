"""How the time and memory of judging and reporting grow with the number of rows."""

import dataclasses
import tempfile
import time
import tracemalloc
import warnings
from functools import partial
from pathlib import Path

from lvtest import benchmark

SIZES = (2_000, 20_000)


def subgradient_method(p):
    x = p.x0
    for k in range(1, 200):
        _, g = p.value_and_subgradient(x)
        x = x - g / (k * (1e-12 + abs(g).max()))


def measure(job, rows):
    """The CPU time, and in a second call, since tracing is slow, the peak memory."""
    began = time.process_time()
    job(rows)
    seconds = time.process_time() - began
    tracemalloc.start()
    job(rows)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak


def main():
    run = benchmark.run({"a": subgradient_method}, progress=False)
    run += benchmark.run({"b": subgradient_method}, budget=100, progress=False)
    print(f"From {SIZES[0]} to {SIZES[1]} rows. Linear growth is 10.")
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        jobs = {
            "another tolerance": partial(benchmark.judge, rtol=1e-4),
            "a smaller budget": partial(benchmark.judge, simplex_gradients=1),
            "performance profile": partial(benchmark.performance_profile, tau=0.1),
            "summary, with PBUN": lambda rows: benchmark.summary(rows + benchmark.load("published:pbun")),
            "wide table": partial(benchmark.write_table, path=Path(folder, "table.tex"), layout="wide"),
            "summary table": partial(benchmark.write_table, path=Path(folder, "table.tex"), layout="summary"),
        }
        for name, job in jobs.items():
            found = []
            for size in SIZES:
                rows = [dataclasses.replace(run[at % len(run)], start=at // len(run)) for at in range(size)]
                found.append(measure(job, rows))
            (seconds, peak), (more_seconds, higher_peak) = found
            growth = more_seconds / seconds
            print(f"{name:22} time {growth:4.1f}  ({more_seconds:.1f} s)  memory {higher_peak / peak:4.1f}")
