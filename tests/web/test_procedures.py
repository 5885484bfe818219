import gzip
import tempfile

import pytest

from tests.support.web import CALENDAR, SMALL, answer, call, rows_of, serving, upload, wishes


def test_match_gives_a_summary_and_flat_rows(client):
    job = call(client, "match", upload=upload(client), gamma=2)
    assert (job["state"], job["size"], job["upperBound"], job["gap"]) == ("done", 2, 2, 0)
    assert job["summary"]["timedEdges"] == 6
    assert rows_of(client, job)[0] == {
        "source": "Ada",
        "target": "Bo",
        "start": 10,
        "end": 12,
        "slot": 10,
    }


def test_a_compressed_upload_is_read(client):
    id = upload(client, gzip.compress(SMALL.encode()), "../../edges.csv.gz")
    assert call(client, "gamma-edges", upload=id, gamma=2)["summary"]["candidates"] == 3


def test_the_line_graph_lists_conflicts_between_candidates(client):
    job = call(client, "line-graph", upload=upload(client), gamma=2)
    assert rows_of(client, job) == [{"first": 1, "second": 2}]


def test_a_sweep_has_a_row_for_each_cell_and_a_heat_map(client):
    job = call(client, "sweep", upload=upload(client), gamma="1..4")
    assert [row["size"] for row in rows_of(client, job)] == [5, 2, 1, 0]
    spec = answer(client.get(f"/api/jobs/{job['id']}/charts/sweep"))
    assert "vega-lite" in spec["$schema"]


@pytest.mark.parametrize(("k", "verdict"), [(2, "yes"), (9, "no")])
def test_the_kernel_answers_for_k(client, k, verdict):
    job = call(client, "kernel", upload=upload(client), gamma=2, k=k)
    assert job["summary"]["answer"] == verdict


def test_inspect_and_estimate_describe_without_solving(client):
    found = call(client, "inspect", upload=upload(client))["summary"]
    assert (found["rows"], found["first"], found["last"], found["resolution"]) == (6, 10, 14, 1)
    assert call(client, "estimate", upload=upload(client), gamma=2)["summary"]["conflicts"] == 1


def test_inspect_names_a_calendar_by_its_upload_and_not_by_its_path(client):
    id = upload(client, CALENDAR)
    assert call(client, "inspect", upload=id)["summary"]["options"] == {"availability": id}


def test_verify_accepts_a_matching_and_names_a_violation(client):
    id = upload(client)
    pairings = rows_of(client, call(client, "match", upload=id, gamma=2))
    assert call(client, "verify", upload=id, gamma=2, pairings=pairings)["summary"]["valid"]
    twice = call(client, "verify", upload=id, gamma=2, pairings=pairings * 2)["summary"]
    assert not twice["valid"]
    assert "conflicts with" in twice["violation"]


def test_the_playground_pairs_only_linked_particles_and_none_twice(client):
    motion = call(client, "playground", particles=20, slots=30, radius=20, gamma=3)["summary"]
    assert sum(map(len, motion["pairs"])) == 3 * motion["size"] > 0
    assert sum(map(len, motion["links"])) == motion["timedEdges"]
    for links, pairs in zip(motion["links"], motion["pairs"], strict=True):
        assert all(pair in links for pair in pairs)
        assert len({particle for pair in pairs for particle in pair}) == 2 * len(pairs)


@pytest.mark.parametrize(
    "field",
    [
        *("query", "parameters", "file", "path", "uri", "database", "scheduler", "concurrency"),
        *("maxStates", "maxConflicts", "maxDecompressed"),
    ],
)
def test_no_procedure_takes_cypher_a_path_a_connection_or_a_higher_limit(client, field):
    for procedure in ("match", "sweep", "gamma-edges", "line-graph", "kernel", "playground"):
        error = call(client, procedure, 400, gamma=2, **{field: "1"})["error"]
        assert error.startswith(f"Unknown option '{field}'")


@pytest.mark.parametrize(
    ("procedure", "body", "message"),
    [
        ("match", {"gamma": 0}, "gamma must be greater than 0, not 0."),
        ("match", {"gama": 2}, "Did you mean 'gamma'?"),
        ("match", {}, "Give gamma"),
        ("match", {"gamma": 2, "relationshipType": "MET"}, "is for reading Neo4j"),
        ("match", {"gamma": 2, "timeLimit": 61}, "at most 60 seconds"),
        ("match", {"gamma": 2, "run": "a"}, "Load the file first"),
        ("match", {"gamma": 2, "maxPerPair": "once"}, "maxPerPair must be N or N/LENGTH"),
        ("match", {"gamma": 2, "busy": [{"id": ["a"]}]}, "an object of plain values"),
        ("sweep", {"gamma": "1..10", "timeLimit": 7}, "at most 6 seconds for each of 10 cells"),
        ("sweep", {"gamma": "1..201"}, "may have 200 cells"),
        ("kernel", {"gamma": 2, "k": 1, "restarts": 101}, "at most 100"),
        ("verify", {"gamma": 2, "pairings": [{"source": []}]}, "must be a list of objects"),
    ],
)
def test_a_bad_request_is_explained(client, procedure, body, message):
    assert message in call(client, procedure, 400, upload=upload(client), **body)["error"]


@pytest.mark.parametrize("content", ["[1]", "{", ""])
def test_a_body_that_is_no_json_object_is_refused(client, content):
    headers = {"Content-Type": "application/json"}
    response = client.post("/api/match", content=content, headers=headers)
    assert "JSON object" in answer(response, 400)["error"]


def test_an_upload_is_named_by_its_id_and_never_by_a_path(client, tmp_path):
    (path := tmp_path / "edges.csv").write_text(SMALL)
    assert "no upload" in call(client, "match", 404, upload=str(path), gamma=2)["error"]


@pytest.mark.parametrize("field", ["availability", "busy", "vertexRules", "keep"])
def test_text_in_a_table_is_never_a_path_or_a_query(client, tmp_path, field):
    (path := tmp_path / "free.csv").write_text(CALENDAR)
    for text in (str(path), "RETURN 'Ada' AS vertex, 1 AS start, 2 AS end"):
        for data in ({"upload": upload(client)}, {"relationshipType": "MET"}, {}):
            for procedure in ("match", "sweep", "preview"):
                error = call(client, procedure, 404, **data, **{field: text})["error"]
                assert error.startswith("There is no upload")


def test_wishes_and_a_calendar_give_a_weighted_answer_with_its_reasons(client):
    job = call(client, "match", **wishes(client))
    assert (job["size"], job["totalWeight"], job["weightBound"], job["gap"]) == (3, 6, 6, 0)
    assert job["files"] == {"upload": "edges.csv", "availability": "free.csv"}
    assert "line-graph" not in job["charts"]
    assert [row["weight"] for row in rows_of(client, job)] == [3, 2, 1]
    assert [row["vertex"] for row in rows_of(client, job, "unpaired")] == ["Eli"]
    (unmet,) = rows_of(client, job, "unmet", vertex="Dee")
    assert (unmet["target"], unmet["reason"]) == ("Eli", "There is no common free time.")
    assert rows_of(client, job, "unmet", vertex="Ada") == []


def test_a_calendar_alone_may_be_a_list_and_takes_the_rules(client):
    free = [{"id": name, "start": 0, "end": 3} for name in "abcd"]
    job = call(client, "match", availability=free, gamma=1, maxPerPair=1, prefer="variety")
    assert (job["size"], job["summary"]["differentPairs"]) == (6, 6)
    assert "availability" not in job["request"]
    assert call(client, "match", availability=free, gamma=1, maxAtOnce=1)["size"] == 3
    own = [{"id": "a", "max": 0}, {"id": "b", "max": 0}]
    assert call(client, "match", availability=free, gamma=1, vertexRules=own)["size"] == 3


def test_a_downloaded_plan_can_be_kept_swept_and_verified(client):
    fields = wishes(client)
    first = call(client, "match", **fields)
    plan = upload(client, client.get(f"/api/jobs/{first['id']}/rows?format=csv").content)
    again = call(client, "match", **fields, keep=plan, keepBefore="2024-03-12")
    assert (again["size"], again["summary"]["kept"], again["summary"]["moved"]) == (3, 2, 0)
    cells = rows_of(client, call(client, "sweep", **fields | {"gamma": "1h,2h"}, maxPerVertex=1))
    assert [cell["totalWeight"] for cell in cells] == [4, 0]
    pairings = rows_of(client, first)
    assert call(client, "verify", **fields, pairings=pairings)["summary"]["valid"]
    broken = call(client, "verify", **fields, pairings=pairings, maxPerVertex=1)["summary"]
    assert "maxPerVertex" in broken["violation"]


@pytest.mark.parametrize("procedure", ["line-graph", "kernel"])
def test_a_rule_that_a_procedure_cannot_honour_is_refused_by_name(client, procedure):
    more = {"k": 1} if procedure == "kernel" else {}
    refusal = call(client, procedure, 400, upload=upload(client), gamma=2, maxPerPair=1, **more)
    assert "cannot honour maxPerPair" in refusal["error"]


def test_a_bad_calendar_is_called_by_its_own_name(client):
    id = upload(client, CALENDAR + "Eli,soon,later\n", "mine.csv")
    fields = wishes(client, availability=id)
    files = {key: fields[key] for key in ("upload", "availability")}
    problem = call(client, "preview", **files)["summary"]["problem"]
    for message in (call(client, "match", 400, **fields)["error"], problem):
        assert "mine.csv" in message
        assert id not in message


def test_a_bad_file_is_called_by_its_own_name(client):
    id = upload(client, SMALL + "Ada,Bo,soon\n", "mine.csv")
    error = call(client, "match", 400, upload=id, gamma=2)["error"]
    assert "mine.csv" in error
    assert tempfile.gettempdir() not in error
    assert id not in error


def test_without_neo4j_its_routes_say_how_to_start_it():
    with serving() as client:
        assert "db start" in answer(client.get("/api/runs"), 503)["error"]
        assert "db start" in call(client, "match", 503, relationshipType="MET", gamma=2)["error"]


def test_openapi_lists_the_options_of_a_procedure(client):
    match = answer(client.get("/openapi.json"))["paths"]["/api/match"]["post"]
    fields = match["requestBody"]["content"]["application/json"]["schema"]["properties"]
    assert {"upload", "relationshipType", "gamma", "timeLimit", "run"} <= set(fields)
    assert "query" not in fields
