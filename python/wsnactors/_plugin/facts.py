"""Asks the tool for what does not change within a run, and remembers the answers."""

from __future__ import annotations

import difflib
from typing import Any, Callable, Iterator, Mapping, TypeVar

from .._arrays import Numbers, numbers_of
from .._declaring import Part
from .._errors import InputError
from .pipe import Pipe

T = TypeVar("T")

# A process serves a few runs in turn.
_MOST_REMEMBERED = 16

_by_site: dict[Any, dict[str, Any]] = {}
_by_run: dict[Any, dict[str, Any]] = {}
_harvests: dict[Any, dict[str, Any]] = {}


class Facts:
    """It serves one call, or the callbacks of one tile."""

    def __init__(self, pipe: Pipe, part: Part, call: dict[str, Any]) -> None:
        self._pipe: Pipe | None = pipe
        self._part = part
        self._call = call

    def ask(self, question: str, **arguments: Any) -> Any:
        if self._pipe is None:
            raise InputError("This view belongs to an earlier call. Keep the arrays that you need, and not the view.")
        return self._pipe.ask(question, **arguments)

    def of_site(self, question: str, convert: Callable[[Any], T]) -> T:
        known = _remembered(_by_site, self._call["site"])
        if question not in known:
            known[question] = convert(self.ask(question))
        answer: T = known[question]
        return answer

    def keys(self) -> Mapping[str, Any]:
        known = _remembered(_by_run, self._call["run"])
        if self._part.name not in known:
            known[self._part.name] = Keys(self._part.typed_keys(self.ask("keys")))
        keys: Keys = known[self._part.name]
        return keys

    def harvest_j(self) -> Numbers:
        """A year's array is shared, and so cannot be changed."""
        known = _remembered(_harvests, self._call["run"])
        if not known:
            known["joules"] = numbers_of(self.ask("harvest"))
            known["joules"].flags.writeable = False
        joules: Numbers = known["joules"]
        return joules

    def close(self) -> None:
        self._pipe = None


class Keys(Mapping[str, Any]):
    """A scenario's keys, which cannot be changed."""

    def __init__(self, values: dict[str, Any]) -> None:
        self._values = values

    def __getitem__(self, name: str) -> Any:
        try:
            return self._values[name]
        except KeyError:
            near = [key for key in self._values if key.endswith(f".{name}")] or difflib.get_close_matches(str(name), self._values)
            raise KeyError(f"{name} has no value in this scenario." + (f" Did you mean {near[0]}?" if near else "")) from None

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return repr(self._values)


def _remembered(memory: dict[Any, dict[str, Any]], token: Any) -> dict[str, Any]:
    """Forgets what has not been used for the longest time."""
    memory[token] = memory.pop(token, {})
    if len(memory) > _MOST_REMEMBERED:
        del memory[next(iter(memory))]
    return memory[token]
