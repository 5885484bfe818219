"""The life of the Python processes, on a server of their own that allows two."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import neo4j
import pytest
from neo4j.exceptions import Neo4jError

from tempomatch.relay.columns import BATCH_ROWS
from tempomatch.server.process import is_alive
from tests.support.neo4j import connect, private_server
from tests.support.relay import ENDLESS, Cypher, eventually, terminate

PAIRS = "UNWIND range(1, {}) AS time RETURN 'a' AS source, 'b' AS target, time"
LONG = """
    CALL tempomatch.gammaEdges.stream(
        {relationshipType: 'LONG', endTimeProperty: 'until', gamma: 1, end: $end})
"""


@pytest.fixture(scope="module")
def server():
    settings = {"db.transaction.monitor.check.interval": "100ms"}
    with private_server(heap="256m", settings=settings) as server:
        yield server


@pytest.fixture(scope="module")
def cypher(server):
    with (server.home / "plugins" / "tempomatch.properties").open("a") as settings:
        settings.write("workers=2\n")
    with connect(server.start()) as driver:
        driver.execute_query("CREATE ()-[:LONG {time: 0, until: 3000000}]->()")
        yield Cypher(driver)


@pytest.fixture
def background(cypher):
    with ThreadPoolExecutor(6) as pool:
        yield pool
        terminate(cypher)


def workers(server):
    return server.process().children()


def size_of(cypher, count):
    return cypher.one("matching.stats", query=PAIRS.format(count), gamma=1, algorithm="greedy")[
        "size"
    ]


def start_endless(server, cypher, background):
    """The call, and its worker once that is searching."""
    cypher.call("matching.stats", **ENDLESS | {"timeLimit": 0.1})
    before = {worker: worker.cpu_times().user for worker in workers(server)}
    call = background.submit(cypher.call, "matching.stats", **ENDLESS)
    busy = eventually(
        lambda: [each for each in before if each.cpu_times().user > before[each] + 0.5]
    )
    assert not call.done()
    return call, busy[0]


def test_the_worker_stays_warm_between_calls_and_after_an_error(server, cypher):
    assert size_of(cypher, 1) == 1
    first = workers(server)
    assert "Unknown option" in cypher.refusal("matching.stats", no=1)
    assert size_of(cypher, 2) == 2
    assert workers(server) == first != []


def test_concurrent_calls_never_mix_and_share_two_workers(server, cypher, background):
    counts = list(range(1, 41))
    assert list(background.map(lambda count: size_of(cypher, count), counts)) == counts
    assert len(workers(server)) == 2


def test_more_calls_in_one_query_than_workers_do_not_wait_for_each_other(cypher):
    calls = (f"CALL tempomatch.version() YIELD version AS v{number}" for number in range(3))
    assert cypher(" ".join(calls) + " RETURN v0 = v2 AS same") == [{"same": True}]


def test_a_limit_ends_a_call_whose_rows_would_not_fit_the_heap_and_frees_its_worker(server, cypher):
    size_of(cypher, 1)
    before = set(workers(server))
    for _ in range(2):
        rows = cypher(f"{LONG} YIELD slot RETURN slot LIMIT 5", end=3_000_000)
        assert [row["slot"] for row in rows] == [0, 1, 2, 3, 4]
    assert cypher("CALL tempomatch.listProgress()") == []
    assert set(workers(server)) == before


def test_streams_that_nobody_reads_give_way_to_other_calls_and_lose_no_row(cypher):
    count = 4 * BATCH_ROWS
    with cypher.driver.session() as one, cypher.driver.session() as other:
        query = f"{LONG} YIELD slot RETURN slot"
        unread = [session.run(query, end=count) for session in (one, other)]
        assert all(result.peek()["slot"] == 0 for result in unread)
        assert [row["status"] for row in cypher("CALL tempomatch.listProgress()")] == [
            "streaming"
        ] * 2
        assert size_of(cypher, 3) == 3
        assert all(result.value() == list(range(count)) for result in unread)


def test_more_long_streams_in_one_query_than_workers_do_not_wait_for_each_other(cypher):
    calls = (f"{LONG} YIELD slot AS slot{number}" for number in range(3))
    query = " ".join(calls) + " RETURN slot0 + slot1 + slot2 AS sum LIMIT 2"
    assert cypher(query, end=3 * BATCH_ROWS) == [{"sum": 0}, {"sum": 1}]


def test_progress_shows_a_calls_value_and_bound_to_its_own_user_only(server, cypher, background):
    cypher("CREATE USER other SET PASSWORD 'of this test' CHANGE NOT REQUIRED")
    calls = [
        background.submit(cypher.call, "matching.stats", **ENDLESS, jobId=name)
        for name in ("one", "two")
    ]
    searching = "CALL tempomatch.listProgress($id) YIELD size AS found WHERE found > 0 RETURN found"
    eventually(lambda: len(cypher(searching, id="")) == 2)
    (row,) = cypher("CALL tempomatch.listProgress('two')")
    assert (row["jobId"], row["procedure"]) == ("two", "tempomatch.matching.stats")
    assert 0 < row["size"] == row["totalWeight"] <= row["weightBound"] == row["upperBound"]
    with connect(replace(server.start(), user="other", password="of this test")) as driver:
        assert Cypher(driver)("CALL tempomatch.listProgress()") == []
    terminate(cypher)
    assert all(call.exception(60) for call in calls)
    assert cypher("CALL tempomatch.listProgress()") == []


def test_terminating_the_query_stops_the_solver(server, cypher, background):
    call, worker = start_endless(server, cypher, background)
    terminate(cypher)
    with pytest.raises(Neo4jError, match="terminated"):
        call.result(60)
    eventually(lambda: worker not in workers(server) or worker.cpu_percent(0.2) == 0)
    assert size_of(cypher, 3) == 3


def test_a_timeout_stops_the_solver(cypher):
    query = neo4j.Query("CALL tempomatch.matching.stats($given)", timeout=0.5)
    with pytest.raises(Neo4jError) as raised:
        cypher(query, given=ENDLESS)
    assert "TransactionTimedOut" in raised.value.code
    assert size_of(cypher, 4) == 4


def test_a_worker_that_does_not_heed_the_stop_is_killed(server, cypher, background):
    call, worker = start_endless(server, cypher, background)
    worker.suspend()
    terminate(cypher)
    with pytest.raises(Neo4jError, match="terminated"):
        call.result(60)
    eventually(lambda: not worker.is_running())


def test_a_worker_killed_in_mid_call_gives_a_clear_error_and_the_next_call_works(
    server, cypher, background
):
    call, worker = start_endless(server, cypher, background)
    worker.kill()
    with pytest.raises(Neo4jError, match=r"worker ended in mid-call \(exit code 137"):
        call.result(60)
    assert size_of(cypher, 5) == 5


def test_a_worker_that_died_while_idle_is_replaced_unnoticed(server, cypher):
    size_of(cypher, 1)
    for worker in workers(server):
        worker.kill()
    eventually(lambda: not workers(server))
    assert size_of(cypher, 6) == 6


def test_even_a_busy_worker_ends_when_neo4j_is_killed(server, cypher):
    """The last test of this module, as it leaves no server."""
    with ThreadPoolExecutor() as background:
        start_endless(server, cypher, background)
        family = server.process().children(recursive=True)
        server.process().kill()
    eventually(lambda: not any(map(is_alive, family)))
