from datetime import UTC, date, datetime

import pandas as pd
import pytest
from icalendar import Calendar

import tempomatch as tm

TEXT = 'O\'Neil, "Bo"; \\x\nEND:VEVENT ' + "é" * 80


def events(tmp_path, times, vertex=None, **options):
    rows = pd.DataFrame({"source": [TEXT, "cy"], "target": ["zoe", "di"], "time": times})
    tm.match(rows, gamma=1, **options).save(path := tmp_path / "plan.ics", vertex=vertex)
    assert max(map(len, path.read_bytes().split(b"\r\n"))) <= 75
    return Calendar.from_ical(path.read_bytes()).walk("VEVENT")


@pytest.mark.parametrize(
    ("time", "options", "start"),
    [
        ("2024-06-03", {}, date(2024, 6, 3)),
        ("2024-06-03 09:00", {}, datetime(2024, 6, 3, 9)),
        ("2024-06-03 09:00", {"timezone": "Asia/Tokyo"}, datetime(2024, 6, 3, tzinfo=UTC)),
        ("2024-06-03 09:00+02:00", {}, datetime(2024, 6, 3, 7, tzinfo=UTC)),
        (1717405200000, {"resolution": "1h"}, datetime(2024, 6, 3, 9, tzinfo=UTC)),
    ],
)
def test_each_pairing_is_an_event_with_both_names_at_its_time(tmp_path, time, options, start):
    first, second = events(tmp_path, time, **options)
    assert (first["summary"], second["summary"]) == (f"{TEXT} with zoe", "cy with di")
    assert first.decoded("dtstart") == start < first.decoded("dtend")


def test_an_events_id_is_its_own_and_stays_the_same(tmp_path):
    both = [event["uid"] for event in events(tmp_path, "2024-06-03")]
    assert len(set(both)) == 2
    assert [event["uid"] for event in events(tmp_path, "2024-06-03", "di", seed=1)] == both[1:]
    assert not set(both) & {event["uid"] for event in events(tmp_path, "2024-06-10")}


def test_slots_that_are_no_dates_and_an_unknown_vertex_are_refused(tmp_path):
    with pytest.raises(tm.InputError, match="needs dates"):
        events(tmp_path, 3)
    with pytest.raises(tm.InputError, match=r"no vertex 'zoey'. Did you mean 'zoe'"):
        events(tmp_path, "2024-06-03", vertex="zoey")
    assert not list(tmp_path.iterdir())
