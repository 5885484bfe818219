"""The Neo4j releases that have a lock file, and the jars that each is made of."""

from dataclasses import dataclass, field
from importlib.resources import files


@dataclass(frozen=True)
class Jar:
    """One line of a lock file."""

    group: str
    artifact: str
    version: str
    classifier: str
    size: int
    sha256: str

    @classmethod
    def parse(cls, line: str) -> "Jar":
        coordinates, size, sha256 = line.split()
        group, artifact, version, *classifier = coordinates.split(":")
        return cls(group, artifact, version, "".join(classifier), int(size), sha256)

    @property
    def name(self) -> str:
        return "-".join(filter(None, (self.artifact, self.version, self.classifier))) + ".jar"

    @property
    def path(self) -> str:
        """Its place in a Maven repository."""
        return "/".join((*self.group.split("."), self.artifact, self.version, self.name))


@dataclass(frozen=True)
class Release:
    """A release, with the settings that only it knows: an unknown key stops a server."""

    version: str
    main_class: str
    settings: dict[str, str] = field(default_factory=dict)

    def jars(self) -> list[Jar]:
        """The server, Neo4j Browser and the Java compiler."""
        lock = files(__package__).joinpath("locks", f"{self.version}.lock").read_text()
        return [Jar.parse(line) for line in lock.splitlines() if not line.startswith("#")]


LTS = Release(
    "5.26.30",
    "org.neo4j.server.CommunityEntryPoint",
    # Bolt otherwise idles for ten seconds at each stop.
    {"internal.dbms.bolt.netty_server_shutdown_quiet_period": "0"},
)
CALENDAR = Release(
    "2026.10.2",
    "org.neo4j.server.Neo4jCommunity",
    {"dbms.fleet_manager.enabled": "false", "server.fleet_discovery.enabled": "false"},
)
