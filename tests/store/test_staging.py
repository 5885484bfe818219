import subprocess
import sys

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.procedures.match import match
from tempomatch.store import stages, staging
from tempomatch.store.source import GraphSource
from tempomatch_core.options import Options
from tests.support.graphs import Watched, contacts, cypher, snapshot, value

JOB = {"relationship_type": "LINK", "algorithm": "greedy", "write": "run", "stage": True}
BY_NAME = "MATCH ()-[m:MATCHED {run: 'run'}]->() RETURN count(m)"
BY_NODE = """
MATCH (run:TempomatchRun {name: 'run'})
MATCH ()-[m:MATCHED {run: coalesce(run.tag, run.name)}]->()
RETURN count(m)
"""
ALL = "MATCH ()-[m:MATCHED]->() RETURN count(m)"
STAGES = "MATCH (stage:TempomatchStage) RETURN count(stage)"


@pytest.fixture
def old(db, monkeypatch):
    """A run that was written at once. Any later one is staged, in batches of 20."""
    db.load(contacts())
    result = db.match(**JOB, gamma=2)
    monkeypatch.setattr(staging, "MOST_AT_ONCE", 0)
    monkeypatch.setattr(stages, "BATCH", 20)
    return result


def write_watched(db, before, **options):
    return match(GraphSource(Watched(db.driver, before)), Options.parse(JOB | options))


def test_queries_see_the_old_run_or_the_new_one_at_every_step(db, old):
    seen = []

    def look(*_):
        seen.append([value(db.driver, query) for query in (BY_NAME, BY_NODE, ALL)])

    new = write_watched(db, look, gamma=1)
    by_name, by_node, stored = map(set, zip(*seen, strict=True))
    assert by_name == {old.size, 0}
    assert by_node == {old.size, new.size}
    assert {old.size + 20, old.size + 40} <= stored
    assert (value(db.driver, ALL), value(db.driver, STAGES)) == (new.size, 0)
    pd.testing.assert_frame_equal(db.pairings("run"), new.pairings)
    db.verify(run="run")


def test_a_staged_run_is_replaced_and_dropped_like_any_other(db, old, monkeypatch, capsys):
    db.drop_run("run")
    before = snapshot(db.driver)
    for most in (0, 0, 10**6, 0):
        monkeypatch.setattr(staging, "MOST_AT_ONCE", most)
        assert db.match(**JOB, gamma=1).size == value(db.driver, BY_NODE) == value(db.driver, ALL)
    assert db.runs()["tag"][0] in capsys.readouterr().err
    db.drop_run("run")
    assert snapshot(db.driver) == before


KILLED_WRITER = """
import os, signal, tempomatch as tm
from tempomatch.store import staging
staging.MOST_AT_ONCE = 0
switch = staging.put_in_place
def dying(*arguments, **keywords):
    switch(*arguments, **keywords)
    os.kill(os.getpid(), signal.SIGKILL)
staging.put_in_place = dying
tm.connect().match(relationship_type="LINK", gamma=1, algorithm="greedy", write="run", stage=True)
"""


def test_a_killed_writer_leaves_the_old_run_whole_and_the_next_one_sweeps_up(db, old):
    assert subprocess.run([sys.executable, "-c", KILLED_WRITER], check=False).returncode == -9
    assert value(db.driver, ALL) > value(db.driver, BY_NAME) == old.size
    pd.testing.assert_frame_equal(db.pairings("run"), old.pairings)
    assert db.match(**JOB, gamma=3).size == value(db.driver, ALL)
    assert value(db.driver, STAGES) == 0


def test_an_interrupted_writer_takes_back_what_it_staged(db, old):
    before = snapshot(db.driver)

    def interrupt(text, _):
        if "MERGE (run" in text:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_watched(db, interrupt, gamma=1)
    assert snapshot(db.driver) == before


def test_a_writer_that_is_overtaken_gives_up_and_leaves_the_other_run_whole(db, old):
    others = []

    def overtake(text, _):
        if "tempomatchLock" in text and not others and value(db.driver, ALL) > old.size:
            others.append(db.match(**JOB, gamma=3))

    with pytest.raises(tm.DatabaseError, match="Another writer replaced"):
        write_watched(db, overtake, gamma=1)
    assert value(db.driver, ALL) == value(db.driver, BY_NODE) == others[0].size


def test_a_staged_run_leaves_the_users_relationships_alone(db, old):
    cypher(db.driver, "CREATE ()-[:MATCHED {run: 'mine', slot: 1}]->()")
    before = snapshot(db.driver)
    db.match(**JOB | {"write": "mine"}, gamma=1)
    db.drop_run("mine")
    assert snapshot(db.driver) == before
