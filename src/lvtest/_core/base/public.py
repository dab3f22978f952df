"""Gives what users hold a public address."""

from collections.abc import Iterable


def publish(module: str, objects: Iterable[object]) -> None:
    """Make `module`, where each of the classes and functions can be found, the one that its pickles name.

    A pickle would otherwise name the private module that defines it, and that could then never move.
    """
    for each in filter(callable, objects):
        each.__module__ = module
