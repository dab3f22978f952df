"""A driver made from a seed, which mixes threads, processes, interleaving and crashes, and keeps its own counts.

Each job is one or more runs of problems of its own. A run writes a dot to its own file for each evaluation, and an
exclamation mark once it is complete. The file's name is NEXT-START.
"""

import multiprocessing
import os
import random
import sys
import threading
import time
from pathlib import Path

from lvtest import legacy

FOLDER = Path(sys.argv[2])
CONTEXT = multiprocessing.get_context("spawn" if sys.platform != "linux" else "fork")


def write(problem, start, text):
    with (FOLDER / f"{problem}-{start}").open("a") as file:
        file.write(text)


def evaluate(problem, start, count, pause=0.0):
    for _ in range(count):
        legacy.tffu19(2, [random.random(), 1], problem)
        write(problem, start, ".")
        time.sleep(pause)


def solve(problem, start, count, pause=0.0, crashes=False):
    evaluate(problem, start, count, pause)
    if crashes:
        os._exit(3)
    write(problem, start, "!")


def initiate_and_solve(problem, *arguments):
    legacy.tiud19(2, problem)
    solve(problem, *arguments)


def worker(rng, target, *arguments, kind=None):
    each = (kind or rng.choice([threading.Thread, CONTEXT.Process]))(target=target, args=arguments)
    each.start()
    return each


def in_turn(rng, problem):
    for start in range(rng.randint(1, 3)):
        initiate_and_solve(problem, start, rng.randint(3, 20))


def own_runs_of_workers(rng, problem):
    for start in range(3):
        crashes = rng.random() < 0.4
        arguments = problem, start, rng.randint(3, 20), 0, crashes
        worker(rng, initiate_and_solve, *arguments, kind=CONTEXT.Process if crashes else None).join()


def shared_runs(rng, problem):
    for start in range(2):
        legacy.tiud19(2, problem)
        for each in [worker(rng, evaluate, problem, start, rng.randint(3, 9)) for _ in range(2)]:
            each.join()
        write(problem, start, "!")


def handed_over(rng, problem):
    """The runs overlap, unless the driver waits for each."""
    waits = rng.random() < 0.4
    workers = []
    for start in range(3):
        legacy.tiud19(2, problem)
        workers.append(worker(rng, solve, problem, start, rng.randint(20, 40), 0.002))
        workers[-1].join(None if waits else rng.choice([0, 0.02]))
    for each in workers:
        each.join()


def initiated_in_advance(rng, problem):
    for _ in range(2):
        legacy.tiud19(2, problem)
    for each in [worker(rng, solve, problem, start, rng.randint(3, 20)) for start in range(2)]:
        each.join()


def interleaved(rng, problems):
    for problem in problems:
        legacy.tiud19(2, problem)
    for _ in range(3):
        for problem in problems:
            evaluate(problem, 0, rng.randint(2, 5))
    if rng.random() < 0.5:
        os._exit(3)
    for problem in problems:
        write(problem, 0, "!")


def main():
    rng = random.Random(int(sys.argv[1]))
    for problem in range(1, 9):  # all of which have two variables
        rng.choice([in_turn, own_runs_of_workers, shared_runs, handed_over, initiated_in_advance])(rng, problem)
    interleaved(rng, [9, 10])


if __name__ == "__main__":
    main()
