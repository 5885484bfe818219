"""The options of writing back to Neo4j."""

from tempomatch_core.options.declaration import OptionSet, option


class WriteOptions(OptionSet):
    """Writing back."""

    write: str | None = option(
        None,
        "Write the answer to Neo4j as the run of this name, replacing any run so named.",
        metavar="RUN",
        min_length=1,
    )
    write_relationship_type: str = option(
        "MATCHED", "The relationship type of the written pairings.", metavar="TYPE", min_length=1
    )
