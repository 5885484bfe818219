from datetime import date

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.charts import texts_of


def schedule(times, **options):
    frame = pd.DataFrame({"source": "a", "target": "b", "time": times})
    return tm.plot(tm.match(frame, gamma=1, algorithm="greedy", **options), "schedule")


def test_date_times_are_shown_on_the_clock_of_the_chosen_zone():
    times = pd.date_range("2024-07-01T07:00Z", periods=4, freq="h")
    texts = texts_of(schedule(times, resolution="1h", timezone="Europe/Paris"))
    assert {"09:00", "12:00", "2024-07-01 (Europe/Paris)"} <= set(texts)
    assert "07:00" not in texts


def test_the_hour_that_a_clock_change_repeats_is_drawn_twice():
    times = pd.date_range("2024-10-26T23:00Z", periods=4, freq="h")
    chart = schedule(times, resolution="1h", timezone="Europe/Paris")
    assert len({bar["x"] for bar in chart.spec["datasets"]["bars"]}) == 4
    assert "2024-10-27 (UTC+02:00)" in texts_of(chart)


def test_nights_can_be_skipped_and_the_stops_lead_back_to_the_times():
    times = pd.to_datetime([f"2024-03-{day} {hour}:00" for day in (11, 12) for hour in (9, 13)])
    frame = pd.DataFrame({"source": "a", "target": "b", "time": times})
    result = tm.match(frame, gamma="1h", resolution="1h", algorithm="greedy")
    chart = tm.plot(result, "schedule", skip_gaps=True)
    (night,) = chart.spec["datasets"]["gaps"]
    assert night["skipped from"] == "Mon 11 Mar 2024, 14:00"
    assert night["to"] == "Tue 12 Mar 2024, 09:00"
    assert night["x2"] - night["x"] < 1
    assert {"Mon 11 Mar", "Tue 12 Mar"} <= set(texts_of(chart))
    stops = {time: place for place, time in chart.spec["usermeta"]["stops"]}
    starts = sorted({bar["x"] for bar in chart.spec["datasets"]["bars"]})
    assert starts == pytest.approx([stops[time.isoformat()] for time in times], abs=1e-6)


@pytest.mark.parametrize(
    ("last", "labels"),
    [("2024-03-20", {"04 Mar"}), ("2024-11-01", {"Jun 2024"}), ("2031-01-01", {"2028"})],
)
def test_a_longer_axis_has_coarser_labels(last, labels):
    assert labels <= set(texts_of(schedule([date(2024, 1, 1), date.fromisoformat(last)])))


def test_an_axis_shorter_than_a_second_tells_its_ticks_apart():
    times = pd.to_datetime(["2024-01-01 09:00:00.010", "2024-01-01 09:00:00.090"])
    assert {"09:00:00.020", "09:00:00.040"} <= set(texts_of(schedule(times, resolution="1ms")))


def test_elapsed_seconds_are_shown_in_days():
    texts = texts_of(schedule([0, 99 * 86_400], resolution="1d"))
    assert {"time (days)", "40"} <= set(texts)


def test_dates_are_shown_as_days():
    texts = texts_of(schedule([date(1969, 3, day) for day in (2, 3, 4)]))
    assert {"03 Mar", "1969-03-02 to 1969-03-04"} <= set(texts)
    assert "12:00" not in texts


@pytest.mark.parametrize(
    ("times", "resolution", "label"),
    [([85_982_020, 85_982_100], 20, "85,982,040"), ([0.5, 1.25], 0.25, "1")],
)
def test_numbers_are_shown_as_they_were_given(times, resolution, label):
    assert label in texts_of(schedule(times, resolution=resolution))


@pytest.mark.parametrize("per_second", [1, 1000, 10**9])
def test_epoch_numbers_are_shown_as_dates(per_second):
    times = [1385982020 * per_second, 1385982100 * per_second]
    chart = schedule(times, resolution=20 * per_second, timezone="Europe/Paris")
    assert {"12:00:20", "Mon 2 Dec", "2013-12-02 (Europe/Paris)"} <= set(texts_of(chart))
    assert chart.spec["datasets"]["bars"][0]["start"] == "Mon 02 Dec 2013, 12:00:20"


def test_times_too_large_for_a_double_are_counted_from_the_first():
    chart = schedule([10**18 + 1, 10**18 + 4])
    assert f"time since {10**18 + 1}" in texts_of(chart)
    assert {bar["x"] for bar in chart.spec["datasets"]["bars"]} == {0, 3}
