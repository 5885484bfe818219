import pandas as pd
import pytest

from tempomatch import generate, line_graph, sweep
from tempomatch.errors import LimitError
from tempomatch.store import candidates
from tests.support.cli import run

STREAM = generate("particles", particles=8, slots=20, side=30).assign(
    time=lambda rows: pd.to_datetime(rows["time"], unit="h", utc=True)
)
MODEL = {"gamma": 2, "resolution": "1h"}
NODES = """MATCH (c:TempomatchCandidate {run: $run})
RETURN c.source AS source, c.target AS target, c.start AS start, c.end AS end, c.slot AS slot
ORDER BY c.number"""
CONFLICTS = """MATCH (a)-[:CONFLICTS_WITH {run: $run}]->(b)
RETURN a.number AS first, b.number AS second ORDER BY first, second"""


@pytest.fixture
def db(db, monkeypatch):
    monkeypatch.setattr(candidates, "BATCH", 25)
    db.load(STREAM, relationship_type="NEAR")
    return db


def rows(db, query, **parameters):
    records = db.driver.execute_query(query, parameters).records
    return [[getattr(cell, "to_native", lambda c=cell: c)() for cell in row] for row in records]


def everything(db):
    return rows(db, "RETURN count { () }, count { ()-->() }")


def test_a_line_graph_is_a_node_for_each_candidate_and_a_relationship_for_each_conflict(db):
    expected = line_graph(STREAM, **MODEL)
    assert len(expected.candidates) > candidates.BATCH < expected.conflict_count
    db.line_graph(relationship_type="NEAR", gamma=3, resolution="1h", write="graph")
    db.line_graph(relationship_type="NEAR", write="graph", **MODEL)
    assert rows(db, NODES, run="graph") == expected.candidates.to_numpy().tolist()
    assert rows(db, CONFLICTS, run="graph") == expected.conflicts.to_numpy().tolist()


@pytest.mark.parametrize("command", ["gamma-edges", "line-graph"])
def test_runs_drop_removes_the_run_and_nothing_else(db, command):
    db.gamma_edges(relationship_type="NEAR", write="other", **MODEL)
    before = everything(db)
    flags = ("--type", "NEAR", "--gamma", 2, "--resolution", "1h", "--write", "mine", "--json")
    written = run(command, *flags).json
    assert len(rows(db, NODES, run="mine")) == written["candidates"] > 0
    assert len(rows(db, CONFLICTS, run="mine")) == written.get("conflicts", 0)
    assert command in run("runs", "list").out
    assert run("runs", "show", "mine").code == run("runs", "drop", "mine").code == 0
    assert everything(db) == before


def test_past_the_limit_nothing_is_written(db):
    before = everything(db)
    with pytest.raises(LimitError):
        db.line_graph(relationship_type="NEAR", write="graph", max_conflicts=1, **MODEL)
    assert everything(db) == before


def test_a_sweep_of_the_graph_is_that_of_the_frame(db):
    options = {"resolution": "1h,3h", "delta": [2, 4], "algorithm": "greedy"}
    assert db.sweep(relationship_type="NEAR", **options).equals(sweep(STREAM, **options))
