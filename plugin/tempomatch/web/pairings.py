"""The pairings of a job or of a run, as a request chooses and orders them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from fastapi import Response

from tempomatch.charts.dates import are_dates, as_dates
from tempomatch.charts.scene import column_ticks, ends_of, overlapping
from tempomatch.procedures.handouts import of_vertices
from tempomatch.procedures.posing.vertices import id_text
from tempomatch.web import rows
from tempomatch.web.queries import ChoiceOptions, PageOptions
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError
from tempomatch_core.options import WindowOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.kinds import TICKS_PER_SECOND
from tempomatch_core.time.window import Window
from tempomatch_loaders.tidy import times_of


@dataclass(frozen=True, eq=False)
class Pairings:
    """Pairings or candidates in time order, with all the `vertices` of their job where known.

    If they are `bipartite`, one id as a source and as a target is two vertices.
    """

    frame: pd.DataFrame
    clock: Clock
    vertices: Array | None = None
    bipartite: bool = False

    def respond(
        self, window: WindowOptions, choice: ChoiceOptions, paging: PageOptions
    ) -> Response:
        """Send a page of those that overlap the window and concern the chosen vertices."""
        frame = of_vertices(self._during(window), choice.vertex, self.vertices)
        if choice.by == "vertex":
            frame = self._by_vertex(frame, choice.vertex)
        return self.send(rows.page_of(frame, paging), len(frame), choice, paging)

    def send(
        self, page: pd.DataFrame, total: int, choice: ChoiceOptions, paging: PageOptions
    ) -> Response:
        """Send a page that has been chosen already."""
        if paging.format == "ics" and (choice.by, choice.times) != ("time", "own"):
            raise InputError("A calendar has its own order and times. Leave out by and times.")
        if choice.times != "own":
            convert = self._milliseconds if choice.times == "millis" else self._dates
            page = page.assign(**{name: convert(page[name]) for name in ("start", "end")})
        return rows.respond(page, total, paging, self.clock)

    def counts(self, search: str) -> pd.DataFrame:
        """The ids that contain some text, in any case, with their numbers of pairings."""
        counts = pd.Series(ends_of(self.frame)).value_counts(sort=False)
        ids = pd.Index(counts.index if self.vertices is None else pd.unique(self.vertices))
        texts = pd.Series([id_text(one) for one in ids], dtype=object)
        found = pd.DataFrame({"vertex": texts, "pairings": counts.reindex(ids, fill_value=0).array})
        # Whole matches come first, and then those that match earliest.
        at = np.array([text.casefold().find(search.casefold()) for text in texts], dtype=np.int64)
        order = np.lexsort((at, texts.to_numpy() != search))
        return found.iloc[order[at[order] >= 0]]

    def _during(self, window: WindowOptions) -> pd.DataFrame:
        if window.start is None and window.end is None:
            return self.frame
        spans = (column_ticks(self.frame[name], self.clock) for name in ("start", "end"))
        return self.frame[overlapping(Window.of(self.clock, window), *spans)]

    def _by_vertex(self, frame: pd.DataFrame, chosen: list[str] | None) -> pd.DataFrame:
        """Each pairing once for each of its ends, which is its `vertex`."""
        count, ends = len(frame), ends_of(frame)
        row, is_target = np.tile(np.arange(count), 2), np.arange(2 * count) >= count
        order = np.lexsort((row, pd.factorize(ends, sort=True)[0], is_target & self.bipartite))
        columns = {"vertex": ends[order], "partner": np.roll(ends, count)[order]}
        if self.bipartite:
            columns["side"] = np.where(is_target[order], "target", "source")
        ordered = frame.iloc[row[order]].reset_index(drop=True)
        doubled = pd.concat([pd.DataFrame(columns), ordered], axis=1)
        return doubled[doubled["vertex"].map(id_text).isin(chosen)] if chosen else doubled

    def _milliseconds(self, times: pd.Series) -> Array:
        clock = self.clock
        ticks, per_second = column_ticks(times, clock), TICKS_PER_SECOND[clock.unit]
        ticks = ticks if clock.has_instants else clock.from_wall(ticks)
        return ticks * 1000 if per_second == 1 else ticks // (per_second // 1000)

    def _dates(self, times: pd.Series) -> pd.Series:
        if not are_dates(column_ticks(self.frame["start"], self.clock), self.clock):
            return times
        return times_of(*as_dates(column_ticks(times, self.clock), self.clock)).set_axis(
            times.index
        )
