from itertools import combinations
from math import dist

import numpy as np
import pytest

import tempomatch as tm
from tempomatch.generators.path import path_stream, random_board
from tests.support.problems import conflict


@pytest.mark.parametrize("seed", range(5))
def test_the_conflicts_are_the_kings_moves_between_the_marked_squares(seed):
    board = random_board(6, 7, density=0.6, seed=seed)
    rows = list(path_stream(board).itertuples(index=False, name=None))
    square = {(u, v, slot): (u, slot - 1) for u, v, slot in rows if v == u + 1}
    assert sorted(square.values()) == [tuple(marked) for marked in np.argwhere(board)]
    for one, other in combinations(rows, 2):
        assert conflict(one, other, delta=2) == (dist(square[one], square[other]) < 2)


def test_sixteen_kings_fit_on_a_chessboard():
    stream = path_stream(random_board(8, 8, density=1))
    assert tm.match(stream, delta=2, algorithm="dp-vertices").size == 16
