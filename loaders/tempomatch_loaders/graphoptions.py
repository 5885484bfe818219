"""The options that say where timed edges are in a graph."""

from tempomatch_loaders.optionset import OptionSet, option


class GraphOptions(OptionSet):
    """The graph in Neo4j."""

    relationship_type: str | None = option(
        None, "The relationship type of the timed edges.", flag="--type", metavar="TYPE"
    )
    label: str | None = option(None, "The label of the vertices.", metavar="LABEL")
    key: str | None = option(None, "The property that holds a vertex's id.", metavar="PROPERTY")
    time_property: str = option("time", "The property that holds the time.", metavar="PROPERTY")
