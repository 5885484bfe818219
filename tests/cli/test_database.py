"""The main job from the command line: load, match, write back, verify, drop."""

import re

import pandas as pd
import pytest

import tempomatch as tm
from tempomatch.api import progress
from tests.support import neo4j
from tests.support.cli import run
from tests.support.data import data_file
from tests.support.graphs import contacts, cypher, snapshot, value

PAIRINGS = "MATCH (:Entity)-[m:MATCHED {run: $name}]->(:Entity) RETURN count(m)"


@pytest.fixture
def file(tmp_path):
    contacts().to_csv(path := tmp_path / "contacts.csv", index=False)
    return path


def assert_main_job(driver, file, resolution, rows, counts):
    assert run("load", *file, "--type", "MET", "--json").json["created"] == rows
    job = ["--resolution", resolution, "--gamma", 2, "--algorithm", "greedy", "--json"]
    found = run("match", "--type", "MET", *job, "--write", "all").json
    assert (found["timed_edges"], found["candidates"]) == counts
    assert found["size"] == value(driver, PAIRINGS, name="all")
    assert found["size"] == run("match", *file, *job).json["size"]
    assert run("verify", "--run", "all").code == 0


def test_enron_goes_into_neo4j_and_comes_back_as_a_run(db):
    file = [data_file("enron.tsv"), "--columns", "time,source,target"]
    assert_main_job(db.driver, file, "7d", 24_705, (10_028, 4_812))


def test_rollernet_goes_into_neo4j_and_comes_back_as_a_run(private_server, monkeypatch):
    file = [data_file("rollernet.dyn.gz"), "--columns", "source,target,time"]
    # Starting a server is quicker than wiping the shared one afterwards.
    login = private_server().start()
    for name, setting in neo4j.environment_of(login).items():
        monkeypatch.setenv(name, setting)
    with neo4j.connect(login) as driver:
        assert_main_job(driver, file, "60s", 403_834, (45_469, 24_009))


def test_a_run_is_listed_shown_saved_verified_and_dropped(db, file, tmp_path):
    assert "created  300" in run("load", file).out
    size = run("match", "--type", "LINK", "--gamma", 2, "--write", "day 1", "--json").json["size"]
    assert [(row["name"], row["size"]) for row in run("runs", "list", "--json").json["runs"]] == [
        ("day 1", size)
    ]
    assert run("runs", "list").out.splitlines()[1].startswith(f"day 1  matching  {size}")
    assert run("runs", "show", "day 1", "--json").json["parameters"]["gamma"] == 2
    saved = tmp_path / "pairings.parquet"
    assert f"and {size - 10} more" in run("runs", "show", "day 1", "--output", saved).out
    for check in (
        ["--run", "day 1"],
        [file, "--run", "day 1"],
        [file, "--pairings", saved, "--gamma", 2],
        ["--type", "LINK", "--pairings", saved, "--gamma", 2],
    ):
        assert run("verify", *check, "--json").json == {"valid": True, "size": size}
    assert run("runs", "drop", "day 1", "--json").json["relationships_deleted"] == size
    assert "There are no runs" in run("runs", "list").out


def test_a_long_load_shows_its_progress(db, file, monkeypatch):
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
    assert "loading 300 of 300 rows" in run("load", file).err


def test_a_violation_exits_1(file, tmp_path):
    saved = tmp_path / "pairings.csv"
    run("match", file, "--gamma", 2, "--algorithm", "greedy", "--output", saved)
    pd.read_csv(saved).iloc[[0, 0]].to_csv(saved, index=False)
    outcome = run("verify", file, "--gamma", 2, "--pairings", saved, "--json")
    assert outcome.code == 1
    assert outcome.out.startswith('{"valid": false, "violation": "Pairing')


@pytest.mark.parametrize("name", ["a`b", 'it\'s "so"', r"x\u0060]->() //", "=1+1", "A|B"])
def test_odd_names_and_ids_stay_text_everywhere(db, tmp_path, name):
    file, saved = tmp_path / "rows.parquet", tmp_path / "pairings.csv"
    pd.DataFrame({"source": [name], "target": "z", "time": 1}).to_parquet(file)
    layout = ["--label", name, "--key", name, "--time-property", name]
    assert run("load", file, "--type", name, *layout).code == 0
    write = ["--write", name, "--write-relationship-type", name + " 2", "--output", saved]
    assert run("match", "--type", name, *layout, "--gamma", 1, *write, "--json").json["size"] == 1
    stored = (
        "MATCH (a)-[r]->() RETURN labels(a), properties(a), type(r) AS type, r.run ORDER BY type"
    )
    assert cypher(db.driver, stored) == [
        ([name], {name: name}, name, None),
        ([name], {name: name}, name + " 2", name),
    ]
    assert not pd.read_csv(saved)["source"][0].startswith("=")
    assert run("verify", "--type", name, "--gamma", 1, "--pairings", saved).code == 0
    assert run("inspect", "--json").json["streams"][0]["time_property"] == name
    assert run("verify", "--run", name).code == run("runs", "drop", name).code == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("load missing.csv", "missing.csv"),
        ("load FILE --time when", "when"),
        ("match FILE --gamma 1 --write run", "Load the file first"),
        ("match FILE --gamma 1 --type LINK", "--type is for reading Neo4j"),
        ("match --type LINK --gamma 1 --time at", "In a graph it is --time-property"),
        ("match --type LINK --gamma 1 --write run --output no/such/folder.csv", "Cannot write"),
        ("match --gamma 1", "Give a FILE or --availability to read, or --type"),
        ("verify FILE --gamma 1", "either --pairings FILE or --run NAME"),
        ("verify --run nothing", "no run named 'nothing'"),
        ("runs drop \udcff", "not valid Unicode"),
        ("runs show nothing", "There are no runs"),
    ],
)
def test_a_mistake_is_one_message_and_writes_nothing(db, file, arguments, message):
    before = snapshot(db.driver)
    outcome = run(*(file if word == "FILE" else word for word in arguments.split()))
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert snapshot(db.driver) == before


def test_an_answer_whose_write_fails_is_still_printed_saved_and_carried(db, tmp_path):
    rows = pd.DataFrame({"source": ["a", "c"], "target": ["b", "d"], "time": 1})
    db.load(rows)
    db.driver.execute_query("CREATE CONSTRAINT FOR ()-[m:MATCHED]-() REQUIRE m.run IS UNIQUE")
    job = ("match", "--type", "LINK", "--gamma", 1, "--write", "run")
    outcome = run(*job, "--output", tmp_path / "saved.csv")
    assert (outcome.code, "2 (optimal)" in outcome.out) == (3, True)
    assert len(pd.read_csv(tmp_path / "saved.csv")) == 2
    with pytest.raises(tm.DatabaseError) as raised:
        db.match(relationship_type="LINK", gamma=1, write="run")
    assert (raised.value.result.size, raised.value.result.run) == (2, None)


def test_a_run_is_handed_out_to_one_vertex_as_a_calendar(db, tmp_path):
    db.load(pd.DataFrame({"source": ["a", "c"], "target": ["b", "d"], "time": "2024-06-03"}))
    db.match(relationship_type="LINK", gamma=1, write="run")
    outcome = run("runs", "show", "run", "--vertex", "d", "--output", tmp_path / "d.ics")
    assert outcome.out.endswith("c       d       2024-06-03  2024-06-04  19877\n")
    assert re.findall("SUMMARY:(.*)", (tmp_path / "d.ics").read_text()) == ["c with d"]
