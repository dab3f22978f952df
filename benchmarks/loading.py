"""Reading a results file, in CPU times of `pandas.read_json` on the same file."""

import dataclasses
import statistics
import tempfile
import time
import timeit
from pathlib import Path

import pandas as pd
from judging import subgradient_method
from timing import show

from lvtest import benchmark
from lvtest.benchmark import _store
from lvtest.benchmark._row import RunSettings
from lvtest.benchmark._writing import Store

SIZES = (65, 2_600)
ROUNDS = 7


def open_for_recording(path):
    store = Store(path, RunSettings(), needs_histories=False)
    store.lock()
    store.unlock()


JOBS = {
    "benchmark.load": benchmark.load,
    "DataFrame(benchmark.load)": lambda path: pd.DataFrame(benchmark.load(path)),
    "opening it, in lvtest record": open_for_recording,
}


def read_json(path):
    return pd.read_json(path, lines=True, precise_float=True)  # by default it would lose the last digits


def seconds(job, path):
    """With the garbage collector on, as users have it."""
    return timeit.timeit(lambda: job(path), setup="gc.enable()", timer=time.process_time, number=1)


def main():
    run = benchmark.run({"subgradient": subgradient_method}, progress=False)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{size}.jsonl") for size in SIZES]
        for size, path in zip(SIZES, paths, strict=True):
            rows = (dataclasses.replace(run[at % len(run)], start=at // len(run)) for at in range(size))
            path.write_bytes(_store.header(RunSettings()) + b"".join(map(_store.encode, rows)))
        show("Rows", *map(str, SIZES))
        show("MB", *(path.stat().st_size / 1e6 for path in paths))
        for name, job in JOBS.items():
            ratios = ([seconds(job, path) / seconds(read_json, path) for _ in range(ROUNDS)] for path in paths)
            show(name, *map(statistics.median, ratios))
