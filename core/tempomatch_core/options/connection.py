"""The options that name a Neo4j server. The password is none of them, so that it is never shown."""

from tempomatch_core.options.declaration import OptionSet, option


class ConnectionOptions(OptionSet):
    """The connection."""

    uri: str | None = option(
        None,
        "The server, as in neo4j://host:7687. Default: NEO4J_URI, else the managed Neo4j.",
        metavar="URI",
    )
    user: str | None = option(
        None,
        "The user. Default: NEO4J_USERNAME, else neo4j. The password is read from NEO4J_PASSWORD.",
        metavar="NAME",
    )
    database: str | None = option(
        None, "The database. Default: NEO4J_DATABASE, else the user's home.", metavar="NAME"
    )
