"""Streams as Parquet, and a check of a cluster's result against that of one process."""

import pandas as pd

import tempomatch as tm

COUNTS = ("vertices", "timed_edges", "candidates")


def parquet(frame, path, rows=50):
    frame.to_parquet(path, row_group_size=rows)
    return path


def assert_same_problem(cut, whole):
    """Both were made from the same rows, read in the same way."""
    assert [getattr(cut, name) for name in COUNTS] == [getattr(whole, name) for name in COUNTS]
    assert cut.notes[:-1] == whole.notes
    assert cut.size <= whole.upper_bound
    assert whole.size <= cut.upper_bound
    if cut.size:
        assert cut.pairings.dtypes.to_dict() == whole.pairings.dtypes.to_dict()
    in_order = cut.pairings.sort_values(["slot", "source", "target"], ignore_index=True)
    pd.testing.assert_frame_equal(cut.pairings, in_order)
    assert (cut.pairings["source"] < cut.pairings["target"]).all()


def checked_match(client, data, slabs=5, **options):
    """The result on the cluster, which is a matching of the stream that one process reads."""
    cut = tm.match(data, scheduler=client, slabs=slabs, algorithm="greedy", **options)
    assert_same_problem(cut, tm.match(data, algorithm="greedy", **options))
    tm.verify(data, cut.pairings, **options)
    return cut
