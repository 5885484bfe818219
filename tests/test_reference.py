"""The figures of the public data sets, which were computed independently of tempomatch."""

from functools import cache

import pytest

import tempomatch as tm
from tests.support.data import data_file, reference_rows


@cache
def stream(name):
    return tm.read(data_file(name))


def solved(row, **options):
    model = {name: row[name] for name in ("resolution", "gamma", "delta")}
    result = tm.match(stream(row["file"]), **model, **options)
    tm.verify(stream(row["file"]), result.pairings, **model)
    return result


@pytest.mark.parametrize("row", reference_rows())
def test_counts_and_greedy_sizes_are_exact(row):
    result = solved(row, algorithm="greedy")
    assert (result.timed_edges, result.candidates) == (row["timed_edges"], row["candidates"])
    assert row["greedy"] in (None, result.size)


def is_proved(row):
    return row["best_known"] is not None and row["best_known"] == row["best_bound"]


@pytest.mark.parametrize("row", reference_rows(is_proved))
def test_auto_proves_every_known_optimum(row):
    result = solved(row, work_limit=20)
    assert (result.status, result.size) == ("optimal", row["best_known"])


@pytest.mark.parametrize(
    "row", reference_rows(lambda row: row["best_known"] and not is_proved(row))
)
def test_auto_contradicts_no_known_size_or_bound(row):
    result = solved(row, work_limit=0.5)
    assert row["greedy"] < result.size <= row["best_bound"]
    assert result.upper_bound >= row["best_known"]
