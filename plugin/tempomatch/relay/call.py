"""One call of a procedure: its argument as options, and what every answer is made of."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tempomatch.procedures.instance import Instance
from tempomatch.procedures.result import Seconds
from tempomatch.relay import columns
from tempomatch.relay.columns import Batch
from tempomatch.solvers.search import Monitor
from tempomatch.store import vertices
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Within
from tempomatch_core.arrays import Array
from tempomatch_core.errors import InputError, key_of
from tempomatch_core.model.listing import Listing
from tempomatch_core.options import GraphOptions, ModelOptions, Options, WriteOptions
from tempomatch_core.options.calls import CallOptions
from tempomatch_core.options.declaration import OptionSet
from tempomatch_core.options.rules import TABLES

# These may hold nodes and times, which only the caller's own values repeat exactly.
_AS_GIVEN = {"rows", "parameters", *TABLES}
_WRITTEN_TYPE = key_of("write_relationship_type")


class _Options(CallOptions, Options):
    """With the job's id, which is only checked here. Job.java uses it."""


@dataclass(frozen=True)
class Call:
    """The caller's transaction, the argument that was passed, and notes on that argument."""

    graph: Within
    argument: Any
    monitor: Monitor
    notes: list[str] = field(default_factory=list)

    @property
    def source(self) -> GraphSource:
        return GraphSource(self.graph)

    def options(self, *groups: type[OptionSet], model: type[OptionSet] = ModelOptions) -> Options:
        """The configuration, which may have the keys of the graph, of `model` and of `groups`."""
        given = dict(self.argument or {})
        # A run's configuration has this key, and is a natural thing to pass to any procedure.
        if WriteOptions not in groups and given.pop(_WRITTEN_TYPE, None):
            self.notes.append(f"{_WRITTEN_TYPE} has no effect, as no pairings are written.")
        options = _Options.parse(given, GraphOptions, model, CallOptions, *groups, camel=True)
        if options.write is None and any("write" in group.model_fields for group in groups):
            raise InputError("Name the run to write, as in {run: 'weekly'}.")
        return options

    def run_name(self, purpose: str) -> str:
        name = self.argument
        if isinstance(name, dict) and set(name) == {"run"}:
            name = name["run"]
        if not isinstance(name, str):
            raise InputError(f"Name the run to {purpose}, as in 'weekly' or {{run: 'weekly'}}.")
        return name

    def elements(self, instance: Instance, *ends: Array) -> Array:
        """The element ids of the vertices in `ends`, indexed by vertex."""
        stream = instance.stream
        assert isinstance(stream, vertices.GraphStream)
        used = np.flatnonzero(np.bincount(np.concatenate(ends)))
        elements = np.empty(len(stream.vertices), dtype=object)
        elements[used] = vertices.elements_of(self.graph.transaction, stream, used)
        return elements

    def candidates(self, instance: Instance, some: Listing) -> Iterator[Batch]:
        elements = self.elements(instance, some.source, some.target)
        for rows in columns.slices(len(some)):
            yield columns.of_candidates(some.subset(rows), instance.grid.clock, elements)

    def log(self, notes: tuple[str, ...] = ()) -> None:
        """A stream has no column for notes."""
        for note in (*self.notes, *notes):
            self.monitor.on_note(note)

    def configuration(self, options: Options, parameters: Mapping[str, Any]) -> dict[str, Any]:
        """A map that would repeat the job, with the `parameters` that it has filled in."""
        given = options.model_dump(mode="json", include=options.model_fields_set - _AS_GIVEN)
        own = {name: self.argument[key_of(name)] for name in options.given(*sorted(_AS_GIVEN))}
        return configuration_of({**given, **parameters, **own})

    def stats(
        self,
        figures: Mapping[str, Any],
        seconds: Seconds,
        configuration: dict[str, Any],
        notes: tuple[str, ...],
    ) -> Iterator[Batch]:
        """One row of a job's figures. The procedure's record picks its columns from it."""
        steps = {
            "pre_processing_millis": seconds.read + seconds.build,
            "compute_millis": seconds.solve,
            "write_millis": seconds.write,
        }
        millis = {name: round(spent * 1000) for name, spent in steps.items()}
        common = {"configuration": configuration, "notes": (*self.notes, *notes)}
        return columns.of_rows({**figures, **millis, **common})


def configuration_of(values: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the values that are options, under their keys."""
    return {key_of(name): value for name, value in values.items() if name in Options.model_fields}
