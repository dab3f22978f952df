"""File descriptors that a forked child must not keep: with them it would hold our lock, or hide our death."""

from __future__ import annotations

import os
from typing import IO, Any
from weakref import WeakSet

_private: WeakSet[IO[Any]] = WeakSet()


def keep_from_forks(file: IO[Any]) -> None:
    _private.add(file)


def _let_go() -> None:
    for file in _private:
        if not file.closed:
            nothing = os.open(os.devnull, os.O_RDWR)
            os.dup2(nothing, file.fileno(), inheritable=False)
            os.close(nothing)
    _private.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_let_go)
