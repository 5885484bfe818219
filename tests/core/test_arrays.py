import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from tempomatch_core.arrays import distinct_rows

VERTEX = st.integers(0, 3) | st.integers(0, 2**31 - 1)
SLOT = st.integers(-3, 3) | st.integers(-(2**62), 2**62 - 1)


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.tuples(VERTEX, VERTEX, SLOT)), st.permutations(range(3)))
def test_rows_come_back_sorted_and_distinct_however_wide_their_ranges(rows, order):
    types = [np.int32, np.int32, np.int64]
    columns = [np.array([row[index] for row in rows], dtype=types[index]) for index in order]
    result = distinct_rows(*columns)
    expected = sorted({tuple(row[index] for index in order) for row in rows})
    assert list(zip(*(column.tolist() for column in result), strict=True)) == expected
    assert [column.dtype for column in result] == [column.dtype for column in columns]


def test_many_rows_of_many_wide_columns_agree_with_numpy():
    rows = np.random.default_rng(0).integers(60_000, size=(70_000, 5)).repeat(2, axis=0)
    rows[:, 0] //= 1000
    assert np.array_equal(np.column_stack(distinct_rows(*rows.T)), np.unique(rows, axis=0))
