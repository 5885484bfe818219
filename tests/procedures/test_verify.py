from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import tempomatch as tm
from tests.support.problems import conflict, random_triples

CALLS = pd.DataFrame(
    [("ann", "bo", 0), ("ann", "bo", 10), ("bo", "cy", 10), ("bo", "cy", 20), ("bo", "cy", 30)],
    columns=["source", "target", "time"],
)


def check(*rows, columns=("source", "target", "slot")):
    return tm.verify(CALLS, pd.DataFrame(rows, columns=list(columns)), gamma=2, resolution=10)


def test_the_verifier_agrees_with_the_definition():
    verdicts = []
    for seed in range(200):
        rng = np.random.default_rng(seed)
        linked = random_triples(rng, 6, 8, 0.8)
        claimed = [linked[index] for index in rng.choice(len(linked), 2)]
        valid = all((u, v, slot + 1) in linked for u, v, slot in claimed) and not any(
            conflict(one, other, 3) for one, other in combinations(claimed, 2)
        )
        stream = tm.read(pd.DataFrame(linked, columns=["source", "target", "time"]))
        pairings = pd.DataFrame(claimed, columns=["target", "source", "slot"])
        if valid:
            tm.verify(stream, pairings, gamma=2, delta=3)
        else:
            with pytest.raises(tm.ViolationError):
                tm.verify(stream, pairings, gamma=2, delta=3)
        verdicts.append(valid)
    assert 40 < sum(verdicts) < 160


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            [("ann", "bo", 0), ("cy", "bo", 1)],
            r"Pairing 2 \(cy with bo\) conflicts with pairing 1 \(ann with bo\): bo starts in",
        ),
        ([("ann", "bo", 1)], "not linked in slot 2, which begins at 20"),
        ([("ann", "cy", 0)], "not linked in slot 0"),
        ([("ann", "dee", 0)], "dee is not in the stream"),
    ],
)
def test_the_first_violation_is_named(rows, message):
    with pytest.raises(tm.ViolationError, match=message):
        check(*rows)


def test_start_and_end_must_be_those_of_a_slot():
    columns = ("source", "target", "start", "end")
    assert check(("ann", "bo", 0, 20), ("bo", "cy", 20, 40), columns=columns) is None
    with pytest.raises(tm.ViolationError, match="has the end 30, but"):
        check(("ann", "bo", 0, 30), columns=columns)
    with pytest.raises(tm.ViolationError, match="has the start 5, but"):
        check(("ann", "bo", 5, 20), columns=columns)


def test_pairings_that_cannot_be_read_are_bad_input():
    with pytest.raises(tm.InputError, match="They have: source, target"):
        check(("ann", "bo"), columns=("source", "target"))
    with pytest.raises(tm.InputError, match="slot of pairing 1 must be a number, not 'x'"):
        check(("ann", "bo", "x"))
