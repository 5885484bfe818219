"""Candidates as nodes and conflicts as relationships, for runs of gamma-edges and line graphs."""

import numpy as np

from tempomatch.store.listings import BATCH, batches, columns_of, parts
from tempomatch.store.runs import Run
from tempomatch.store.transaction import Transaction
from tempomatch_core.arrays import Array
from tempomatch_core.model.line_graph import conflicts
from tempomatch_core.model.listing import Listing
from tempomatch_core.model.problem import Problem
from tempomatch_core.time.grid import Grid
from tempomatch_cypher.statements import statement

GAMMA_EDGES = "gamma-edges"
LINE_GRAPH = "line-graph"
CANDIDATE_LABEL = "TempomatchCandidate"
CONFLICT_TYPE = "CONFLICTS_WITH"


def create_nodes(
    transaction: Transaction, run: Run, vertices: Array, grid: Grid, candidates: Listing
) -> Array:
    """Create a node for each candidate, and return their element ids."""
    more = columns_of(candidates)
    text = statement("line_graph/write_candidates", label=CANDIDATE_LABEL, **parts(grid, more))
    ends = {"source": vertices[candidates.source], "target": vertices[candidates.target]}
    elements = []
    for batch in batches(run, grid, candidates, more | ends):
        elements += transaction.run(text, batch)[0]["elements"]
    return np.array(elements, dtype=object)


def create_conflicts(transaction: Transaction, run: Run, elements: Array, problem: Problem) -> None:
    """Create a relationship for each conflict, from the lower number to the higher."""
    text = statement("line_graph/write_conflicts", type=CONFLICT_TYPE)
    first, second = conflicts(problem)
    for offset in range(0, len(first), BATCH):
        rows = slice(offset, offset + BATCH)
        ends = {"first": elements[first[rows]].tolist(), "second": elements[second[rows]].tolist()}
        transaction.run(text, {"run": run.name} | ends)
