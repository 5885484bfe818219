"""Streams as Parquet, and a check of a cluster's result against that of one process."""

import tempomatch as tm
from tempomatch.procedures.result import instance_of

COUNTS = ("vertices", "timed_edges", "candidates")
# These are about the pairings, which may differ.
REMARKS = ("repeat a pair", "beyond their pair's own times")


def parquet(frame, path, rows=50):
    frame.to_parquet(path, row_group_size=rows)
    return path


def notes_on_the_problem(notes):
    return [note for note in notes if not any(remark in note for remark in REMARKS)]


def assert_same_problem(cut, whole):
    """Both were made from the same rows, read in the same way."""
    assert [getattr(cut, name) for name in COUNTS] == [getattr(whole, name) for name in COUNTS]
    assert notes_on_the_problem(cut.notes[:-1]) == notes_on_the_problem(whole.notes)
    assert cut.parameters == whole.parameters | {"slabs": cut.parameters["slabs"]}
    assert cut.size <= whole.upper_bound
    assert whole.size <= cut.upper_bound
    assert cut.total_weight <= whole.weight_bound
    assert whole.total_weight <= cut.weight_bound
    assert list(cut.pairings) == list(whole.pairings)
    if cut.size:
        assert cut.pairings.dtypes.to_dict() == whole.pairings.dtypes.to_dict()
    assert cut.pairings["slot"].is_monotonic_increasing


def assert_among(pairings, candidates):
    """Each pairing is a candidate, with its direction, end and weight, and they are in order."""
    places = pairings.merge(candidates.assign(place=range(len(candidates))))["place"]
    assert len(places) == len(pairings)
    assert places.is_monotonic_increasing


def checked_match(client, data, slabs=5, **options):
    """The result on the cluster, which is a matching of the stream that one process reads."""
    cut = tm.match(data, scheduler=client, slabs=slabs, algorithm="greedy", **options)
    whole = tm.match(data, algorithm="greedy", **options)
    assert_same_problem(cut, whole)
    if cut.size:
        assert_among(cut.pairings, instance_of(whole).frame())
    tm.verify(data, cut.pairings, **options)
    return cut
