"""The three-slot stream of a cubic graph."""

from collections import Counter
from collections.abc import Hashable, Iterable

import numpy as np
import pandas as pd
import rustworkx as rx

from tempomatch_core.errors import InputError

_Edge = tuple[Hashable, Hashable]


def cubic_stream(edges: Iterable[_Edge]) -> pd.DataFrame:
    """Rows of source, target and time whose optimum for Δ = 2 is α(G) + 3n/2.

    G is the cubic graph of `edges`, with n vertices and a largest independent set of α(G).
    Its vertex v becomes `v:0` and `v:1`, linked in slot 2. Its i-th edge becomes `ei`, linked
    in slot 1 or 3 to one copy of each end, as the edge's colour of four says.

    References
    ----------
    Mertzios, Molter, Niedermeier, Zamaraev, Zschoche. Computing Maximum Matchings in Temporal
    Graphs. STACS 2020. Construction 1.
    """
    pairs = [(str(one), str(other)) for one, other in edges]
    _require_cubic(pairs)
    graph: rx.PyGraph[str, None] = rx.PyGraph()
    node = {name: graph.add_node(name) for name in dict.fromkeys(end for p in pairs for end in p)}
    graph.add_edges_from_no_data([(node[one], node[other]) for one, other in pairs])
    rows = [(f"{name}:0", f"{name}:1", 2) for name in node]
    for edge, colour in sorted(rx.graph_misra_gries_edge_color(graph).items()):
        rows += [(f"e{edge}", f"{end}:{colour % 2}", 1 if colour < 2 else 3) for end in pairs[edge]]
    frame = pd.DataFrame(rows, columns=["source", "target", "time"])
    return frame.sort_values("time", kind="stable", ignore_index=True)


def random_cubic_graph(vertices: int, seed: int = 0) -> list[tuple[int, int]]:
    """The edges of a uniformly random cubic graph on 0 … vertices − 1."""
    if vertices < 4 or vertices % 2:
        raise InputError(f"A cubic graph has an even number of vertices from 4 on, not {vertices}.")
    rng = np.random.default_rng(seed)
    # About one in seven ways to join the half-edges has no loop and no repeat.
    while True:
        ends = np.sort(rng.permutation(3 * vertices).reshape(-1, 2) // 3)
        edges = np.unique(ends[:, 0] * vertices + ends[:, 1])
        if len(edges) == len(ends) and (ends[:, 0] != ends[:, 1]).all():
            return [divmod(edge, vertices) for edge in edges.tolist()]


def _require_cubic(pairs: list[tuple[str, str]]) -> None:
    if not pairs:
        raise InputError("The graph has no edge. Give the edges of a cubic graph.")
    seen = set()
    for number, (one, other) in enumerate(pairs, start=1):
        if one == other or frozenset((one, other)) in seen:
            raise InputError(
                f"Edge {number} ({one} with {other}) is a loop or a repeat. "
                "List each edge of a cubic graph once."
            )
        seen.add(frozenset((one, other)))
    for vertex, degree in Counter(end for pair in pairs for end in pair).items():
        if degree != 3:
            raise InputError(f"The graph is not cubic: {vertex} has degree {degree}, not 3.")
