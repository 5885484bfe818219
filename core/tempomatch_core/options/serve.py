"""Where the server listens, and how much it lets a request ask for."""

from tempomatch_core.options.declaration import OptionSet, option

TOKEN_VARIABLE = "TEMPOMATCH_TOKEN"


class ServeOptions(OptionSet):
    """The server."""

    host: str = option(
        "127.0.0.1",
        f"The address to listen on. Any but loopback needs a token in {TOKEN_VARIABLE}.",
        metavar="ADDRESS",
        min_length=1,
    )
    port: int = option(8765, "The port, or 0 for any free one.", metavar="N", ge=0, le=65535)
    max_upload: float = option(100, "The largest upload, in megabytes.", metavar="MB", gt=0)
    max_time_limit: float = option(
        60, "The longest time limit that a request may set.", metavar="SECONDS", gt=0
    )
    max_jobs: int = option(2, "How many jobs may run at once.", metavar="N", ge=1, le=64)
