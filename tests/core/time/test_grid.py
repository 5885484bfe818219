from datetime import date, timedelta

import pandas as pd
import pytest

import tempomatch as tm


def found(times, **options):
    """The candidates of one pair that is linked at these times."""
    frame = pd.DataFrame({"source": "a", "target": "b", "time": times})
    return tm.gamma_edges(frame, **{"gamma": 1} | options)


def paris(*texts):
    return pd.to_datetime(list(texts), format="ISO8601").tz_localize("Europe/Paris")


def test_slots_round_down_on_both_sides_of_the_origin():
    edges = found([-7, -1, 0, 5], resolution=2, origin=1)
    assert edges[["slot", "start", "end"]].to_numpy().tolist() == [
        [-4, -7, -5],
        [-1, -1, 1],
        [2, 5, 7],
    ]


def test_decimal_resolutions_are_exact():
    edges = found([0.1, 0.2, 0.3, 0.7], resolution=0.1)
    assert edges["slot"].tolist() == [1, 2, 3, 7]
    assert edges["start"].tolist() == [0.1, 0.2, 0.3, 0.7]


def test_times_of_ten_to_the_eighteen_keep_every_digit():
    assert found([10**18 + 1, 10**18 + 2, 1], gamma=2)["start"].tolist() == [10**18 + 1]


def test_times_too_far_apart_to_subtract_are_refused():
    with pytest.raises(tm.InputError, match="too large to count exactly"):
        found([-(2**62) - 1, 2**62])


@pytest.mark.parametrize(
    ("scale", "unit"), [(1, "seconds"), (10**3, "milliseconds"), (10**9, "nanoseconds")]
)
def test_the_unit_of_numeric_times_is_judged_and_stated(scale, unit):
    frame = pd.DataFrame({"source": 1, "target": 2, "time": [1_700_000_040 * scale]})
    result = tm.match(frame, gamma=1, resolution="1m", algorithm="greedy")
    assert result.pairings["slot"].tolist() == [1_700_000_040 // 60]
    assert any(f"read as {unit}" in note for note in result.notes)


def test_time_unit_overrules_the_magnitude():
    assert found([2500], resolution="1s", time_unit="ms")["slot"].tolist() == [2]


def test_dates_default_to_days_and_come_back_as_dates():
    edges = found([date(1969, 12, 31), date(1970, 1, 1)], gamma="2d")
    assert edges[["start", "end", "slot"]].to_numpy().tolist() == [
        [date(1969, 12, 31), date(1970, 1, 2), -1]
    ]


def test_date_times_default_to_seconds():
    edges = found(pd.to_datetime(["2024-01-01 00:00:00.9", "2024-01-01 00:00:01.1"]), gamma=2)
    assert edges["end"].tolist() == [pd.Timestamp("2024-01-01 00:00:02")]


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_a_day_is_one_slot_across_a_clock_change(day, hours):
    edges = found(paris(f"{day} 00:10", f"{day} 23:50"), resolution="1d", timezone="Europe/Paris")
    assert edges["start"].tolist() == list(paris(day))
    assert (edges["end"] - edges["start"]).tolist() == [timedelta(hours=hours)]


def test_hours_stay_hours_across_a_clock_change():
    times = paris("2024-03-31 01:30", "2024-03-31 03:30")
    assert len(found(times, resolution="1h", gamma=2, timezone="Europe/Paris")) == 1


def test_epoch_numbers_follow_the_zones_calendar_too():
    midnight = int(paris("2024-07-01")[0].timestamp())
    edges = found([midnight + 5], resolution="1d", timezone="Europe/Paris")
    assert edges["start"].tolist() == [midnight]


def test_a_window_leaves_out_its_end_and_never_moves_the_grid():
    edges = found(list(range(30)), resolution=10, start=15, end=20)
    assert edges[["start", "end"]].to_numpy().tolist() == [[10, 20]]


def test_a_window_without_an_offset_is_in_the_time_zone():
    times = paris("2024-06-01 23:30", "2024-06-02 00:30")
    edges = found(times, start="2024-06-02", timezone="Europe/Paris")
    assert edges["start"].tolist() == [times[1]]


@pytest.mark.parametrize(
    ("times", "options", "message"),
    [
        ([1], {"start": 5, "end": 2}, r"start \(5\) is after end \(2\)"),
        ([1], {"gamma": "90s", "resolution": "1m"}, r"gamma \(90s\) must be a whole multiple"),
        ([1], {"gamma": 3, "delta": 2}, r"delta \(2 slots\) must be at least gamma"),
        ([1], {"gamma": None}, "Give gamma"),
        ([date(2024, 1, 1)], {"resolution": "6h"}, "must be whole days"),
        ([date(2024, 1, 1)], {"start": 3}, "start is the number 3"),
    ],
)
def test_options_that_do_not_fit_the_times_are_explained(times, options, message):
    with pytest.raises(tm.InputError, match=message):
        found(times, **options)
