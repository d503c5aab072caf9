"""The sensors of one tile under a user's protocol. Their callbacks arrive together, and what they ask for goes back together."""

from __future__ import annotations

import dataclasses
import enum
import math
import operator
import sys
from types import CodeType
from typing import Any, cast

import numpy as np

from .._arrays import flags_of
from .._declaring import Part
from .._errors import InputError
from .._geometry import point_of, rect_of
from .._modes import whole_numbers_of
from .._packets import Packet, Report, SensorId
from .._sensors import Sensor, SensorLogic, Sink
from . import copying
from .facts import Facts
from .pipe import Pipe
from .tracebacks import describe

# The tool sees a storm only when the callback has returned, and a loop must not fill the memory before that.
_MOST_ACTIONS = 200_000
_DEEPEST_SHOWN = 8

Action = tuple[Any, ...]


class Tile:
    def __init__(self, pipe: Pipe, part: Part, call: dict[str, Any]) -> None:
        self.facts = Facts(pipe, part, call)
        self.keys = self.facts.keys()
        self.field = rect_of(call["field"])
        self.sink = Sink(SensorId(call["sink_id"]), point_of(call["sink_position"])) if "sink_id" in call else None
        self.now = 0.0
        self._pipe = pipe
        self._logic_class = part.code
        self._logics: dict[int, SensorLogic] = {}
        self._sensors: dict[int, Sensor] = {}
        self._airtimes: dict[int, float] = {}
        self._reports_made = 0

        # Of the callback that is running.
        self._acting: Sensor | None = None
        self._actions: list[Action] = []

        # For each action of the latest callbacks, where the user's code has asked for it.
        self._places: dict[tuple[int | None, int], tuple[CodeType, int]] = {}

    def run(self, call: dict[str, Any]) -> list[list[Action]]:
        self.now = float(call["now"])
        self._places.clear()
        packets = [self._decode(packet) for packet in call["packets"]]
        answers = []
        for place, callback in enumerate(call["callbacks"]):
            self._pipe.callback = place
            self._actions = []
            answers.append(self._actions)
            try:
                self._call_back(callback, packets)
            except BaseException as problem:
                self._actions.append(("error", describe(problem, callback[0])))
        return answers

    def where(self, callback: int, action: int) -> str:
        code, line = self._places[callback, action]
        return f"{code.co_filename}, line {line}"

    def act(self, sensor: Sensor, action: Action) -> None:
        """Only a method of Sensor calls it, straight from the user's code."""
        if sensor is not self._acting:
            raise InputError("A sensor can act only in its own callbacks. Send it a packet instead.")
        if len(self._actions) == _MOST_ACTIONS:
            raise InputError(f"This callback has acted {_MOST_ACTIONS:,} times. Look for a loop without an end.")
        caller = sys._getframe(2)
        self._places[self._pipe.callback, len(self._actions)] = (caller.f_code, caller.f_lineno)
        self._actions.append(action)

    def airtime(self, bits: int) -> float:
        if bits not in self._airtimes:
            self._airtimes[bits] = float(self.facts.ask("airtime", bits=bits))
        return self._airtimes[bits]

    def new_report(self, sensors: tuple[SensorId, ...]) -> Report:
        self._reports_made += 1
        return Report(-self._reports_made, self.keys["data.bits"], sensors)

    def encode(self, packet: Packet, sender: Sensor) -> dict[str, Any]:
        if isinstance(packet, Report):
            return {"report": packet._number}
        if not isinstance(packet, Packet):
            raise InputError(f"A packet must be an object of a class that derives from wsn.Packet, and not {packet!r}.")

        kind = type(packet)
        if not hasattr(packet, "bits"):
            raise InputError(f"{kind.__name__} needs a size. Add a line such as bits = 64 to the class.")
        encoded = {"type": packet.type, "bits": operator.index(packet.bits), "data": copying.dump(packet, kind.__name__)}
        if sender.is_traced:
            encoded["fields"] = self.shown(_fields_of(packet))
        return encoded

    def shown(self, value: Any, depth: int = 0) -> Any:
        """As the trace shows it."""
        if isinstance(value, SensorId):
            return f"$sensor:{value}"
        if isinstance(value, enum.Enum):
            return value.name
        if isinstance(value, (np.generic, np.ndarray)):
            return self.shown(value.tolist(), depth + 1)
        if value is None or isinstance(value, (int, str)) or (isinstance(value, float) and math.isfinite(value)):
            return value
        if depth > _DEEPEST_SHOWN:
            return "…"
        if isinstance(value, dict):
            return {str(self.shown(name)): self.shown(item, depth + 1) for name, item in value.items()}
        if hasattr(value, "_asdict") or hasattr(value, "__dict__") or dataclasses.is_dataclass(value):
            return self.shown(_fields_of(value), depth + 1)
        if isinstance(value, (list, tuple, set, frozenset)):
            return [self.shown(item, depth + 1) for item in value]
        return str(value)

    def _call_back(self, callback: list[Any], packets: list[Packet]) -> None:
        name, sensor_id, draws = callback[:3]
        sensor = self._sensors.get(sensor_id) or self._new_sensor(sensor_id, callback[3])
        sensor._draws = draws
        self._acting = sensor
        if name == "on_packet":
            self._logics[sensor_id].on_packet(packets[callback[3]], SensorId(callback[4]))
        elif name == "on_round_start":
            sensor._start_round(callback[3])
            self._logic_of(sensor).on_round_start()
        elif name == "on_solved":
            solved = callback[3]
            self._logics[sensor_id].on_solved(whole_numbers_of(solved["modes"]) if len(sensor.modes) > 1 else flags_of(solved["awake"]))
        elif name == "on_decision":
            if isinstance(cast(Any, self._logics[sensor_id]).on_decision(), (bool, np.bool_)):
                raise InputError("on_decision has returned True or False, which decides nothing. Call self.sensor.set_state with it.")
        else:
            getattr(self._logics[sensor_id], name)()

        if sensor._draws != draws:
            self._actions.append(("drew", sensor._draws))

    def _new_sensor(self, sensor_id: int, facts: dict[str, Any]) -> Sensor:
        self._sensors[sensor_id] = Sensor(self, SensorId(sensor_id), facts)
        return self._sensors[sensor_id]

    def _logic_of(self, sensor: Sensor) -> SensorLogic:
        if sensor.id not in self._logics:
            logic = self._logic_class.__new__(self._logic_class)
            logic.sensor = sensor
            self._logics[sensor.id] = logic
            logic.__init__()
        return self._logics[sensor.id]

    @staticmethod
    def _decode(arrived: dict[str, Any]) -> Packet:
        if "report" in arrived:
            return Report(arrived["report"], arrived["bits"], tuple(map(SensorId, arrived["sensors"])))
        if arrived["data"] is not None:
            own: Packet = copying.load(arrived["data"])
            return own

        # It is one of the simulator's, for the routing of reports.
        foreign = Packet()
        vars(foreign).update(type=arrived["type"], bits=arrived["bits"])
        return foreign


def _fields_of(value: Any) -> dict[str, Any]:
    if hasattr(value, "_asdict"):
        return dict(value._asdict())
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return dict(vars(value))
