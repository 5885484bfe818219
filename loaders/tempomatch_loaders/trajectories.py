"""Read positions over time as points in Euclidean space."""

from dataclasses import dataclass, replace
from math import pi, sin

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tempomatch_core.errors import InputError, named
from tempomatch_core.options.positions import PositionFileOptions
from tempomatch_loaders.formats.opening import Data, open_table
from tempomatch_loaders.formats.table import counted
from tempomatch_loaders.layout.positions import GLOBE, position_layout
from tempomatch_loaders.rows import read_columns
from tempomatch_loaders.tidy import Tidy

# The mean radius of the Earth, in metres.
EARTH_RADIUS = 6_371_008.8
# Some sources count longitude from 0 to 360.
_LARGEST = {"latitude": 90.0, "longitude": 360.0}


@dataclass(frozen=True, eq=False)
class Trajectories:
    """Rows whose source and target are both the vertex that was at the row's `point`."""

    rows: Tidy
    point: NDArray[np.float64]
    on_globe: bool


def read_trajectories(data: Data, options: PositionFileOptions) -> Trajectories:
    """Read id, time and coordinates. Degrees become points on a sphere, in metres."""
    with open_table(data, options) as table:
        layout = position_layout(table, options)
        tidy = read_columns(
            table, options, ids={"id": layout.id}, time=layout.time, numbers=layout.coordinates
        )
    if on_globe := tuple(layout.coordinates) == GLOBE:
        tidy = _within_range(tidy, table.title, options.skip_bad_rows)
    frame = tidy.frame
    point = frame[list(layout.coordinates)].to_numpy(np.float64)
    rows = pd.DataFrame({"source": frame["id"], "target": frame["id"], "time": frame["time"]})
    return Trajectories(
        Tidy(rows, tidy.kind, (layout.note, *tidy.notes), zone=tidy.zone),
        _on_sphere(*np.radians(point.T)) if on_globe else point,
        on_globe,
    )


def chord(metres: float) -> float:
    """The straight distance between two places on the globe that a great circle puts this far."""
    if metres >= pi * EARTH_RADIUS:
        return metres
    return 2 * EARTH_RADIUS * sin(metres / (2 * EARTH_RADIUS))


def _on_sphere(
    latitude: NDArray[np.float64], longitude: NDArray[np.float64]
) -> NDArray[np.float64]:
    ring = np.cos(latitude)
    axes = [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
    return EARTH_RADIUS * np.column_stack(axes)


def _within_range(tidy: Tidy, title: str, skip: bool) -> Tidy:
    for name, largest in _LARGEST.items():
        frame = tidy.frame
        if not (bad := frame[name].abs() > largest).any():
            continue
        vertex, time, value = (frame[column][bad].iloc[0] for column in ("id", "time", name))
        reason = f"the {name} of {vertex} at the time {time} is {value:g}, beyond ±{largest:g}."
        if not skip:
            raise InputError(
                f"{title}: {reason} Check the columns, or give {named('skip_bad_rows')}."
            )
        note = f"Skipped {counted(int(bad.sum()), 'bad position')}. In the first, {reason}"
        tidy = replace(tidy, frame=frame[~bad], notes=(*tidy.notes, note))
    return tidy
