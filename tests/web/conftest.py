import io

import pandas as pd
import pytest

import tempomatch as tm
from tests.support.web import SMALL, serving


@pytest.fixture(scope="module")
def client():
    """A server for uploads, which no Neo4j stands behind."""
    with serving() as client:
        yield client


@pytest.fixture
def database(empty_database):
    """The small stream as CALLED, and as MET with its times as hours of 1 March 2024."""
    frame = pd.read_csv(io.StringIO(SMALL))
    hours = pd.Timestamp("2024-03-01", tz="UTC") + pd.to_timedelta(frame["time"], unit="h")
    with tm.connect() as database:
        database.load(frame.assign(time=hours), relationship_type="MET")
        database.load(frame, relationship_type="CALLED")
        yield database


@pytest.fixture
def graph_client(database):
    with serving() as client:
        yield client
