"""Count or build the line graph of a stream."""

from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from tempomatch.procedures.exports import LINE_GRAPH_SUFFIXES
from tempomatch.procedures.gamma_edges import GammaEdges, finding_plain, write_candidates
from tempomatch.procedures.source import Source
from tempomatch.store.candidates import LINE_GRAPH
from tempomatch_core.errors import InputError, LimitError, named
from tempomatch_core.model.line_graph import adjacency, conflicts, count_conflicts
from tempomatch_core.options import Options
from tempomatch_loaders.formats.static_graphs import (
    GRAPHML_SUFFIX,
    METIS_SUFFIXES,
    write_graphml,
    write_metis,
)
from tempomatch_loaders.output import checked_suffix, write_table

if TYPE_CHECKING:
    import networkx as nx
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False, repr=False)
class LineGraph:
    """A node for each candidate and an edge for each conflict. Its independent sets are matchings.

    Candidates are numbered from 0 in time order, and every form of the graph uses these numbers.
    If it was written as a run, `relationships_deleted` counts those of the run that it replaced.
    """

    conflict_count: int
    _gamma_edges: GammaEdges
    relationships_deleted: int = 0

    def __repr__(self) -> str:
        figures = ", ".join(f"{name}={count}" for name, count in self.summary().items())
        return f"LineGraph({figures})"

    @property
    def candidates(self) -> pd.DataFrame:
        """A row for each candidate: source, target, start, end (exclusive), slot."""
        return self._gamma_edges.frame

    @cached_property
    def conflicts(self) -> pd.DataFrame:
        """A row for each conflict: the numbers of two candidates, with `first < second`."""
        first, second = conflicts(self._gamma_edges.instance.problem)
        return pd.DataFrame({"first": first, "second": second}, copy=False)

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on how the data was read, and what was left out."""
        return self._gamma_edges.instance.notes

    def summary(self) -> dict[str, Any]:
        """The figures that `--json` prints."""
        return self._gamma_edges.summary() | {"conflicts": self.conflict_count}

    def to_scipy(self) -> "csr_array":
        """The symmetric adjacency matrix, with a 1 for each conflict."""
        from scipy.sparse import csr_array

        offsets, neighbours = adjacency(self._gamma_edges.instance.problem)
        ones = np.ones(len(neighbours), dtype=np.int32)
        return csr_array((ones, neighbours, offsets), shape=(len(offsets) - 1,) * 2)

    def to_networkx(self) -> "nx.Graph":
        """A NetworkX graph whose nodes have the columns of `candidates` as attributes."""
        try:
            import networkx as nx
        except ImportError:
            raise InputError(
                "This needs NetworkX. Install it with: pip install 'tempomatch[networkx]'"
            ) from None
        graph = nx.Graph()
        graph.add_nodes_from(enumerate(self.candidates.to_dict("records")))
        graph.add_edges_from(self.conflicts.itertuples(index=False, name=None))
        return graph

    def save(self, path: str | PathLike[str]) -> None:
        """Save as GraphML (.graphml), as METIS (.metis, .graph), or as a table of `conflicts`.

        METIS counts from 1, so candidate 0 is its node 1.
        """
        suffix = checked_suffix(path, LINE_GRAPH_SUFFIXES)
        if suffix in METIS_SUFFIXES:
            write_metis(*adjacency(self._gamma_edges.instance.problem), path)
        elif suffix == GRAPHML_SUFFIX:
            write_graphml(self.candidates, self.conflicts, path)
        else:
            write_table(self.conflicts, path)


def gamma_edges_of(graph: LineGraph) -> GammaEdges:
    """What a line graph is made of. This is a function, so that it is no part of the class."""
    return graph._gamma_edges


def counted_line_graph(source: Source, options: Options) -> LineGraph:
    """The line graph for its counts alone. No conflict is built or written, so no limit applies."""
    with finding_plain("The line graph", source, options.model_copy(update={"write": None})) as (
        found,
        _,
    ):
        return LineGraph(count_conflicts(found.instance.problem), found)


def line_graph(source: Source, options: Options) -> LineGraph:
    """The line graph, unless it is past the limit. It is written if the options name a run."""
    with finding_plain("The line graph", source, options) as (found, graph):
        counted = LineGraph(count_conflicts(found.instance.problem), found)
        if counted.conflict_count > options.max_conflicts:
            raise LimitError(
                f"The line graph has {counted.conflict_count:,} conflicts, and the limit is "
                f"{options.max_conflicts:,}. Raise {named('max_conflicts')}, or choose a "
                "narrower window. Matching does not need the line graph."
            )
        if graph is not None:
            deleted = write_candidates(graph, found, options, LINE_GRAPH, counted.summary())
            counted = replace(counted, relationships_deleted=deleted)
    return counted
