"""Wishes, calendars and visits."""

from datetime import date

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.cli import run
from tests.support.jobs import everyone

WISH = pd.DataFrame({"mentor": ["zoe"], "mentee": ["al"]})


def calendar(*rows):
    return pd.DataFrame(rows, columns=["id", "start", "end"])


def morning(start="09:30", end="10:30", offset=""):
    times = (f"2024-03-11 {start}{offset}", f"2024-03-11 {end}{offset}")
    return calendar(("zoe", *times), ("al", *times))


def starts(result):
    return [str(start) for start in result.pairings["start"]]


def said(result):
    return " ".join(result.notes)


def test_eight_free_people_meet_each_other_once_in_seven_slots():
    result = tm.match(availability=everyone("abcdefgh", 7), gamma=1, max_per_pair=1)
    assert (result.size, result.status) == (28, "optimal")
    assert not result.pairings.duplicated(["source", "target"]).any()


def test_the_resolution_loses_no_meeting_unless_it_is_given():
    result = tm.match(WISH, availability=morning(), gamma="1h")
    assert result.pairings.iloc[0, :2].tolist() == ["zoe", "al"]
    assert starts(result) == ["2024-03-11 09:30:00"]
    assert "The resolution is 30m" in said(result)
    coarse = tm.match(WISH, availability=morning(), gamma="1h", resolution="1h")
    assert coarse.size == 0
    assert coarse.unmet()["reason"].tolist() == ["There is no common free time."]


def test_the_resolution_is_no_finer_than_a_minute():
    result = tm.match(WISH, availability=morning("09:29:31", "10:30:07"), gamma="1h")
    assert (result.parameters["resolution"], starts(result)) == ("1m", ["2024-03-11 09:30:00"])


def test_a_note_warns_that_a_bare_length_counts_seconds():
    assert "A slot is one second" in said(tm.match(WISH, availability=morning(), gamma=3600))


def test_a_wish_is_met_once_and_a_second_row_is_a_second_wish():
    free = everyone(["zoe", "al"], 5)
    assert tm.match(WISH, availability=free, gamma=1).size == 1
    twice = tm.match(pd.concat([WISH, WISH]), availability=free, gamma=1)
    assert twice.size == 2
    tm.verify(pd.concat([WISH, WISH]), twice.pairings, availability=free, gamma=1)
    with pytest.raises(tm.ViolationError, match="wish is met 2 times"):
        tm.verify(WISH, twice.pairings, availability=free, gamma=1)


def test_a_request_groups_wishes_of_which_one_is_met():
    wishes = pd.DataFrame({"source": "al", "target": ["zoe", "yan"], "topic": "tax", "w": [1, 2]})
    result = tm.match(wishes, start=0, end=5, gamma=1, request="topic", weight="w")
    assert result.pairings[["target", "weight", "request"]].to_numpy().tolist() == [
        ["yan", 2, "tax"]
    ]


def test_a_wish_holds_for_the_window_but_for_busy_times():
    busy = calendar(("zoe", "2024-03-11 08:00", "2024-03-11 10:15"))
    window = {"start": "2024-03-11T09:00", "end": "2024-03-11T11:15"}
    assert starts(tm.match(WISH, busy=busy, gamma="1h", **window)) == ["2024-03-11 10:15:00"]


def test_calendars_of_dates_give_dates_or_hours_as_the_length_asks():
    days = calendar(*((who, date(2024, 3, 11), date(2024, 3, 12)) for who in ("zoe", "al")))
    assert starts(tm.match(WISH, availability=days, gamma="1d")) == ["2024-03-11"]
    assert len(tm.gamma_edges(WISH, availability=days, gamma="8h")) == 3


def test_notes_name_those_without_a_calendar_and_those_only_in_it():
    result = tm.match(WISH, availability=calendar(("zoe", 3, 4), ("All", 0, 9)), gamma=1)
    assert result.pairings["start"].tolist() == [3]
    assert "Not in availability, and so always free: al." in result.notes
    assert "In availability, but not in the data: All." in result.notes


def test_a_wish_of_two_without_calendars_holds_for_the_span_of_the_others():
    others = calendar(("cy", "2024-03-11 09:15", "2024-03-11 10:15"))
    assert starts(tm.match(WISH, availability=others, gamma="1h")) == ["2024-03-11 09:15:00"]


def test_ids_that_are_numbers_in_one_table_and_text_in_the_other_are_the_same():
    wishes = pd.DataFrame({"source": [1], "target": [2]})
    free = calendar(("1", 4, 5), ("2", 0, 9), ("guest", 0, 9))
    assert tm.match(wishes, availability=free, gamma=1).pairings["start"].tolist() == [4]


def test_calendars_in_two_zones_meet_at_the_instants_that_they_share():
    free = pd.concat(
        [morning("15:00", "17:00", "+01:00")[:1], morning("10:00", "14:00", "-05:00")[1:]]
    )
    assert starts(tm.match(WISH, availability=free, gamma="1h")) == ["2024-03-11 15:00:00+00:00"]


def test_whole_days_in_a_calendar_follow_its_zone_across_a_clock_change():
    free = calendar(*((who, "2024-03-31T00:00+01:00", "2024-04-02T00:00+02:00") for who in "ab"))
    result = tm.match(availability=free, gamma="1d", timezone="Europe/Paris")
    assert starts(result) == ["2024-03-31 00:00:00+01:00", "2024-04-01 00:00:00+02:00"]
    assert "the answer's are in UTC" in said(tm.match(availability=free, gamma="1h"))


def test_times_with_and_without_an_offset_need_the_zone():
    timed = WISH.assign(start="2024-03-11 09:00", end="2024-03-11 12:00")
    options = {"availability": morning("10:00", "14:00", "Z"), "gamma": "1h", "end_time": "end"}
    with pytest.raises(tm.InputError, match=r"do not compare.*Give the timezone"):
        tm.match(timed, **options)
    result = tm.match(timed, **options, timezone="Europe/Paris")
    assert starts(result) == ["2024-03-11 11:00:00+01:00"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"availability": morning()}, "data is a number, and each time in availability is a local"),
        ({"busy": calendar(("zoe", 5, 3))}, r"In busy: .*iloc\[0\].*before it begins"),
        ({"availability": "nowhere.csv"}, r"nowhere.csv \(availability\): there is no such file"),
        ({"busy": WISH}, "In busy: .*no column to read as"),
        ({"whole_slots": True}, "whole_slots is about intervals"),
    ],
)
def test_a_bad_calendar_is_refused_by_its_cause(options, message):
    with pytest.raises(tm.InputError, match=message):
        tm.match(WISH.assign(time=1), gamma=1, **options)


def test_intervals_that_touch_a_slot_link_it_and_a_note_counts_the_pairings_beyond():
    rows = pd.DataFrame(
        [("a", "b", 59, 61), ("c", "d", 0, 70), ("d", "c", 70, 130)],
        columns=["source", "target", "start", "end"],
    )
    options = {"end_time": "end", "resolution": 60, "gamma": 2, "algorithm": "greedy"}
    assert "beyond their pair's own times: 1 of 2. " in said(tm.match(rows, **options))
    whole = tm.match(rows, **options, whole_slots=True)
    assert whole.pairings["source"].tolist() == ["c"]
    assert "whole_slots" not in said(whole)


def test_visitors_are_linked_while_both_are_at_one_place():
    visits = pd.DataFrame(
        [("a", "inn", 0, 25), ("a", "inn", 25, 40), ("b", "inn", 5, 99), ("c", "gym", 0, 99)],
        columns=["person", "where", "start", "end"],
    )
    found = tm.gamma_edges(visits, place="where", resolution=10, gamma=1)
    assert found.iloc[:, :3].to_numpy().tolist() == [["a", "b", start] for start in (10, 20, 30)]
    busy = calendar(("b", 21, 22))
    assert len(tm.gamma_edges(visits, place="where", resolution=10, gamma=1, busy=busy)) == 2
    with pytest.raises(tm.InputError, match="weight is about rows that name a pair"):
        tm.match(visits, place="where", gamma=1, weight="count")


def test_too_many_pairs_are_counted_and_refused_with_the_way_out():
    with pytest.raises(tm.LimitError, match=r"49,995,000,000 timed edges.*coarser resolution"):
        tm.match(availability=everyone(range(10_000), 1_000), gamma=1)


def test_the_command_line_takes_a_calendar_alone_and_several_quotas(tmp_path):
    everyone("abcd", 9).to_csv(free := tmp_path / "free.csv", index=False)
    quotas = ("--max-per-vertex", "1/3", "--max-per-vertex", "2")
    assert run("match", "--availability", free, "--gamma", 1, *quotas, "--json").json["size"] == 4


def test_days_are_utcs_and_a_note_says_so_where_the_data_has_a_zone():
    rows = pd.DataFrame({"source": ["a"], "target": "b"})
    rows["time"] = pd.Timestamp("2024-04-02 09:00", tz="Australia/Sydney")
    assert "timezone='Australia/Sydney'" in said(tm.match(rows, gamma=1, resolution="1d"))
    assert "UTC" not in said(tm.match(rows, gamma=1, resolution="1h"))
    assert "UTC" not in said(tm.match(rows, gamma=1, resolution="1d", timezone="UTC"))
