import io
from datetime import datetime

import pytest
from icalendar import Calendar
from openpyxl import load_workbook

from tempomatch_core.options.charts import KINDS
from tests.support.data import data_file
from tests.support.web import answer, call, rows_of, upload, wishes

MARCH_2 = 1_709_337_600_000
DAY = 86_400_000


def rows_path(client, times, **options):
    content = "source,target,time\n" + "".join(f"a,b,{time}\n" for time in times)
    job = call(client, "match", upload=upload(client, content), gamma=1, **options)
    return f"/api/jobs/{job['id']}/rows"


def test_pages_follow_each_other_to_the_end(client):
    path, slots, offset = rows_path(client, range(5)), [], 0
    while offset is not None:
        page = answer(client.get(path, params={"offset": offset, "limit": 2}))
        slots.append([row["slot"] for row in page["rows"]])
        offset = page["nextOffset"]
    assert slots == [[0, 1], [2, 3], [4]]


@pytest.mark.parametrize(
    "times",
    [
        [f"2024-03-0{day}" for day in (1, 2, 3)],
        [f"2024-03-0{day}T12:00" for day in (1, 2, 3)],
        [f"2024-03-0{day}T12:00Z" for day in (1, 2, 3)],
        [(MARCH_2 + day * DAY) // 1000 for day in (-1, 0, 1)],
        [(MARCH_2 + day * DAY) * 1000 for day in (-1, 0, 1)],
    ],
    ids=["dates", "local", "zoned", "seconds", "microseconds"],
)
def test_from_and_to_take_iso_or_epoch_milliseconds_on_any_kind_of_time(client, times):
    path = rows_path(client, times, resolution="1d")
    for since, until in [(MARCH_2, MARCH_2 + DAY), ("2024-03-02T09:00:00.000Z", "2024-03-03")]:
        page = answer(client.get(path, params={"from": since, "to": until, "times": "millis"}))
        assert [(row["start"], row["end"]) for row in page["rows"]] == [(MARCH_2, MARCH_2 + DAY)]


def test_start_and_end_count_in_the_unit_of_the_data(client):
    page = answer(client.get(rows_path(client, range(5)), params={"start": 1, "end": 3}))
    assert [row["start"] for row in page["rows"]] == [1, 2]


def test_an_empty_page_does_not_point_to_itself(client):
    page = answer(client.get(rows_path(client, range(5)), params={"limit": 0}))
    assert page == {"rows": [], "total": 5, "offset": 0, "nextOffset": None}


def test_rows_charts_and_files_follow_the_chosen_vertices(client):
    job = call(client, "match", **wishes(client))
    path, chosen = f"/api/jobs/{job['id']}", {"vertex": ["Bo, Jr.", "Dee"]}
    assert [row["target"] for row in rows_of(client, job, **chosen)] == ["Bo, Jr.", "Cy"]
    bars = answer(client.get(f"{path}/charts/schedule", params=chosen))["datasets"]["bars"]
    assert {bar["vertex"] for bar in bars} == {"Bo, Jr.", "Dee"}

    calendar = client.get(f"{path}/rows", params=chosen | {"format": "ics"})
    assert calendar.headers["content-type"].startswith("text/calendar")
    events = Calendar.from_ical(calendar.content).walk("VEVENT")
    assert [event["summary"] for event in events] == ["Ada with Bo, Jr.", "Dee with Cy"]
    book = client.get(f"{path}/rows", params={"vertex": "Dee", "format": "xlsx"}).content
    _, row = load_workbook(io.BytesIO(book)).active.values
    assert row[:3] == ("Dee", "Cy", datetime(2024, 3, 12, 9))

    assert rows_of(client, job, vertex="Eli") == []
    assert "Did you mean 'Dee'" in answer(client.get(f"{path}/rows?vertex=Deee"), 400)["error"]
    found = rows_of(client, job, "vertices", search="E")
    assert found == [{"vertex": "Eli", "pairings": 0}, {"vertex": "Dee", "pairings": 1}]


def test_by_vertex_each_pairing_comes_for_both_ends_and_two_kinds_stay_apart(client):
    id = upload(client, "user,movie,time\n1,2,0\n2,1,1\n1,1,2\n")
    job = call(client, "match", upload=id, gamma=1, bipartite=True)
    rows = rows_of(client, job, by="vertex", vertex=1)
    assert [(row["side"], row["partner"], row["start"]) for row in rows] == [
        ("source", 2, 0),
        ("source", 1, 2),
        ("target", 2, 1),
        ("target", 1, 2),
    ]


def test_epoch_numbers_can_be_had_as_dates_and_small_numbers_stay(client):
    path = rows_path(client, [MARCH_2], resolution="1h", timezone="Europe/Paris")
    (row,) = answer(client.get(f"{path}?times=dates"))["rows"]
    assert (row["start"], row["end"]) == ("2024-03-02T01:00:00+01:00", "2024-03-02T02:00:00+01:00")
    assert answer(client.get(f"{rows_path(client, [7])}?times=dates"))["rows"][0]["start"] == 7


def test_csv_has_every_row_and_no_formula(client):
    content = "source,target,time\n" + "".join(f"=1+1,b,{time}\n" for time in range(1500))
    job = call(client, "match", upload=upload(client, content), gamma=1)
    lines = client.get(f"/api/jobs/{job['id']}/rows?format=csv").text.splitlines()
    assert lines[:2] == ["source,target,start,end,slot", "'=1+1,b,0,1,0"]
    assert len(lines) == 1501


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("from=now-6h", "ISO time"),
        ("to=1e30", "ISO time"),
        ("from=1&start=1", "not both"),
        ("limit=10001", "limit"),
        ("format=xml", "format"),
        ("format=ics", "needs dates"),
        ("format=ics&by=vertex", "Leave out by"),
    ],
)
def test_a_bad_query_is_explained(client, query, message):
    assert message in answer(client.get(f"{rows_path(client, [1])}?{query}"), 400)["error"]


def test_no_view_of_the_high_school_data_is_over_2_mb(client):
    file = data_file("HighSchool2013_proximity_net.csv.gz")
    id = upload(client, file.read_bytes(), file.name)
    job = call(client, "match", upload=id, resolution=20, gamma=1, algorithm="greedy")
    assert job["summary"]["timedEdges"] == 188_508
    charts = [f"charts/{kind}" for kind in KINDS if kind != "sweep"]
    widest = [f"{chart}?rows=500&width=4000" for chart in charts]
    for view in ["rows", "rows?limit=10000", *charts, *widest]:
        response = client.get(f"/api/jobs/{job['id']}/{view}")
        assert response.status_code == 200
        assert len(response.content) < 2_000_000, view
