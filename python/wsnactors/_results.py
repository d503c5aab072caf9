"""Stored results."""

from __future__ import annotations

import base64
import html
import os
import shutil
import weakref
from pathlib import Path
from typing import TYPE_CHECKING, Any, Sequence

from . import _tool
from ._errors import InputError, with_short_tracebacks
from ._notices import Notices
from ._scratch import scratch_folder

if TYPE_CHECKING:
    import pandas

_DATABASE = "results.db"


class Result:
    """A run or a study. Printing it gives its summary, and in a notebook a run also shows its map."""

    def __init__(self, folder: str | os.PathLike[str] | None) -> None:
        self._is_temporary = folder is None
        self.folder: Path = scratch_folder() if folder is None else Path(folder).absolute()
        """Without an out, it is deleted with this object."""

        if folder is None:
            weakref.finalize(self, _delete, self.folder, os.getpid())

    @property
    def fingerprint(self) -> str:
        """A hash of a run's decisions, energies and traffic."""
        return str(self["fingerprint"])

    def __getitem__(self, column: str) -> Any:
        """A single run's value in the table runs, such as result["area_lifetime95"]."""
        table = self._call("table", name="runs")
        if len(table["rows"]) != 1:
            raise InputError(f'There are {len(table["rows"])} runs. For the value of each, use result.table("runs")["{column}"].')
        if column not in table["columns"]:
            raise KeyError(f"There is no column {column}. The table runs has {', '.join(table['columns'])}.")
        return table["rows"][0][table["columns"].index(column)]

    def table(self, name: str, runs: Sequence[int] = (), levels: Sequence[float] | None = None) -> pandas.DataFrame:
        """Any table of wsn export, such as runs, rounds, schedule or summary.

        runs: only those with these numbers.
        levels: give lifetimes at these coverage levels, in place of the stored ones.
        """
        try:
            import pandas
        except ImportError:
            raise InputError("A table is a DataFrame, and needs the package pandas. Install it with pip install pandas.") from None

        table = self._call("table", name=name, runs=list(runs), levels=None if levels is None else list(levels))
        frame = pandas.DataFrame(table["rows"], columns=table["columns"])

        # A column without any value should count as numbers, as it does when it has some.
        return frame.astype({column: float for column in frame.columns[frame.isna().all()]}) if len(frame) else frame

    def geojson(self, name: str, runs: Sequence[int] = (), rounds: Sequence[int] = ()) -> dict[str, Any]:
        """A map's layer in the coordinates of your files: sensors, targets, site or uncovered.

        rounds: of uncovered, only these.
        """
        layer: dict[str, Any] = self._call("geojson", name=name, runs=list(runs), rounds=list(rounds))["geojson"]
        return layer

    def write_report(self) -> Path:
        """Writes report.html and the figures into the folder, and returns the page's path."""
        return Path(self._call("report")["path"])

    def __repr__(self) -> str:
        return str(self._call("summary")["text"])

    def _repr_html_(self) -> str:
        summary = self._call("summary", map=True)
        page = f'<pre style="white-space: pre; overflow: auto">{html.escape(summary["text"])}</pre>'
        if summary["map"] is None:
            return page

        # As an image, it cannot clash with the notebook's other maps.
        picture = base64.b64encode(summary["map"].encode()).decode()
        caption = "The field in round 1, with what the active sensors see"
        return f'{page}<p>{caption}:</p><img alt="{caption}" style="background: white" src="data:image/svg+xml;base64,{picture}">'

    def __reduce__(self) -> tuple[Any, ...]:
        """A temporary result takes its data along, as when a worker of multiprocessing returns it."""
        if self._is_temporary:
            return _temporary_with, ((self.folder / _DATABASE).read_bytes(),)
        return Result, (self.folder,)

    def _first_row(self, table_name: str) -> dict[str, Any]:
        table = self._call("table", name=table_name)
        return dict(zip(table["columns"], table["rows"][0]))

    def _call(self, call: str, **arguments: Any) -> Any:
        notices = Notices()
        with _tool.borrowed(None, notices) as tool:
            return tool.call(call, {"folder": str(self.folder), **arguments}, notices)


@with_short_tracebacks
def load(folder: str | os.PathLike[str]) -> Result:
    """Opens the results that a run or a sweep has stored, from Python or from the command line, in any release."""
    result = Result(folder)
    result._first_row("meta")
    return result


def _temporary_with(database: bytes) -> Result:
    result = Result(None)
    (result.folder / _DATABASE).write_bytes(database)
    return result


def _delete(folder: Path, owner: int) -> None:
    # The child of a fork has the object too.
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
