"""What happens when the server itself gives out."""

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.procedures.load import load
from tempomatch.store.bolt import Bolt
from tempomatch_core.options import Options
from tempomatch_loaders.graph import load as loader
from tests.support import neo4j
from tests.support.graphs import cypher, value

ROWS = pd.DataFrame({"source": 0, "target": 1, "time": range(7_000)})
SETTINGS = {"db.memory.transaction.max": "12m"}
JOB = {"relationship_type": "LINK", "algorithm": "greedy", "write": "run"}


@pytest.fixture(scope="module")
def server():
    with neo4j.private_server(settings=SETTINGS) as server:
        yield server


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    monkeypatch.setattr(loader, "BATCH", 3_000)


def test_a_load_whose_server_dies_is_completed_by_running_it_again(server):
    def kill_after_a_batch(step, rows, total):
        if step == "loading" and (process := server.process()):
            process.kill()
            server.stop()

    with (
        neo4j.connect(server.start(settings=SETTINGS)) as driver,
        pytest.raises(tm.DatabaseError, match=r"first 3,000 rows are loaded. Run the same load"),
    ):
        load(
            lambda: Bolt(driver),
            ROWS,
            Options.parse({"relationship_type": "AGAIN"}),
            kill_after_a_batch,
        )
    with neo4j.connect(server.start(settings=SETTINGS)) as driver:
        assert tm.connect(driver).load(ROWS, relationship_type="AGAIN").created == 4_000
        counts = "MATCH ()-[r:AGAIN]->() RETURN count(r), count(DISTINCT r.time)"
        assert cypher(driver, counts) == [(7_000, 7_000)]


def test_a_write_too_large_for_a_transaction_says_so_and_changes_nothing(server):
    with neo4j.connect(server.start(settings=SETTINGS)) as driver:
        db = tm.connect(driver)
        db.load(ROWS.head(1).assign(until=300_000), end_time="until")
        old = db.match(**JOB, gamma=10_000)
        with pytest.raises(
            tm.DatabaseError, match=r"(?s)too large.*changed nothing.*, stage writes"
        ):
            db.match(**JOB, gamma=1)
        assert value(driver, "MATCH ()-[m:MATCHED]->() RETURN count(m)") == old.size == 30
        db.verify(run="run")


def test_a_run_too_large_for_one_transaction_is_staged_replaced_and_dropped(server):
    pairings = "MATCH ()-[m:BIG]->() RETURN count(m)"
    job = JOB | {"relationship_type": "LONG", "write": "big", "write_relationship_type": "BIG"}
    job["stage"] = True
    with neo4j.connect(server.start(settings=SETTINGS)) as driver:
        db = tm.connect(driver)
        db.load(ROWS.head(1).assign(until=60_000), end_time="until", relationship_type="LONG")
        for gamma in (3, 1):
            assert db.match(**job, gamma=gamma).size == value(driver, pairings) == 60_000 // gamma
        assert value(driver, "MATCH (run {name: 'big'}) RETURN run.tag").startswith("big#")
        db.drop_run("big")
        assert value(driver, pairings) == 0
