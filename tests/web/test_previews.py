import pytest

from tests.support.web import CALENDAR, SMALL, WISHES, call, upload


def preview(client, content, **fields):
    return call(client, "preview", upload=upload(client, content), **fields)["summary"]


def test_a_preview_has_the_first_rows_their_roles_and_the_facts_of_all(client):
    found = preview(client, SMALL)
    assert found["columns"] == ["source", "target", "time"]
    assert found["rows"][0] == ["Ada", "Bo", "10"]
    assert found["roles"] == {"source": 0, "target": 1, "time": 2}
    assert found["facts"] == {"rows": 6, "vertices": 3, "first": "10", "last": "14"}


def test_a_file_that_cannot_be_read_still_shows_its_rows_and_what_it_looks_like(client):
    found = preview(client, CALENDAR)
    assert found["rows"][1][0] == "Bo, Jr."
    assert found["shape"] == {"kind": "calendar", "options": {}}
    assert "edges.csv" in found["problem"]
    assert found["facts"] is None


def test_pairs_without_times_are_taken_for_wishes(client):
    found = preview(client, WISHES)
    assert (found["shape"]["kind"], found["roles"]) == ("wishes", {"source": 0, "target": 1})


@pytest.mark.parametrize(
    ("times", "suggested"),
    [
        (["2024-03-11 09:00", "2024-03-11 14:30"], {"gamma": "30m", "resolution": "30m"}),
        (["2024-03-11 09:00", "2024-03-11 10:00"], {"gamma": "2h", "resolution": "1h"}),
        (["2024-03-11", "2024-03-18"], {"gamma": "1d", "resolution": "1d"}),
        ([1_700_000_020 + 20 * step for step in range(9)], {"gamma": "20s", "resolution": "20s"}),
        ([3, 50, 201], {"gamma": 1, "resolution": 1}),
        ([604_800 * week for week in (0, 3, 9)], {"gamma": "1d", "timeUnit": "s"}),
        (["2024-03-11 09:00,2024-03-11 12:00"], {"gamma": "1h", "wholeSlots": True}),
        (["2024-03-11 09:02,2024-03-11 09:49"], {"gamma": "30m", "resolution": "15m"}),
        (["2024-03-11,2024-03-12"], {"gamma": "1d"}),
        (["0.25,0.5"], {"gamma": 1, "resolution": 0.1}),
    ],
)
def test_the_suggested_options_suit_the_times_and_give_a_pairing(client, times, suggested):
    has_end = "," in str(times[0])
    header = "source,target,start,end" if has_end else "source,target,time"
    id = upload(client, "\n".join([header, *(f"a,b,{time}" for time in times)]))
    fields = {"upload": id, "endTime": "end" if has_end else None}
    found = call(client, "preview", **fields)["summary"]["suggested"]
    assert found.items() >= suggested.items()
    assert call(client, "gamma-edges", **fields, **found)["summary"]["candidates"] > 0
