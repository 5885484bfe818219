"""Each test of a procedure runs on the LTS release, and on the calendar one in both languages."""

import pytest

from tempomatch.server.releases import CALENDAR
from tests.support import neo4j
from tests.support.relay import Cypher


@pytest.fixture(scope="session")
def calendar_server():
    with neo4j.private_server(heap="1g", release=CALENDAR) as server:
        yield server.start()


@pytest.fixture(scope="session", params=["lts", "calendar-cypher5", "calendar-cypher25"])
def _any_server(request):
    release, _, language = request.param.partition("-cypher")
    login = request.getfixturevalue("neo4j_server" if release == "lts" else "calendar_server")
    with neo4j.connect(login) as driver:
        if language:
            # The default, as it is the language of the worker's statements too.
            driver.execute_query(f"ALTER DATABASE neo4j SET DEFAULT LANGUAGE CYPHER {language}")
            shown = driver.execute_query("SHOW DATABASE neo4j YIELD defaultLanguage").records
            assert shown[0].value() == f"CYPHER {language}"
        yield driver


@pytest.fixture
def cypher(_any_server):
    """An empty database."""
    neo4j.wipe(_any_server)
    return Cypher(_any_server)


@pytest.fixture
def lts(empty_database):
    """An empty database of one release, for what the release has no part in."""
    return Cypher(empty_database)
