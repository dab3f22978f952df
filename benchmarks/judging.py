"""How the time of `benchmark.judge` grows with the number of rows."""

import dataclasses
import time

from lvtest import benchmark

SIZES = (2_000, 20_000)


def subgradient_method(p):
    x = p.x0
    for k in range(1, 200):
        _, g = p.value_and_subgradient(x)
        x = x - g / (k * (1e-12 + abs(g).max()))


def main():
    run = benchmark.run(subgradient_method, progress=False)
    print(f"From {SIZES[0]} to {SIZES[1]} rows. Linear growth is 10.")
    for options in ({"rtol": 1e-4}, {"simplex_gradients": 10}):
        seconds = []
        for size in SIZES:
            rows = [dataclasses.replace(run[at % len(run)], start=at) for at in range(size)]
            began = time.process_time()
            benchmark.judge(rows, **options)
            seconds.append(time.process_time() - began)
        print(f"{options!s:28} time {seconds[1] / seconds[0]:4.1f}  ({seconds[1]:.1f} s)")
