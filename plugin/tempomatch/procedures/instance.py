"""From a stream and options to a problem, and from candidates back to the user's terms."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

import numpy as np
import pandas as pd

from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError, named
from tempomatch_core.model.candidates import candidates, longest_run
from tempomatch_core.model.positions import Positions
from tempomatch_core.model.problem import Problem
from tempomatch_core.model.stream import Places, Stream, TimedEdges
from tempomatch_core.options import ModelOptions, Options, SolverOptions, SweepOptions
from tempomatch_core.options.values import MICROSECOND, as_number, as_text_or_number
from tempomatch_core.time.clock import Clock
from tempomatch_core.time.grid import Grid
from tempomatch_core.time.kinds import TimeKind
from tempomatch_core.time.window import Window
from tempomatch_loaders.tidy import times_of


@dataclass(frozen=True, eq=False)
class Slotted:
    """One window of a stream on one grid. Positions have become links in `stream`."""

    stream: Stream
    grid: Grid
    edges: TimedEdges
    notes: tuple[str, ...]
    positions: Positions | None = field(default=None, kw_only=True)


@dataclass(frozen=True, eq=False)
class Instance(Slotted):
    """A slotted stream and its candidates."""

    problem: Problem

    def frame(self, which: Array | slice = slice(None)) -> pd.DataFrame:
        """Candidates as source, target, start, end and slot, in the user's ids and times."""
        subset = self.problem.subset(which)
        return pd.DataFrame(
            {
                "source": self.stream.vertices[subset.source],
                "target": self.stream.vertices[subset.target],
                "start": times_of(self.grid.ticks(subset.start), self.grid.clock),
                "end": times_of(self.grid.ticks(subset.start, subset.gamma), self.grid.clock),
                "slot": subset.start,
            }
        )

    def parameters(self, options: ModelOptions) -> dict[str, Any]:
        """The model's options with their defaults filled in, as values that JSON can hold."""
        given = options.model_dump(
            mode="json", include=set(ModelOptions.model_fields), exclude_none=True
        )
        return given | {
            "gamma": self.problem.gamma,
            "delta": self.problem.delta,
            "resolution": as_text_or_number(self.grid.resolution),
        }


def parameters_of(instance: Instance, options: Options) -> dict[str, Any]:
    """The options that define a problem and its search."""
    names = set(SolverOptions.model_fields)
    search = options.model_dump(mode="json", include=names, exclude_defaults=True)
    return instance.parameters(options) | search


def require_model(options: ModelOptions | SweepOptions) -> None:
    """Refuse options that name no problem, before any data is read."""
    if options.gamma is None and options.delta is None:
        raise InputError(
            f"Give {named('gamma')} (how many slots in a row a pair works together), "
            f"{named('delta')} (how many slots apart a vertex's pairings start), or both."
        )


def slot_counts(grid: Grid, options: ModelOptions) -> tuple[int, int]:
    """Gamma and delta in slots, each with its default."""
    require_model(options)
    gamma = grid.slot_count("gamma", options.gamma or 1)
    delta = grid.slot_count("delta", options.delta or gamma)
    if delta < gamma:
        raise InputError(
            f"delta ({delta} slots) must be at least gamma ({gamma} slots): "
            "a vertex cannot start again while it is still at work."
        )
    return gamma, delta


def slotted(stream: Stream, options: ModelOptions) -> Slotted:
    """Cut the window out of a stream and put its rows into slots."""
    clock = Clock.of(stream.kind, stream.magnitude, options)
    grid = Grid.of(clock, options)
    window, notes = Window.of(clock, options), (*stream.notes, *unit_note(clock, options))
    if stream.places is not None:
        return _slotted_positions(replace(stream, notes=notes), stream.places, window, grid)
    rows = window.cut(stream)
    first, count = grid.slots(rows.time), len(rows.vertices)
    loops = rows.source == rows.target
    if rows.end is None:
        edges = TimedEdges.of(rows.source, rows.target, first, count)
        linked = len(rows) - np.count_nonzero(loops)
    else:
        last = grid.last_slots(rows.time, rows.end)
        edges = TimedEdges.of_intervals(rows.source, rows.target, first, last, count)
        linked = (last - first + 1)[~loops].sum()
    merges = merge_notes(int(loops.sum()), int(linked) - len(edges))
    return Slotted(rows, grid, edges, (*notes, *merges))


def _slotted_positions(stream: Stream, places: Places, window: Window, grid: Grid) -> Slotted:
    """In each slot a vertex is where its last position puts it, and without one it is absent."""
    rows = np.flatnonzero(window.holds(stream.time))
    rows = rows[np.argsort(stream.time[rows], kind="stable")]
    slots = grid.slots(stream.time[rows])
    positions = Positions.of(stream.source[rows], slots, places.point[rows], places.radius)
    edges = positions.edges(len(stream.vertices))
    time = grid.ticks(edges.slot)
    links = replace(stream, source=edges.source, target=edges.target, time=time, places=None)
    notes = list(stream.notes)
    if earlier := len(rows) - len(positions):
        notes.append(f"Positions replaced by a later one in the same slot: {earlier:,}.")
    if len(edges):
        notes.append(f"Velocity: at most {positions.velocity():.3g} radii in a slot.")
    elif len(positions):
        notes.append(
            "No two vertices are within the radius in one slot. "
            "Choose a larger radius, or a coarser resolution if they report at different times."
        )
    return Slotted(links, grid, edges, tuple(notes), positions=positions)


def with_candidates(slots: Slotted, options: ModelOptions) -> Instance:
    """Find the candidates of a slotted stream."""
    problem = candidates(slots.edges, *slot_counts(slots.grid, options))
    notes = slots.notes
    if not len(problem):
        notes += (empty_hint(slots.stream, slots.grid, longest_run(slots.edges), problem.gamma),)
    problem = replace(problem, positions=slots.positions)
    return Instance(
        slots.stream, slots.grid, slots.edges, notes, problem, positions=slots.positions
    )


def build(stream: Stream, options: ModelOptions) -> Instance:
    """The problem that the options pose on a stream."""
    return with_candidates(slotted(stream, options), options)


def data_step(stream: Stream) -> int | float | str | None:
    """The commonest distance between one time and the next, in the form of a resolution."""
    steps, counts = np.unique(np.diff(np.unique(stream.time)), return_counts=True)
    if not len(steps):
        return None
    step = steps[np.argmax(counts)].item()
    if stream.kind is not TimeKind.NUMBER:
        return as_text_or_number(step * MICROSECOND)
    return step if isinstance(step, int) else as_number(f"{step:.6g}")


def unit_note(clock: Clock, options: ModelOptions) -> list[str]:
    """The unit in which numeric times are read, if some option depends on it."""
    values = (getattr(options, name) for name in ModelOptions.model_fields)
    if clock.kind is not TimeKind.NUMBER or not any(
        isinstance(value, timedelta | date) for value in values
    ):
        return []
    unit = {"s": "", "ms": "milli", "us": "micro", "ns": "nano"}[clock.unit] + "seconds"
    way_out = "" if options.time_unit else f" ({named('time_unit')} says otherwise)"
    return [f"Times are read as {unit}{way_out}."]


def merge_notes(loops: int, repeats: int) -> list[str]:
    """What became of the rows that are no timed edges."""
    found = {
        "Loops left out (a vertex with itself)": loops,
        "Repeats merged (the same pair in the same slot)": repeats,
    }
    return [f"{what}: {count:,}." for what, count in found.items() if count]


def empty_hint(stream: Stream, grid: Grid, longest: int, gamma: int) -> str:
    """Why there is no candidate, where `longest` is the longest run of slots that a pair has."""
    if not longest:
        return "No candidate: there is no timed edge in the window."
    hint = (
        f"No candidate: gamma is {gamma:,}, and the longest run of slots "
        f"that any pair has is {longest:,}."
    )
    if (step := data_step(stream)) is not None:
        resolution = as_text_or_number(grid.resolution)
        hint += f" The data's own step is {step}, and the resolution is {resolution}."
    return hint
