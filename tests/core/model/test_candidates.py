import numpy as np
import pytest

from tempomatch.errors import LimitError
from tempomatch_core.model.candidates import candidates, longest_run
from tempomatch_core.model.stream import TimedEdges
from tests.support.problems import edges_of, random_triples, triples_of


@pytest.mark.parametrize("gamma", [1, 2, 3, 9, 10**12])
def test_a_candidate_is_a_pair_linked_in_gamma_slots_in_a_row(gamma):
    for seed in range(50):
        linked = set(random_triples(np.random.default_rng(seed), 5, 9, 0.75))
        expected = [
            (u, v, slot)
            for slot, u, v in sorted((slot, u, v) for u, v, slot in linked)
            if all((u, v, slot + step) in linked for step in range(gamma))
        ]
        assert triples_of(candidates(edges_of(list(linked)), gamma, gamma)) == expected


def test_direction_repeats_and_loops_do_not_count():
    edges = edges_of([(2, 1, 5), (1, 2, 6), (1, 2, 6), (3, 3, 5), (3, 3, 6)])
    assert len(edges) == 2
    assert triples_of(candidates(edges, 2, 2)) == [(1, 2, 5)]


def test_a_run_does_not_carry_over_from_one_pair_to_the_next():
    edges = edges_of([(0, 1, 0), (0, 1, 1), (0, 2, 2), (1, 2, 3), (1, 2, 5)])
    assert longest_run(edges) == 2
    assert len(candidates(edges, 3, 3)) == 0


def test_more_timed_edges_than_solvers_can_number_are_refused():
    column = np.broadcast_to(np.int32(0), 2**30)
    with pytest.raises(LimitError, match="1,073,741,824 timed edges"):
        candidates(TimedEdges(column, column, column, 1), 1, 1)
