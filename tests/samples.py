"""What the original routines return, measured: see data/samples/README.md."""

import json
from functools import cache
from pathlib import Path


@cache
def load(name):
    """The lines of one sample file, each one problem."""
    text = (Path(__file__).parent / "data" / "samples" / f"{name}.jsonl").read_text()
    return [json.loads(line) for line in text.splitlines()]
