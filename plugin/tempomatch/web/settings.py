"""Where the server listens, and how much it lets a request ask for."""

import os
from ipaddress import ip_address

from tempomatch.errors import InputError
from tempomatch_loaders.optionset import OptionSet, option

TOKEN_VARIABLE = "TEMPOMATCH_TOKEN"
_SHORTEST_TOKEN = 16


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


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def token_for(host: str) -> str | None:
    """The token from the environment, which only a server on loopback may go without."""
    token = os.environ.get(TOKEN_VARIABLE) or None
    advice = (
        f"Set {TOKEN_VARIABLE} to a secret of at least {_SHORTEST_TOKEN} ASCII characters "
        "without spaces, such as the output of `openssl rand -hex 16`."
    )
    if token is None:
        if not is_loopback(host):
            raise InputError(f"Serving on {host} needs a token. {advice}")
    elif len(token) < _SHORTEST_TOKEN or not all("!" <= letter <= "~" for letter in token):
        raise InputError(f"The token cannot be used. {advice}")
    return token
