import re
import shlex

import pandas as pd
import pytest

from tempomatch.errors import InputError
from tempomatch_core.time.kinds import TimeKind
from tests.support.files import rows, said


@pytest.fixture
def timed(load):
    def read(*times, delimiter=";", **options):
        lines = ["source;target;time", *(f"a;b;{time}" for time in times)]
        return load("\n".join(lines).replace(";", delimiter), **options)

    return read


def times(tidy):
    return tidy.frame["time"].tolist()


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        (["-5", "+7", "1700000000123456789"], [-5, 7, 1700000000123456789]),
        (["1289241911.72836", "1e3"], [1289241911.72836, 1000.0]),
        (["1,5", "1.234,5"], [1.5, 1234.5]),
        (["1,234", "1,234,567"], [1234, 1234567]),
        (["1.234", "1.234.567"], [1234, 1234567]),
        (["1 234", "12"], [1234, 12]),
    ],
)
def test_numbers_stay_numbers(timed, texts, numbers):
    tidy = timed(*texts)
    assert (tidy.kind, times(tidy)) == (TimeKind.NUMBER, numbers)


@pytest.mark.parametrize("text", ["1,234", "1.234"])
def test_a_doubtful_decimal_mark_is_asked_for(timed, text):
    with pytest.raises(InputError, match=r"line 3: .*--decimal \..*--decimal ,"):
        timed("7", text)
    assert times(timed(text, decimal=text[1])) == [1.234]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [("20240301", "%Y%m%d"), ("45364.375", "count days"), ("1.38598E+09", "lost digits")],
)
def test_numbers_that_may_be_something_else_get_a_note(timed, text, doubt):
    assert doubt in said(timed(text))


@pytest.mark.parametrize(
    ("text", "kind", "iso"),
    [
        ("2024-03-13", TimeKind.DATE, "2024-03-13"),
        ("1492/10/12", TimeKind.DATE, "1492-10-12"),
        ("1.2.2024", TimeKind.DATE, "2024-02-01"),
        ("13/3/69", TimeKind.DATE, "1969-03-13"),
        ("13-Mar-24", TimeKind.DATE, "2024-03-13"),
        ("March 13th, 2024", TimeKind.DATE, "2024-03-13"),
        ("1969-12-31 23:59:59.5", TimeKind.LOCAL, "1969-12-31T23:59:59.5"),
        ("2024-03-13T09:05:00.123456789", TimeKind.LOCAL, "2024-03-13T09:05:00.123456789"),
        ("2024-3-13 9:05:00,000000001", TimeKind.LOCAL, "2024-03-13T09:05:00.000000001"),
        ("2024-03-13T24:00", TimeKind.LOCAL, "2024-03-14"),
        ("3/13/2024 12:05 AM", TimeKind.LOCAL, "2024-03-13T00:05"),
        ("3/13/2024 1:05:09 pm", TimeKind.LOCAL, "2024-03-13T13:05:09"),
        ("2024-03-13T09:05+05:30", TimeKind.ZONED, "2024-03-13T03:35Z"),
        ("2024-03-13 09:05:00 UTC", TimeKind.ZONED, "2024-03-13T09:05Z"),
        ("2024-03-13T09:05+01:00[Europe/Paris]", TimeKind.ZONED, "2024-03-13T08:05Z"),
        ("20240313T090500Z", TimeKind.ZONED, "2024-03-13T09:05Z"),
        ("Wed, 13 Mar 2024 09:05:00 -0730 (PDT)", TimeKind.ZONED, "2024-03-13T16:35Z"),
    ],
)
def test_dates_are_read_in_their_usual_spellings(timed, text, kind, iso):
    tidy = timed(text)
    assert (tidy.kind, times(tidy)) == (kind, [pd.Timestamp(iso)])


@pytest.mark.parametrize(
    "text", ["2023-02-29", "2024-13-01", "2024-01-01 25:00", "0000-01-01", "now", "5"]
)
def test_a_date_that_does_not_exist_is_a_bad_row(timed, text):
    with pytest.raises(InputError, match=r"line 4: .* not a date that exists"):
        timed("2024-01-01", "2024-01-02", text)


@pytest.mark.parametrize("clock", ["", " 09:30", " 9:30:15.25 PM", "T09:30:15+01:00"])
def test_day_or_month_first_is_asked_with_formats_that_work(timed, clock):
    with pytest.raises(InputError, match=r"line 2: .*day first.*month first") as error:
        timed(f"01/02/2024{clock}")
    formats = [
        shlex.split(one)[0] for one in re.findall(r"--time-format (.*?)\)", str(error.value))
    ]
    months = [times(timed(f"01/02/2024{clock}", time_format=one))[0].month for one in formats]
    assert months == [2, 1]


def test_the_last_row_can_settle_which_comes_first(timed):
    tidy = timed(*["01/02/2024"] * 6_000, "01/13/2024")
    assert times(tidy)[0] == pd.Timestamp("2024-01-02")
    assert "the month first" in said(tidy)


def test_a_format_reads_numbers_as_dates_and_reports_what_does_not_fit(timed):
    tidy = timed("20240301", time_format="%Y%m%d")
    assert (tidy.kind, times(tidy)) == (TimeKind.DATE, [pd.Timestamp("2024-03-01")])
    with pytest.raises(InputError, match=r"line 3: .*does not fit --time-format"):
        timed("20240301", "today", time_format="%Y%m%d")
    with pytest.raises(InputError, match="'%Q' cannot be used"):
        timed("20240301", time_format="%Q")


def test_offsets_keep_the_hour_of_a_clock_change_apart(timed):
    first, second = times(timed("2024-10-27T02:30+02:00", "2024-10-27T02:30+01:00"))
    assert second - first == pd.Timedelta(hours=1)


def test_times_without_an_offset_stay_on_the_wall_clock(timed):
    tidy = timed("2024-03-31T02:30", timezone="Europe/Paris")
    assert (tidy.kind, times(tidy)) == (TimeKind.LOCAL, [pd.Timestamp("2024-03-31T02:30")])


def test_times_with_and_without_an_offset_need_a_zone(timed):
    mixed = [*["2024-07-01T12:00"] * 5_000, "2024-07-01T10:00Z"]
    with pytest.raises(InputError, match=r"line 5002: .* has an offset.*--timezone"):
        timed(*mixed)
    assert set(times(timed(*mixed, timezone="Europe/Paris"))) == {pd.Timestamp(mixed[-1])}
    with pytest.raises(InputError, match="twice or never in Europe/Paris"):
        timed("2024-10-27T02:30", mixed[-1], timezone="Europe/Paris")


@pytest.mark.parametrize(
    "content",
    [
        "from,to,date,time\na,b,13/03/2024,09:05\n",
        "a b 2024-03-13 09:05\n",
        "source target time\na b 2024-03-13 09:05\n",
    ],
)
def test_a_date_and_a_clock_side_by_side_are_one_time(load, content):
    assert rows(load(content)) == [("a", "b", pd.Timestamp("2024-03-13T09:05"))]
