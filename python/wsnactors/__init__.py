"""Coverage scheduling in wireless sensor networks: run studies, and test your own scheduler, protocol or agent.

The simulation itself runs in the wsn tool, which this package starts. docs/python.md is the manual.
"""

from typing import TYPE_CHECKING, Any

from ._covers import Covers, covers, rank_covers
from ._declaring import Key, Quantity, metric, protocol, scheduler
from ._errors import InputError, SimulationError, WsnError, WsnWarning
from ._geometry import Point, Rect, Terrain
from ._modes import Mode
from ._packets import Packet, Report, SensorId
from ._results import Result, load
from ._running import check, run, sweep
from ._sensors import Sensor, SensorLogic, Sink
from ._views import FieldRound, LeaderView

if TYPE_CHECKING:
    from ._env import Env

__version__ = "1.2.0"

__all__ = [
    "Covers", "Env", "FieldRound", "InputError", "Key", "LeaderView", "Mode", "Packet", "Point", "Quantity", "Rect", "Report",
    "Result", "Sensor", "SensorId", "SensorLogic", "SimulationError", "Sink", "Terrain", "WsnError", "WsnWarning",
    "check", "covers", "load", "metric", "protocol", "rank_covers", "run", "scheduler", "sweep",
]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def __getattr__(name: str) -> Any:
    # Env imports Gymnasium, which each process of a plugin would otherwise wait for.
    if name == "Env":
        from ._env import Env
        return Env
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
