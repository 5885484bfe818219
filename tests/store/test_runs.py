import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.procedures.match import match
from tempomatch.procedures.write import write_result
from tempomatch.solvers.search import Monitor
from tempomatch.store import pairings, stages, staging, turns
from tempomatch.store.bolt import Bolt
from tempomatch.store.runs import drop_run, list_runs
from tempomatch.store.source import GraphSource
from tempomatch.store.transaction import Within
from tempomatch_core.options import Options
from tests.support.graphs import LosingAnswers, Watched, contacts, cypher, link, snapshot, value

JOB = {"relationship_type": "LINK", "algorithm": "greedy", "write": "run"}
PAIRINGS = "MATCH ()-[m:MATCHED {run: 'run'}]->() RETURN count(m)"
OPEN = "SHOW TRANSACTIONS YIELD currentQuery, database WHERE database = 'neo4j' RETURN count(*) - 1"


def during_the_solve(db, action, **options):
    monitor = Monitor(on_progress=lambda progress: action())
    return match(GraphSource(Bolt(db.driver)), Options.parse(JOB | options), monitor)


def test_a_run_is_stored_in_format_1(db):
    link(db.driver, 3, 4)
    db.match(**JOB, gamma=2)
    node = value(db.driver, "MATCH (run:TempomatchRun) RETURN properties(run)")
    assert node.pop("createdAt").tzinfo is not None
    assert json.loads(node.pop("parameters")).items() >= {"gamma": 2, "resolution": 1}.items()
    assert node == {
        "name": "run",
        "format": 1,
        "kind": "matching",
        "size": 1,
        "upperBound": 1,
        "gap": 0.0,
        "status": "optimal",
        "algorithm": "greedy",
        "vertices": 2,
        "timedEdges": 2,
        "candidates": 1,
        "relationshipTypes": ["MATCHED"],
        "key": "id",
        "timeKind": "number",
        "timeUnit": "s",
    }
    assert cypher(db.driver, "MATCH (a)-[m:MATCHED]->(b) RETURN a.id, b.id, properties(m)") == [
        ("a", "b", {"run": "run", "start": 3, "end": 5, "slot": 3})
    ]


@pytest.mark.parametrize(
    ("time", "options", "start", "end"),
    [
        ("0.75", {"resolution": 0.5}, "0.5", "1.0"),
        ("date('1969-12-31')", {}, "date('1969-12-31')", "date('1970-01-01')"),
        (
            "localdatetime('1969-12-31T23:59:58.7')",
            {"resolution": "500ms"},
            "localdatetime('1969-12-31T23:59:58.5')",
            "localdatetime('1969-12-31T23:59:59')",
        ),
        (
            "datetime('2024-03-31T12:30+02:00')",
            {"resolution": "1h"},
            "datetime('2024-03-31T10:00Z')",
            "datetime('2024-03-31T11:00Z')",
        ),
        (
            "datetime('2024-03-31T12:30Z')",
            {"resolution": "1d", "timezone": "Europe/Paris"},
            "datetime('2024-03-31T00:00[Europe/Paris]')",
            "datetime('2024-04-01T00:00[Europe/Paris]')",
        ),
    ],
)
def test_pairings_are_written_and_read_in_the_graphs_own_time_type(db, time, options, start, end):
    link(db.driver, time)
    result = db.match(**JOB, **options, gamma=1)
    assert value(db.driver, f"MATCH ()-[m:MATCHED]->() RETURN m.start = {start} AND m.end = {end}")
    pd.testing.assert_frame_equal(db.pairings("run"), result.pairings)
    db.verify(run="run")


def test_pairings_come_in_pages_and_by_window(db):
    db.load(contacts())
    whole = db.match(**JOB, gamma=2).pairings
    pd.testing.assert_frame_equal(db.pairings("run"), whole)
    pages = [
        pairings.read_pairings(Bolt(db.driver), "run", offset=offset, limit=4)
        for offset in range(0, len(whole) + 4, 4)
    ]
    assert {page.total for page in pages} == {len(whole)}
    paged = pd.concat(page.pairings for page in pages)
    assert sorted(paged.to_numpy().tolist()) == sorted(whole.to_numpy().tolist())
    overlapping = whole[(whole["end"] > -3) & (whole["start"] < 5)].reset_index(drop=True)
    pd.testing.assert_frame_equal(db.pairings("run", start=-3, end=5), overlapping)
    assert len(db.pairings("run", start=-(10**30), end=10**30)) == len(whole)


def test_replacing_and_dropping_a_run_touch_nothing_else(db):
    db.load(contacts())
    db.match(**JOB | {"write": "other"}, gamma=1)
    cypher(db.driver, "MATCH (a {id: 0}), (b {id: 1}) CREATE (a)-[:MATCHED {run: 'run'}]->(b)")
    before = snapshot(db.driver)[:2]
    db.match(**JOB, gamma=1)
    second = db.match(**JOB, gamma=2, write_relationship_type="PAIRED")
    assert value(db.driver, PAIRINGS) == 1
    assert value(db.driver, "MATCH ()-[m:PAIRED]->() RETURN count(m)") == second.size
    assert db.runs()["name"].tolist() == ["other", "run"]
    db.drop_run("run")
    assert snapshot(db.driver)[:2] == before
    with pytest.raises(tm.InputError, match=r"no run named 'run'. The runs are: other"):
        db.drop_run("run")


def test_the_users_relationships_that_look_like_a_run_are_not_taken_over(db):
    link(db.driver, 1)
    cypher(db.driver, "CREATE ()-[:MATCHED {run: 'run', start: 1, end: 2, slot: 1}]->()")
    before = snapshot(db.driver)
    with pytest.raises(tm.InputError, match="no run owns them"):
        db.match(**JOB, gamma=1)
    assert snapshot(db.driver) == before


def test_a_run_of_a_newer_format_is_neither_read_nor_changed(db):
    link(db.driver, 1)
    cypher(db.driver, "CREATE (:TempomatchRun {name: 'run', format: 99})")
    before = snapshot(db.driver)
    for job in (
        db.pairings,
        db.drop_run,
        lambda name: db.match(**JOB, gamma=1),
        lambda _: db.runs(),
    ):
        with pytest.raises(tm.InputError, match=r"'run' is stored in format 99.*Upgrade"):
            job("run")
    assert snapshot(db.driver) == before


def test_verifying_a_run_notices_changes_to_the_graph_and_to_the_run(db):
    link(db.driver, 1, 2, 5, 6)
    db.match(**JOB, gamma=2)
    with pytest.raises(tm.ViolationError, match="less than delta = 9"):
        db.verify(run="run", delta=9)
    cypher(db.driver, "MATCH ()-[r:LINK {time: 6}]->() DELETE r")
    with pytest.raises(tm.ViolationError, match="not linked in slot 6"):
        db.verify(run="run")
    cypher(db.driver, "MATCH ()-[m:MATCHED {slot: 5}]->() DELETE m")
    with pytest.raises(tm.ViolationError, match="written with 2 pairings, and has 1"):
        db.verify(run="run")


@pytest.mark.parametrize(("key", "expected"), [("id", 0), ("other", 1)])
def test_a_transaction_stays_open_during_the_solve_only_for_nodes_without_a_key(db, key, expected):
    cypher(db.driver, f"CREATE ({{{key}: 1}})-[:LINK {{time: 1}}]->({{{key}: 2}})")
    seen = set()
    during_the_solve(db, lambda: seen.add(value(db.driver, OPEN)), gamma=1)
    assert seen == {expected}
    db.verify(run="run")


@pytest.mark.parametrize("change", ["SET n.id = 'z'", "DETACH DELETE n"])
def test_a_node_that_changes_during_the_solve_stops_the_write(db, change):
    link(db.driver, 1)
    with pytest.raises(tm.DatabaseError, match="vertex b was deleted or given another 'id'"):
        during_the_solve(db, lambda: cypher(db.driver, f"MATCH (n {{id: 'b'}}) {change}"), gamma=1)
    assert db.runs().empty


def test_a_result_without_keys_cannot_be_written_later(db):
    cypher(db.driver, "CREATE ()-[:LINK {time: 1}]->()")
    result = db.match(relationship_type="LINK", gamma=1)
    with pytest.raises(tm.InputError, match="cannot be found again"):
        write_result(Bolt(db.driver), result, Options.parse(JOB))


KILLED_WRITER = """
import os, signal, tempomatch as tm
from tempomatch.store import pairings
from tempomatch.store import runs
write_run = runs.write_run
def dying(graph, run, fill):
    write_run(graph, run, lambda tx: (fill(tx), os.kill(os.getpid(), signal.SIGKILL)))
runs.write_run = dying
tm.connect().match(relationship_type="LINK", gamma=1, algorithm="greedy", write="run")
"""


def test_a_killed_write_leaves_the_old_run_whole(db):
    db.load(contacts())
    db.match(**JOB, gamma=2)
    before = snapshot(db.driver)
    assert subprocess.run([sys.executable, "-c", KILLED_WRITER], check=False).returncode == -9
    assert snapshot(db.driver) == before


@pytest.mark.parametrize(
    ("in_procedure", "has_plugin"), [(False, True), (True, True), (False, False)]
)
def test_writers_of_one_run_at_once_leave_one_whole_run(db, monkeypatch, in_procedure, has_plugin):
    if not has_plugin:
        monkeypatch.setattr(turns, "LOCK", "tempomatch.not.installed")
    for number in range(3):
        rows = contacts(seed=number)
        rows[["source", "target"]] += 100 * number
        db.load(rows, relationship_type=f"T{number}")
    together = Barrier(3, timeout=60)

    def write(number):
        def meet(text, _):
            if "tempomatchLock" in text:
                together.wait()

        options = Options.parse(JOB | {"relationship_type": f"T{number}", "gamma": 1})
        graph = Watched(db.driver, meet)
        if not in_procedure:
            return match(GraphSource(graph), options)
        with graph.begin(write=True) as transaction:
            return match(GraphSource(Within(transaction)), options)

    for _ in ("create", "replace"):
        with ThreadPoolExecutor(3) as pool:
            list(pool.map(write, range(3)))
        assert db.runs()["size"].tolist() == [value(db.driver, PAIRINGS)]
        db.verify(run="run")
    assert value(db.driver, "MATCH (n:TempomatchClaim) RETURN count(n)") == 0


@pytest.mark.parametrize("has_plugin", [True, False])
def test_a_write_waits_for_no_node_outside_the_run(db, monkeypatch, has_plugin):
    if not has_plugin:
        monkeypatch.setattr(turns, "LOCK", "tempomatch.not.installed")
    cypher(db.driver, "CREATE (:Account)")
    link(db.driver, 1)
    db.match(**JOB | {"write": "other"}, gamma=1)
    with ThreadPoolExecutor(1) as pool, db.driver.session() as session:
        with session.begin_transaction() as update:
            update.run("MATCH (n) WHERE NOT n:Person SET n.balance = 1").consume()
            assert pool.submit(db.match, **JOB, gamma=1).result(timeout=60).size == 1
            pool.submit(db.drop_run, "run").result(timeout=60)
        assert value(db.driver, "MATCH (n:Account) RETURN n.balance") == 1


@pytest.mark.parametrize("stage", [False, True])
def test_a_commit_whose_answer_is_lost_doubles_nothing(db, monkeypatch, stage):
    link(db.driver, *range(6))
    db.match(**JOB, gamma=3)
    monkeypatch.setattr(staging, "MOST_AT_ONCE", 0)
    monkeypatch.setattr(stages, "BATCH", 4)
    graph, result = LosingAnswers(db.driver), db.match(relationship_type="LINK", gamma=1)
    written = write_result(graph, result, Options.parse(JOB | {"stage": stage}))
    assert (written.created, written.deleted) == (6, 2)
    assert value(db.driver, "MATCH ()-[m:MATCHED]->() RETURN count(m)") == 6
    assert drop_run(graph, "run")[1] == 6
    assert graph.lost >= 3
    assert value(db.driver, "MATCH (n) RETURN count(n)") == 2


def test_the_options_of_a_run_repeat_it_with_its_type_and_its_tables(db):
    link(db.driver, 1, 2, 3)
    busy = pd.DataFrame({"id": ["a"], "start": 2, "end": 3})
    first = db.match(**JOB, gamma=1, busy=busy, write_relationship_type="PAIRED")
    (run,) = list_runs(Bolt(db.driver), tables=True)
    assert db.match(**run.options(), write="run").pairings.equals(first.pairings)
    assert cypher(db.driver, "MATCH ()-[m:PAIRED]->() RETURN m.slot ORDER BY m.slot") == [
        (1,),
        (3,),
    ]
    assert [len(db.pairings("run", vertex=who)) for who in ("b", "c")] == [2, 0]


def test_a_reader_gets_the_new_run_whole_if_it_is_replaced_under_it(db):
    db.load(contacts())
    db.match(**JOB, gamma=2)
    replaced = []

    def replace_once(text, _):
        if "AS page" in text and not replaced:
            replaced.append(db.match(**JOB, gamma=1))

    page = pairings.read_pairings(Watched(db.driver, replace_once), "run")
    assert page.run.figures["size"] == page.total == replaced[0].size
