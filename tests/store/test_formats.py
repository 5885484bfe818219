"""What users stored with a release opens, whole, in every later one."""

import json
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

from tests.support.graphs import cypher, link, listed, value

PAIRINGS = [
    ["ann", "bob", date(2024, 3, 1), date(2024, 3, 3), 19783],
    ["bob", "cy", date(2024, 3, 3), date(2024, 3, 5), 19785],
]


@pytest.fixture
def stored(db):
    cypher(db.driver, Path(__file__).with_name("format_1.cypher").read_text())
    return db


@pytest.mark.parametrize("run", ["march", "staged"])
def test_a_run_of_format_1_is_listed_read_verified_and_dropped(stored, run):
    assert stored.runs().set_index("name").loc[run, ["size", "status"]].tolist() == [2, "optimal"]
    assert stored.pairings(run).to_numpy().tolist() == PAIRINGS
    stored.verify(run=run)
    stored.drop_run(run)
    assert value(stored.driver, "MATCH ()-[m:MATCHED]->() RETURN count(m)") == 2


def test_a_type_of_format_1_is_matched_and_loaded_into_by_its_name_alone(stored):
    result = stored.match(relationship_type="CALLED", gamma=2)
    assert result.pairings.to_numpy().tolist() == PAIRINGS
    days = [date(2024, 3, 1), date(2024, 3, 9)]
    rows = pd.DataFrame({"source": "ann", "target": "bob", "time": days})
    assert stored.load(rows, relationship_type="CALLED").created == 1


def test_a_run_of_format_1_is_verified_without_the_columns_that_its_release_did_not_read(stored):
    query = "MATCH (source)-[r:CALLED]->(target) RETURN source, target, r.on AS time, 5 AS length"
    parameters = json.dumps({"query": query, "gamma": 2, "delta": 2, "resolution": "1d"})
    cypher(stored.driver, "MATCH (run:TempomatchRun) SET run.parameters = $json", json=parameters)
    stored.verify(run="march")


def test_a_run_and_the_types_of_format_2_are_read_verified_and_planned_again(db):
    cypher(db.driver, Path(__file__).with_name("format_2.cypher").read_text())
    pairings = [("bob", "ann", 2, "x"), ("cy", "ann", 3, "y")]
    assert listed(db.pairings("rota"), "weight", "request") == pairings
    db.verify(run="rota")
    job = {"relationship_type": "WANTS", "gamma": 1, "start": "2024-04-01", "end": "2024-04-09"}
    again = db.match(**job, keep_run="rota", write="rota")
    assert listed(again.pairings, "weight", "request") == pairings
    visits = db.match(relationship_type="VISITS", gamma=2)
    assert listed(visits.pairings, "start") == [("ann", "cy", 2)]
    assert "a load of visits.csv was stopped" in visits.notes[0]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"weight": "count", "keep_run": "run"}, 1),
        ({"max_per_pair": 1}, 2),
        ({"bipartite": True}, 2),
    ],
)
def test_only_a_run_that_format_1_would_check_wrongly_has_format_2(db, options, expected):
    link(db.driver, 1)
    db.match(relationship_type="LINK", gamma=1, algorithm="greedy", write="run", **options)
    assert value(db.driver, "MATCH (run:TempomatchRun) RETURN run.format") == expected
