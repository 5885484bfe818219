"""Intervals with an open bound."""

import numpy as np
import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import read, rows, said


@pytest.mark.parametrize("mark", ["", "NA", "Inf", "inf", "Infinity", "NULL", r"\N", "NaT"])
def test_an_open_end_lasts_to_the_end_of_the_window_or_stops_naming_it(load, mark):
    content = f"u,v,onset,terminus\n1,2,0,{mark}\n3,4,1,2\n5,6,20,{mark}\n"
    tidy = load(content, end_time="terminus", end=9)
    assert rows(tidy) == [(1, 2, 0, 9), (3, 4, 1, 2), (5, 6, 20, 20)]
    assert "Intervals with no end, which get that of --end: 2" in said(tidy)
    with pytest.raises(InputError, match=r"line 2: the end .* --end\b"):
        load(content, end_time="terminus")


def test_an_open_start_reaches_back_to_the_start_of_the_window(load):
    content = "u,v,onset,terminus\n1,2,-Inf,Inf\n3,4,-Inf,2\n"
    assert rows(load(content, end_time="terminus", start=2, end=4.5)) == [
        (1, 2, 2, 4.5),
        (3, 4, 1, 2),
    ]
    with pytest.raises(InputError, match="--start"):
        load(content, end_time="terminus", end=4)


@pytest.mark.parametrize(
    ("start", "job", "kind", "end"),
    [
        ("13/03/2024", {"end": "2024-04-01"}, TimeKind.DATE, "2024-04-01"),
        ("2024-03-13", {"end": "2024-04-01T12:00"}, TimeKind.LOCAL, "2024-04-01T12:00"),
        ("2024-03-13T09:00", {"end": "2024-04-01"}, TimeKind.LOCAL, "2024-04-01"),
        (
            "2024-03-13T09:00Z",
            {"end": "2024-04-01", "timezone": "Asia/Tokyo"},
            TimeKind.ZONED,
            "2024-03-31T15:00Z",
        ),
    ],
)
def test_ends_that_are_all_open_are_of_the_kind_of_the_starts(load, start, job, kind, end):
    tidy = load(f"u,v,start,end\n1,2,{start},NA\n", end_time="end", **job)
    assert (tidy.kind, tidy.frame["end"][0]) == (kind, pd.Timestamp(end))


def test_a_frame_leaves_an_end_open_with_nan_infinity_or_nat():
    frame = pd.DataFrame({"u": 1, "v": 2, "start": 0, "end": [np.nan, np.inf, 2]})
    assert read(frame, end_time="end", end=5).frame["end"].tolist() == [5, 5, 2]
    frame = frame.assign(start=pd.Timestamp("2024-03-13"), end=pd.NaT)
    assert set(read(frame, end_time="end", end="2024-04-01").frame["end"]) == {
        pd.Timestamp("2024-04-01")
    }


def test_a_word_that_marks_nothing_is_still_a_bad_end(load):
    with pytest.raises(InputError, match="line 3: the end 'soon'"):
        load("u,v,start,end\n1,2,0,1\n1,2,0,soon\n1,2,0,1\n", end_time="end", end=9)


def test_the_zone_of_the_times_is_kept_unless_it_is_utc(load):
    def zone(time):
        return read(pd.DataFrame({"u": [1], "v": [2], "time": [time]})).zone

    assert zone(pd.Timestamp("2024-03-13", tz="Asia/Tokyo")) == "Asia/Tokyo"
    assert zone("2024-03-13T09:00:00.5-05:00") == "-05:00"
    assert {zone(pd.Timestamp(0, tz="UTC")), zone("2024-03-13T09:00+00:00"), zone(7)} == {None}
