"""Turns the arguments of run, sweep, covers and Env into the tool's options and a call's keys."""

from __future__ import annotations

import hashlib
import math
import os
from pathlib import Path
from typing import Any, Callable, Mapping, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _functions, _tool
from ._declaring import DECLARED, Part, part_of
from ._errors import InputError
from ._notices import Notices, Progress
from ._scratch import scratch_file

PathLike = Union[str, "os.PathLike[str]"]
Scenario = Union[Mapping[str, Any], PathLike, None]
Plugin = Union[Callable[..., Any], PathLike]

_PROTOCOL = "protocol.name"


class Request:
    def __init__(self, scenario: Scenario, keys: Mapping[str, Any] | None, progress: Progress = False) -> None:
        self.notices = Notices(progress)
        self.keys: dict[str, Any] = {}
        self.file: str | None = None
        self.saved_functions: list[Path] = []
        self._parts: dict[tuple[bool, str], Part] = {}
        self._protocol_names: list[str] = []
        self._plugin_files: list[str] = []

        if isinstance(scenario, (str, os.PathLike)):
            self.file = os.fspath(scenario)
        elif isinstance(scenario, Mapping):
            self.set(scenario)
        elif callable(scenario):
            raise InputError("The first argument is the scenario. For the default one, write wsn.run({}, your_function).")
        elif scenario is not None:
            raise InputError(f"A scenario is a dictionary of keys, or the path of a TOML file, and not {scenario!r}.")
        self.set(keys or {})

    def set(self, keys: Mapping[str, Any], prefix: str = "") -> None:
        """A dictionary within the dictionary is a table of TOML."""
        for name, value in keys.items():
            if isinstance(value, Mapping):
                self.set(value, f"{prefix}{name}.")
            else:
                self.keys[f"{prefix}{name}"] = self._plain(f"{prefix}{name}", value)

    def place(self, positions: ArrayLike | None, energy_j: ArrayLike | None, targets: ArrayLike | None) -> None:
        if positions is None and energy_j is not None:
            raise InputError("energy_j needs positions. For random sensors, set the key energy.initial.")
        for key, name, points, energies in (("deployment.file", "positions", positions, energy_j), ("targets.file", "targets", targets, None)):
            if points is not None:
                if key in self.keys:
                    raise InputError(f"{name} and the key {key} say the same. Leave one of them out.")
                self.keys[key] = self._file_of(name, points, energies)

    def add(self, plugins: Plugin | Sequence[Plugin]) -> None:
        for plugin in plugins if isinstance(plugins, (list, tuple)) else [plugins]:
            if callable(plugin):
                self.name_of(plugin)
            elif isinstance(plugin, (str, os.PathLike)):
                self._plugin_files.append(os.fspath(plugin))
            else:
                raise InputError(f"A plugin is a function, a class or the path of a file, and not {plugin!r}.")

    def name_of(self, protocol: str | Callable[..., Any]) -> str:
        """A function or class becomes one of the plugins."""
        if isinstance(protocol, str):
            self._protocol_names.append(protocol)
            return protocol

        part = part_of(protocol)
        if self._parts.setdefault((part.kind == "metric", part.name), part).code is not protocol:
            raise InputError(f'Two of your functions are named {part.name}. Give each its own name, as in @wsn.{part.kind}("a-name").')
        return part.name

    def options(self, threads: int | None, further: Sequence[str]) -> list[str]:
        """For the tool's command line, which is the only place that code to run comes from."""
        if isinstance(further, str):
            raise InputError(f"options is a list of words, as in {further.split()}.")
        if not self._plugin_files and not further:
            self._add_declared_by_name()

        self.saved_functions = [_functions.save(part) for part in self._parts.values()]
        files = [*self._plugin_files, *map(str, self.saved_functions)]
        options = [word for file in files for word in ("--plugin", file)]
        return options + ([] if threads is None else ["--threads", str(threads)]) + [os.fspath(word) for word in further]

    def call(self, name: str, options: Sequence[str], **arguments: Any) -> Any:
        refuse_while_loading(name)
        with _tool.borrowed(options, self.notices) as tool:
            return tool.call(name, {"file": self.file, "keys": self.keys, **arguments}, self.notices)

    def _add_declared_by_name(self) -> None:
        """A notebook may declare a name again, and the latest counts."""
        latest = {part.name: part for part in DECLARED if part.kind != "metric"}
        for name in self._protocol_names:
            if name in latest:
                self._parts.setdefault((False, name), latest[name])

    def _plain(self, key: str, value: Any) -> Any:
        if key.endswith(_PROTOCOL) and (callable(value) or isinstance(value, str)):
            if callable(value) and part_of(value).kind == "metric":
                raise InputError(f"{part_of(value).name} is a metric, and not a protocol. Pass it in plugins.")
            return self.name_of(value)
        if key.endswith(("deployment.file", "targets.file")) and isinstance(value, np.ndarray) and value.ndim == 2:
            return self._file_of("positions" if key.endswith("deployment.file") else "targets", value, None)
        if key.endswith(("field.boundary", "field.obstacles")) and hasattr(value, "wkt"):
            # A shape from the package shapely.
            return value.wkt
        if isinstance(value, (np.generic, np.ndarray)):
            return self._plain(key, value.tolist())
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Mapping):
            return {str(name): self._plain(f"{key}.{name}", item) for name, item in value.items()}
        if isinstance(value, (list, tuple, range)):
            return [self._plain(key, item) for item in value]
        if isinstance(value, (int, str)) or (isinstance(value, float) and math.isfinite(value)):
            return value
        raise InputError(f"{key} cannot be {value!r}. A value is a number, a text, True or False, or a list of those.")

    def _file_of(self, name: str, points: ArrayLike, energy_j: ArrayLike | None) -> str:
        table = _table_of(name, points, energy_j)
        header = "x (m),y (m)" if energy_j is None else "x (m),y (m),energy (J)"
        content = "\n".join([header, *(",".join(map(repr, row)) for row in table.tolist()), ""]).encode()
        path = str(scratch_file(hashlib.sha256(content).hexdigest()[:16], f"{name}.csv", content))
        self.notices.names[path] = name
        return path


def refuse_while_loading(name: str) -> None:
    if _tool.is_loading_plugin:
        raise InputError(
            f'This file is being loaded as a plugin, so it cannot call wsn.{name} now. Put the call under if __name__ == "__main__":'
        )


def _table_of(name: str, points: ArrayLike, energy_j: ArrayLike | None) -> Any:
    try:
        table = np.asarray(points, dtype=np.float64)
        energies = None if energy_j is None else np.asarray(energy_j, dtype=np.float64)
    except (TypeError, ValueError) as problem:
        raise InputError(f"{name} must be an array of numbers: {problem}") from None

    if table.ndim != 2 or table.shape[1] != 2 or len(table) == 0:
        raise InputError(f"{name} needs one or more rows of x and y, in metres. It has the shape {table.shape}.")
    if energies is not None:
        if energies.shape not in ((), (len(table),)):
            raise InputError(f"energy_j needs a number for each of the {len(table)} positions. It has the shape {energies.shape}.")
        table = np.column_stack([table, np.broadcast_to(energies, len(table))])

    bad_rows = np.flatnonzero(~np.isfinite(table).all(axis=1))
    if len(bad_rows):
        raise InputError(f"Row {bad_rows[0]} of {name} is {table[bad_rows[0]].tolist()}. All must be finite numbers.")
    return table
