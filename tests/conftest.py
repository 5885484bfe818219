"""Fixtures for every test. The database ones use a real Neo4j, and never skip."""

import os
import signal
from contextlib import ExitStack

import pytest

import tempomatch
from tests.support import neo4j


@pytest.fixture(scope="session", autouse=True)
def _away_from_the_developers_databases(tmp_path_factory):
    """No test finds a server that it did not ask for, or leaves one that it started by default."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("NEO4J_")]:
            patch.delenv(name)
        patch.setenv("TEMPOMATCH_HOME", str(home))
        with neo4j.quick_java():
            yield
    neo4j.ManagedServer(home).stop()


@pytest.fixture(scope="session", autouse=True)
def _ctrl_c_interrupts():
    """A shell that runs the tests in the background has told them to ignore it."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def neo4j_server():
    """The `uri`, `user` and `password` of the server that the whole session shares."""
    with neo4j.shared_server() as login:
        yield login


@pytest.fixture(scope="session")
def driver(neo4j_server):
    with neo4j.connect(neo4j_server) as driver:
        yield driver


@pytest.fixture
def empty_database(neo4j_server, driver, monkeypatch):
    """The driver of the shared server, wiped, and named by NEO4J_URI and friends."""
    neo4j.wipe(driver)
    for name, value in neo4j.environment_of(neo4j_server).items():
        monkeypatch.setenv(name, value)
    return driver


@pytest.fixture
def db(empty_database):
    """A `tempomatch.Database` on the wiped shared server."""
    return tempomatch.connect(empty_database)


@pytest.fixture
def private_server():
    """`private_server(heap="256m", settings={...})` starts a ManagedServer for this test alone."""
    with ExitStack() as servers:
        yield lambda **options: servers.enter_context(neo4j.private_server(**options))
