"""A bar for each end of a pairing, as the schedule and the stream draw it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from tempomatch.charts.scene import Scene, ends_of
from tempomatch.charts.text import drawable
from tempomatch.charts.timeaxis import TimeAxis
from tempomatch.phrases import number_text
from tempomatch_core.arrays import Int64

_TOLD = ("vertex", "with", "as", "start", "end", "weight", "request", "kept")


def ends_in(scene: Scene, shown: Int64) -> pd.DataFrame:
    """The pairings once for each `vertex` of theirs that is shown, with its `row` and `partner`."""
    count, vertices = len(scene.pairings), ends_of(scene.pairings)
    rows = pd.Index(shown).get_indexer(vertices)
    which = np.flatnonzero(rows >= 0)
    return scene.pairings.iloc[which % max(count, 1)].assign(
        row=rows[which], vertex=vertices[which], partner=np.roll(vertices, count)[which]
    )


def bars(scene: Scene, ends: pd.DataFrame, axis: TimeAxis) -> pd.DataFrame:
    """A bar from `x` to `x2` for each of these ends. Its vertex then rests until `x3`."""
    slot, stop, vertex = (ends[name].to_numpy() for name in ("slot", "stop", "vertex"))
    rest = np.maximum(scene.rest[vertex], scene.delta - (stop - slot))
    columns = {
        "row": ends["row"].to_numpy(),
        "x": axis.at(slot),
        "x2": axis.at(stop),
        "x3": axis.at(stop + np.minimum(rest, axis.last - stop)),
        "vertex": [scene.name(one) for one in vertex],
        "with": [scene.name(partner) for partner in ends["partner"]],
        "start": axis.texts_of_ticks(ends["start"].to_numpy()),
        "end": axis.texts_of_ticks(ends["end"].to_numpy()),
    }
    if scene.is_directed:
        columns["as"] = np.where(vertex == ends["source"], "source", "target")
    if "weight" in ends:
        columns["weight"] = ["" if pd.isna(one) else number_text(one) for one in ends["weight"]]
    if "request" in ends:
        columns["request"] = ["" if pd.isna(one) else drawable(str(one)) for one in ends["request"]]
    if "kept" in ends and ends["kept"].any():
        columns["kept"] = np.where(ends["kept"], "yes", "no")
    return pd.DataFrame(columns)


def tooltip_of(drawn: pd.DataFrame) -> list[str]:
    return [f"{name}:N" for name in _TOLD if name in drawn]


def in_lanes(ends: pd.DataFrame, names: Sequence[str]) -> tuple[Int64, list[str]]:
    """Give a vertex as many rows as it has pairings at once, so that no bar hides another.

    Returns the new row of each end, and the rows' names.
    """
    row, slot, stop = (ends[name].to_numpy() for name in ("row", "slot", "stop"))
    free_from: list[list[int]] = [[] for _ in names]
    lane = np.zeros(len(ends), dtype=np.int64)
    for end in np.argsort(slot, kind="stable"):
        lanes = free_from[row[end]]
        lane[end] = next((at for at, free in enumerate(lanes) if free <= slot[end]), len(lanes))
        lanes[lane[end] : lane[end] + 1] = [stop[end]]
    counts = np.maximum([len(lanes) for lanes in free_from], 1)
    return (counts.cumsum() - counts)[row] + lane, np.repeat(
        np.array(names, object), counts
    ).tolist()
