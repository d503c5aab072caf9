"""Cover sets in continuous time: the optimum, the published heuristics, and your scheduler beside them."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Callable, Mapping, Sequence

from numpy.typing import ArrayLike

from ._errors import InputError, with_short_tracebacks
from ._notices import Progress
from ._request import PathLike, Plugin, Request, Scenario

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Covers:
    """One method's schedule."""

    method: str
    lifetime: float
    upper_bound: float
    """No schedule lasts longer. Only the method exact makes it tight."""

    optimal: bool
    """The lifetime is proven to be the longest."""

    cut_short: bool
    """The method has used up its effort, so the lifetime is only a lower bound of what it can do."""

    covers: list[tuple[list[str], float]] = field(repr=False)
    """The ids of each cover's sensors, and for how long it runs."""

    ending: str | None = None
    """Why your scheduler's schedule ended before its sensors were drained."""

    modes: list[list[int]] | None = field(default=None, repr=False)
    """With several modes: for each cover, the number of each sensor's mode."""


@with_short_tracebacks
def covers(
    scenario: Scenario = None,
    method: str | Callable[..., Any] = "exact",
    *,
    keys: Mapping[str, Any] | None = None,
    positions: ArrayLike | None = None,
    energy_j: ArrayLike | None = None,
    targets: ArrayLike | None = None,
    instance: PathLike | None = None,
    share: float | None = None,
    slices: float | None = None,
    effort: float | None = None,
    plugins: Plugin | Sequence[Plugin] = (),
    progress: Progress = True,
    options: Sequence[str] = (),
) -> Covers:
    """Does what wsn covers does, for one method or your own scheduler. The arguments are those of run and of that command."""
    if method == "all":
        raise InputError("wsn.covers takes one method. wsn.rank_covers gives a table of all.")

    request = Request(scenario, keys, progress)
    request.place(positions, energy_j, targets)
    request.add(plugins)
    [found] = _solve(request, request.name_of(method), options, instance, share=share, slices=slices, effort=effort)
    schedule = [(cover["sensors"], float(cover["time"])) for cover in found["covers"]]
    lifetime, upper_bound = float(found["lifetime"]), float(found["upper_bound"])
    modes = [cover["modes"] for cover in found["covers"] if "modes" in cover] or None
    return Covers(found["method"], lifetime, upper_bound, found["optimal"], found["cut_short"], schedule, found.get("ending"), modes)


@with_short_tracebacks
def rank_covers(
    scenario: Scenario = None,
    plugins: Plugin | Sequence[Plugin] = (),
    *,
    keys: Mapping[str, Any] | None = None,
    positions: ArrayLike | None = None,
    energy_j: ArrayLike | None = None,
    targets: ArrayLike | None = None,
    instance: PathLike | None = None,
    share: float | None = None,
    slices: float | None = None,
    effort: float | None = None,
    progress: Progress = True,
    options: Sequence[str] = (),
) -> pandas.DataFrame:
    """A row for the exact method, for each published heuristic, and for each of your schedulers."""
    import pandas

    request = Request(scenario, keys, progress)
    request.place(positions, energy_j, targets)
    request.add(plugins)
    methods = _solve(request, "all", options, instance, share=share, slices=slices, effort=effort)
    return pandas.DataFrame(methods, columns=["method", "lifetime", "upper_bound", "optimal", "cut_short", "seconds", "ending", "refusal"])


def _solve(request: Request, method: str, options: Sequence[str], instance: PathLike | None, **numbers: float | None) -> Any:
    path = None if instance is None else os.fspath(instance)
    return request.call("covers", request.options(None, options), method=method, instance=path, **numbers)["methods"]
