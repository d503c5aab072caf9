"""The decorators that make a function a scheduler or a metric, and a class a protocol."""

from __future__ import annotations

import difflib
import inspect
import math
import re
from dataclasses import asdict, dataclass
from types import CodeType
from typing import TYPE_CHECKING, Any, Callable, Literal, Mapping, Optional, Sequence, TypeVar, Union

from numpy.typing import ArrayLike

from ._errors import InputError

if TYPE_CHECKING:
    from ._sensors import SensorLogic
    from ._views import FieldRound, LeaderView

KeyValue = Union[bool, int, float, str]
Statistic = Literal["mean", "sum", "minimum", "maximum"]
Code = TypeVar("Code")
Decide = TypeVar("Decide", bound="Callable[[LeaderView], ArrayLike]")
Measure = TypeVar("Measure", bound="Callable[[FieldRound], Optional[float]]")
Logic = TypeVar("Logic", bound="type[SensorLogic]")

CALLBACKS = ("on_round_start", "on_packet", "on_election", "on_decision", "on_sensing", "on_timer", "on_solved")

_STATISTICS = ("mean", "sum", "minimum", "maximum")
_LARGEST_VALUE = 1e100


@dataclass(frozen=True)
class Key:
    """A scenario key of your own. Its default decides its type: 1 is a whole number, and 1.0 is any number."""

    default: KeyValue
    unit: str = ""
    least: float | None = None
    most: float | None = None
    choices: Sequence[str] = ()
    help: str = ""


@dataclass(frozen=True)
class Quantity:
    """Something that you record. The statistics make a round's value from the sensors', and a run's from the rounds'."""

    name: str
    unit: str = ""
    label: str = ""
    over_sensors: Statistic = "mean"
    over_rounds: Statistic = "mean"

    def __post_init__(self) -> None:
        for statistic in (self.over_sensors, self.over_rounds):
            if statistic not in _STATISTICS:
                raise InputError(f"A statistic cannot be {statistic!r}. Allowed: {', '.join(_STATISTICS)}.")


@dataclass
class Part:
    """A scheduler, protocol or metric. The declaration is as the line protocol wants it."""

    kind: str
    declaration: dict[str, Any]
    code: Any

    @property
    def name(self) -> str:
        return str(self.declaration["name"])

    def typed_keys(self, keys: dict[str, Any]) -> dict[str, Any]:
        """A scenario's keys, with the part's own in the type of their defaults."""
        own = {key["name"]: type(key["default"])(keys[key["name"]]) for key in self.declaration.get("keys", ())}
        return {**keys, **own}


# In the order of their declaration.
DECLARED: list[Part] = []


def scheduler(
    name: str,
    *,
    keys: Mapping[str, Key | KeyValue] | None = None,
    centralized: bool = False,
    uses_solver: bool = False,
) -> Callable[[Decide], Decide]:
    """Makes a function the leader's decision. It gets a LeaderView, and returns a flag for each sensor.

    With centralized, one leader decides for the whole field, unless the scenario sets field.subregions.
    With uses_solver, the function may call view.dilco().
    """
    declaration = _declaration("scheduler", name, keys=_keys(keys), centralized=centralized, uses_solver=uses_solver)
    return lambda decide: _declare("scheduler", declaration, decide)


def protocol(
    name: str,
    *,
    keys: Mapping[str, Key | KeyValue] | None = None,
    localized: bool = False,
    crosses_borders: bool = False,
    centralized: bool = False,
    acts_while_sensing: bool = False,
    acts_while_computing: bool = False,
    delivers_reports: bool = False,
    decides_for: Sequence[Literal["targets", "k", "ranges", "terrain", "sensing", "modes"]] = (),
    shortest_packet_bits: int = 1,
    slot_seconds: float = 0.0,
) -> Callable[[Logic], Logic]:
    """Makes a subclass of SensorLogic a whole protocol. docs/protocols.md explains the options."""
    declaration = _declaration(
        "protocol",
        name,
        keys=_keys(keys),
        localized=localized,
        crosses_borders=crosses_borders,
        centralized=centralized,
        acts_while_sensing=acts_while_sensing,
        acts_while_computing=acts_while_computing,
        delivers_reports=delivers_reports,
        decides_for=decides_for,
        shortest_packet_bits=shortest_packet_bits,
        slot_seconds=slot_seconds,
    )
    return lambda logic: _declare("protocol", {**declaration, "callbacks": _callbacks_of(logic)}, logic)


def metric(name: str, *, unit: str = "", label: str = "", over_rounds: Statistic = "mean") -> Callable[[Measure], Measure]:
    """Makes a function a metric of the field. It gets a FieldRound, and returns a number, or None for no value."""
    declaration = {**asdict(Quantity(name, unit, label, over_rounds=over_rounds)), **_declaration("metric", name)}
    return lambda measure: _declare("metric", declaration, measure)


def part_of(code: Any) -> Part:
    """What a decorator has made of it. Without one, a function is a scheduler."""
    part = getattr(code, "_wsn_part", None)
    if isinstance(part, Part) and part.code is code:
        return part

    name = getattr(code, "__name__", type(code).__name__).strip("<>")
    if inspect.isclass(code):
        raise InputError(f'{name} needs a decorator, such as @wsn.protocol("a-name", localized=True).')
    return Part("scheduler", {"name": name}, code)


def declared_quantity(quantity: str | Quantity) -> dict[str, Any]:
    """As the line protocol wants it."""
    if isinstance(quantity, Quantity):
        return dict(vars(quantity))
    if isinstance(quantity, str):
        return {"name": quantity}
    raise InputError(f"A quantity is a name or a wsn.Quantity, and not {quantity!r}.")


def checked_value(name: str, value: Any) -> float:
    try:
        number = math.nan if isinstance(value, str) else float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not abs(number) <= _LARGEST_VALUE:
        raise InputError(f"{name} cannot be {value!r}. A value must be one number between -1e100 and 1e100.")
    return number


def _declaration(kind: str, name: str, **options: Any) -> dict[str, Any]:
    if not isinstance(name, str):
        raise InputError(f'The decorator needs a name, as in @wsn.{kind}("mine").')
    return {"name": name, **options}


def _declare(kind: str, declaration: dict[str, Any], code: Code) -> Code:
    is_function = callable(code) and not inspect.isclass(code)
    if kind != "protocol" and not is_function:
        raise InputError(f"@wsn.{kind} belongs above a function. For a class with callbacks, use @wsn.protocol.")

    first_line = (code.__doc__ or "").strip().partition("\n")[0]
    part = Part(kind, {**declaration, "description": first_line or None}, code)
    setattr(code, "_wsn_part", part)
    DECLARED.append(part)
    return code


def _keys(keys: Mapping[str, Key | KeyValue] | None) -> list[dict[str, Any]]:
    declared = []
    for name, stated in (keys or {}).items():
        key = stated if isinstance(stated, Key) else Key(stated)
        if not isinstance(key.default, (bool, int, float, str)):
            raise InputError(f"The default of {name} must be a number, True or False, or a word, and not {key.default!r}.")
        limits = {"least": _finite(key.least), "most": _finite(key.most)}
        declared.append({**asdict(key), **limits, "name": name, "whole": isinstance(key.default, int)})
    return declared


def _finite(limit: float | None) -> float | None:
    return None if limit is None or math.isinf(limit) else limit


def _callbacks_of(logic: Any) -> list[str]:
    from ._sensors import SensorLogic

    if not (inspect.isclass(logic) and issubclass(logic, SensorLogic)):
        raise InputError("A protocol is a class that derives from wsn.SensorLogic. For a function, use @wsn.scheduler.")

    _check_spelling(logic)
    callbacks = [name for name in CALLBACKS if getattr(logic, name) is not getattr(SensorLogic, name)]
    if not callbacks:
        raise InputError(f"{logic.__name__} has no callback. Give it one or more of {', '.join(CALLBACKS)}.")
    return callbacks


def _check_spelling(logic: type) -> None:
    """A misspelt callback would never be called, and nothing would say so. A method that the class itself calls is no such mistake."""
    methods = dict(inspect.getmembers(logic, inspect.isfunction))
    words = {word for method in methods.values() for word in _words_in(method.__code__)}
    calls_by_text = "getattr" in words
    for name in methods:
        looks_like_callback = re.match(r"on_|[oO]n[A-Z]", name) is not None
        if looks_like_callback and name not in CALLBACKS and name not in words and not calls_by_text:
            [meant] = difflib.get_close_matches(name.lower(), CALLBACKS, n=1, cutoff=0)
            raise InputError(f"{logic.__name__}.{name} would never be called. Did you mean {meant}? The callbacks are {', '.join(CALLBACKS)}.")


def _words_in(code: CodeType) -> list[str]:
    inner = [word for constant in code.co_consts if isinstance(constant, CodeType) for word in _words_in(constant)]
    return [*code.co_names, *inner]
