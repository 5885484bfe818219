import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import read, rows, said


def interval(time, other):
    return f"source,target,time,other\na,b,{time},{other}\n"


@pytest.mark.parametrize(
    ("time", "length", "end"),
    [
        ("10", "5", 15),
        ("10", "0.5", 10.5),
        ("0.1", "0.2", 0.3),
        ("1700000000000", "2min", 1700000120000),
        ("1700000000000000001", "1.5s", 1700000001500000001),
        ("2024-03-01", "2", pd.Timestamp("2024-03-03")),
        ("2024-03-01", "1d", pd.Timestamp("2024-03-02")),
        ("2024-03-01", "6h", pd.Timestamp("2024-03-01T06:00")),
        ("2024-03-01T09:00", "90.5", pd.Timestamp("2024-03-01T09:01:30.5")),
        ("2024-03-01T09:00", "01:30:00", pd.Timestamp("2024-03-01T10:30")),
        ("2024-03-01T09:00Z", "PT5M", pd.Timestamp("2024-03-01T09:05Z")),
    ],
)
def test_a_duration_gives_the_end(load, time, length, end):
    assert load(interval(time, length), duration="other").frame["end"].tolist() == [end]


def test_a_frame_may_hold_timedeltas():
    start = pd.Timestamp("2024-03-01")
    data = pd.DataFrame({"u": [1], "v": 2, "time": start, "length": pd.Timedelta("90min")})
    assert rows(read(data, duration="length")) == [(1, 2, start, start + pd.Timedelta("90min"))]


def test_start_and_end_get_one_type(load):
    tidy = load(interval("2024-03-01", "2024-03-01T12:00"), end_time="other")
    assert tidy.kind is TimeKind.LOCAL
    assert tidy.frame["time"].dtype == tidy.frame["end"].dtype


@pytest.mark.parametrize(
    ("time", "other", "flag", "cause"),
    [
        (10, 5, "end_time", "line 2: the interval ends at 5, before it begins at 10"),
        (10, "", "end_time", "line 2: the end .* is empty"),
        (10, -1, "duration", "line 2: .* not a length of 0 or more"),
        ("2024-03-01", "P1M", "duration", "line 2: .* not a length"),
        ("9999-03-01", 400, "duration", "line 2: .*9999"),
        ("2024-03-01", 5, "end_time", "give --duration"),
        ("2024-03-01T09:00", "2024-03-01T10:00Z", "end_time", "--timezone"),
    ],
)
def test_a_bad_interval_is_refused(load, time, other, flag, cause):
    with pytest.raises(InputError, match=cause):
        load(interval(time, other), **{flag: "other"})


def test_an_unused_column_of_ends_is_pointed_out(load):
    assert "--end-time end." in said(load("source,target,start,end\na,b,1,2\n"))


def test_a_pair_is_linked_in_every_slot_that_its_interval_touches():
    data = pd.DataFrame({"source": ["a"], "target": "b", "time": 5, "end": 30})
    result = tm.match(data, end_time="end", resolution=10, gamma=1, algorithm="greedy")
    assert result.pairings["slot"].tolist() == [0, 1, 2]
