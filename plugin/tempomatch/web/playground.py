"""Particles with their links and pairings, slot by slot, for the page to animate."""

from typing import Any

import numpy as np
import pandas as pd

from tempomatch.generators.particles import particles
from tempomatch.procedures.match import match
from tempomatch.procedures.source import DataSource
from tempomatch.solvers.search import Monitor
from tempomatch_core.arrays import Array
from tempomatch_core.errors import LimitError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options
from tempomatch_core.options.declaration import option
from tempomatch_core.options.generators import ParticleOptions
from tempomatch_core.time.kinds import TimeKind

MOST_LINKS = 120_000
_SECONDS = 0.5


class PlaygroundOptions(ParticleOptions):
    """The particles, few enough to watch."""

    particles: int = option(60, "How many particles there are.", ge=2, le=150)
    slots: int = option(100, "How many slots the stream lasts.", ge=1, le=200)
    groups: None = option(None, "Not used: each particle is a vertex.")
    gamma: int = option(5, "How many slots a pair stays together.", ge=1, le=200)


def playground(options: PlaygroundOptions, monitor: Monitor) -> dict[str, Any]:
    """The summary of a matching, and for each slot its `points`, `links` and `pairs` at work."""
    motion = particles(options)
    edges = motion.edges()
    if len(edges) > MOST_LINKS:
        raise LimitError(
            f"These particles make {len(edges):,} timed edges, and the playground shows up to "
            f"{MOST_LINKS:,}. Choose fewer particles or a smaller radius."
        )
    vertices = np.arange(options.particles)
    stream = Stream(
        vertices, edges.source, edges.target, edges.slot, TimeKind.NUMBER, options.slots
    )
    model = Options.parse({"gamma": options.gamma, "time_limit": _SECONDS})
    result = match(DataSource(stream), model, monitor)
    at_work = result.pairings.merge(pd.Series(range(options.gamma), name="later"), how="cross")
    slot = at_work["slot"] + at_work["later"]
    return result.summary() | {
        "side": motion.side,
        "radius": motion.radius,
        "points": motion.points.round(2).tolist(),
        "links": _by_slot(edges.source, edges.target, edges.slot, options.slots),
        "pairs": _by_slot(at_work["source"], at_work["target"], slot, options.slots),
    }


def _by_slot(source: Array, target: Array, slot: Array, slots: int) -> list[Any]:
    pairs = np.column_stack([source, target])
    return [pairs[slot == each].tolist() for each in range(slots)]
