from datetime import UTC, date, datetime, timedelta

import pytest
from neo4j.exceptions import Neo4jError
from neo4j.spatial import CartesianPoint
from neo4j.time import Duration

import tempomatch as tm
from tempomatch.relay.calls import PROCEDURES
from tempomatch.relay.columns import BATCH_ROWS
from tests.support.data import data_file
from tests.support.relay import SMALL, triples

BEST = [("a", "b", 1), ("c", "d", 2), ("a", "b", 5)]
CANDIDATES = [("a", "b", 1), ("b", "c", 2), ("c", "d", 2), ("a", "b", 5)]


@pytest.fixture
def small(cypher):
    cypher.create()
    return cypher


def picked(row, *names):
    return tuple(row[name] for name in names)


def test_every_procedure_is_listed_with_a_description_and_only_writers_may_write(cypher):
    listed = cypher("SHOW PROCEDURES YIELD * WHERE name STARTS WITH 'tempomatch.'")
    names = {row["name"].removeprefix("tempomatch.") for row in listed}
    assert names == {*PROCEDURES, "listProgress", "runs.lock"}
    for row in listed:
        assert len(row["description"]) > 40
        assert row["mode"] == (
            "WRITE" if row["name"].endswith(("write", "drop", "lock")) else "READ"
        )
    assert cypher("CALL tempomatch.version()") == [{"version": tm.__version__}]


def test_stream_yields_nodes_that_the_rest_of_the_query_can_use(small):
    rows = small("""
        CALL tempomatch.matching.stream({relationshipType: 'LINK', gamma: 2})
        YIELD source, target, start, end, slot
        MATCH (source)-[link:LINK]-(target) WHERE start <= link.time < end
        RETURN source.id, target.id, slot, count(link) ORDER BY slot
    """)
    assert [tuple(row.values()) for row in rows] == [(*pairing, 2) for pairing in BEST]


def test_stats_has_the_figures_the_notes_and_a_configuration_that_repeats_the_job(small):
    small.create([("a", "a", 1)])
    stats = small.one("matching.stats", gamma=2, seed=5)
    assert picked(stats, "size", "upperBound", "gap", "status") == (3, 3, 0.0, "optimal")
    assert picked(stats, "vertices", "timedEdges", "candidates") == (4, 8, 4)
    assert any("Loops left out" in note for note in stats["notes"])
    configuration = stats["configuration"]
    assert picked(configuration, "relationshipType", "delta", "seed") == ("LINK", 2, 5)
    assert small.one("matching.stats", **configuration)["configuration"] == configuration


def test_no_candidate_is_no_row_and_a_hint(small):
    assert small.call("matching.stream", gamma=9) == []
    assert "No candidate" in small.one("matching.stats", gamma=9)["notes"][-1]


def test_a_run_is_written_replaced_listed_and_dropped(small):
    assert small("CALL tempomatch.runs.list()") == []
    small.one("matching.write", gamma=1, run="plan")
    written = small.one("matching.write", gamma=2, run="plan", writeRelationshipType="PAIRED")
    assert picked(written, "run", "relationshipsWritten") == ("plan", 3)
    assert (small.count("()-[:MATCHED]->()"), small.count("()-[:PAIRED]->()")) == (0, 3)
    (run,) = small("CALL tempomatch.runs.list()")
    assert picked(run, "name", "size", "relationshipTypes") == ("plan", 3, ["PAIRED"])
    assert run["configuration"]["gamma"] == 2
    assert abs(run["createdAt"].to_native() - datetime.now(UTC)) < timedelta(hours=1)
    assert small("CALL tempomatch.runs.drop('plan')") == [
        {"name": "plan", "relationshipsDeleted": 3}
    ]
    assert (small.count("()-->()"), small.count("(:TempomatchRun)")) == (len(SMALL), 0)
    with pytest.raises(Neo4jError, match="no run named 'plan'"):
        small("CALL tempomatch.runs.drop({run: 'plan'})")


def test_awkward_names_stay_text(small):
    name = "é `\\u0060'\"\n🙂 done"
    assert small.one("matching.write", gamma=2, run=name)["run"] == name
    assert small("MATCH ()-[r:MATCHED]->() RETURN DISTINCT r.run AS run") == [{"run": name}]


def test_estimate_counts_and_allows_more_memory_for_a_search_than_for_greedy(small):
    greedy = small.one("matching.estimate", gamma=2, algorithm="greedy")
    assert picked(greedy, "vertices", "timedEdges", "candidates", "conflicts") == (4, 8, 4, 2)
    assert greedy["bytesMin"] == 16 * (8 + 8 + 4)
    assert (
        greedy["bytesMax"] < small.one("matching.estimate", gamma=2, algorithm="auto")["bytesMax"]
    )


def test_gamma_edges_are_the_candidates(small):
    assert triples(small.call("gammaEdges.stream", gamma=2)) == CANDIDATES


def test_the_line_graph_is_streamed_counted_and_limited(small):
    rows = small.call("lineGraph.stream", gamma=2)
    assert triples(rows) == CANDIDATES
    assert {row["candidate"]: row["conflicts"] for row in rows} == {
        0: [1],
        1: [0, 2],
        2: [1],
        3: [],
    }
    assert picked(small.one("lineGraph.stats", gamma=2), "candidates", "conflicts") == (4, 2)
    assert "the limit is 1" in small.refusal("lineGraph.stream", gamma=2, maxConflicts=1)


def test_the_line_graph_is_written_as_a_run(small):
    written = small.one("lineGraph.write", gamma=2, run="lines")
    assert written["nodesWritten"] == small.count("({run: 'lines'})") == 4
    assert written["relationshipsWritten"] == small.count("()-[{run: 'lines'}]->()")
    again = small.one("lineGraph.write", gamma=2, run="lines")
    assert (written["relationshipsDeleted"], again["relationshipsDeleted"]) == (0, 2)
    (run,) = small("CALL tempomatch.runs.list()")
    assert picked(run, "name", "size") == ("lines", None)
    small("CALL tempomatch.runs.drop('lines')")
    assert small.count("()-->()") == len(SMALL)


def test_the_kernel_answers_and_streams_its_edges(small):
    assert small.one("kernel.stats", gamma=2, k=7)["answer"] == "no"
    assert small.call("kernel.stream", gamma=2, k=7) == []
    stats = small.one("kernel.stats", gamma=2, k=4)
    edges = triples(small.call("kernel.stream", gamma=2, k=4), "time")
    assert (stats["answer"], stats["kernelTimedEdges"]) == ("reduced", len(edges))
    assert set(edges) == set(SMALL)


def test_a_sweep_has_a_row_for_each_cell(small):
    rows = small.call("sweep.stream", gamma=[1, 2, 3])
    assert [picked(row, "gamma", "size") for row in rows] == [(1, 6), (2, 3), (3, 0)]
    assert rows[-1]["kernelRatio"] is None


def test_an_answer_of_several_batches_arrives_whole_and_in_order(cypher):
    cypher(
        "CREATE (:Entity {id: 1})-[:LINK {time: range(0, $last)}]->(:Entity {id: 2})",
        last=BATCH_ROWS,
    )
    (row,) = cypher("""
        CALL tempomatch.lineGraph.stream({relationshipType: 'LINK', delta: 2})
        YIELD candidate, slot, conflicts WHERE candidate = slot
        RETURN collect(slot) AS slots, last(collect(conflicts)) AS conflicts
    """)
    assert row == {"slots": list(range(BATCH_ROWS + 1)), "conflicts": [BATCH_ROWS - 1]}


@pytest.mark.parametrize(
    ("time", "options", "first_start"),
    [
        ("2 ^ 0 * $ + 0.25", {"resolution": 0.5}, "1.0"),
        ("1000000000000000000 + $", {}, "1000000000000000001"),
        ("date('1969-12-30') + duration({days: $})", {}, "1969-12-31"),
        ("localdatetime('2024-03-01T09:00') + duration({seconds: $})", {}, "2024-03-01T09:00:01"),
        ("datetime('2024-03-01T09:00+02:00') + duration({seconds: $})", {}, "2024-03-01T07:00:01Z"),
        (
            "datetime('2024-10-26T23:00Z') + duration({hours: $})",
            {"timezone": "Europe/Paris", "resolution": "1h"},
            "2024-10-27T02:00:00+02:00[Europe/Paris]",
        ),
    ],
    ids=["float", "large", "date", "local", "zoned", "clock change"],
)
def test_streamed_times_have_the_graphs_type_and_equal_the_written_ones(
    small, time, options, first_start
):
    small(f"MATCH ()-[link]->() SET link.time = {time.replace('$', 'link.time')}")
    given = {"relationshipType": "LINK", "gamma": 1, "algorithm": "greedy", **options}
    small.one("matching.write", run="plan", **given)
    rows = small(
        """
        CALL tempomatch.matching.stream($given) YIELD source, target, start, end
        RETURN toString(start) AS start,
               EXISTS { (source)-[:MATCHED {start: start, end: end}]->(target) } AS written
        """,
        given=given,
    )
    assert rows[0]["start"] == first_start
    assert all(row["written"] for row in rows)


def test_options_may_be_cyphers_own_values_or_what_a_dashboard_sends(small):
    small("MATCH ()-[link]->() SET link.time = datetime({year: 2024, month: 4, day: link.time})")
    spellings = [
        {"gamma": Duration(days=2), "resolution": Duration(hours=24), "start": date(2024, 4, 5)},
        {"gamma": 2.0, "resolution": "1d", "start": datetime(2024, 4, 5, tzinfo=UTC), "seed": 1.0},
        {"gamma": "2", "resolution": 86400, "start": datetime(2024, 4, 5), "timeLimit": "5"},
        {"gamma": "2.0", "resolution": "P1D", "start": "2024-04-05", "delta": None},
    ]
    for given in spellings:
        assert picked(small.one("matching.stats", **given), "size", "timedEdges") == (1, 2)
    (row,) = small("""
        CALL tempomatch.matching.stats({
          relationshipType: 'LINK', gamma: 2, resolution: duration('P1D'),
          start: datetime('2024-04-05T02:00[Europe/Paris]')
        })
    """)
    assert row["timedEdges"] == 2


def test_bad_options_get_a_plain_message(small):
    cases = [
        ({"gama": 2}, "Unknown option 'gama'. Did you mean 'gamma'?"),
        ({"gamma": 2, "time_limit": 1}, "Did you mean 'timeLimit'?"),
        ({"gamma": 2, "python": "python3"}, "Unknown option 'python'"),
        ({"gamma": 2, "delimiter": ";"}, "Unknown option 'delimiter'"),
        ({"gamma": 2, "run": "plan"}, "Unknown option 'run'"),
        ({"gamma": 2.5}, "whole number of slots"),
        ({"gamma": float("nan")}, "gamma must be"),
        ({"gamma": Duration(months=1)}, "months"),
        ({"gamma": CartesianPoint((1, 2))}, "A point is no value"),
        ({}, "Give gamma"),
        ({"gamma": 2, "relationshipType": "LNK"}, "The relationship types are: LINK."),
    ]
    for given, expected in cases:
        message = small.refusal("matching.stats", **given)
        assert expected in message
        assert "java" not in message
    assert "Name the run" in small.refusal("matching.write", gamma=2)
    passing = "MATCH (n)-[r]->() CALL tempomatch.matching.stats({key: %s}) YIELD size RETURN size"
    for entity, expected in (("n", "key must be text"), ("r", "A relationship is no value")):
        with pytest.raises(Neo4jError, match=expected):
            small(passing % entity)


def test_a_percent_sign_in_a_message_stays_as_it_is(cypher):
    for name in ("top 10% of pairs", "%s %n 100%% %"):
        with pytest.raises(Neo4jError) as raised:
            cypher("CALL tempomatch.runs.drop($name)", name=name)
        assert f"no run named '{name}'" in raised.value.message
    assert "'5%x'" in cypher.refusal(
        "matching.stats", query="RETURN date('5%x') AS time, 1 AS source, 2 AS target", gamma=1
    ).replace('"', "'")


def test_a_date_still_names_a_run(small):
    assert small.one("matching.write", gamma=2, run=date(2024, 4, 1))["run"] == "2024-04-01"
    assert small("CALL tempomatch.runs.drop(date('2024-04-01'))")[0]["relationshipsDeleted"] == 3


def test_a_query_gives_nodes_whether_it_returns_nodes_or_ids(small):
    query = "MATCH (a)-[link:LINK]->(b) RETURN a{0} AS source, b{0} AS target, link.time AS time"
    assert triples(small.call("matching.stream", query=query.format(""), gamma=2)) == BEST
    by_id = {"query": query.format(".id"), "gamma": 2}
    assert triples(small.call("matching.stream", label="Entity", **by_id)) == BEST
    assert "needs nodes" in small.refusal("matching.stream", **by_id)
    assert small.one("matching.write", label="Entity", run="plan", **by_id)["size"] == 3


def test_cypher_bolt_and_the_file_give_the_same_pairings_on_enron(cypher):
    stream = tm.read(data_file("enron.tsv"), columns="time,source,target")
    job = {"gamma": 2, "resolution": "7d", "seed": 3}
    with tm.connect(cypher.driver) as database:
        database.load(data_file("enron.tsv"), columns="time,source,target")
        over_bolt = database.match(relationship_type="LINK", work_limit=0.2, **job).pairings
    from_file = tm.match(stream, work_limit=0.2, **job).pairings
    expected = list(from_file[["source", "target", "start"]].itertuples(index=False, name=None))
    assert len(expected) > 800
    assert over_bolt.equals(from_file)
    assert triples(cypher.call("matching.stream", workLimit=0.2, **job)) == expected
