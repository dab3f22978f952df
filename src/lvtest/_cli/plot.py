"""Draw the contours of a two-variable problem, with its start, minimiser and constraints."""

import argparse
from pathlib import Path
from typing import Any

from .._base.errors import UnknownNameError
from .._base.optional import require
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="such as a .png, .pdf or .svg; default: like test06_1.png"
    )
    parser.add_argument("--box", type=float, nargs=4, metavar=("LEFT", "RIGHT", "BOTTOM", "TOP"))


def new_figure(path: str, width: float) -> Any:
    """A figure that needs no display, once it is certain that `path` names a format."""
    figure = require("matplotlib.figure", "plot").Figure(figsize=(width, 4.6), layout="constrained", dpi=120)
    formats = figure.canvas.get_supported_filetypes()
    if Path(path).suffix.lower()[1:] not in formats:
        raise UnknownNameError(f"a picture's name ends in one of {', '.join(formats)}, got {path}")
    return figure


def run(args: argparse.Namespace) -> int:
    from ..plots import contours

    p = _options.problem(args)
    path = args.output or f"{p.id.replace('/', '_')}.png"
    figure = new_figure(path, 5.8)
    contours(p, args.box, figure.subplots())
    figure.savefig(path)
    print(path)
    return 0
