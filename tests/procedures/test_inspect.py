import pandas as pd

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
