"""What the charts of a matching are drawn from, whether it was just found or is a stored run."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from tempomatch.charts.text import drawable
from tempomatch.phrases import model_text
from tempomatch.procedures.instance import Instance
from tempomatch.procedures.result import Result, chosen_of, instance_of
from tempomatch.store.pairings import clock_of
from tempomatch.store.runs import Run
from tempomatch_core.arrays import Array, Int64, Mask
from tempomatch_core.errors import InputError
from tempomatch_core.options import ModelOptions
from tempomatch_core.options.charts import ChartOptions
from tempomatch_core.options.values import as_text_or_number
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.window import Window

_LONGEST_NAME = 60


@dataclass(frozen=True, eq=False)
class Scene:
    """Pairings, candidates and timed edges as frames of `source`, `target` and `slot`.

    `source` and `target` index `vertices`. A pairing has the index label of its candidate.
    A stored run has only pairings. `notes` say what has been left out so far.
    """

    vertices: Array
    pairings: pd.DataFrame
    candidates: pd.DataFrame | None
    edges: pd.DataFrame | None
    grid: Grid
    gamma: int
    delta: int
    headline: str
    notes: tuple[str, ...] = ()

    @classmethod
    def of_result(cls, result: Result) -> "Scene":
        line = headline(result.size, result.upper_bound, result.parameters)
        return cls.of_instance(instance_of(result), chosen_of(result), line)

    @classmethod
    def of_instance(cls, instance: Instance, chosen: Int64, line: str) -> "Scene":
        problem, edges = instance.problem, instance.edges
        candidates = links(problem.source, problem.target, problem.start)
        return cls(
            instance.stream.vertices,
            candidates.iloc[chosen],
            candidates,
            links(edges.source, edges.target, edges.slot),
            instance.grid,
            problem.gamma,
            problem.delta,
            line,
        )

    @classmethod
    def of_run(cls, run: Run, pairings: pd.DataFrame) -> "Scene":
        parameters = run.parameters
        codes, vertices = pd.factorize(ends_of(pairings), sort=True)
        source, target = np.split(codes, 2)
        model = {name: parameters.get(name) for name in ModelOptions.model_fields}
        return cls(
            vertices,
            links(source, target, pairings["slot"].to_numpy(np.int64)),
            None,
            None,
            Grid.of(clock_of(run), ModelOptions.parse(model)),
            parameters["gamma"],
            parameters["delta"],
            headline(len(pairings), run.figures["upper_bound"], parameters),
        )

    @property
    def extent(self) -> tuple[int, int]:
        """The first slot with anything in it, and the one after the last."""
        spans = [
            (int(frame["slot"].min()), int(frame["slot"].max()) + length)
            for frame, length in ((self.pairings, self.gamma), (self.edges, 1))
            if frame is not None and len(frame)
        ]
        return (min(spans)[0], max(end for _, end in spans)) if spans else (0, 0)

    def name(self, vertex: int) -> str:
        name = drawable(str(self.vertices[vertex]))
        return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"

    def time(self, slot: int) -> str:
        """When a slot begins, as the user would write it."""
        return self.grid.clock.text(self.grid.ticks(np.array([slot]))[0])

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
        window = Window.of(
            self.grid.clock, ModelOptions.parse({"start": options.start, "end": options.end})
        )

        def cut(frame: pd.DataFrame, length: int) -> pd.DataFrame:
            slots = frame["slot"].to_numpy()
            return frame[
                overlapping(window, self.grid.ticks(slots), self.grid.ticks(slots, length))
            ]

        pairings = cut(self.pairings, self.gamma)
        candidates = None if self.candidates is None else cut(self.candidates, self.gamma)
        edges = None if self.edges is None else cut(self.edges, 1)
        limits = {"from": options.start, "up to": options.end}
        when = " ".join(
            f"{word} {as_text_or_number(time)}" for word, time in limits.items() if time is not None
        )
        note = f"Shown {when}: {len(pairings):,} of the pairings."
        return replace(self, pairings=pairings, candidates=candidates, edges=edges).noting(note)


def links(source: Array, target: Array, slot: Int64) -> pd.DataFrame:
    return pd.DataFrame({"source": source, "target": target, "slot": slot}, copy=False)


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


def headline(size: int, upper_bound: int, parameters: Mapping[str, Any]) -> str:
    """A matching in one line."""
    proof = "optimal" if size == upper_bound else f"at most {upper_bound:,} possible"
    return f"{size:,} {'pairing' if size == 1 else 'pairings'}, {proof} · {model_text(parameters)}"
