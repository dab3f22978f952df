"""The command `lvtest`. Each subcommand is a module with a docstring, `configure(parser)` and `run(args)`."""

from __future__ import annotations

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import Any

import lvtest

from .._core.base.errors import LvtestError
from .._support.tables import printable
from .config import warn_if_slower

_COMMANDS = (
    "list",
    "show",
    "eval",
    "plot",
    "verify",
    "check",
    "probes",
    "compare",
    "bench",
    "record",
    "reproduce",
    "config",
)
_DESCRIPTION = "Test problems for nonsmooth optimisation: those of Lukšan and Vlček's report (2000), and others."
_EPILOG = (
    "`lvtest COMMAND --help` explains a command. The exit status is 0 for success, 1 if a check fails, and 2 for bad "
    "input."
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand. The exit status is 0 for success, 1 for a miss and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe or a file a code page, and not every one can spell Vlček.
            is_code_page = stream.encoding.startswith("cp") and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="replace")
    parser = _parser()
    args = _parse(parser, sys.argv[1:] if argv is None else argv)
    if args.version:
        print("lvtest", lvtest.__version__)
        warn_if_slower()
        return 0
    if args.command is None:
        parser.print_help()
        return 2
    _note_repeated_options(args)
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has closed the pipe
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (LvtestError, OSError) as error:
        print(f"lvtest {args.command}: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"lvtest {args.command}: there is not enough memory", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print(f"lvtest {args.command}: interrupted", file=sys.stderr)
        return 130
    return status


def _note_repeated_options(args: argparse.Namespace) -> None:
    for flag, values in vars(args).get("given", {}).items():
        if ignored := [str(value) for value in values if value != values[-1]]:
            note = f"{flag} is repeated; {values[-1]} counts, and not {', '.join(ignored)}"
            print(f"warning: {printable(note)}", file=sys.stderr)


class _StoreAndNote(argparse.Action):
    """Stores the last value as argparse does, and notes every one in `given`, by the option's long name."""

    def __call__(self, parser: Any, args: argparse.Namespace, value: Any, flag: str | None = None) -> None:
        setattr(args, self.dest, value)
        if self.option_strings:
            vars(args).setdefault("given", {}).setdefault(self.option_strings[-1], []).append(value)


def _parse(parser: argparse.ArgumentParser, words: Sequence[str]) -> argparse.Namespace:
    """Allow options between positional arguments, as in `eval hmm/3 --n 2 1 1`. Only a subcommand's parser can."""
    args, left_over = parser.parse_known_args(words)
    if not left_over:
        return args
    if words[0] != args.command:
        return parser.parse_args(words)
    if "program" in args:  # the words of another program are not to be reordered
        args.parser.error(f"unrecognized arguments: {' '.join(left_over)}")
    again: argparse.Namespace = args.parser.parse_intermixed_args(words[1:])
    again.command = args.command
    again.version = False
    return again


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="lvtest", description=_DESCRIPTION, epilog=_EPILOG)
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(title="commands", dest="command", metavar="COMMAND")
    for name in _COMMANDS:
        module = importlib.import_module(f"{__name__}.{name}")
        summary = (module.__doc__ or "").partition("\n")[0]
        command = commands.add_parser(name, help=summary, description=module.__doc__)
        command.set_defaults(run=module.run, parser=command)
        command.register("action", None, _StoreAndNote)
        module.configure(command)
    return parser
