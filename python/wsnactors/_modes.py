"""Modes and weights, for sensors that are more than a disk: sectors, levels of range, and fading detection."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Numbers, checked_flags, text_of
from ._errors import InputError

Choice = NDArray[np.int64]


class Mode(NamedTuple):
    """One way for an active sensor to spend a round.

    number: from 1. Mode 1 has the longest range and the first heading.
    range_share: its range, as a share of the sensor's longest.
    turn: in degrees clockwise from the sensor's own heading.
    energy_j: the cost of a round.
    least_battery_j: a sensor with less takes a shorter range.
    """

    number: int
    range_share: float
    turn: float
    energy_j: float
    least_battery_j: float


class Sensing(NamedTuple):
    modes: tuple[Mode, ...]
    counts_sensors: bool


def sensing_of(answer: dict[str, Any]) -> Sensing:
    return Sensing(tuple(Mode(**mode) for mode in answer["modes"]), answer["counts_sensors"])


def whole_numbers_of(items: Sequence[int]) -> Choice:
    return np.array(items, dtype=np.int64)


def weights_of(sensors: Sequence[Sequence[dict[str, Any]]], points: int) -> Numbers:
    weights = np.zeros((len(sensors), len(sensors[0]), points))
    for sensor, modes in enumerate(sensors):
        for mode, seen in enumerate(modes):
            weights[sensor, mode, seen["points"]] = seen["weights"]
    return weights


def choice_message(value: Any, sensors: int, modes: int, subject: str, advice_on_length: str = "") -> dict[str, Any]:
    """Flags, or with several modes their numbers, as the line protocol takes them. The subject starts an error's message."""
    if modes == 1:
        return {"awake": text_of(checked_flags(value, sensors, subject, advice_on_length))}
    choice = _checked_choice(value, sensors, modes, subject)
    if choice.ndim != 1:
        raise InputError(f"{subject} an array of shape {choice.shape}. It must have one number for each of the {sensors} sensors.")
    return {"modes": choice.tolist()}


def weighted_share(weights: Numbers, ks: Choice, value: ArrayLike) -> Any:
    """The share of the points whose weights reach their k: a number for one choice, and an array for a row of each."""
    sensors, modes, points = weights.shape
    choice = _checked_choice(value, sensors, modes, "coverage got")

    # Weights are multiples of a power of two, so the order of the sum does not matter.
    sums = sum((choice == mode + 1).astype(np.float64) @ weights[:, mode] for mode in range(modes))
    covered = np.count_nonzero(sums >= ks, axis=-1)
    return covered / points if points else covered + 1.0


def _checked_choice(value: Any, sensors: int, modes: int, subject: str) -> Choice:
    wanted = f"It must have a mode from 1 to {modes}, or 0 for sleep, for each of the {sensors} sensors."
    try:
        choice = np.asarray(value)
    except ValueError:
        choice = np.asarray(None)
    if choice.shape[-1:] != (sensors,) or choice.dtype.kind not in "biuf":
        raise InputError(f"{subject} a value of shape {choice.shape}. {wanted}")
    wrong = choice[~np.isin(choice, range(modes + 1))]
    if wrong.size:
        raise InputError(f"{subject} the mode {wrong[0]}. {wanted}")
    return choice.astype(np.int64)
