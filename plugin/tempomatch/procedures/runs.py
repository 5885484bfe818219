"""Check a stored run against the graph as it is now."""

import pandas as pd

from tempomatch.procedures.source import DataSource, Source
from tempomatch.procedures.verify import verify
from tempomatch.store.pairings import Page, read_pairings
from tempomatch.store.runs import Run
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Graph
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import ViolationError
from tempomatch_core.options import GraphOptions, ModelOptions, Options


def verify_run(graph: Graph, name: str, given: Options, source: Source | None = None) -> Page:
    """Raise `ViolationError` unless the run is whole, and is a matching of the source's stream.

    The source is the graph by default. The run supplies the options that are not `given`.
    """
    page = read_pairings(graph, name)
    options = options_of(page.run, given)
    stream = (source or GraphSource(graph)).read(options)
    pairings = page.pairings
    if isinstance(stream, GraphStream) and stream.element_ids is not None:
        # Names depend on which other nodes share a key, so the stream's are the ones to use.
        names = pd.Series(stream.vertices, index=stream.element_ids, dtype=object)
        pairings = pairings.assign(
            **{end: nodes.map(names).fillna(nodes) for end, nodes in page.nodes.items()}
        )
    verify(DataSource(stream), pairings, options)
    if page.total != (size := page.run.figures.get("size")):
        raise ViolationError(f"The run was written with {size} pairings, and has {page.total} now.")
    return page


def options_of(run: Run, given: Options) -> Options:
    """The options that posed a run's problem, with those that were `given` in their place."""
    fields = ModelOptions.model_fields.keys() | GraphOptions.model_fields.keys()
    stored = {name: value for name, value in run.parameters.items() if name in fields}
    if given.query is not None or given.relationship_type is not None:
        for name in ("relationship_type", "query"):
            stored.pop(name, None)
    return Options.parse(stored | {name: getattr(given, name) for name in given.model_fields_set})
