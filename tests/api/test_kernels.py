import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.api.kernels import first_window_kernel, kernel

MOMENTS = {
    "numbers": ([110, 130], {"resolution": 20, "origin": 5}),
    "fractions": ([0.3, 0.4], {"resolution": 0.1}),
    "dates": (["2024-02-28", "2024-02-29"], {}),
    "days across a clock change": (
        ["2024-03-31T09:00+02:00", "2024-04-01T00:30+02:00"],
        {"resolution": "1d", "timezone": "Europe/Paris"},
    ),
}


def desks(times):
    """Two desks that meet each other and forty clients at each time. The greedy pairs the desks."""
    pairs = [("A", "B"), *((desk, f"c{number:02}") for desk in "AB" for number in range(40))]
    rows = [(*pair, time) for pair in pairs for time in times]
    return pd.DataFrame(rows, columns=["source", "target", "time"])


@pytest.mark.parametrize(("times", "grid"), MOMENTS.values(), ids=MOMENTS)
def test_a_reduced_stream_is_solved_with_the_same_options(times, grid):
    whole, model = desks(times), {"gamma": 2, **grid}
    found = kernel(whole, k=2, **model)
    assert (found.answer, found.greedy_size, len(found.witness)) == ("reduced", 1, 0)
    assert (found.timed_edges, found.kernel_timed_edges, len(found.edges)) == (162, 10, 10)
    for reduced in (found.stream, found.edges):
        result = tm.match(reduced, algorithm="fpt-size", **model)
        assert (result.size, result.candidates) == (2, found.kernel_candidates)
        tm.verify(whole, result.pairings, **model)


def test_yes_comes_with_exactly_k_pairings():
    whole = desks(range(10))
    found = kernel(whole, delta=2, k=3)
    assert (found.answer, found.greedy_size, len(found.witness)) == ("yes", 5, 3)
    tm.verify(whole, found.witness, delta=2)


def test_no_leaves_an_empty_stream():
    found = kernel(desks([0]), delta=2, k=3)
    assert (found.answer, len(found.edges), len(found.witness)) == ("no", 0, 0)
    assert tm.match(found.stream, delta=2, algorithm="greedy").size == 0


def test_the_kernel_of_positions_is_a_stream_of_links():
    points = pd.DataFrame({"id": list("bacd"), "time": 0, "x": [0, 1, 2, 3]})
    found = kernel(points, radius=1, delta=2, k=2)
    assert tm.match(found.stream, delta=2, algorithm="fpt-size").size == 2


def test_the_same_seed_gives_the_same_kernel():
    whole = desks(range(4))
    one, other = (kernel(whole, delta=2, k=4, restarts=3, share=True, seed=7) for _ in range(2))
    pd.testing.assert_frame_equal(one.edges, other.edges)
    assert one.parameters.items() >= {"k": 4, "restarts": 3, "share": True, "seed": 7}.items()


def test_k_is_required():
    with pytest.raises(tm.InputError, match="Give k"):
        kernel(desks([0]), delta=2)


def test_the_first_window_kernel_is_in_the_users_terms():
    kept = first_window_kernel(desks([7, 8, 9]), delta=2)
    assert list(kept.columns) == ["source", "target", "start", "end", "slot"]
    assert (len(kept), set(kept["start"]), set(kept["source"])) == (17, {7}, {"A", "B"})
