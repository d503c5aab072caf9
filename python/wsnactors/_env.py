"""An environment for learning, with Gymnasium's signatures."""

from __future__ import annotations

import binascii
import operator
import weakref
from typing import TYPE_CHECKING, Any, Callable, Mapping, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _tool
from ._arrays import Flags, Numbers, covered_share, covers_of, flags_of, numbers_of, points_of
from ._errors import InputError
from ._geometry import Terrain, terrain_of
from ._modes import Choice, choice_message, sensing_of, weighted_share, weights_of, whole_numbers_of
from ._request import Request, Scenario

try:
    import gymnasium
except ImportError:
    gymnasium = None

if TYPE_CHECKING:
    _Base = object
else:
    _Base = object if gymnasium is None else gymnasium.Env

T = TypeVar("T", bound=NDArray[Any])
Observation = dict[str, NDArray[Any]]

_SEEDS = 10**15


class Env(_Base):
    """A step is a round for the whole field, and an episode is a run.

    An action has a flag for each sensor, which is true if the sensor is to be awake. The leader sends it as its orders.
    With several modes, it has the number of each sensor's mode, or 0 for sleep.
    An observation has energy_j and alive for each sensor. A sensor that cannot take part in the next round has 0 and False.
    The reward is 1 for a round that covers the level of the targets, or else of the area, and 0 for any other.
    info has the round's row of the table rounds, and awake, which says who really was awake.
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        scenario: Scenario = None,
        *,
        keys: Mapping[str, Any] | None = None,
        positions: ArrayLike | None = None,
        energy_j: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        level: float = 0.95,
        render_mode: None = None,
    ) -> None:
        if not 0 <= level <= 1:
            raise InputError(f"level is a share from 0 to 1, and not {level}.")
        self.level = level
        self._arguments = (scenario, keys, positions, energy_j, targets)
        self._tool: _tool.Tool | None = None
        self._seeds: np.random.Generator | None = None
        self._site: dict[str, Any] = {}
        facts = self._connect()

        self.sensors: int = facts["sensors"]
        """Their number."""

        self.keys: dict[str, Any] = facts["keys"]
        """All keys of the scenario."""
        self._sensing = sensing_of(facts["sensing"])
        self.modes = self._sensing.modes
        """What an active sensor chooses from."""

        if gymnasium is not None:
            spaces = gymnasium.spaces
            energies = spaces.Box(0.0, facts["most_energy_j"], shape=(self.sensors,), dtype=np.float64)
            self.observation_space = spaces.Dict({"energy_j": energies, "alive": spaces.MultiBinary(self.sensors)})
            choices = [len(self.modes) + 1] * self.sensors
            self.action_space = spaces.MultiBinary(self.sensors) if len(self.modes) == 1 else spaces.MultiDiscrete(choices)

    @property
    def positions(self) -> Numbers:
        """Sensors × 2, in metres from the field's lower left corner. Like the other arrays, it belongs to the present episode."""
        return self._of_site("positions", points_of)

    @property
    def ranges(self) -> Numbers:
        return self._of_site("ranges", numbers_of)

    @property
    def points(self) -> Numbers:
        """Points × 2: the targets, or else the area grid."""
        return self._of_site("points", points_of)

    @property
    def covers(self) -> Flags:
        """Sensors × points: whether the sensor sees the point in its first mode. Where detection fades, whether it is enough by itself."""
        return self._of_site("covers", covers_of)

    @property
    def headings(self) -> Numbers:
        """Where each sensor's first sector points, in degrees clockwise from north."""
        return self._of_site("headings", numbers_of)

    @property
    def weights(self) -> Numbers:
        """Sensors × modes × points: what the sensor adds to the point, from 0 to 1. Mode 1 is at index 0."""
        points = len(self.ks)
        return self._of_site("weights", lambda sensors: weights_of(sensors, points))

    @property
    def ks(self) -> Choice:
        """What the weights at each point must add up to."""
        return self._of_site("ks", whole_numbers_of)

    @property
    def terrain(self) -> Terrain:
        """The site's boundary and obstacles."""
        return terrain_of(self._call("site", {"part": "terrain"})["terrain"])

    @property
    def harvest_j(self) -> Numbers:
        """The joules that energy.harvest offers a sensor in each round, with round 1 at index 0. It is empty without a harvest."""
        return self._of_site("harvest", numbers_of)

    def coverage(self, awake: ArrayLike) -> Any:
        """The share of the points that an action would cover. For many actions, a row each, it is an array."""
        if not self._sensing.counts_sensors:
            return weighted_share(self.weights, self.ks, awake)
        if "covers as numbers" not in self._site:
            self._site["covers as numbers"] = self.covers.astype(np.float32)
        return covered_share(self._site["covers as numbers"], awake, self.keys["coverage.k"])

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """Begins an episode, on the network that a run with this seed has.

        Without a seed, the first episode has the scenario's. Each later one has a new seed, which the last given one decides.
        """
        if options:
            raise InputError("reset takes no options. For another scenario, make another Env.")
        if self._tool is None or not self._tool.is_alive:
            self._connect()

        is_seeded = seed is not None or self._seeds is None
        if seed is not None:
            seed = operator.index(seed)
        elif self._seeds is None:
            seed = int(self.keys["seed"])
        else:
            seed = int(self._seeds.integers(_SEEDS))

        self._site = {}
        answer = self._call("reset", {"seed": seed})
        if is_seeded:
            self._seeds = np.random.default_rng(seed)
            if gymnasium is not None:
                gymnasium.Env.reset(self, seed=seed)
        return _observation_of(answer), {"seed": seed}

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Plays one round. The episode is terminated when its run would end, and truncated at stop.max_rounds."""
        answer = self._call("step", choice_message(action, self.sensors, len(self.modes), "The action is"))
        info = answer["metrics"]
        info["awake"] = flags_of(answer["awake"])
        if "modes" in answer:
            info["modes"] = whole_numbers_of(answer["modes"])
        if "fingerprint" in answer:
            info["fingerprint"] = answer["fingerprint"]
        reward = float(info.get("target_coverage_ratio", info["area_coverage_ratio"]) >= self.level)
        return _observation_of(answer), reward, answer["terminated"], answer["truncated"], info

    def close(self) -> None:
        """Frees its process. A later reset starts again."""
        if self._tool is not None:
            self._release()
            self._tool = None

    def __enter__(self) -> Env:
        return self

    def __exit__(self, *problem: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        """A copy gets a process of its own at its first reset."""
        return {**vars(self), "_tool": None, "_release": None, "_notices": None}

    if not TYPE_CHECKING:
        def __getattr__(self, name):
            advice = " It needs the package gymnasium." if name in ("action_space", "observation_space") else ""
            raise AttributeError(f"Env has no attribute {name}.{advice}")

    def _connect(self) -> Any:
        self.close()
        scenario, keys, *arrays = self._arguments
        request = Request(scenario, keys)
        request.place(*arrays)
        self._notices = request.notices
        self._tool = _tool.borrow((), self._notices)
        self._release = weakref.finalize(self, _tool.give_back, self._tool)
        try:
            return self._call("environment", {"file": request.file, "keys": request.keys})
        except BaseException:
            self.close()
            raise

    def _call(self, name: str, arguments: dict[str, Any]) -> Any:
        if self._tool is None or self._tool.is_closed:
            raise InputError("No episode is under way. After close, Ctrl-C, a copy or a fork, call reset to begin one.")
        return self._tool.call(name, arguments, self._notices)

    def _of_site(self, part: str, convert: Callable[[Any], T]) -> T:
        if part not in self._site:
            self._site[part] = convert(self._call("site", {"part": part})[part])
            self._site[part].flags.writeable = False
        array: T = self._site[part]
        return array


def _observation_of(answer: dict[str, Any]) -> Observation:
    energy_j = np.frombuffer(binascii.a2b_base64(answer["energy_j"]), dtype="<f8").copy()
    return {"energy_j": energy_j, "alive": flags_of(answer["alive"])}
