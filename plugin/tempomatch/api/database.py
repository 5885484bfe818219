"""The Python front end for Neo4j."""

from typing import Self, Unpack

import neo4j
import pandas as pd

from tempomatch.api import groups, keywords
from tempomatch.api.connection import database_of, open_bolt
from tempomatch.api.progress import counting_rows
from tempomatch.api.signatures import showing
from tempomatch.procedures.gamma_edges import gamma_edges
from tempomatch.procedures.handouts import Ids, of_vertices
from tempomatch.procedures.inspect import inspect_all
from tempomatch.procedures.kernel import Kernel, kernel
from tempomatch.procedures.line_graph import LineGraph, line_graph
from tempomatch.procedures.load import load
from tempomatch.procedures.match import match
from tempomatch.procedures.result import Result
from tempomatch.procedures.runs import verify_run
from tempomatch.procedures.sweep import sweep
from tempomatch.procedures.verify import verify
from tempomatch.store import runs
from tempomatch.store.bolt import Bolt
from tempomatch.store.pairings import read_pairings
from tempomatch.store.source import GraphSource
from tempomatch.terminal import watching
from tempomatch_core.errors import InputError
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import (
    Options,
    SweepOptions,
    WindowOptions,
)
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_loaders.formats.opening import Data
from tempomatch_loaders.graph.load import Loaded


def connect(
    uri: str | neo4j.Driver | None = None,
    user: str | None = None,
    password: str | None = None,
    database: str | None = None,
    *,
    driver: neo4j.Driver | None = None,
) -> "Database":
    """Connect to Neo4j.

    What is not given comes from NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE.
    Without any URI this is the managed Neo4j, which is started if need be.
    A `neo4j.Driver` of your own may take the URI's place, and is left open.
    """
    if isinstance(uri, neo4j.Driver):
        uri, driver = None, uri
    options = ConnectionOptions.parse({"uri": uri, "user": user, "database": database})
    if driver is None:
        return Database(open_bolt(options, password, start=True), owns_driver=True)
    if uri or user or password:
        raise InputError("A driver has its own URI, user and password. Give it, or those.")
    return Database(Bolt(driver, database_of(options)), owns_driver=False)


class Database:
    """One Neo4j database, from `connect`. Close it, or use it in a `with` block.

    Methods that read take `relationship_type` or `query`, and the other options of docs/graph.md.
    """

    def __init__(self, graph: Bolt, *, owns_driver: bool) -> None:
        self._graph = graph
        self._source = GraphSource(graph)
        self._owns_driver = owns_driver

    def __repr__(self) -> str:
        return f"<tempomatch.Database at {self._graph.address}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Close the connection, unless its driver is your own."""
        if self._owns_driver:
            self._graph.driver.close()

    @property
    def driver(self) -> neo4j.Driver:
        """The driver, for queries of your own."""
        return self._graph.driver

    @showing(groups.GRAPH_LOAD)
    def load(self, data: Data, /, **options: Unpack[keywords.GraphLoad]) -> Loaded:
        """Load a path or a DataFrame. Rows that the graph has already are not added again."""
        parsed = Options.parse(options, *groups.GRAPH_LOAD)
        with counting_rows() as on_progress:
            return load(lambda: self._graph, data, parsed, on_progress)

    @showing(groups.GRAPH_READ)
    def read(self, **options: Unpack[keywords.GraphRead]) -> Stream:
        """Read a window once, for any function that takes a stream."""
        parsed = Options.parse(options, *groups.GRAPH_READ)
        return self._source.window(parsed)

    @showing(groups.GRAPH_MATCH)
    def match(self, **options: Unpack[keywords.GraphMatch]) -> Result:
        """As `tempomatch.match`, on the graph. `write="name"` stores the pairings as a run."""
        parsed = Options.parse(options, *groups.GRAPH_MATCH)
        with watching() as monitor:
            return match(self._source, parsed, monitor)

    @showing(groups.GRAPH_VERIFY)
    def verify(
        self,
        pairings: pd.DataFrame | None = None,
        *,
        run: str | None = None,
        **options: Unpack[keywords.GraphVerify],
    ) -> None:
        """Raise `ViolationError` unless `pairings`, or those of `run`, are a matching of the graph.

        A run supplies the options with which it was made.
        """
        parsed = Options.parse(options, *groups.GRAPH_VERIFY)
        if pairings is not None and run is None:
            verify(self._source, pairings, parsed)
        elif pairings is None and run is not None:
            verify_run(self._graph, run, parsed)
        else:
            raise InputError("Give either the pairings to verify, or the name of a run.")

    @showing(groups.GRAPH_READ)
    def inspect(self, **options: Unpack[keywords.GraphRead]) -> pd.DataFrame:
        """What could be matched: a row for each relationship type, or for the one named."""
        parsed = Options.parse(options, *groups.GRAPH_READ)
        return pd.DataFrame([found.summary() for found in inspect_all(self._source, parsed)])

    @showing(groups.GRAPH_GAMMA_EDGES)
    def gamma_edges(self, **options: Unpack[keywords.GraphGammaEdges]) -> pd.DataFrame:
        """As `tempomatch.gamma_edges`, on the graph. `write="name"` stores them as a run."""
        parsed = Options.parse(options, *groups.GRAPH_GAMMA_EDGES)
        return gamma_edges(self._source, parsed).frame

    @showing(groups.GRAPH_LINE_GRAPH)
    def line_graph(self, **options: Unpack[keywords.GraphLineGraph]) -> LineGraph:
        """As `tempomatch.line_graph`, on the graph. `write="name"` stores it as a run."""
        parsed = Options.parse(options, *groups.GRAPH_LINE_GRAPH)
        return line_graph(self._source, parsed)

    @showing(groups.GRAPH_KERNEL)
    def kernel(self, **options: Unpack[keywords.GraphKernel]) -> Kernel:
        """As `tempomatch.kernel`, on the graph."""
        parsed = Options.parse(options, *groups.GRAPH_KERNEL)
        return kernel(self._source, parsed)

    @showing(groups.GRAPH_SWEEP)
    def sweep(self, **options: Unpack[keywords.GraphSweep]) -> pd.DataFrame:
        """As `tempomatch.sweep`, on the graph."""
        cells, rest = SweepOptions.split(options)
        parsed = Options.parse(rest, *groups.GRAPH_SWEEP)
        with watching() as monitor:
            return sweep(self._source, cells, parsed, monitor)

    def runs(self) -> pd.DataFrame:
        """A row for each stored run."""
        rows = [run.summary() for run in runs.list_runs(self._graph)]
        return pd.DataFrame(rows, columns=None if rows else ["name", "kind"])

    @showing(groups.GRAPH_PAIRINGS)
    def pairings(
        self, run: str, *, vertex: Ids | None = None, **options: Unpack[keywords.GraphPairings]
    ) -> pd.DataFrame:
        """A run's pairings in time order, or those that overlap `start` to `end`.

        `vertex` keeps only those of one id, or of several.
        """
        page = read_pairings(self._graph, run, WindowOptions.parse(options))
        return of_vertices(page.pairings, vertex)

    def drop_run(self, run: str) -> None:
        """Delete a run, and nothing else."""
        runs.drop_run(self._graph, run)
