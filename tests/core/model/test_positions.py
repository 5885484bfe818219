from itertools import combinations

import numpy as np
import pytest

from tempomatch.errors import LimitError
from tempomatch_core.model import positions as module
from tempomatch_core.model.positions import Positions
from tests.support.positions import random_positions


def on_a_line(rows, radius=1.0):
    vertex, slot, x = np.array(rows, dtype=object).T
    point = x.astype(np.float64)[:, np.newaxis]
    return Positions.of(vertex.astype(np.int32), slot.astype(np.int64), point, radius)


def triples(edges):
    return list(zip(edges.source, edges.target, edges.slot, strict=True))


@pytest.mark.parametrize("dimension", [1, 2, 3, 6])
def test_the_neighbour_search_finds_what_all_pairs_would(dimension):
    rng = np.random.default_rng(dimension)
    found = random_positions(rng, 25, 6, [8 ** (1 / dimension)] * dimension, radius=7.5)
    rows = combinations(zip(found.vertex, found.slot, found.point, strict=True), 2)
    expected = [
        (u, v, s) for (u, s, p), (v, t, q) in rows if s == t and np.linalg.norm(p - q) <= 7.5
    ]
    assert expected
    assert triples(found.edges(25)) == sorted(expected)


def test_the_last_position_in_a_slot_counts():
    assert triples(on_a_line([(0, 0, 0), (1, 0, 9), (1, 0, 1)]).edges(2)) == [(0, 1, 0)]
    assert triples(on_a_line([(0, 0, 0), (1, 0, 1), (1, 0, 9)]).edges(2)) == []


@pytest.mark.parametrize("radius", [1e-300, 1.0, 1e300])
def test_slots_stay_apart_whatever_their_numbers_and_the_radius(radius):
    late = 10**18
    rows = [(0, late, 5), (1, late + 1, 5), (2, late + 1, 5)]
    assert triples(on_a_line(rows, radius).edges(3)) == [(1, 2, late + 1)]


def test_velocity_is_in_radii_and_spreads_a_move_over_an_absence():
    assert on_a_line([(0, 0, 0), (0, 1, 1), (0, 5, 13), (1, 6, 99)], radius=2).velocity() == 1.5


def test_too_many_links_are_refused_with_their_count(monkeypatch):
    monkeypatch.setattr(module, "MAX_LINKS", 40)
    with pytest.raises(LimitError, match="makes 45 links"):
        on_a_line([(vertex, 0, 0) for vertex in range(10)]).edges(10)
    assert len(on_a_line([(vertex, 0, vertex) for vertex in range(10)]).edges(10)) == 9
