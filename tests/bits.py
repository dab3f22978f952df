"""Outputs of the original routines that are exact to the last bit: see data/samples/README.md."""

import hashlib
import json
import lzma
import math
import os
import platform
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple

import linked
import numpy as np
import samples

ROUTINES = {
    "2": ("tafu06", "tagu06", "tahd06"),
    "3": ("tffu19", "tfgu19", "tfhd19"),
    "4": ("tafu22", "tagu22", "tahd22"),
}
ELEMENTARY = {
    *(f"2.{k}" for k in (1, 3, 7, 10, 12, 13, 14, 15, 16, 17, 18, 22, 23, 25)),
    *(f"3.{k}" for k in (3, 4, 10, 15, 16, 18)),
    *(f"4.{k}" for k in (1, 2, 3, 4, 6, 7, 11)),
}
"""The problems that call the C library. All others need only operations that IEEE 754 rounds exactly."""
_LIBRARY = "4e19e68c952b0a94"


class Output(NamedTuple):
    order: int
    ka: int
    x: np.ndarray
    expected: np.ndarray


def fingerprint():
    """Of the C library's functions. They differ between its versions, and between processors with and without FMA."""
    functions = math.exp, math.log, math.sin, math.cos, math.sinh, math.cosh, math.atan, lambda t: t**0.37
    values = [function(k / 997).hex() for function in functions for k in range(1, 20_000)]
    return hashlib.sha256(" ".join(values).encode()).hexdigest()[:16]


@cache
def on_the_samples_platform():
    """The fingerprint alone would not do: it leaves out hypot, and on Windows it is of another library than ours."""
    return sys.platform == "linux" and platform.machine() == "x86_64" and fingerprint() == _LIBRARY


@cache
def load():
    """The outputs of each problem, by its number in the report and its edition."""
    found = {}
    for text in lzma.decompress((Path(__file__).parent / "data/samples/bits.jsonl.xz").read_bytes()).splitlines():
        line = json.loads(text)
        number, _, edition = line["id"].partition("-")
        found.setdefault((number, edition or "original"), []).extend(
            Output(order, int(ka), np.array(line["x"]), np.ravel(output))
            for order, key in enumerate("fgh")
            for ka, output in line[key].items()
        )
    return {(number, "toms811"): outputs for (number, _), outputs in found.items()} | found


@cache
def tolerance(number):
    """The deviation that is allowed with any C library: that of the problem's other samples."""
    lines = (line for name in ("test06", "test19", "test22") for line in samples.load(name))
    return next(line["tolerance"] for line in lines if line["id"] == number)


def reason_to_skip(number):
    """Why the problem's bits may differ here; empty if they may not. With LVTEST_REQUIRE_BITS=1, they never may."""
    if number not in ELEMENTARY or on_the_samples_platform() or os.environ.get("LVTEST_REQUIRE_BITS") == "1":
        return ""
    return "the problem calls the C library, which here is not the one that made the samples"


def by_library(number, edition, order, ka, x):
    n = len(x)
    output = np.full([1, n, n * (n + 1) // 2][order], np.nan)
    *integers, next_ = (np.array(i, dtype=np.intc) for i in (*([n] if number[0] == "3" else [n, ka]), int(number[2:])))
    linked.call(edition, ROUTINES[number[0]][order], *integers, x, output, next_)
    return output


def deviation(ours, output):
    return np.abs(np.ravel(ours) - output.expected).max() / np.abs(output.expected).max(initial=1)
