"""Which server to talk to: the arguments, else the environment, else the managed Neo4j."""

import os
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

import neo4j
from neo4j.exceptions import ConfigurationError

from tempomatch.server.managed import managed_login
from tempomatch.store.bolt import Bolt
from tempomatch_core.errors import InputError, named
from tempomatch_core.options.connection import ConnectionOptions

_SCHEMES = ("bolt", "neo4j")
_CONNECT_SECONDS = 10
# A connection that has been idle for this long is tried before it is used.
_IDLE_SECONDS = 1
# Some load balancers drop a connection after four idle minutes without a word, and trying it hangs.
_LIFETIME_SECONDS = 200


@dataclass(frozen=True, repr=False)
class _Login:
    """What it takes to connect. It travels to Dask's workers, so it has no text that shows it."""

    uri: str
    user: str
    password: str | None
    database: str | None

    def __call__(self) -> Bolt:
        return Bolt(_driver(self.uri, self.user, self.password), self.database, self.uri, self)


def open_bolt(
    options: ConnectionOptions, password: str | None = None, *, start: bool = False
) -> Bolt:
    """Connect, with a driver that the caller closes. `start` may start the managed Neo4j."""
    uri = options.uri or os.environ.get("NEO4J_URI")
    user = options.user or os.environ.get("NEO4J_USERNAME") or "neo4j"
    password = password or os.environ.get("NEO4J_PASSWORD")
    if not uri:
        login = managed_login(start=start)
        uri, password = login.uri, password or login.password
    bolt = _Login(uri, user, password, database_of(options))()
    try:
        bolt.check()
    except BaseException:
        bolt.driver.close()
        raise
    return bolt


def database_of(options: ConnectionOptions) -> str | None:
    return options.database or os.environ.get("NEO4J_DATABASE") or None


def _driver(uri: str, user: str, password: str | None) -> neo4j.Driver:
    if "@" in uri:
        raise InputError(
            f"The URI must not hold a user name or a password. "
            f"Use {named('user')} and NEO4J_PASSWORD."
        )
    with suppress(ConfigurationError, ValueError):
        parts = urlsplit(uri)
        if parts.scheme.partition("+")[0] in _SCHEMES and parts.hostname and parts.port != 0:
            return neo4j.GraphDatabase.driver(
                uri,
                auth=(user, password) if password else None,
                connection_timeout=_CONNECT_SECONDS,
                liveness_check_timeout=_IDLE_SECONDS,
                max_connection_lifetime=_LIFETIME_SECONDS,
                telemetry_disabled=True,
            )
    raise InputError(
        f"uri must be like neo4j://host:7687, neo4j+s://host or bolt://host:7687, not {uri!r}."
    )
