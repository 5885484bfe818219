from datetime import date, datetime, time

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tests.support.files import read, rows

COLUMNS = {"from": ["a", "b"], "to": ["b", "c"], "time": [1, 2]}
FRAMES = {
    "Polars": lambda: pl.DataFrame(COLUMNS),
    "categories": lambda: pl.DataFrame(COLUMNS).cast({"from": pl.Categorical, "time": pl.UInt8}),
    "an enum": lambda: pl.DataFrame(COLUMNS).cast({"to": pl.Enum(["c", "b"])}),
    "lists beside": lambda: pl.DataFrame(COLUMNS | {"tags": [["x"], []], "none": [None, None]}),
    "a table": lambda: pa.table(COLUMNS),
    "a batch": lambda: pa.record_batch(COLUMNS),
    "a stream": lambda: pa.table(COLUMNS).to_reader(max_chunksize=1),
    "structs": lambda: pa.table(COLUMNS | {"from": [{"id": "a"}, {"id": "b"}]}),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_any_frame_with_an_arrow_stream_is_read(frame):
    assert rows(read(frame())) == [("a", "b", 1), ("b", "c", 2)]


def test_dates_and_clocks_keep_their_meaning():
    frame = pl.DataFrame({"u": [1], "v": [2], "date": [date(2024, 3, 13)], "time": [time(9, 30)]})
    assert rows(read(frame)) == [(1, 2, datetime(2024, 3, 13, 9, 30))]


def test_days_are_said_to_be_those_of_utc_unless_a_zone_is_given():
    frame = pl.DataFrame({"u": [1], "v": [2], "time": [datetime(2024, 3, 13, 1)]})
    frame = frame.with_columns(pl.col("time").dt.replace_time_zone("Asia/Tokyo"))
    job = {"gamma": 1, "resolution": "1d", "algorithm": "greedy"}
    assert any("UTC" in note and "Asia/Tokyo" in note for note in tm.match(frame, **job).notes)
    assert not any("UTC" in note for note in tm.match(frame, timezone="Asia/Tokyo", **job).notes)


def test_a_frame_may_be_empty_or_have_a_bad_row():
    assert rows(read(pl.DataFrame(COLUMNS).clear())) == []
    with pytest.raises(InputError, match=r"row 1 \(from 0\): the time .* is empty"):
        read(pl.DataFrame(COLUMNS | {"time": [1, None]}))


@pytest.mark.parametrize(
    ("data", "cause"),
    [(pl.LazyFrame(COLUMNS), "Collect it first"), (pd.Series([1]), "Series gives no table")],
)
def test_what_is_no_table_yet_is_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)
