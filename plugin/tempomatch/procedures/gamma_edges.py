"""List the candidates (γ-edges) of a stream."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from time import perf_counter
from typing import Any

import pandas as pd

from tempomatch.procedures.instance import Instance, build
from tempomatch.procedures.posing.rules import require_model, require_plain
from tempomatch.procedures.result import Seconds
from tempomatch.procedures.source import Source
from tempomatch.procedures.write import reading, write_instance
from tempomatch.store import candidates as stored
from tempomatch.store.runs import Run
from tempomatch.store.transaction import Graph, Transaction
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import Options


@dataclass(frozen=True, eq=False)
class GammaEdges:
    """The candidates of one window of a stream."""

    instance: Instance
    parameters: dict[str, Any]
    seconds: Seconds

    @cached_property
    def frame(self) -> pd.DataFrame:
        """A row for each candidate, in time order: source, target, start, end (exclusive), slot."""
        return self.instance.frame()

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        return {
            "vertices": self.instance.edges.linked_vertices(),
            "timed_edges": len(self.instance.edges),
            "candidates": len(self.instance.problem),
        }


def gamma_edges(source: Source, options: Options) -> GammaEdges:
    """Find the candidates of the source's stream, and write them if the options name a run."""
    with finding(source, options) as (found, graph):
        if graph is not None:
            write_candidates(graph, found, options, stored.GAMMA_EDGES, found.summary())
    return found


@contextmanager
def finding(source: Source, options: Options) -> Iterator[tuple[GammaEdges, Graph | None]]:
    """The candidates and, if the options name a run, the graph to write it to in the block."""
    require_model(options, getattr(source, "data", None))
    began = perf_counter()
    with reading(source, options) as (stream, graph):
        read = perf_counter()
        instance = build(stream, options)
        seconds = Seconds(read - began, perf_counter() - read)
        yield GammaEdges(instance, instance.parameters(options), seconds), graph


@contextmanager
def finding_plain(
    what: str, source: Source, options: Options
) -> Iterator[tuple[GammaEdges, Graph | None]]:
    """As `finding`, for a job that knows only the papers' problem. `what` names it."""
    require_plain(what, options)
    with finding(source, options) as (found, graph):
        require_plain(what, options, found.instance.problem)
        yield found, graph


def plain_gamma_edges(what: str, source: Source, options: Options) -> GammaEdges:
    """The candidates, for a job that knows only the papers' problem and writes nothing."""
    with finding_plain(what, source, options) as (found, _):
        return found


def write_candidates(
    graph: Graph, found: GammaEdges, options: Options, kind: str, figures: dict[str, Any]
) -> int:
    """Write a node for each candidate, and for a line graph a relationship for each conflict.

    Returns how many relationships the run that it replaces had.
    """
    instance, has_conflicts = found.instance, kind == stored.LINE_GRAPH

    def fill(transaction: Transaction, run: Run, stream: Stream) -> None:
        listing = instance.listing()
        elements = stored.create_nodes(transaction, run, stream.vertices, instance.grid, listing)
        if has_conflicts:
            stored.create_conflicts(transaction, run, elements, instance.problem)

    return write_instance(
        graph,
        instance,
        options,
        fill,
        kind=kind,
        relationship_types=(stored.CONFLICT_TYPE,) if has_conflicts else (),
        node_label=stored.CANDIDATE_LABEL,
        figures=figures,
        parameters=found.parameters,
    )
