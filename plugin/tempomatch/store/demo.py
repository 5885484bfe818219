"""The demo's queries: those that it runs, and those that it offers to the reader."""

from functools import partial

from tempomatch.store.catalog import has_procedure
from tempomatch.store.transaction import Graph, Record
from tempomatch_cypher.statements import statement
from tempomatch_cypher.transaction import fetch


def first_pairings(graph: Graph, run: str) -> tuple[str, list[Record]]:
    """A plain query for the first pairings of a run, and its answer."""
    text = statement("demo/first_pairings")
    return text, fetch(graph, lambda transaction: transaction.run(text, {"run": run}))


def queries_to_try(graph: Graph) -> list[str]:
    """A query that draws the run and, if the server has the plugin, a call that solves anew."""
    has_plugin = fetch(graph, partial(has_procedure, "tempomatch.matching.stream"))
    return [statement("demo/draw"), *([statement("demo/call")] if has_plugin else [])]
