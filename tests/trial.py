"""A walk through the libraries in use, which .ci/lowest runs at their lowest versions."""

from datetime import date

import pandas as pd
import pytest

import tempomatch as tm
from tests.interface.probes import flags
from tests.support import neo4j, web
from tests.support.cli import run
from tests.support.relay import Cypher

pytestmark = pytest.mark.filterwarnings("error:::neo4j", "error:::tempomatch")
JOB = {"gamma": 2, "algorithm": "greedy"}


@pytest.fixture
def talks(tmp_path):
    """With gamma 2, the best is Ada with Bö and then Bö with Cy."""
    days = ["2024-04-01", "2024-04-02", "2024-04-03", "2024-04-04"]
    frame = pd.DataFrame({"source": ["Ada", "Ada", "Cy", "Cy"], "target": "Bö", "time": days})
    frame.to_csv(tmp_path / "talks.csv", index=False)
    return tmp_path / "talks.csv"


def test_every_command_has_its_help_and_a_mistake_gets_a_message():
    for command in flags():
        if " -" not in command and "(" not in command:
            assert "Usage" in run(*command.split()[1:], "--help").out
    for mistake in (["match", "--gama"], ["no-such-command"], ["plugin", "install"]):
        assert run(*mistake).code == 2


@pytest.mark.parametrize("algorithm", ["auto", "milp"])
def test_a_ring_is_solved_and_proved(algorithm):
    ring = [(one, (one + 1) % 7, time) for one in range(7) for time in range(6)]
    frame = pd.DataFrame(ring, columns=["source", "target", "time"])
    result = tm.match(frame, gamma=2, algorithm=algorithm)
    assert (result.size, result.status) == (9, "optimal")


@pytest.mark.parametrize("suffix", [".csv", ".parquet", ".xlsx", ".json"])
def test_an_answer_is_saved_and_read_again(talks, suffix):
    saved = talks.with_name(f"answer{suffix}")
    job = ("--gamma", 2, "--max-per-pair", 1)
    assert run("match", talks, *job, "--algorithm", "greedy", "--output", saved).code == 0
    assert run("verify", talks, *job, "--pairings", saved, "--json").json["size"] == 2


def test_a_calendar_a_picture_and_graphs_are_made(talks):
    calendar, picture = talks.with_suffix(".ics"), talks.with_suffix(".svg")
    job = (talks, "--gamma", 2, "--algorithm", "greedy")
    assert run("match", *job, "--output", calendar).code == 0
    assert calendar.read_text("utf-8").count("BEGIN:VEVENT") == 2
    assert run("plot", *job, "--output", picture).code == 0
    assert "Bö" in picture.read_text("utf-8")
    assert len(tm.line_graph(talks, gamma=1).to_networkx()) == 4
    assert len(tm.generate("cubic", vertices=4)) == 16


def test_the_http_api_answers():
    with web.serving() as client:
        assert "/api/match" in web.answer(client.get("/openapi.json"))["paths"]
        assert client.get("/").status_code == 200
        assert web.call(client, "match", upload=web.upload(client), **JOB)["size"] == 2


def test_dask_answers(talks):
    assert tm.match(talks, scheduler="local", **JOB).size == 2


def test_neo4j_is_loaded_matched_and_called(talks):
    with neo4j.private_server() as server:
        login = server.start()
        with tm.connect(login.uri, login.user, login.password) as db:
            db.load(talks)
            assert db.match(relationship_type="LINK", write="plan", **JOB).size == 2
        with neo4j.connect(login) as driver:
            query = "MATCH (source)-[r:LNK]->(target) RETURN source, target, r.time AS time"
            with pytest.raises(tm.InputError, match="LNK"):
                tm.connect(driver).match(query=query, **JOB)
            rows = Cypher(driver)("CALL tempomatch.runs.stream('plan')")
    assert [row["start"] for row in rows] == [date(2024, 4, 1), date(2024, 4, 3)]
