"""Check a stored run against the graph as it is now."""

import pandas as pd

from tempomatch.procedures.source import DataSource, Source
from tempomatch.procedures.verify import verify
from tempomatch.store.beside import RULE_PROPERTIES
from tempomatch.store.pairings import Page, read_pairings
from tempomatch.store.runs import Run
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Graph
from tempomatch.store.vertices import GraphStream
from tempomatch_core.errors import InputError, ViolationError, named
from tempomatch_core.model.stream import Stream
from tempomatch_core.options import GraphOptions, ModelOptions, Options
from tempomatch_cypher.schema import FIRST_FORMAT

_SOURCES = ("relationship_type", "query", "rows")
_PLANS = ("keep", "keep_run")


def verify_run(graph: Graph, name: str, given: Options, source: Source | None = None) -> Page:
    """Raise `ViolationError` unless the run is whole, and is a matching of the source's stream.

    The source is the graph by default. The run supplies the options that are not `given`.
    """
    page = read_pairings(graph, name, tables=True)
    options = options_of(page.run, given)
    if source is None:
        is_as_stored = not given.given(*_SOURCES, "label")
        source = GraphSource(graph, first_format=is_as_stored and page.run.format == FIRST_FORMAT)
    else:
        _require_no_graph(options)
    stream = source.read(options)
    pairings = _named_as_in(stream, page)
    if page.run.plan is not None and not given.given(*_PLANS):
        # With `keep_before`, a pairing's time says whether it was kept. Otherwise its plan does.
        before = page.run.parameters.get("keep_before")
        plan = Options.parse(
            {"keep": pairings[page.earlier] if before is None else pairings, "keep_before": before}
        )
        options = options.model_copy(update={"keep": plan.keep, "keep_before": plan.keep_before})
    verify(DataSource(stream), pairings, options)
    if page.total != (size := page.run.figures.get("size")):
        raise ViolationError(f"The run was written with {size} pairings, and has {page.total} now.")
    return page


def options_of(run: Run, given: Options) -> Options:
    """The options that posed a run's problem, with those that were `given` in their place.

    What it kept is left out, since those pairings are among its own.
    """
    fields = ModelOptions.model_fields.keys() | GraphOptions.model_fields.keys()
    fields -= {*_PLANS, "keep_before", *(_SOURCES if given.given(*_SOURCES) else ())}
    stored = {name: value for name, value in run.options().items() if name in fields}
    if "rows" in stored:  # A row whose node has been deleted since is no longer there.
        stored["skip_bad_rows"] = True
    return Options.parse(stored | {name: getattr(given, name) for name in given.model_fields_set})


def _named_as_in(stream: Stream, page: Page) -> pd.DataFrame:
    """Names depend on which other nodes share a key, so the stream's are the ones to use."""
    if not isinstance(stream, GraphStream) or stream.element_ids is None:
        return page.pairings
    names = pd.Series(stream.vertices, index=stream.element_ids, dtype=object)
    ends = {}
    for end, nodes in page.nodes.items():
        own = page.pairings[end].astype(object)
        # A node that the stream lacks must not pass for another of the same name.
        ends[end] = nodes.map(names).fillna(own.where(~own.isin(names), nodes))
    return page.pairings.assign(**ends)


def _require_no_graph(options: Options) -> None:
    queries = [name for name in ("availability", "busy") if isinstance(getattr(options, name), str)]
    properties = options.given(*RULE_PROPERTIES) if options.vertex_rules is None else []
    for name in (*queries, *properties):
        raise InputError(
            f"The run reads {named(name)} from the graph. Verify it without a file, "
            f"or give one for {named(name if name in queries else 'vertex_rules')} too."
        )
