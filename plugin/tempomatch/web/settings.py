"""Who may use the server: the token, and the addresses that need none."""

import os
from ipaddress import ip_address

from tempomatch_core.errors import InputError
from tempomatch_core.options.serve import TOKEN_VARIABLE

_SHORTEST_TOKEN = 16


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
