"""What the charts of a matching are drawn from, whether it was just found or is a stored run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.charts.text import drawable
from tempomatch.phrases import model_text, number_text
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.result import Result, answer_of, chosen_of, instance_of
from tempomatch.store.pairings import Page, clock_of
from tempomatch_core.arrays import Array, Int64, Mask
from tempomatch_core.errors import InputError
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.rules import Rules
from tempomatch_core.options import ModelOptions, WindowOptions
from tempomatch_core.options.charts import ChartOptions
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.tidy import ticks_of

_LONGEST_NAME = 60
_OF_THE_GRID = ("resolution", "origin", "timezone", "time_unit", "rest")


@dataclass(frozen=True, eq=False)
class Scene:
    """Pairings, candidates and timed edges as frames of `source`, `target` and `slot`.

    `source` and `target` index `vertices`. A pairing is in progress up to the slot `stop`, and has
    the columns of a `Listing`. A stored run has only pairings, and only the plain problem has
    candidates, of which the pairings are marked as `chosen`. `rest` has the slots of each vertex.
    `notes` say what has been left out so far.
    """

    vertices: Array
    pairings: pd.DataFrame
    grid: Grid
    delta: int
    rest: Int64
    headline: str
    is_directed: bool = False
    is_target: Mask | None = None
    edges: pd.DataFrame | None = None
    candidates: pd.DataFrame | None = None
    gamma: int = 1
    notes: tuple[str, ...] = ()

    @classmethod
    def of_result(cls, result: Result) -> "Scene":
        instance = instance_of(result)
        return cls.of_instance(instance, chosen_of(result), answer_of(result), headline_of(result))

    @classmethod
    def of_instance(cls, instance: Instance, chosen: Int64, answer: Listing, line: str) -> "Scene":
        problem, edges, stream = instance.problem, instance.edges, instance.stream
        candidates = None
        if problem.is_plain:
            candidates = links(problem.source, problem.target, problem.start)
            candidates["chosen"] = candidates.index.isin(chosen)
        linked = links(edges.source, edges.target, edges.slot)
        return cls(
            stream.vertices,
            _pairings(answer, instance.grid),
            instance.grid,
            problem.delta,
            (problem.rules or Rules.plain(len(stream.vertices))).rest,
            line,
            is_directed=problem.flipped is not None,
            is_target=stream.is_target,
            edges=linked if edges.request is None else linked.drop_duplicates(),
            candidates=candidates,
            gamma=problem.gamma,
        )

    @classmethod
    def of_run(cls, page: Page) -> "Scene":
        run, pairings = page.run, page.pairings
        parameters, clock = run.parameters, clock_of(run)
        model = ModelOptions.parse({name: parameters.get(name) for name in _OF_THE_GRID})
        grid = Grid.of(clock, model)
        codes, ids = pd.factorize(ends_of(pairings), sort=True)
        # In a bipartite run, the targets are numbered after the sources.
        codes[len(pairings) :] += len(ids) * run.bipartite
        used, codes = np.unique(codes, return_inverse=True)
        source, target = np.split(codes.astype(np.int32), 2)
        start, end = (column_ticks(pairings[name], clock) for name in ("start", "end"))
        weight, request = (
            pairings[name].to_numpy() if name in pairings else None
            for name in ("weight", "request")
        )
        slot = pairings["slot"].to_numpy(np.int64)
        # A run does not keep the rests that its vertices had of their own.
        rest = 0 if "rest_property" in parameters else grid.slot_count("rest", model.rest or 0)
        return cls(
            ids[used % max(len(ids), 1)],
            _pairings(
                Listing(source, target, start, end, slot, weight, request, page.earlier), grid
            ),
            grid,
            parameters["delta"],
            np.full(len(used), rest),
            headline(run.figures | {"size": len(pairings)}, parameters, weight is not None),
            is_directed=run.bipartite or bool(parameters.get("keep_direction")),
            is_target=used >= len(ids) if run.bipartite else None,
        )

    @property
    def extent(self) -> tuple[int, int]:
        """The first slot with anything in it, and the one after the last."""
        spans = []
        if len(self.pairings):
            spans.append((int(self.pairings["slot"].min()), int(self.pairings["stop"].max())))
        if self.edges is not None and len(self.edges):
            spans.append((int(self.edges["slot"].min()), int(self.edges["slot"].max()) + 1))
        return (min(spans)[0], max(end for _, end in spans)) if spans else (0, 0)

    def name(self, vertex: int) -> str:
        """A vertex's id, and its side if both kinds of a bipartite stream have that id."""
        name = drawable(str(self.vertices[vertex]))
        name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        if self.is_target is None or not self._shares_id[vertex]:
            return name
        return f"{name} ({'target' if self.is_target[vertex] else 'source'})"

    @cached_property
    def _shares_id(self) -> Mask:
        return pd.Index(self.vertices).astype(str).duplicated(keep=False)

    def noting(self, note: str) -> "Scene":
        return replace(self, notes=(*self.notes, note))

    def load(self) -> Int64:
        """How many pairings each vertex has."""
        return np.bincount(ends_of(self.pairings), minlength=len(self.vertices))

    def present(self) -> Int64:
        """The vertices that have a pairing or a timed edge."""
        seen = self.load() > 0
        if self.edges is not None:
            seen[ends_of(self.edges)] = True
        return np.flatnonzero(seen)

    def named(self, ids: tuple[str, ...]) -> Int64:
        """The vertices with these ids, in this order."""
        texts = pd.Index(self.vertices).astype(str)
        found = [np.flatnonzero(texts == text) for text in dict.fromkeys(ids)]
        for text, matches in zip(dict.fromkeys(ids), found, strict=True):
            if not len(matches):
                raise InputError(f"There is no vertex {text!r} to show.")
        return np.concatenate(found)

    def rows(self, options: ChartOptions, default: int) -> tuple["Scene", Int64]:
        """The vertices to give a row each: those asked for, else the busiest that fit."""
        present, most = self.present(), options.rows or default
        if options.vertices:
            shown = self.named(options.vertices)
            return self.noting(f"{len(shown):,} of {len(present):,} vertices, as chosen."), shown
        if len(present) <= most:
            return self, present
        busiest = present[np.argsort(-self.load()[present], kind="stable")[:most]]
        return self.noting(f"The {most} busiest of {len(present):,} vertices."), busiest

    def within(self, options: ChartOptions) -> "Scene":
        """What overlaps the options' window."""
        if options.start is None and options.end is None:
            return self
        limits = WindowOptions.parse({"start": options.start, "end": options.end})
        window = Window.of(self.grid.clock, limits)

        def cut(frame: pd.DataFrame, length: int) -> pd.DataFrame:
            slots = frame["slot"].to_numpy()
            return frame[
                overlapping(window, self.grid.ticks(slots), self.grid.ticks(slots, length))
            ]

        spans = (self.pairings[name].to_numpy() for name in ("start", "end"))
        pairings = self.pairings[overlapping(window, *spans)]
        candidates = None if self.candidates is None else cut(self.candidates, self.gamma)
        edges = None if self.edges is None else cut(self.edges, 1)
        words = {"from": options.start, "up to": options.end}
        when = " ".join(f"{word} {time}" for word, time in words.items() if time is not None)
        note = f"Shown {when}: {len(pairings):,} of the pairings."
        return replace(self, pairings=pairings, candidates=candidates, edges=edges).noting(note)


def links(source: Array, target: Array, slot: Int64) -> pd.DataFrame:
    return pd.DataFrame({"source": source, "target": target, "slot": slot}, copy=False)


def _pairings(answer: Listing, grid: Grid) -> pd.DataFrame:
    columns = {name: column for name, column in vars(answer).items() if column is not None}
    return pd.DataFrame(columns | {"stop": grid.last_slots(answer.start, answer.end) + 1})


def column_ticks(times: pd.Series, clock: Clock) -> Array:
    """The ticks of a column of pairings, in which dates are objects."""
    return ticks_of(times.astype("datetime64[us]") if clock.kind is TimeKind.DATE else times)


def ends_of(frame: pd.DataFrame) -> Array:
    return np.concatenate([frame["source"], frame["target"]])


def overlapping(window: Window, start: Array, end: Array) -> Mask:
    """Mark the spans of ticks `[start, end)` that share some time with a window."""
    # Mirrored, "ends after the window's start" is a test that `holds` makes exactly.
    mirrored = Window(end=None if window.start is None else -window.start)
    return Window(end=window.end).holds(start) & mirrored.holds(-end)


def among(frame: pd.DataFrame, vertices: Int64) -> pd.DataFrame:
    """The rows with both ends in `vertices`."""
    return frame[frame["source"].isin(vertices) & frame["target"].isin(vertices)]


def around(frame: pd.DataFrame, vertices: Int64) -> pd.DataFrame:
    """The rows `among` several vertices, or all the rows of a single one."""
    if len(vertices) > 1:
        return among(frame, vertices)
    return frame[frame["source"].isin(vertices) | frame["target"].isin(vertices)]


def is_weighted(result: Result) -> bool:
    return instance_of(result).problem.weight is not None


def headline_of(result: Result) -> str:
    return headline(result.summary(), result.parameters, is_weighted(result))


def headline(figures: Mapping[str, Any], parameters: Mapping[str, Any], weighted: bool) -> str:
    """A matching in one line. Its proof is about what was maximised."""
    size = figures["size"]
    value, bound = size, figures["upper_bound"]
    line = f"{size:,} {'pairing' if size == 1 else 'pairings'}"
    if weighted:
        value, bound = figures["total_weight"], figures["weight_bound"]
        line += f" of weight {number_text(value)}"
    proof = "optimal" if value == bound else f"at most {number_text(bound)} possible"
    return f"{line}, {proof} · {model_text(parameters)}"
