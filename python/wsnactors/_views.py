"""What a scheduler and a metric are shown. All that does not change from round to round is fetched only when it is used."""

from __future__ import annotations

import copy
from functools import cached_property
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Flags, Numbers, covered_share, covers_of, flags_of, numbers_of, points_of
from ._declaring import Quantity, checked_value, declared_quantity
from ._errors import InputError
from ._geometry import Point, Rect, Terrain, point_of, rect_of, terrain_of
from ._modes import Choice, Mode, sensing_of, weighted_share, weights_of, whole_numbers_of
from ._plugin import copying
from ._plugin.facts import Facts


class _SensorsView:
    """What a scheduler and a metric both know."""

    _facts: Facts

    @cached_property
    def positions(self) -> Numbers:
        """Sensors × 2, in metres from the field's lower left corner."""
        return self._facts.of_site("positions", points_of).copy()

    @cached_property
    def ranges(self) -> Numbers:
        """Each sensor's sensing range, in metres."""
        return self._facts.of_site("ranges", numbers_of).copy()

    @cached_property
    def headings(self) -> Numbers:
        """Where each sensor's first sector points, in degrees clockwise from north."""
        return self._facts.of_site("headings", numbers_of).copy()

    @property
    def modes(self) -> tuple[Mode, ...]:
        """What an active sensor chooses from. Without levels and sectors there is just one."""
        return self._facts.of_site("sensing", sensing_of).modes

    @cached_property
    def terrain(self) -> Terrain:
        """The site's boundary and obstacles."""
        return copy.deepcopy(self._facts.of_site("terrain", terrain_of))

    @property
    def harvest_j(self) -> Numbers:
        """The joules that energy.harvest offers a sensor in each round, with round 1 at index 0. It is empty without a harvest."""
        return self._facts.harvest_j()

    @property
    def keys(self) -> Mapping[str, Any]:
        """All keys of the scenario, yours too."""
        return self._facts.keys()


class LeaderView(_SensorsView):
    """What a leader knows when it decides. Each array has an item, or a row, for the leader and each sensor that it has heard.

    round: from 1.
    count: the number of sensors.
    ids: each sensor's place in the deployment, from 0. The rows change as sensors drain, so remember a sensor by its id.
    energy_j: the batteries at the round's start.
    """

    def __init__(self, call: dict[str, Any], facts: Facts) -> None:
        self._call = call
        self._facts = facts
        self._records: list[dict[str, Any]] = []
        self._steps = 0
        self.round: int = call["round"]
        self.ids: NDArray[np.int64] = np.array(call["ids"], dtype=np.int64)
        self.energy_j: Numbers = numbers_of(call["energy_j"])
        self.count: int = len(self.ids)

    @cached_property
    def points(self) -> Numbers:
        """Points × 2: the targets, or else the subregion's part of the area grid. Some may be seen by nobody."""
        return self._facts.of_site("points", points_of).copy()

    @cached_property
    def covers(self) -> Flags:
        """Sensors × points: whether the sensor sees the point in its first mode. Where detection fades, whether it is enough by itself."""
        return self._facts.of_site("covers", covers_of).copy()

    @cached_property
    def weights(self) -> Numbers:
        """Sensors × modes × points: what the sensor adds to the point, from 0 to 1. Mode 1 is at index 0."""
        return self._weights_by_mode().copy()

    @cached_property
    def ks(self) -> Choice:
        """What the weights at each point must add up to."""
        return self._facts.of_site("ks", whole_numbers_of).copy()

    @property
    def region(self) -> Rect:
        """The leader's subregion."""
        return self._facts.of_site("region", rect_of)

    @cached_property
    def rng(self) -> np.random.Generator:
        """Random numbers that the scenario's seed decides."""
        return np.random.default_rng(self._call["seed"])

    @cached_property
    def state(self) -> dict[Any, Any]:
        """What the subregion's previous decision has left here. It is empty in round 1, and survives a change of leader."""
        kept = self._call["state"]
        state: dict[Any, Any] = {} if kept is None else copying.load(kept)
        return state

    def coverage(self, awake: ArrayLike) -> Any:
        """The share of the points that are covered, given flags or the numbers of modes. For many choices, a row each, it is an array."""
        if self._facts.of_site("sensing", sensing_of).counts_sensors:
            return covered_share(self._weights, awake, self.keys["coverage.k"])
        return weighted_share(self._weights_by_mode(), self._facts.of_site("ks", whole_numbers_of), awake)

    def dilco(self) -> NDArray[Any]:
        """DiLCO's own decision: flags, or with several modes their numbers. Declare the scheduler with uses_solver=True."""
        if len(self.modes) > 1:
            return whole_numbers_of(self._facts.ask("dilco_modes"))
        return flags_of(self._facts.ask("dilco"))

    def observation(self, sensors: int | None = None) -> dict[str, NDArray[Any]]:
        """What an Env would observe. Return policy(observation)[view.ids] to run a trained policy.

        sensors: their number in the whole field, which is needed only if they come from a file or an array.
        """
        sensors = sensors or self.keys.get("deployment.sensors")
        if sensors is None:
            raise InputError("These sensors are not random, so give their number, as in view.observation(env.sensors).")
        if sensors <= self.ids.max():
            raise InputError(f"This network has more than the {sensors} sensors that the observation is to hold.")
        energy_j = np.zeros(sensors)
        energy_j[self.ids] = self.energy_j
        alive = np.zeros(sensors, dtype=np.bool_)
        alive[self.ids] = True
        return {"energy_j": energy_j, "alive": alive}

    def record(self, quantity: str | Quantity, value: ArrayLike) -> None:
        """Records one number for this decision, or an array with a number for each sensor. The last call of a round counts."""
        record = declared_quantity(quantity)
        name = record["name"]
        values = np.asarray(value)
        if values.ndim == 0:
            record["value"] = checked_value(name, value)
        elif values.shape == (self.count,):
            record["values"] = [None if each is None else checked_value(name, each) for each in values.tolist()]
        else:
            raise InputError(f"{name} needs one number, or one for each of the {self.count} sensors, and has the shape {values.shape}.")
        self._records.append(record)

    def count_steps(self, steps: int) -> None:
        """Adds to the work of this decision, for a compute.seconds such as "1e-4 per step". You choose what a step is."""
        if not 0 <= steps < 2**63:
            raise InputError(f"count_steps needs a number of 0 or more, and has {steps}.")
        self._steps += int(steps)

    @cached_property
    def _weights(self) -> NDArray[np.float32]:
        return self._facts.of_site("covers", covers_of).astype(np.float32)

    def _weights_by_mode(self) -> Numbers:
        points = len(self._facts.of_site("ks", whole_numbers_of))
        return self._facts.of_site("weights", lambda sensors: weights_of(sensors, points))

    def _check_attributes(self) -> None:
        for name in vars(self).keys() - _MEMBERS_OF_VIEW:
            raise InputError(f'It has set view.{name}, which is gone in the next round. Keep it in view.state["{name}"].')

    def _kept_state(self) -> str | None:
        if "state" in vars(self):
            return copying.dump(self.state, "view.state")
        unchanged: str | None = self._call["state"]
        return unchanged


_MEMBERS_OF_VIEW = {*dir(LeaderView), "_call", "_facts", "_records", "_steps", "round", "ids", "energy_j", "count"}


class FieldRound(_SensorsView):
    """The whole field in one round. Each array has an item, or a row, for each sensor of the deployment.

    round: from 1.
    alive: the sensor took part in this round, and did not fail.
    awake: the sensor was active.
    mode: the number of its mode, or 0 if it was not active.
    remaining_j: the batteries at the round's end.
    """

    def __init__(self, call: dict[str, Any], facts: Facts, has_previous: bool) -> None:
        self._facts = facts
        self._has_previous = has_previous
        self.round: int = call["round"]
        self.alive: Flags = flags_of(call["alive"])
        self.awake: Flags = flags_of(call["awake"])
        self.mode: Choice = whole_numbers_of(call.get("modes", self.awake))
        self.remaining_j: Numbers = numbers_of(call["remaining_j"])

    @cached_property
    def previous(self) -> FieldRound | None:
        """The round before, or None in round 1. It has no previous round itself."""
        return FieldRound(self._facts.ask("previous"), self._facts, has_previous=False) if self._has_previous else None

    @cached_property
    def targets(self) -> Numbers:
        """Targets × 2. It has no rows where the area is to be covered."""
        return self._facts.of_site("targets", points_of).copy()

    @property
    def field(self) -> Rect:
        return self._facts.of_site("field", rect_of)

    @property
    def sink(self) -> Point | None:
        return self._facts.of_site("sink", lambda pair: None if pair is None else point_of(pair))
