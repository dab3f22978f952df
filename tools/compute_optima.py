"""Compute x_opt and f_opt and write the package's data files.

Run `python tools/compute_optima.py` (needs the extras `scipy` and `exact`). With ids or collections
as arguments it recomputes just those, and keeps the file's other lines.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from minimisers import Array, minimise, refine

import lvtest
from lvtest._core.catalogue import select
from lvtest._core.problems import landscape
from lvtest._core.problems.assf import sized_key
from lvtest._core.problems.registry import REPORT
from lvtest._optima.proofs.proving import sharpened
from lvtest._optima.stationarity import TOLERANCE, stationarity

FOLDER = Path(__file__).resolve().parents[1] / "src" / "lvtest" / "_core" / "problems" / "data" / "optima"
STORED = (*REPORT, "fsqp", "assf")
FINER_GRIDS = (10_000, 100_000, 1_000_000, 10_000_000)

# From their published starts, these lead to a Kuhn-Tucker point, a plateau and a local minimum.
OTHER_STARTS = {"fsqp/p33": [0, 1, 3], "fsqp/p57": [0.42, 2], "fsqp/f&r": [6, 3]}

# Minimisers that are given, not searched for; `lvtest verify` checks them like the others.
# fmt: off
GIVEN = {
    # Lemarechal and Mifflin (1978). It is one of many: adding a constant to x leaves F unchanged.
    "test19/21": [
        144, 257, 0, 483, 89, -165, -72, -252, -88, -178, 311, 126, 7, -135, 158, 209,
        101, -92, 229, 80, 95, 71, -244, 102, -12, 132, 337, 61, 104, 41, 261, 118,
        99, -246, 156, -270, 330, -130, 952, -62, 161, 484, 122, 474, 1086, 861, -170, 206,
    ],
    # The Hilbert matrix is regular, so 0 is the only minimiser, but singular in binary64.
    "test19/23": [0] * 50,
    "test19/24": [0] * 50,
    # F is a sum of squares that vanishes here, at the end of a spiral too tight for SLSQP.
    "assf/14": [0, 0],
}
# fmt: on

BINARY32_NOISE = 1e-6  # covers the steps that rounding puts into the legacy Transformer


def record(p: lvtest.Problem, x: Array, tolerance: float = TOLERANCE) -> dict[str, object]:
    """Return the data file's entry for the minimiser x, shape (n,)."""
    return {"f": float(p.value(x)), "x": x.tolist(), "residual": stationarity(p, x, tolerance)}


def write(path: Path, records: dict[str, dict[str, object]]) -> None:
    """Write strict JSON, one problem a line."""
    lines = [f"{json.dumps(key)}: {json.dumps(r, allow_nan=False)}" for key, r in records.items()]
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def records_of(p: lvtest.Problem) -> Iterator[tuple[str, dict[str, object]]]:
    """Yield the keys and entries of a problem, and of each edition whose values differ."""
    x = np.array(GIVEN[p.id], dtype=float) if p.id in GIVEN else minimise(p, OTHER_STARTS.get(p.id))
    x = sharpened(p, x) if p.collection in REPORT else x
    yield sized_key(p.id, p.sizes if p.collection == "assf" else {}), record(p, x)
    for q in FINER_GRIDS if set(p.sizes) == {"q"} else ():
        finer = lvtest.get(p.id, q=q)
        x = refine(finer, x)
        yield sized_key(p.id, {"q": q}), record(finer, x)
    for key, start in zip(landscape.other_keys(p.id), landscape.OTHER_STARTS.get(p.id, ()), strict=True):
        yield key, record(p, sharpened(p, minimise(p, start)))
    if p.id == "test06/17":
        for edition in ("original", "toms811"):
            noisy = lvtest.get(p.id, edition=edition)
            yield f"{p.id}@{edition}", record(noisy, _lowest_nearby(noisy, x), BINARY32_NOISE)
    if p.id == "test22/15":
        heavier = lvtest.get(p.id, edition="toms811")
        yield f"{p.id}@toms811", record(heavier, minimise(heavier))


def _lowest_nearby(p: lvtest.Problem, x: Array) -> Array:
    """Search a staircase function by sampling around the minimiser of its smooth form."""
    samples = x + 0.1 * BINARY32_NOISE * np.random.default_rng(0).standard_normal((20_000, p.n))
    return samples[np.argmin(p.value(samples))]


def main(argv: list[str] | None = None) -> None:
    """Compute the optima named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="ids or collections; default: all that are stored")
    parser.add_argument("--folder", type=Path, default=FOLDER)
    args = parser.parse_args(argv)
    for p in select(args.names or STORED):
        path = args.folder / f"{'report' if p.collection in REPORT else p.collection}.json"
        records = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
        for key, entry in records_of(p):
            records[key] = entry
            print(f"{key:20} {p.name:16} f = {entry['f']!r:24} residual {entry['residual']:.1e}")
        write(path, records)


if __name__ == "__main__":
    main()
