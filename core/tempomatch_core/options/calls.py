"""The options that only a Cypher procedure has."""

from tempomatch_core.options.declaration import OptionSet, option


class CallOptions(OptionSet):
    """The call."""

    job_id: str | None = option(
        None, "The call's name in tempomatch.listProgress(). Default: a random one."
    )
