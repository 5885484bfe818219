import socket

import pytest

import tempomatch as tm
from tests.support.cli import run


@pytest.fixture
def closed_port():
    """A port of our own on which nothing listens."""
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


def test_arguments_come_before_the_environment(db, neo4j_server, monkeypatch, closed_port):
    monkeypatch.setenv("NEO4J_URI", f"bolt://127.0.0.1:{closed_port}")
    monkeypatch.setenv("NEO4J_PASSWORD", "not it")
    with tm.connect(neo4j_server.uri, neo4j_server.user, neo4j_server.password) as other:
        assert other.runs().empty
        assert neo4j_server.password not in repr(other) + repr(vars(other))


def test_a_driver_of_the_users_own_is_left_open(empty_database):
    with tm.connect(empty_database) as db:
        assert db.runs().empty
    empty_database.verify_connectivity()


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_no_server_is_one_message(closed_port, scheme):
    uri = f"{scheme}://127.0.0.1:{closed_port}"
    outcome = run("match", "--type", "LINK", "--gamma", 1, "--uri", uri)
    assert outcome.code == 3
    assert outcome.err.startswith(f"Error: Neo4j does not answer at {uri}")
    assert outcome.err.count("\n") == 1


def test_a_wrong_password_is_named_and_not_shown(db, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", "open sesame")
    outcome = run("runs", "list")
    assert outcome.code == 3
    assert "refused the user name or the password" in outcome.err
    assert "sesame" not in outcome.err


def test_a_missing_password_is_asked_for(db, monkeypatch):
    monkeypatch.delenv("NEO4J_PASSWORD")
    outcome = run("runs", "list")
    assert (outcome.code, "NEO4J_PASSWORD" in outcome.err) == (3, True)


def test_an_unknown_database_is_named(db):
    outcome = run("runs", "list", "--database", "nowhere")
    assert (outcome.code, "nowhere" in outcome.err, "--database" in outcome.err) == (3, True, True)


@pytest.mark.parametrize("form", ["bolt://neo4j:sesame@{}", "http://{}", "{}", "bolt://{}x"])
def test_a_uri_that_cannot_be_used_is_bad_input(closed_port, form):
    outcome = run("runs", "list", "--uri", form.format(f"127.0.0.1:{closed_port}"))
    assert outcome.code == 2
    assert "sesame" not in outcome.err
