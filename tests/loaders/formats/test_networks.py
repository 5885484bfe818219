from datetime import datetime

import networkx as nx
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tests.support.files import read, rows


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_an_edge_has_its_time_as_an_attribute(kind):
    graph = kind([("a", "b", {"weight": 2, "time": 1}), ("b", "c", {"time": 4, "weight": 3})])
    assert rows(read(graph, weight="weight")) == [("a", "b", 1, 2), ("b", "c", 4, 3)]
    assert tm.match(graph, gamma=1, algorithm="greedy").size == 2


@pytest.mark.parametrize("name", ["time", "times", "timestamps", "years"])
def test_an_edge_may_have_a_list_of_times(name):
    graph = nx.Graph([(1, 2, {name: [5, 7], "tags": ["x", "y"]}), (2, 3, {name: 6})])
    assert rows(read(graph)) == [(1, 2, 5), (1, 2, 7), (2, 3, 6)]


def test_spells_are_intervals():
    graph = nx.Graph([(1, 2, {"spells": [(1, 3), (5, None)]}), (2, 3, {"start": 0, "end": 1})])
    assert rows(read(graph, end=9)) == [(1, 2, 1, 3), (1, 2, 5, 9), (2, 3, 0, 1)]


def test_an_attribute_called_source_is_not_a_vertex():
    graph = nx.Graph([(1, 2, {"source": "survey", "seen": datetime(2024, 3, 13, 9)})])
    assert rows(read(graph)) == [(1, 2, datetime(2024, 3, 13, 9))]


def test_the_key_of_a_multigraph_is_the_time_only_if_it_is_named():
    graph = nx.MultiGraph([(1, 2), (1, 2)])
    with pytest.raises(InputError, match="no column to read as time"):
        read(graph)
    assert rows(read(graph, time="key")) == [(1, 2, 0), (1, 2, 1)]


def test_an_edge_without_a_time_is_named():
    with pytest.raises(InputError, match="the edge from 'b' to 'c': the time"):
        read(nx.Graph([("a", "b", {"time": 1}), ("b", "c", {})]))
    assert rows(read(nx.Graph())) == []
