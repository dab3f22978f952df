"""Print the flags that compile and link a Fortran or C program."""

import argparse
import re

from .._base.errors import InputTypeError
from .._base.files import package_file
from .._native.linking import library_path
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--libs", action="store_true", help="the linker's arguments")
    parser.add_argument("--cflags", action="store_true", help="where lvtest.h and the Fortran module lvtest are")
    parser.add_argument("--shared", action="store_true", help="link the shared library, not the static one")
    parser.add_argument("--pkgconfigdir", action="store_true", help="the folder for PKG_CONFIG_PATH")
    parser.add_argument("--cmakedir", action="store_true", help="the folder for lvtest_DIR")
    _options.add_edition(parser, "original")


def run(args: argparse.Namespace) -> int:
    if (args.libs or args.cflags) + args.pkgconfigdir + args.cmakedir != 1:
        raise InputTypeError("ask for --libs, --cflags or both; or for one of --pkgconfigdir and --cmakedir")
    if args.pkgconfigdir or args.cmakedir:
        parts = ("pkgconfig", "lvtest.pc") if args.pkgconfigdir else ("cmake", "lvtest", "lvtest-config.cmake")
        print(package_file("lib", *parts).parent)
        return 0
    flags: list[str] = []
    if args.cflags:  # two folders in an editable install, else one
        flags += dict.fromkeys(f"-I{package_file('include', name).parent}" for name in ("lvtest.h", "lvtest.mod"))
    if args.libs:
        library = library_path(args.edition, args.shared)
        flags += [str(library), "-lm"]
        if args.shared:
            flags.append(f"-Wl,-rpath,{library.parent}")
    print(*map(_escaped, flags))
    return 0


def _escaped(flag: str) -> str:
    """For a makefile or `eval`, as pkg-config does it. Any other flag also works through a plain $(...)."""
    return re.sub(r"""[\s"'\\$`&|;<>()*?\[]""", r"\\\g<0>", flag)
