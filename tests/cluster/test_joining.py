from dataclasses import replace

import numpy as np

from tempomatch.cluster.joining import mended
from tempomatch.cluster.matching import Matching
from tempomatch.cluster.plan import Span
from tempomatch_core.model.rules import Rules

SEAM, DELTA = Span(5, 10), 3


def matching(*rows, rules=None):
    source, target, start, weight = np.array(rows).T
    ends = (source.astype(np.int32), target.astype(np.int32))
    return Matching(*ends, start, 8, 1, DELTA, weight=weight.astype(float), rules=rules)


def test_each_conflict_in_a_seam_goes_to_the_heavier_side_and_not_to_the_larger():
    old = matching((0, 1, 5, 2), (2, 3, 5, 2), (5, 6, 5, 9))
    offer = matching((1, 2, 6, 5), (4, 5, 6, 4), (6, 7, 6, 4))
    assert mended(old, [SEAM], [offer], DELTA).weight.tolist() == [9, 5]


def test_old_and_new_pairings_share_only_the_room_that_those_around_the_seam_leave():
    rules = replace(Rules.plain(8), capacity=np.full(8, 2))
    old = matching((0, 1, 4, 1), (0, 2, 5, 2), rules=rules)
    offer = matching((0, 3, 6, 3), rules=rules)
    assert mended(old, [SEAM], [offer], DELTA).weight.tolist() == [1, 3]
