import pytest

from tempomatch.cluster.local import local_cluster


@pytest.fixture(scope="session")
def client():
    """Two worker processes, shared by all tests here."""
    with local_cluster(2) as client:
        yield client
