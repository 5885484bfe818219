import shlex

import pandas as pd
import pytest

from tests.support.cli import run
from tests.support.graphs import contacts, cypher


def test_a_graph_shows_each_type_with_its_likeliest_time_and_its_index(db):
    db.load(contacts())
    db.match(relationship_type="LINK", gamma=1, algorithm="greedy", write="run")
    cypher(
        db.driver,
        """CREATE (a:Person)-[:KNOWS {note: 'x'}]->(b:Person), (a)-[:WROTE {on: '2024-01-01'}]->(b)
        FOREACH (day IN range(1, 9) |
          CREATE (a)-[:PAID {amount: day, sent: date({year: 2024, month: 1, day: day})}]->(b))""",
    )
    found = {row["relationship_type"]: row for row in run("inspect", "--json").json["streams"]}
    assert list(found) == ["KNOWS", "LINK", "PAID", "WROTE"]
    assert found["KNOWS"]["time_property"] is None
    assert found["LINK"].items() >= {"indexed": True, "key": "id", "first": -20, "last": 19}.items()
    assert found["WROTE"].items() >= {"time_kind": "date", "indexed": False}.items()
    (advice, *_) = found["PAID"].pop("notes")
    assert found["PAID"] == {
        "relationship_type": "PAID",
        "labels": ["Person"],
        "key": None,
        "time_property": "sent",
        "other_time_properties": ["amount"],
        "indexed": False,
        "rows": 9,
        "vertices": 2,
        "time_kind": "date",
        "intervals": False,
        "first": "2024-01-01",
        "last": "2024-01-09",
        "step": "1d",
        "resolution": "1d",
    }
    cypher(db.driver, advice.partition("serve: ")[2])
    cypher(db.driver, "CALL db.awaitIndexes()")
    assert db.inspect(relationship_type="PAID")["indexed"].tolist() == [True]


def test_an_empty_database_says_how_to_fill_it(db):
    assert "tempomatch load" in run("inspect").out


def test_the_suggested_command_for_a_file_finds_pairings(tmp_path):
    days = pd.date_range("2024-01-01T09:00", periods=40, freq="D")
    times = days.append(days + pd.Timedelta(seconds=7)).append(days + pd.Timedelta(seconds=14))
    rows = pd.DataFrame(
        {"source": "a", "target": ["b"] * 40 + ["c"] * 40 + ["d"] * 40, "time": times}
    )
    rows.to_csv(file := tmp_path / "daily.csv", index=False)
    (found,) = run("inspect", file, "--json").json["streams"]
    assert (found["step"], found["resolution"]) == ("7s", "1d")
    _, _, *command = run("inspect", file).out.splitlines()[-1].split()
    assert run(*command, "--algorithm", "greedy", "--json").json["size"] == 20


def tried(*arguments):
    """The command that inspect suggests, and its answer."""
    command = shlex.split(run("inspect", *arguments).out.partition("tempomatch ")[2])
    return command, run(*command, "--json").json


@pytest.mark.parametrize(
    ("header", "rows", "flag"),
    [
        ("person,place", ["ann,inn", "bo,inn", "cy,gym"], "--place"),
        ("name", ["ann", "bo"], "--availability"),
        ("source,target", ["ann,bo"], "--whole-slots"),
    ],
)
def test_the_job_suggested_for_intervals_pairs_people_within_their_times(
    tmp_path, header, rows, flag
):
    lines = [f"{header},start,end", *(f"{row},2024-03-11 09:00,2024-03-11 13:30" for row in rows)]
    (path := tmp_path / "rows.csv").write_text("\n".join(lines))
    command, answer = tried(path)
    assert flag in command
    assert (answer["vertices"], answer["size"]) == (2, 2)


def test_visits_in_a_graph_are_not_suggested_as_pairs_of_a_person_and_a_place(db):
    cypher(
        db.driver,
        """CREATE (inn:Place {id: 'inn'}) FOREACH (name IN ['ann', 'bo'] |
          CREATE (:Person {id: name})-[:VISITS {starttime: 0, endtime: 4}]->(inn))""",
    )
    command, answer = tried()
    assert "--place Place" in shlex.join(command)
    assert (answer["vertices"], answer["size"]) == (2, 2)
