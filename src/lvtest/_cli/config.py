"""Print the flags that compile and link a Fortran or C program."""

import argparse

from .._base.errors import InputTypeError
from .._base.files import package_file
from .._native.linking import library_path
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--libs", action="store_true", help="the linker's arguments")
    parser.add_argument("--cflags", action="store_true", help="where lvtest.h and the Fortran module lvtest are")
    parser.add_argument("--shared", action="store_true", help="link the shared library, not the static one")
    _options.add_edition(parser, "original")


def run(args: argparse.Namespace) -> int:
    if not (args.libs or args.cflags):
        raise InputTypeError("ask for --libs, --cflags or both")
    flags: list[str] = []
    if args.cflags:  # two folders in an editable install, else one
        flags += dict.fromkeys(f"-I{package_file('include', name).parent}" for name in ("lvtest.h", "lvtest.mod"))
    if args.libs:
        library = library_path(args.edition, args.shared)
        flags += [str(library), "-lm"]
        if args.shared:
            flags.append(f"-Wl,-rpath,{library.parent}")
    print(*flags)
    return 0
