import pandas as pd
import pytest

from tempomatch import match
from tempomatch.errors import LimitError
from tempomatch_core.model.stream import MAX_INTERVAL_SLOTS


def match_intervals(*rows):
    frame = pd.DataFrame(rows, columns=["source", "target", "time", "end"])
    return match(frame, end_time="end", gamma=2, algorithm="greedy")


@pytest.mark.parametrize(("time", "end"), [(0, MAX_INTERVAL_SLOTS + 1), (-9 * 10**18, 9 * 10**18)])
def test_intervals_of_too_many_slots_are_refused_with_their_count(time, end):
    with pytest.raises(LimitError, match=f"cover {end - time:,} slots"):
        match_intervals(("a", "b", time, end))


def test_the_slots_in_which_intervals_overlap_are_counted_as_repeats():
    result = match_intervals(("a", "b", 0, 10), ("b", "a", 7, 12), ("c", "c", 0, 5))
    assert result.timed_edges == 12
    assert "Repeats merged (the same pair in the same slot): 3." in result.notes
