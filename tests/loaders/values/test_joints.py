from datetime import date, datetime, time

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import read, rows, said

START, END = datetime(2024, 3, 13, 21, 30), datetime(2024, 3, 14, 1)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Start Date,Start Time,End Date,End Time", "3/13/24,9:30:00 PM,3/14/24,1:00:00 AM"),
        ("start_date,end_date,start_time,end_time", "2024-03-13,2024-03-14,21:30,01:00"),
        ("StartTime,StartDate,EndTime,EndDate", "21:30,13.03.2024,01:00,14.03.2024"),
        ("date,time,end date,end time", "20240313,21:30,20240314,01:00"),
    ],
)
@pytest.mark.parametrize("named", ["date", "time"])
def test_a_start_and_an_end_each_have_a_date_and_a_clock(load, header, cells, named):
    end = next(n for n in header.split(",") if "end" in n.lower() and named in n.lower())
    content = f"host,guest,{header}\na,b,{cells}\n"
    assert rows(load(content, end_time=end)) == [("a", "b", START, END)]
    assert rows(load(content, whole_slots=True)) == [("a", "b", START, END)]
    assert rows(load(content)) == [("a", "b", START)]


@pytest.mark.parametrize(
    "content",
    [
        "host,guest,date,start,end\na,b,2024-03-13,21:30,23:00\n",
        "Day,host,guest,Start Time,End Time\n2024-03-13,a,b,9:30 PM,11:00 PM\n",
        "host,guest,from,to,date\na,b,21:30,23:00,2024-03-13\n",
    ],
)
def test_one_date_serves_two_clocks(load, content):
    assert rows(load(content, whole_slots=True)) == [
        ("a", "b", START, START.replace(hour=23, minute=0))
    ]
    assert rows(load(content)) == [("a", "b", START)]


def test_an_end_before_its_start_is_not_put_on_the_next_day_unless_it_is_midnight(load):
    content = "host,guest,date,start,end\na,b,2024-03-13,21:30,{}\n"
    with pytest.raises(InputError, match=r"line 2: .* before it begins .* past midnight"):
        load(content.format("01:00"), end_time="end")
    tidy = load(content.format("00:00"), end_time="end")
    assert rows(tidy) == [("a", "b", START, datetime(2024, 3, 14))]
    assert "00:00 is the end of that day" in said(tidy)


def test_the_start_settles_the_order_of_day_and_month_for_the_end(load):
    tidy = load("u,v,start,end\n1,2,13/03/2024,02/04/2024\n", end_time="end")
    assert tidy.frame["end"][0] == datetime(2024, 4, 2)


@pytest.mark.parametrize("day", [date(2024, 3, 13), pd.Timestamp("2024-03-13")])
def test_a_frame_has_dates_and_clocks_of_their_own_types(day):
    frame = pd.DataFrame({"u": [1], "v": [2], "date": [day], "time": [time(21, 30)]})
    assert rows(read(frame)) == [(1, 2, START)]


def test_a_date_stays_a_date_if_it_is_asked_for_or_the_clock_is_a_length(load):
    assert load("u,v,date,time\n1,2,2024-03-13,21:30\n", time="date").kind is TimeKind.DATE
    for name in ("duration", "talk time"):
        assert load(f"u,v,date,{name}\n1,2,2024-03-13,00:05:00\n").kind is TimeKind.DATE


def test_a_year_a_month_and_a_day_are_one_date(load):
    assert rows(load("u,v,year,month,day,hour,minute\n1,2,2024,3,13,21,30\n")) == [(1, 2, START)]
    assert rows(load("u,v,Day,Month,Year\n1,2,13,3,2024\n")) == [(1, 2, datetime(2024, 3, 13))]


def test_a_clock_may_have_no_colon(load):
    tidy = load("u,v,date,time,end\n1,2,20240313,0930,2130\n", end_time="end")
    assert rows(tidy) == [(1, 2, START.replace(hour=9), START)]


def test_the_start_of_a_calendars_export_is_not_its_reminder(load):
    header = (
        "Organizer,Attendee,Start Date,Start Time,End Date,End Time,Reminder Date,Reminder Time"
    )
    content = f"{header}\na,b,3/13/24,21:30,3/14/24,01:00,3/12/24,09:00\n"
    assert rows(load(content, whole_slots=True)) == [("a", "b", START, END)]


def test_bad_clocks_are_reported_and_never_leave_the_date_alone(load):
    content = "u,v,Start Date,Start Time\n1,2,3/13/24,21:30\n" + "1,2,3/13/24,tbd\n" * 2
    with pytest.raises(InputError, match=r"the time '3/13/24 .*--skip-bad-rows"):
        load(content)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("date,time", "20240313,93000"),
        ("date,time", "2024-03-13,930"),
        ("date,time", "45364,0.395833"),
        ("date,time", "45364,09:30"),
    ],
)
def test_a_date_and_a_clock_may_be_written_as_numbers(load, header, cells):
    assert rows(load(f"u,v,{header}\n1,2,{cells}\n")) == [(1, 2, START.replace(hour=9))]


@pytest.mark.parametrize("time", [7, 34_290, 1_700_000_000, 12.5])
def test_a_time_that_is_no_clock_stays_a_number_beside_a_date(load, time):
    assert rows(load(f"u,v,date,time\n1,2,2024-03-13,{time}\n")) == [(1, 2, time)]


def test_an_hour_goes_with_its_date_where_slots_are_shorter_than_a_day(load):
    content = "u,v,date,hour\n1,2,2024-03-14,1\n"
    assert rows(load(content, resolution="1h")) == [(1, 2, END)]
    assert load(content, resolution="1d").kind is TimeKind.DATE


def test_an_end_that_is_only_a_clock_has_the_date_of_its_start(load):
    tidy = load("u,v,start,end\n1,2,2024-03-13 21:30,22:30\n", end_time="end")
    assert rows(tidy) == [(1, 2, START, START.replace(hour=22))]
