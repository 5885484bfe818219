"""Real Neo4j servers for tests and benchmarks."""

import os
import secrets
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from neo4j import GraphDatabase

from tempomatch.server.managed import Login, ManagedServer
from tempomatch.server.releases import LTS

ROOT = Path(__file__).parents[2]
# A test's server is short-lived, so Java's optimising compiler costs more than it gains.
QUICK_JAVA = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


def connect(login):
    return GraphDatabase.driver(
        login.uri, auth=(login.user, login.password), notifications_min_severity="OFF"
    )


def environment_of(login):
    return {"NEO4J_URI": login.uri, "NEO4J_USERNAME": login.user, "NEO4J_PASSWORD": login.password}


def quick_java():
    """Within this context, servers start sooner and run long jobs slower."""
    return patch.dict(os.environ, JDK_JAVA_OPTIONS=QUICK_JAVA)


@contextmanager
def private_server(heap=None, settings=None, release=LTS):
    """A running ManagedServer in a temporary folder. `server.start()` gives its login."""
    with TemporaryDirectory(prefix="tempomatch-") as folder:
        server = ManagedServer(Path(folder), release)
        try:
            server.start(heap, settings)
            yield server
        finally:
            if running := server.process():
                running.kill()
            server.stop()


@contextmanager
def shared_server():
    """The login of a server that may be wiped.

    It is the managed server in TEMPOMATCH_TEST_HOME, which is left running, if that is set.
    Else it is the image of docker/ where an engine answers, and else a temporary managed server.
    """
    if folder := os.environ.get("TEMPOMATCH_TEST_HOME"):
        yield ManagedServer(Path(folder)).start()
    elif docker_answers():
        with _container() as login:
            yield login
    else:
        with private_server() as server:
            yield server.start()


def docker_answers():
    import docker

    try:
        return docker.from_env(timeout=5).ping()
    except (docker.errors.DockerException, OSError):
        return False


@contextmanager
def _container():
    from testcontainers.community.neo4j import Neo4jContainer
    from testcontainers.core.image import DockerImage

    password = secrets.token_hex(16)
    with (
        DockerImage(ROOT, dockerfile_path="docker/Dockerfile", clean_up=False) as image,
        Neo4jContainer(str(image), username="neo4j", password=password) as container,
    ):
        yield Login(container.get_connection_url(), "neo4j", password)


def wipe(driver):
    """Delete all data, constraints and indexes, but for the two that Neo4j makes itself."""
    with driver.session() as session:
        for kind, listing in (
            ("CONSTRAINT", "SHOW CONSTRAINTS YIELD name"),
            ("INDEX", "SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'"),
        ):
            for name in session.run(listing).value("name"):
                session.run(f"DROP {kind} $name", name=name).consume()
        batches = "IN TRANSACTIONS OF 20000 ROWS"
        session.run(f"MATCH ()-[r]->() CALL (r) {{ DELETE r }} {batches}").consume()
        session.run(f"MATCH (n) CALL (n) {{ DELETE n }} {batches}").consume()
