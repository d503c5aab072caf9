"""A protocol's behaviour in one sensor, and what that sensor knows and can do."""

from __future__ import annotations

import math
import operator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Mapping, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Flags, Numbers, flags_of, numbers_of, points_of
from ._declaring import Quantity, checked_value, declared_quantity
from ._errors import InputError
from ._geometry import Point, Rect, Terrain, point_of, rect_of, terrain_of
from ._modes import Choice, Mode, sensing_of, whole_numbers_of
from ._packets import Packet, Report, SensorId

if TYPE_CHECKING:
    from ._plugin.tile import Tile

_MASK = (1 << 64) - 1


class Sink(NamedTuple):
    """The base station."""

    id: SensorId
    position: Point


class SensorLogic:
    """One sensor's state machine. Each run makes a new one for each sensor.

    A round has an exchange phase and a decision phase. Each lasts until no packet is in flight and no timer is set.
    The sensor is then awake, unless it was told otherwise.
    """

    sensor: Sensor
    """It is set before your __init__ runs, which takes no arguments."""

    def on_round_start(self) -> None:
        """The exchange phase begins, and this sensor takes part."""

    def on_packet(self, packet: Any, origin: SensorId) -> None:
        """A packet has arrived, perhaps through relays. Others have the same object, so do not change it."""

    def on_election(self) -> None:
        """The exchange is over. This is the moment to call sensor.elect."""

    def on_decision(self) -> None:
        """The decision phase begins."""

    def on_sensing(self) -> None:
        """With acts_while_sensing, the sensing phase begins. A sleeper's radio is off from now on, but its timer runs."""

    def on_timer(self) -> None:
        """The timer has run out. Packets of the same instant came first."""

    def on_solved(self, awake: NDArray[Any]) -> None:
        """The answer to sensor.solve, for each sensor that was given: a flag, or with several modes the number of one."""


class Sensor:
    """What a sensor knows of itself, and can do. It learns of other sensors only from packets.

    id: its place in the deployment, from 0.
    position, sensing_range: in metres, from the field's lower left corner.
    heading: where its first sector points, in degrees clockwise from north.
    round: from 1.
    energy_j: the battery at the round's start.
    neighbours: how many participants of its region are within radio range.
    region, field: their corners. For a localized protocol, the region is the whole field.
    sink: the base station, or None.
    keys: all keys of the scenario, yours too.
    is_traced: use it to skip building details, and never to decide anything.
    """

    round: int
    energy_j: float
    neighbours: int
    is_traced: bool
    _random_key: int

    def __init__(self, tile: Tile, sensor_id: SensorId, facts: dict[str, Any]) -> None:
        self._tile = tile
        self._draws = 0
        self.id = sensor_id
        self.position: Point = point_of(facts["position"])
        self.sensing_range: float = float(facts["sensing_range"])
        self.heading: float = float(facts["heading"])
        self.region: Rect = rect_of(facts["region"])
        self.field: Rect = tile.field
        self.sink: Sink | None = tile.sink
        self.keys: Mapping[str, Any] = tile.keys

    @property
    def now(self) -> float:
        """Simulated seconds since the round's start."""
        return self._tile.now

    @cached_property
    def points(self) -> Numbers:
        """Points × 2: the targets that it sees, or without targets the points of the area grid."""
        return points_of(self._tile.facts.ask("points", sensor=self.id))

    @cached_property
    def ks(self) -> Choice:
        """What the weights at each of its points must add up to."""
        return whole_numbers_of(self._tile.facts.ask("ks", sensor=self.id))

    @cached_property
    def modes(self) -> tuple[Mode, ...]:
        """What it chooses from when it is active. Without levels and sectors there is just one."""
        return sensing_of(self._tile.facts.ask("sensing")).modes

    @cached_property
    def terrain(self) -> Terrain:
        """The site's boundary and obstacles."""
        return terrain_of(self._tile.facts.ask("terrain"))

    @property
    def harvest_j(self) -> Numbers:
        """The joules that energy.harvest offers a sensor in each round, with round 1 at index 0. It is empty without a harvest."""
        return self._tile.facts.harvest_j()

    def seen_from(self, position: Sequence[float], sensing_range: float | None = None, heading: float = 0, mode: int = 1) -> Flags:
        """Which of this sensor's points another sensor sees. It heeds the obstacles. Keep the answer, since it never changes."""
        return flags_of(self._ask_of_other("sees", position, sensing_range, heading, mode))

    def weights_from(self, position: Sequence[float], sensing_range: float | None = None, heading: float = 0, mode: int = 1) -> Numbers:
        """What another sensor adds to each of this sensor's points, from 0 to 1."""
        return numbers_of(self._ask_of_other("weights", position, sensing_range, heading, mode))

    @cached_property
    def rng(self) -> np.random.Generator:
        """A numpy generator that the seed, the sensor and the round decide."""
        return np.random.default_rng(self._random_key)

    def announce(self, packet: Packet) -> None:
        """Sends to the whole subregion: one broadcast, or a flood if radio.mode says so. It is not for localized protocols."""
        self._tile.act(self, ("announce", self._tile.encode(packet, self)))

    def broadcast(self, packet: Packet) -> None:
        """Sends one hop, to all sensors of its region within radio range."""
        self._tile.act(self, ("broadcast", self._tile.encode(packet, self)))

    def send(self, addressee: int, packet: Packet) -> None:
        """Sends to one sensor of its region."""
        self._tile.act(self, ("send", operator.index(addressee), self._tile.encode(packet, self)))

    def airtime(self, bits: int) -> float:
        """The seconds that a packet of this size takes for one hop."""
        return self._tile.airtime(operator.index(bits))

    def set_timer(self, seconds: float) -> None:
        """Sets the sensor's one timer to run out so many simulated seconds from now."""
        if not 0 <= seconds < math.inf:
            raise InputError(f"A timer cannot be set to {seconds} seconds.")
        self._tile.act(self, ("set_timer", float(seconds)))

    def cancel_timer(self) -> None:
        self._tile.act(self, ("cancel_timer",))

    def next_random(self) -> float:
        """A number from 0 to below 1. The seed, the sensor, the round and the earlier draws of the round decide it."""
        self._draws += 1

        # SplitMix64, as in the simulator, so that a protocol draws the same numbers in any language.
        z = (self._random_key + 0x9E3779B97F4A7C15 * self._draws) & _MASK
        z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & _MASK
        z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & _MASK
        return ((z ^ (z >> 31)) >> 11) / (1 << 53)

    def elect(self, leader: int, **detail: Any) -> None:
        """Records whom this sensor takes for its leader. The details go into the trace, and the debugger shows reason."""
        shown = self._tile.shown(detail) if detail and self.is_traced else None
        self._tile.act(self, ("elect", operator.index(leader), shown))

    def solve(self, positions: ArrayLike, ranges: ArrayLike | None = None, headings: ArrayLike = 0) -> None:
        """Has DiLCO's program solved for these sensors in its region, in compute.seconds. on_solved gets the answer."""
        centres = np.asarray(positions, dtype=np.float64)
        if centres.ndim != 2 or centres.shape[1] != 2:
            raise InputError(f"solve needs a position for each sensor, and got the shape {centres.shape}.")
        own_ranges = np.broadcast_to(self.sensing_range if ranges is None else ranges, len(centres))
        disks = np.column_stack([centres, own_ranges, np.broadcast_to(headings, len(centres))])
        if not np.isfinite(disks).all():
            raise InputError("solve needs positions and ranges that are finite numbers.")
        self._tile.act(self, ("solve", disks.tolist()))

    def set_mode(self, number: int) -> None:
        """Chooses one of its modes for this round, in place of the first. Call it before set_state."""
        self._tile.act(self, ("set_mode", operator.index(number)))

    def set_state(self, active: bool, reason: str = "its own decision", leader: int | None = None) -> None:
        """Sets whether it is awake in this round. The last call counts. The reason and the leader are for the trace."""
        if active not in (True, False):
            raise InputError(f"set_state takes True for awake or False for asleep, and not {active!r}.")
        obeyed = None if leader is None else operator.index(leader)
        self._tile.act(self, ("set_state", bool(active), str(reason), obeyed))

    def record(self, quantity: str | Quantity, value: float, about: int | None = None) -> None:
        """Records a value of this round, about itself or another sensor of its region. The last call counts."""
        declared = declared_quantity(quantity)
        subject = None if about is None else operator.index(about)
        self._tile.act(self, ("record", declared, checked_value(declared["name"], value), subject))

    def set_radio(self, is_on: bool) -> None:
        """Switches the radio on or off: until the sensing phase begins, or in that phase until the next set_state."""
        self._tile.act(self, ("set_radio", bool(is_on)))

    def new_report(self) -> Report:
        """With delivers_reports, its own report of this round."""
        report = self._tile.new_report((self.id,))
        self._tile.act(self, ("new_report", report._number))
        return report

    def fuse(self, reports: Sequence[Report]) -> Report:
        """Merges reports into one, at the cost of data.fusion_energy."""
        fused = self._tile.new_report(tuple(sensor for report in reports for sensor in report.sensors))
        self._tile.act(self, ("fuse", fused._number, [report._number for report in reports]))
        return fused

    def _ask_of_other(self, question: str, position: Sequence[float], sensing_range: float | None, heading: float, mode: int) -> Any:
        return self._tile.facts.ask(
            question,
            position=point_of(position),
            range=self.sensing_range if sensing_range is None else float(sensing_range),
            heading=float(heading),
            mode=operator.index(mode),
            points=self.points.tolist(),
        )

    def _start_round(self, facts: dict[str, Any]) -> None:
        self.round = facts["round"]
        self.energy_j = float(facts["energy_j"])
        self.neighbours = facts["neighbours"]
        self.is_traced = facts["traced"]
        self._random_key = facts["random_key"]
        if "rng" in self.__dict__:
            del self.rng
