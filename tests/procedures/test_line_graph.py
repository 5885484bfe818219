import networkx as nx
import pandas as pd
import pytest

from tempomatch import generate, line_graph, match
from tempomatch.errors import InputError, LimitError
from tests.support.cli import run

AWKWARD = "<b>é & {x}\"'"
ROWS = pd.DataFrame(
    [(AWKWARD, "b", 0), ("b", "c", 1), ("c", "d", 2), ("a", "b", 9)],
    columns=["source", "target", "time"],
)
CONFLICTS = [(0, 1), (1, 2)]


@pytest.fixture
def file(tmp_path):
    ROWS.to_csv(tmp_path / "rows.csv", index=False)
    return tmp_path / "rows.csv"


def test_frames_scipy_and_networkx_hold_the_same_graph():
    graph = line_graph(ROWS, delta=2)
    assert list(graph.conflicts.itertuples(index=False, name=None)) == CONFLICTS
    assert list(nx.from_scipy_sparse_array(graph.to_scipy()).edges) == CONFLICTS
    assert list(graph.to_networkx().edges) == CONFLICTS
    assert dict(graph.to_networkx().nodes) == graph.candidates.to_dict("index")


def test_a_largest_independent_set_is_as_large_as_a_largest_matching():
    stream = generate("cubic", vertices=6)
    complement = nx.complement(line_graph(stream, delta=2).to_networkx())
    largest = nx.max_weight_clique(complement, weight=None)[1]
    assert largest == match(stream, delta=2, algorithm="dp-thickness").size


def test_graphml_reads_back_with_the_users_text_and_times(tmp_path):
    days = ROWS.assign(time=pd.to_datetime(ROWS["time"], unit="D", utc=True))
    line_graph(days, delta=2, resolution="1d").save(tmp_path / "graph.graphml")
    graph = nx.read_graphml(tmp_path / "graph.graphml", node_type=int)
    assert list(graph.edges) == CONFLICTS
    assert graph.nodes[0]["source"] == AWKWARD
    assert (graph.nodes[3]["start"], graph.nodes[3]["slot"]) == ("1970-01-10T00:00:00+00:00", 9)


def test_text_that_xml_cannot_hold_is_refused_and_leaves_no_file(tmp_path):
    with pytest.raises(InputError, match="control character"):
        line_graph(ROWS.replace("d", "d\x07"), delta=2).save(tmp_path / "graph.graphml")
    assert not list(tmp_path.iterdir())


def test_the_command_saves_metis_and_tables(file, tmp_path):
    flags = ("-o", tmp_path / "g.metis", "--candidates", tmp_path / "nodes.csv", "--json")
    counts = run("line-graph", file, "--delta", 2, *flags).json
    assert counts == {"vertices": 5, "timed_edges": 4, "candidates": 4, "conflicts": 2}
    assert (tmp_path / "g.metis").read_text() == "4 2\n2\n1 3\n2\n\n"
    assert pd.read_csv(tmp_path / "nodes.csv").iloc[3].tolist() == [3, "a", "b", 9, 10, 9]
    run("line-graph", file, "--delta", 2, "-o", tmp_path / "g.csv")
    assert (tmp_path / "g.csv").read_text() == "first,second\n0,1\n1,2\n"


def test_gamma_edges_are_saved_as_a_table_or_a_multigraph(file, tmp_path):
    for name in ("g.csv", "g.graphml"):
        assert run("gamma-edges", file, "--gamma", 1, "-o", tmp_path / name).code == 0
    assert pd.read_csv(tmp_path / "g.csv")["slot"].tolist() == [0, 1, 2, 9]
    graph = nx.read_graphml(tmp_path / "g.graphml")
    names = dict(graph.nodes(data="name"))
    edges = {(names[one], names[other], slot) for one, other, slot in graph.edges(data="slot")}
    assert edges == set(ROWS.itertuples(index=False, name=None))


def test_past_the_limit_it_refuses_with_the_count_and_the_way_out():
    star = pd.DataFrame({"source": 0, "target": range(1, 100_001), "time": 0})
    with pytest.raises(LimitError, match=r"4,999,950,000 conflicts.*Raise max_conflicts"):
        line_graph(star, delta=1)
    assert line_graph(ROWS, delta=2, max_conflicts=2).conflict_count == 2


def test_the_limit_is_on_building_and_not_on_counting(file, tmp_path):
    command = ("line-graph", file, "--delta", 2, "--max-conflicts", 1)
    assert run(*command, "--json").json["conflicts"] == 2
    assert run(*command, "-o", tmp_path / "g.csv").code == 2
    assert not (tmp_path / "g.csv").exists()


@pytest.mark.parametrize(("command", "name"), [("line-graph", "g.png"), ("gamma-edges", "g.metis")])
def test_an_unknown_format_is_refused_before_anything_is_read(command, name):
    outcome = run(command, "missing.csv", "--gamma", 1, "-o", name)
    assert (outcome.code, ".graphml" in outcome.err) == (2, True)
