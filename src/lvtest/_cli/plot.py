"""Draw the contours of a two-variable problem, with its start, minimiser and constraints."""

import argparse
import shutil
from pathlib import Path
from typing import Any

from .._core.base.errors import UnknownNameError
from .._support.optional import require
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    _options.add_problem(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="the picture to write, such as a .png, .pdf or .svg; default: named after the id, as in test06_1.png",
    )
    parser.add_argument(
        "--box",
        type=float,
        nargs=4,
        metavar=("LEFT", "RIGHT", "BOTTOM", "TOP"),
        help="the ranges of x1 and x2; default: a square around the start and the minimiser",
    )


def new_figure(path: str, width: float) -> Any:
    """Check that `path` has a known format and can be written, and return a figure that needs no display."""
    from ..benchmark._outputs import check_output

    figure = require("matplotlib.figure", "plot").Figure(figsize=(width, 4.6), layout="constrained", dpi=120)
    formats = figure.canvas.get_supported_filetypes()
    if Path(path).suffix.lower()[1:] not in formats:
        raise UnknownNameError(f"a picture's name ends in one of {', '.join(formats)}, got {path}")
    if Path(path).suffix.lower() == ".pgf" and not shutil.which(
        require("matplotlib", "plot").rcParams["pgf.texsystem"]
    ):
        raise UnknownNameError(f"writing {path} needs LaTeX, which is not on the path")
    check_output(path)
    return figure


def save(figure: Any, path: str) -> None:
    from ..benchmark._outputs import replace_atomically

    with replace_atomically(path) as file:
        figure.savefig(file, format=Path(path).suffix.lower()[1:])


def run(args: argparse.Namespace) -> int:
    from ..plots import contours

    p = _options.problem(args)
    path = args.output or f"{p.id.replace('/', '_')}.png"
    figure = new_figure(path, 5.8)
    contours(p, args.box, figure.subplots())
    save(figure, path)
    print(path)
    return 0
