"""Run `python benchmarks [PART...]`, or `make bench`. docs/reference/speed.md has the method and the results."""

import argparse
import importlib

PARTS = (
    "calls",
    "relinked",
    "by_id",
    "languages",
    "batches",
    "scalable",
    "checking",
    "runner",
    "judging",
    "loading",
    "solving",
    "trust",
    "smoothing",
)

parser = argparse.ArgumentParser(prog="python benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default: all")
parts = parser.parse_args().parts or PARTS
if not set(parts) <= set(PARTS):
    parser.error(f"the parts are {', '.join(PARTS)}")
for part in parts:
    module = importlib.import_module(part)
    print(f"\n=== {module.__doc__.splitlines()[0]}\n")
    module.main()
