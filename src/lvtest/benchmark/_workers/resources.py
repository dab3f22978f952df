"""The random generators and open files that a solver holds. A worker process gets copies of them."""

from __future__ import annotations

import gc
import hashlib
import io
import pickle
import random
from collections import deque
from contextlib import suppress
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

from ..._support import system

_MAX_VISITED = 5000
"""The search ends once it has seen this many objects, so that its cost does not grow with the solver's data."""
_MAX_REFERENTS = 200
"""An object that refers to more objects than this is taken for data, and is not searched."""


class SolverResources:
    """Found by following the solver's attributes, arguments, closure and the global names that its code uses."""

    def __init__(self, solver: object) -> None:
        self.generators: list[Any] = [np.random]
        """NumPy's global generator, and then the solver's own."""
        self.files: list[io.IOBase] = []
        queue = deque([solver])
        seen = {id(solver)}
        while queue and len(seen) < _MAX_VISITED:
            each: Any = queue.popleft()
            kind = type(each)  # `isinstance` would ask a proxy for its `__class__`, and so run the user's code
            if issubclass(kind, np.random.Generator | np.random.RandomState | random.Random):
                if kind is not random.SystemRandom:  # which has no state
                    self.generators.append(each)
            elif issubclass(kind, io.IOBase):
                self.files.append(each)
            else:
                new = [other for other in _referents(each) if id(other) not in seen]
                seen.update(map(id, new))
                queue.extend(new)

    def states(self) -> list[bytes]:
        """A digest of each generator's state, by which to tell whether it has been used."""
        return [_digest(_state(each)) for each in self.generators]

    def branch(self, key: object) -> None:
        """In a worker: give each generator a stream of its own, made from its present state and the trial's key.

        Workers begin with copies of the same state, so their trials would otherwise draw the same numbers.
        """
        for each, state in zip(self.generators, self.states(), strict=True):
            words = np.frombuffer(_digest((state, key)), np.uint32)
            if isinstance(each, np.random.Generator):  # it has no `seed`, and the solver refers to this very object
                each.bit_generator.state = type(each.bit_generator)(words).state
            elif isinstance(each, random.Random):
                each.seed(words.tobytes())
            else:
                each.seed(words)
        system.branch_c_generator(int(words[0]))

    def advance(self, used: tuple[int, ...]) -> None:
        """In the caller: draw once from each generator that a worker used, as a run without workers would have."""
        for at, each in enumerate(self.generators):
            if at in used:
                each.random()

    def flush(self) -> None:
        """Before a fork, whose child would write the buffers again; and after a trial, as a worker may be killed."""
        for file in self.files:
            with suppress(OSError, ValueError):  # a closed file raises ValueError
                file.flush()
        system.flush_output()


def _state(generator: Any) -> object:
    if isinstance(generator, random.Random):
        return generator.getstate()
    if isinstance(generator, np.random.Generator):
        return generator.bit_generator.state
    return generator.get_state(legacy=False)


def _digest(value: object) -> bytes:
    return hashlib.sha256(pickle.dumps(value)).digest()


def _referents(each: Any) -> list[Any]:
    """The objects to search next. Modules, classes and a function's unused globals would lead to the whole program."""
    if type(each) is FunctionType:
        used = [each.__globals__[name] for name in _names(each.__code__) if name in each.__globals__]
        return [*(each.__closure__ or ()), each.__defaults__, each.__kwdefaults__, *used]
    kind = type(each)
    if issubclass(kind, ModuleType | type) or str(kind.__module__).partition(".")[0] == "lvtest":
        return []
    found = gc.get_referents(each)
    if len(found) > _MAX_REFERENTS:
        return []
    methods = [method for method in vars(kind).values() if type(method) is FunctionType]  # they may use globals too
    return [*found, *methods]


def _names(code: CodeType) -> list[str]:
    """The global and attribute names in this code, and in the functions that are defined within it."""
    names = list(code.co_names)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            names += _names(constant)
    return names
