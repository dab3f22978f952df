"""Print the flags that link a Fortran or C program."""

import argparse

from .._linking import library_path
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--libs", action="store_true", required=True, help="the linker's arguments")
    parser.add_argument("--shared", action="store_true", help="link the shared library, not the static one")
    _options.add_edition(parser, "original")


def run(args: argparse.Namespace) -> int:
    library = library_path(args.edition, args.shared)
    flags = [str(library), "-lm"]
    if args.shared:
        flags.append(f"-Wl,-rpath,{library.parent}")
    print(*flags)
    return 0
