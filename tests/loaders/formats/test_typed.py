from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import numpy as np
import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import read, rows


def frame(**columns):
    return pd.DataFrame({"source": [1, 2], "target": [2, 3], "time": [10, 20]} | columns)


@pytest.mark.parametrize(
    "dtype",
    [
        "int8",
        "uint64",
        "float32",
        "Int64",
        "Float64",
        "int32[pyarrow]",
        "category",
        object,
        "Sparse[int]",
    ],
)
def test_numbers_of_any_dtype_are_read_and_the_frame_is_not_changed(dtype):
    data = frame().astype(dtype).set_axis(["x", "x"])
    before = data.copy(deep=True)
    tidy = read(data)
    assert rows(tidy) == [(1, 2, 10), (2, 3, 20)]
    assert tidy.frame["source"].dtype == np.int64
    pd.testing.assert_frame_equal(data, before)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (["1", " 2"], ["1", " 2"]),
        ([1, "a"], ["1", "a"]),
        (pd.Categorical([1, "a"]), ["1", "a"]),
        (pd.array(["1", "a"], dtype="string[pyarrow]"), ["1", "a"]),
        (np.array([1, 2**63 + 1], dtype=np.uint64), ["1", str(2**63 + 1)]),
        ([1, 2**70], ["1", str(2**70)]),
        ([1.0, 2.5], ["1", "2.5"]),
        ([Decimal(1), UUID(int=0)], ["1", str(UUID(int=0))]),
    ],
)
def test_where_one_id_is_no_int64_all_are_text(source, expected):
    tidy = read(frame(source=source))
    assert tidy.frame["source"].tolist() == expected
    assert tidy.frame["target"].tolist() == ["2", "3"]


PARIS = timezone(timedelta(hours=1))
DAYS = pd.to_datetime(["1969-12-31", "2024-03-01"])


@pytest.mark.parametrize(
    ("times", "kind"),
    [
        (DAYS.date, TimeKind.DATE),
        (pd.array(DAYS.date, dtype="date32[pyarrow]"), TimeKind.DATE),
        (["1969-12-31", date(2024, 3, 1)], TimeKind.DATE),
        (DAYS.as_unit("s"), TimeKind.LOCAL),
        (pd.Categorical(DAYS), TimeKind.LOCAL),
        (DAYS.to_period("D"), TimeKind.LOCAL),
        (DAYS.tz_localize(UTC).tz_convert("Asia/Tokyo"), TimeKind.ZONED),
        (
            [datetime(1969, 12, 31, tzinfo=UTC), datetime(2024, 3, 1, 1, tzinfo=PARIS)],
            TimeKind.ZONED,
        ),
    ],
)
def test_times_of_any_dtype_keep_their_kind(times, kind):
    tidy = read(frame(time=times))
    assert tidy.kind is kind
    assert tidy.frame["time"].dt.tz_localize(None).tolist() == DAYS.tolist()


def test_columns_may_be_in_the_index():
    assert rows(read(frame().set_index(["time", "source"]))) == rows(read(frame()))
    assert read(frame().drop(columns="time").set_axis(DAYS)).kind is TimeKind.LOCAL


def test_numbered_columns_are_named_by_their_labels():
    data = pd.DataFrame([[10, 1, 2]])
    assert rows(read(data, time=0, source=2, target=1)) == [(2, 1, 10)]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"source": [1, np.nan]}, "source .* is empty"),
        ({"source": pd.Categorical(["a", None])}, "source .* is empty"),
        ({"source": [1.0, 2.0**60]}, "too large to be an exact id"),
        ({"time": pd.array([1, None], dtype="Int64")}, "time .* is empty"),
        ({"time": [1, np.inf]}, "time 'inf'"),
        ({"time": [DAYS[0], pd.NaT]}, "time .* is empty"),
        ({"time": [datetime(2024, 1, 1), datetime(2024, 1, 1, tzinfo=UTC)]}, "--timezone"),
    ],
)
def test_a_bad_cell_is_reported_with_its_position(columns, cause):
    with pytest.raises(InputError, match=rf"row iloc\[1\]: .*{cause}"):
        read(frame(**columns))


def test_other_objects_are_refused():
    with pytest.raises(InputError, match=r"a path, a pandas DataFrame, .* not list"):
        read([(1, 2, 3)])
