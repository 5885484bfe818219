import io

import pandas as pd
import pytest

from tempomatch.web.cypher_call import cypher_call
from tempomatch_core.options import Options
from tests.support.web import CALENDAR, WISHES, answer, call, rows_of, upload

NAME = "../a/b?c=1&`d` é"
NOON = 1_709_294_400_000


def test_a_finished_job_is_written_read_drawn_and_dropped(graph_client, database):
    client, run = graph_client, {"run": NAME}
    job = call(
        client, "match", relationshipType="MET", resolution="1h", gamma=2, end="2024-03-01T14:00"
    )
    written = answer(client.post(f"/api/jobs/{job['id']}/write", json=run))
    assert written == {"run": NAME, "relationshipsWritten": 2}
    database.verify(run=NAME)

    (row,) = answer(client.get("/api/runs"))["rows"]
    assert (row["name"], row["size"], row["gamma"], row["relationshipType"]) == (NAME, 2, 2, "MET")
    stored = answer(client.get("/api/runs/pairings", params=run))
    assert stored == answer(client.get(f"/api/jobs/{job['id']}/rows"))
    assert stored["rows"][0]["start"] == "2024-03-01T10:00:00+00:00"
    late = client.get("/api/runs/pairings", params=run | {"from": NOON, "times": "millis"})
    assert [row["start"] for row in answer(late)["rows"]] == [NOON]
    csv = client.get("/api/runs/pairings", params=run | {"format": "csv", "offset": 1})
    assert csv.text.splitlines()[1].startswith("Ada,Cy,2024-03-01T12:00")

    chart = answer(client.get("/api/runs/charts/schedule", params=run))
    assert (
        chart["datasets"]
        == answer(client.get(f"/api/jobs/{job['id']}/charts/schedule"))["datasets"]
    )
    assert "schedule" in answer(client.get("/api/runs/charts/stream", params=run), 400)["error"]

    assert answer(client.delete("/api/runs", params=run))["relationshipsDeleted"] == 2
    assert "no run named" in answer(client.get("/api/runs/pairings", params=run), 400)["error"]


def test_runs_are_listed_newest_first_filtered_and_compared(graph_client):
    client = graph_client
    for name, window in [("whole", {"end": 14}), ("early", {"end": 12}), ("none", {"end": 0})]:
        call(client, "match", relationshipType="CALLED", gamma=2, run=name, **window)
    rows = answer(client.get("/api/runs"))["rows"]
    assert [row["name"] for row in rows] == ["none", "early", "whole"]
    before = answer(client.get("/api/runs", params={"to": rows[1]["createdAt"]}))
    assert [row["name"] for row in before["rows"]] == ["whole"]
    assert len(client.get("/api/runs?format=csv").text.splitlines()) == 4
    overlap = answer(client.get("/api/runs/comparison?run=whole&other=early"))
    assert overlap == {"inBoth": 1, "onlyInRun": 1, "onlyInOther": 0}
    assert "No pairing" in client.get("/api/runs/charts/busy?run=none").text


def test_wishes_are_loaded_matched_with_an_uploaded_calendar_and_kept(graph_client, driver):
    client, run = graph_client, {"run": "week"}
    loading = {"upload": upload(client, WISHES), "relationshipType": "WANTS", "weight": "priority"}
    assert [call(client, "load", **loading)["summary"]["created"] for _ in range(2)] == [4, 0]
    fields = {"relationshipType": "WANTS", "availability": upload(client, CALENDAR), "gamma": "1h"}
    job = call(client, "match", **fields, maxAtOnce=1, **run)
    assert (job["size"], job["totalWeight"]) == (3, 6)

    (row,) = answer(client.get("/api/runs"))["rows"]
    assert (row["totalWeight"], row["maxAtOnce"]) == (6, 1)
    for query in ({}, {"vertex": "Bo, Jr."}, {"by": "vertex", "offset": 2}):
        stored = answer(client.get("/api/runs/pairings", params=run | query))["rows"]
        assert stored == rows_of(client, job, **query)
    assert client.get("/api/runs/pairings", params=run | {"format": "ics"}).text.count("UID") == 3
    chart = answer(client.get("/api/runs/charts/schedule", params=run))
    assert chart["usermeta"]["notes"][0].startswith("3 pairings of weight 6, optimal")
    assert call(client, "match", **fields, keepRun="week")["summary"]["kept"] == 3

    assert "maxAtOnce: 1" in job["cypher"]
    free = pd.read_csv(io.StringIO(CALENDAR), parse_dates=["start", "end"])
    maps = free.rename(columns={"name": "id"}).to_dict("records")
    records = driver.execute_query(job["cypher"], availability=maps).records
    assert sorted(record["weight"] for record in records) == [1, 2, 3]


def test_a_stored_bipartite_run_keeps_its_two_kinds_apart(graph_client):
    id = upload(graph_client, "user,movie,time\n1,1,0\n2,1,1\n")
    call(graph_client, "load", upload=id, relationshipType="SAW", bipartite=True)
    call(graph_client, "match", relationshipType="SAW", gamma=1, run="films")
    bars = answer(graph_client.get("/api/runs/charts/schedule?run=films"))["datasets"]["bars"]
    assert sorted(bar["vertex"] for bar in bars) == ["1 (source)", "1 (target)", "1 (target)", "2"]


def test_the_preview_of_loaded_visits_suggests_reading_them_as_such(graph_client):
    id = upload(graph_client, "person,place,start,end\nAda,gym,0,2\nBo,gym,1,3\n")
    loaded = call(graph_client, "load", upload=id, relationshipType="AT", place="place")["summary"]
    suggested = call(graph_client, "preview", relationshipType="AT")["summary"]["suggested"]
    assert suggested["place"] == loaded["targetLabel"]
    job = call(graph_client, "match", relationshipType="AT", **suggested)
    assert [(row["source"], row["target"]) for row in rows_of(graph_client, job)] == [("Ada", "Bo")]


def test_a_job_whose_write_fails_keeps_its_answer(graph_client):
    fields = {"relationshipType": "CALLED", "gamma": 2, "writeRelationshipType": "CALLED"}
    refusal = call(graph_client, "match", 400, **fields, run="a")
    job = answer(graph_client.get(f"/api/jobs/{refusal['job']}"))
    assert (job["state"], job["error"], job["size"]) == ("failed", refusal["error"], 2)
    assert len(rows_of(graph_client, job)) == 2
    written = graph_client.post(f"/api/jobs/{job['id']}/write", json={"run": "a"})
    assert answer(written)["relationshipsWritten"] == 2


@pytest.mark.parametrize("name", ['a"b\\', "a\\u0022) RETURN 1 //", "line\nbreak é"])
def test_the_cypher_call_has_the_options_as_they_were_given(driver, name):
    given = {"relationshipType": name, "resolution": "90m", "gamma": 2, "timeLimit": 0.5}
    text = cypher_call(Options.parse(given | {"run": "a"}, camel=True))
    literal = text.removeprefix("CALL tempomatch.matching.stream(").rpartition(")\nYIELD")[0]
    assert driver.execute_query(f"RETURN {literal}").records[0][0] == given
