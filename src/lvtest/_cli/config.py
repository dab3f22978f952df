"""Print the flags that compile and link a Fortran or C program with lvtest.

For example: gfortran driver.f $(lvtest config --libs). Ask for --libs, --cflags or both; or for one of --bindings,
--pkgconfigdir and --cmakedir.
"""

import argparse
import io
import re
import sys

from .._core.base.errors import InputTypeError
from .._core.base.files import package_file
from .._core.native.linking import library_path
from . import _options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--libs", action="store_true", help="print the linker's arguments")
    parser.add_argument("--cflags", action="store_true", help="print the -I flags for lvtest.h and the Fortran module")
    parser.add_argument(
        "--shared", action="store_true", help="with --libs, link the shared library; default: the static one"
    )
    parser.add_argument(
        "--tnsunc", action="store_true", help="with --libs, also link STARTX and FUNC of LMBM's drivers, on hmm"
    )
    parser.add_argument("--bindings", action="store_true", help="print the folder that holds matlab/, julia/ and r/")
    parser.add_argument("--pkgconfigdir", action="store_true", help="print the folder to add to PKG_CONFIG_PATH")
    parser.add_argument("--cmakedir", action="store_true", help="print the folder to give CMake as lvtest_DIR")
    _options.add_edition(parser, "original")


def run(args: argparse.Namespace) -> int:
    requests = [args.libs or args.cflags, args.pkgconfigdir, args.cmakedir, args.bindings]
    if requests.count(True) != 1:
        raise InputTypeError(
            "ask for --libs, --cflags or both; or for one of --pkgconfigdir and --cmakedir, or for --bindings"
        )
    if args.tnsunc and not args.libs:
        raise InputTypeError("--tnsunc goes with --libs")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(newline="\n")  # a shell's $(...) would keep Windows' carriage return
    if args.bindings:
        print(package_file("bindings", "r", "lvtest.R").parents[1].as_posix())
        return 0
    if args.pkgconfigdir or args.cmakedir:
        parts = ("pkgconfig", "lvtest.pc") if args.pkgconfigdir else ("cmake", "lvtest", "lvtest-config.cmake")
        print(package_file("lib", *parts).parent.as_posix())
        return 0
    flags: list[str] = []
    if args.cflags:  # two folders in an editable install, else one
        files = (package_file("include", name) for name in ("lvtest.h", "lvtest.mod"))
        flags += dict.fromkeys(f"-I{file.parent.as_posix()}" for file in files)
    if args.libs:
        library = library_path(args.edition, args.shared)
        if args.tnsunc:
            flags.append(package_file("lib", "liblvtest_tnsunc.a").as_posix())
        flags += [library.as_posix(), *_system_libraries()]
        if args.shared and library.suffix != ".dll":  # Windows looks on the PATH instead
            flags.append(f"-Wl,-rpath,{library.parent}")
    print(*map(_escaped, flags))
    return 0


def warn_if_slower() -> None:
    """Repeat the build's warning, if it had to do without link-time optimisation."""
    if (note := package_file("lib", "slower.txt")).is_file():
        print(note.read_text(encoding="utf-8"), end="", file=sys.stderr)


def _system_libraries() -> list[str]:
    """The flags of the libraries that ours need. They depend on the build, which writes them in its pkg-config file."""
    text = package_file("lib", "pkgconfig", "lvtest.pc").read_text(encoding="utf-8")
    variables = dict(line.split("=", 1) for line in text.splitlines() if "=" in line)
    return variables["system_libs"].split()


def _escaped(flag: str) -> str:
    """Escape for a makefile or `eval`, as pkg-config does. A flag that needs no escape also works in a plain $(...)."""
    return re.sub(r"""[\s"'\\$`&|;<>()*?\[]""", r"\\\g<0>", flag)
