"""The demo's queries: those that it runs, and those that it offers to the reader."""

from tempomatch.store.transaction import Graph, Record
from tempomatch_cypher.statements import statement


def first_pairings(graph: Graph, run: str) -> tuple[str, list[Record]]:
    """A plain query for the first pairings of a run, and its answer."""
    text = statement("demo/first_pairings")
    with graph.begin() as transaction:
        return text, transaction.run(text, {"run": run})


def queries_to_try(graph: Graph) -> list[str]:
    """A query that draws the run and, if the server has the plugin, a call that solves anew."""
    with graph.begin() as transaction:
        has_plugin = transaction.run(statement("demo/has_procedures"))[0]["found"]
    return [statement("demo/draw"), *([statement("demo/call")] if has_plugin else [])]
