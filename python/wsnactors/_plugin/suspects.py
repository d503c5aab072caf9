"""Looks into the plugin for the usual causes of runs that differ."""

from __future__ import annotations

import ast
import contextlib
import inspect
import random
import sys
from typing import Any, Iterator

import numpy as np

from .._digest import TooLarge, digest_of
from .loading import Plugin
from .own_files import is_own_code

_GENERATORS = {"default_rng", "Random", "RandomState", "SeedSequence", "PCG64"}
_UNREPEATABLE = {"time", "time_ns", "perf_counter", "monotonic", "now", "urandom", "uuid4", "getpid", "SystemRandom", "id"}

# Each process looks at its variables a few times, which must not slow a plugin with a large table.
_MOST_OBJECTS_HASHED = 20_000


class Suspects:
    def __init__(self, plugin: Plugin) -> None:
        """Remembers what the shared variables hold now."""
        self._plugin = plugin
        self._variables = self._digests()
        self._generators = _shared_generators()
        self._changed: set[str] = set()

    def changed(self) -> list[str]:
        """Now, or at any earlier look."""
        self._changed.update(name for name, digest in self._digests().items() if self._variables.get(name) != digest)
        return sorted(self._changed)

    def impure(self) -> list[str]:
        used = [f"the use of {name}" for name in self._used_generators()]
        return used + [call for file in self._plugin.files if file.endswith(".py") for call in _impure_calls(file)]

    def warnings(self) -> Iterator[str]:
        for name in self.changed():
            yield (
                f"Your code changes {name}, which all subregions and runs of a process share. If it decides anything, runs cannot "
                "be repeated. Keep such data in view.state, or set it on self in a protocol. wsn check tests that."
            )
        for name in self._used_generators():
            yield f"Your code draws from {name}, which the scenario's seed does not decide. Use view.rng, or self.sensor.rng in a protocol."

    def _used_generators(self) -> list[str]:
        return [name for name, state in _shared_generators().items() if self._generators[name] != state]

    def _digests(self) -> dict[str, str]:
        # A function from a notebook has globals of its own, which belong to no module.
        spaces = [vars(sys.modules[name]) for name in self._plugin.modules]
        spaces += [{"": part.code, **getattr(part.code, "__globals__", {})} for part in self._plugin.parts]
        digests = {}
        for space in spaces:
            for name, value in list(space.items()):
                digests.update(_digests_of(name, value))
        return digests


def _digests_of(name: str, value: Any) -> dict[str, str]:
    """Passes over what cannot be looked into, such as a proxy that raises, and what cannot be pickled, such as an open file."""
    digests = {}
    with contextlib.suppress(Exception):
        for variable, content in _variables_in(name, value):
            with contextlib.suppress(Exception):
                digests[variable] = _digest_or_size(content)
    return digests


def _digest_or_size(value: Any) -> str:
    try:
        return digest_of(value, _MOST_OBJECTS_HASHED).hexdigest
    except TooLarge:
        return str(len(value))


def _shared_generators() -> dict[str, str]:
    return {"the module random": repr(random.getstate()), "numpy.random": digest_of(np.random.get_state()).hexdigest}


def _variables_in(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if name.startswith("__") or inspect.ismodule(value) or hasattr(value, "cache_info"):
        return
    if not inspect.isclass(value) and not inspect.isfunction(value):
        yield f"the global variable {name}", value
    elif is_own_code(value):
        yield from _variables_of(value)


def _variables_of(code: Any) -> Iterator[tuple[str, Any]]:
    for name, value in list(vars(code).items()):
        if not name.startswith(("__", "_wsn")) and not callable(value) and not inspect.isdatadescriptor(value):
            yield f"the attribute {code.__name__}.{name}", value
    if inspect.isfunction(code):
        yield f"a default argument of {code.__name__}", (code.__defaults__, code.__kwdefaults__)
        for name, value in inspect.getclosurevars(code).nonlocals.items():
            yield f"the variable {name} around {code.__name__}", value


def _impure_calls(file: str) -> Iterator[str]:
    with open(file, "rb") as source:
        tree = ast.parse(source.read())
    for node in ast.walk(tree):
        if isinstance(node, ast.Call):
            name = getattr(node.func, "attr", None) or getattr(node.func, "id", None)
            has_no_seed = name in _GENERATORS and not node.args and not node.keywords
            if has_no_seed or name in _UNREPEATABLE:
                yield f"{ast.unparse(node.func)}() at {file}, line {node.lineno}"
