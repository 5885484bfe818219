import networkx as nx
import pytest

import tempomatch as tm
from tempomatch.generators.cubic import cubic_stream, random_cubic_graph

GRAPHS = {
    "K4": nx.complete_graph(4),
    "cube": nx.cubical_graph(),
    "Petersen": nx.petersen_graph(),
    "Frucht": nx.frucht_graph(),
    "Heawood": nx.heawood_graph(),
} | {f"random {seed}": nx.Graph(random_cubic_graph(10, seed)) for seed in range(3)}


@pytest.mark.parametrize("graph", GRAPHS.values(), ids=GRAPHS)
def test_the_optimum_is_alpha_plus_three_halves_of_n(graph):
    stream = cubic_stream(graph.edges)
    assert set(stream["time"]) <= {1, 2, 3}
    assert not stream.duplicated(["source", "target"]).any()
    _, alpha = nx.max_weight_clique(nx.complement(graph), weight=None)
    result = tm.match(stream, delta=2, algorithm="dp-vertices", time_limit=600)
    assert result.size == result.upper_bound == alpha + 3 * len(graph) // 2


def test_a_seed_gives_one_cubic_graph():
    edges = random_cubic_graph(100, seed=1)
    assert edges == random_cubic_graph(100, seed=1) != random_cubic_graph(100)
    assert dict(nx.Graph(edges).degree) == dict.fromkeys(range(100), 3)


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([], "no edge"),
        ([(1, 2), (2, 1)], r"Edge 2 \(2 with 1\) is a loop or a repeat"),
        ([("a", "a")], "Edge 1"),
        (nx.cycle_graph("abc").edges, "a has degree 2"),
    ],
)
def test_a_graph_that_is_not_cubic_is_refused(edges, message):
    with pytest.raises(tm.InputError, match=message):
        cubic_stream(edges)


@pytest.mark.parametrize("vertices", [2, 7])
def test_no_cubic_graph_has_too_few_or_an_odd_number_of_vertices(vertices):
    with pytest.raises(tm.InputError, match="even number"):
        random_cubic_graph(vertices)
