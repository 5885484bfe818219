import dask.config
import pandas as pd
import pytest
from distributed import Future

import tempomatch as tm
from tempomatch.cluster import graph
from tempomatch.procedures.result import instance_of
from tempomatch.store import staging
from tests.support.cli import run
from tests.support.cluster import assert_among, assert_same_problem
from tests.support.graphs import contacts, cypher, link, value

ROWS = contacts(600, 9, 60)
HOURS = pd.Timestamp("2024-03-31", tz="UTC") + pd.to_timedelta(ROWS["time"] * 7, unit="h")
JOB = {"relationship_type": "LINK", "gamma": 2, "algorithm": "greedy"}


@pytest.fixture
def db(empty_database):
    """Connected by URI, which is what workers need."""
    with tm.connect() as db:
        yield db


def checked_match(db, client, **options):
    cut = db.match(**JOB | options, scheduler=client, slabs=4)
    whole = db.match(**JOB | options)
    assert_same_problem(cut, whole)
    assert_among(cut.pairings, instance_of(whole).frame())
    model = {name: given for name, given in (JOB | options).items() if name != "algorithm"}
    db.verify(cut.pairings, **model)
    return cut


@pytest.mark.parametrize(
    ("rows", "loading", "options"),
    [
        (ROWS, {}, {"start": -20, "end": 25}),
        (ROWS.assign(time=HOURS), {}, {"resolution": "1d", "timezone": "Europe/Paris"}),
        (ROWS[:60].assign(length=range(60)), {"duration": "length"}, {"start": -9, "delta": 30}),
        (ROWS, {}, {"weight": "count", "max_per_pair": "1/9", "capacity": 2, "rest": 1}),
        (ROWS[ROWS["source"] > ROWS["target"]], {}, {"gamma": 1, "keep_direction": True}),
    ],
)
def test_workers_read_their_slabs_from_neo4j(db, client, capsys, rows, loading, options):
    db.load(rows, **loading)
    assert checked_match(db, client, **options).parameters["slabs"] == 4
    assert "read here" not in capsys.readouterr().err


def test_several_types_are_sampled_and_bad_rows_are_counted_once(db, client, monkeypatch):
    monkeypatch.setattr(graph, "SAMPLE_ROWS", 100)
    db.load(ROWS[:300].assign(length=2), duration="length")
    db.load(ROWS[300:], relationship_type="OTHER")
    faults = "CREATE (a)-[:LINK]->(b), (a)-[:LINK {time: -25, end: true}]->(b)"
    cypher(db.driver, f"MATCH (a {{id: 1}}), (b {{id: 2}}) {faults}")
    with pytest.raises(tm.InputError, match="Some timed edges cannot be read"):
        db.match(**JOB, scheduler=client)
    result = checked_match(db, client, relationship_type="LINK|OTHER", skip_bad_rows=True)
    assert result.notes[0].count("1 of the type LINK") == 2


def test_the_command_writes_the_matching_back_as_one_run(db, client):
    db.load(ROWS)
    job = ("--type", "LINK", "--gamma", 2, "--algorithm", "greedy", "--write", "cut", "--json")
    summary = run("match", *job, "--scheduler", client.scheduler.address, "--slabs", 4).json
    written = value(db.driver, "MATCH ()-[m:MATCHED {run: 'cut'}]->() RETURN count(m)")
    assert written == summary["size"] > 0
    db.verify(run="cut")


def test_a_loaded_types_weights_and_the_nodes_rules_are_honoured_and_written_back(db, client):
    db.load(ROWS.assign(w=ROWS.index % 7 / 2), weight="w")
    cypher(db.driver, "MATCH (n {id: 1}) SET n.seats = 3, n.most = '4/10'")
    own = pd.DataFrame({"id": [2], "rest": [5]})
    rules = {"capacity_property": "seats", "max_property": "most", "vertex_rules": own}
    checked_match(db, client, **rules)
    result = db.match(**JOB, **rules, scheduler=client, slabs=4, write="heavy")
    written = value(db.driver, "MATCH ()-[m:MATCHED {run: 'heavy'}]->() RETURN sum(m.weight)")
    assert written == result.total_weight > result.size
    db.verify(run="heavy")
    cypher(db.driver, "MATCH (n {id: 3}) SET n.most = 2")
    with pytest.raises(tm.InputError, match="quota 2 of 3 in max_property is about the whole"):
        db.match(**JOB, **rules, scheduler=client)


def test_a_loaded_types_requests_are_refused(db, client):
    db.load(ROWS.assign(wish=ROWS.index), request="wish")
    with pytest.raises(tm.InputError, match=r"has a request .* about the whole stream"):
        db.match(**JOB, scheduler=client)


def test_what_workers_cannot_read_is_read_by_the_caller(db, client, capsys):
    db.load(ROWS)
    query = "MATCH (source)-[r:LINK]->(target) RETURN source, target, r.time AS time"
    checked_match(db, client, relationship_type=None, query=query)
    assert "cannot seek in a query" in capsys.readouterr().err
    tm.connect(db.driver).match(**JOB, scheduler=client, slabs=3, write="own")
    assert "a driver of your own" in capsys.readouterr().err
    db.verify(run="own")


def test_a_large_run_is_staged_without_being_asked(db, client, monkeypatch):
    link(db.driver, 1, 2, 3, 4)
    monkeypatch.setattr(staging, "MOST_AT_ONCE", 0)
    result = db.match(**JOB, scheduler=client, slabs=2, write="large")
    assert db.runs()["tag"][0].startswith("large#")
    assert len(db.pairings("large")) == result.size > 0


def test_a_write_needs_keys_and_says_so_before_the_search(db, client):
    cypher(db.driver, "CREATE ()-[:LINK {time: 1}]->()")
    with pytest.raises(tm.InputError, match="a job on Dask needs it"):
        db.match(**JOB, scheduler=client, write="run")


def test_the_password_is_in_no_task_name_log_or_state_even_if_a_worker_fails(
    db, client, neo4j_server, monkeypatch
):
    link(db.driver, 1, 2, 3, 4)
    scheduler, seen, result = client.cluster.scheduler, [], Future.result

    def state_of(dask_scheduler):
        return str(dask_scheduler._to_dict())

    def look_at_the_scheduler(future):
        """The dashboard is drawn from the scheduler's state."""
        state = scheduler.tasks[future.key]
        seen.extend([state.key, repr(state.run_spec), client.run_on_scheduler(state_of)])
        return result(future)

    monkeypatch.setattr(Future, "result", look_at_the_scheduler)
    with dask.config.set({"distributed.diagnostics.computations.nframes": 5}):
        db.match(**JOB, scheduler=client, slabs=2)
        # Dask logs the arguments of a task that raises an error which is not ours.
        monkeypatch.setattr(graph, "_read", divmod)
        with pytest.raises(TypeError):
            db.match(**JOB, scheduler=client, slabs=2)
    logs = str([client.get_worker_logs(), client.get_scheduler_logs(), client.get_events()])
    assert "Compute Failed" in logs
    assert any("tempomatch-slab" in text for text in seen)
    assert not any(computation.code for computation in scheduler.computations)
    assert neo4j_server.password not in " ".join([logs, *seen])
