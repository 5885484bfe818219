import pytest

from tempomatch.web.cypher_call import cypher_call
from tempomatch_core.options import Options
from tests.support.web import answer, call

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


@pytest.mark.parametrize("name", ['a"b\\', "a\\u0022) RETURN 1 //", "line\nbreak é"])
def test_the_cypher_call_has_the_options_as_they_were_given(driver, name):
    given = {"relationshipType": name, "resolution": "90m", "gamma": 2, "timeLimit": 0.5}
    text = cypher_call(Options.parse(given | {"run": "a"}, camel=True))
    literal = text.removeprefix("CALL tempomatch.matching.stream(").rpartition(")\nYIELD")[0]
    assert driver.execute_query(f"RETURN {literal}").records[0][0] == given
