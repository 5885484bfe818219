"""`python -m tempomatch.relay`, as the jar runs it."""

import os
import signal
import sys

from tempomatch.relay.pipe import PROTOCOL, Pipe


def _end() -> None:
    """Neo4j has gone. End at once, even in mid-search, and take the solver's processes along."""
    try:
        import psutil

        for child in psutil.Process().children(recursive=True):
            child.kill()
    finally:
        os._exit(0)


def main() -> None:
    if sys.argv[1:] != [PROTOCOL]:
        # Every release's jar shows the caller this line, and adds how to install the plugin again.
        sys.exit(
            "the plugin is from another release of tempomatch; the managed Neo4j renews its own "
            "at `tempomatch db stop` and `tempomatch db start`"
        )
    # Ctrl-C in Neo4j's console reaches its children too, and deserves no traceback in its log.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    pipe = Pipe(on_close=_end)
    from tempomatch.relay.worker import serve  # Only now, as an import may print.

    serve(pipe)


if __name__ == "__main__":
    main()
