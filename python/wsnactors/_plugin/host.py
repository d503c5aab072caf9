"""Answers the tool's calls, until the tool closes the pipe."""

from __future__ import annotations

import contextlib
import faulthandler
import inspect
import os
import signal
import sys
from typing import Any, Callable

import numpy as np

from .._declaring import Part, checked_value
from .._errors import InputError
from .._lines import line_of
from .._modes import choice_message
from .._views import FieldRound, LeaderView
from .facts import Facts
from .loading import Plugin, load
from .pipe import Pipe
from .suspects import Suspects
from .tile import Tile
from .tracebacks import describe

# After so many calls, the host looks whether the plugin has changed a shared variable.
_CALLS_BEFORE_LOOKS = {3, 10, 300}

_ADVICE_ON_LENGTH = " The view has only the sensors that are left in one subregion. Of flags for the whole field, return flags[view.ids]."


def serve(path: str) -> None:
    # Ctrl-C is the tool's to handle. In a process group of its own, the plugin can be ended with all its children.
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    else:
        with contextlib.suppress(PermissionError):
            os.setsid()
    faulthandler.enable()

    pipe = Pipe()
    host = Host(pipe, path)
    while (call := pipe.next_call()) is not None:
        try:
            line = line_of({"result": host.answer(call)})
        except BaseException as problem:
            subject = call.get("scheduler") or call.get("metric") or "It"
            line = line_of({"error": describe(problem, subject)})
        pipe.answer(line)


class Host:
    plugin: Plugin
    suspects: Suspects
    tile: Tile

    def __init__(self, pipe: Pipe, path: str) -> None:
        self.pipe = pipe
        self.path = path
        self.calls = 0
        self.handlers: dict[str, Callable[[dict[str, Any]], Any]] = {
            "hello": self.hello,
            "decide": self.decide,
            "measure": self.measure,
            "open": self.open,
            "callbacks": lambda call: self.tile.run(call),
            "where": lambda call: self.tile.where(call["callback"], call["action"]),
            "suspects": lambda call: {"changed": self.suspects.changed(), "impure": self.suspects.impure()},
        }

    def answer(self, call: dict[str, Any]) -> Any:
        if call["call"] not in self.handlers:
            raise InputError(f"There is no call {call['call']}.")
        result = self.handlers[call["call"]](call)
        self.calls += 1
        if self.calls in _CALLS_BEFORE_LOOKS:
            for warning in self.suspects.warnings():
                self.pipe.warn(warning)
        return result

    def hello(self, call: dict[str, Any]) -> dict[str, Any]:
        self.plugin = load(self.path, self.pipe.warn)
        self.suspects = Suspects(self.plugin)
        return self.plugin.hello()

    def decide(self, call: dict[str, Any]) -> dict[str, Any]:
        part = self.part("scheduler", call)
        with contextlib.closing(Facts(self.pipe, part, call)) as facts:
            view = LeaderView(call, facts)
            decision = part.code(view)
            are_flags = isinstance(decision, np.ndarray) and decision.dtype == np.bool_
            modes = 1 if are_flags else len(view.modes)
        try:
            view._check_attributes()
            choice = choice_message(decision, len(call["ids"]), modes, "It returned", _ADVICE_ON_LENGTH)
            return {**choice, "state": view._kept_state(), "records": view._records, "steps": view._steps}
        except InputError as problem:
            raise InputError(f"{_place_of(part)}{problem}") from None

    def measure(self, call: dict[str, Any]) -> float | None:
        part = self.part("metric", call)
        with contextlib.closing(Facts(self.pipe, part, call)) as facts:
            value = part.code(FieldRound(call, facts, has_previous=call["round"] > 1))
        return None if value is None else checked_value(part.name, value)

    def open(self, call: dict[str, Any]) -> None:
        self.tile = Tile(self.pipe, self.part("protocol", call), call)

    def part(self, kind: str, call: dict[str, Any]) -> Part:
        return next(part for part in self.plugin.parts if part.kind == kind and part.name == call[kind])


def _place_of(part: Part) -> str:
    code = getattr(inspect.unwrap(part.code), "__code__", None)
    return "" if code is None else f"in the function at {code.co_filename}, line {code.co_firstlineno}: "
