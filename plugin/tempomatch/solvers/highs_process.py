"""HiGHS in a child process, which can be ended at once.

On a large model HiGHS can run for minutes without looking at its clock or its callbacks.
The child reads a model from standard input, writes each outcome to standard output,
and ends when its input is closed, so that it never outlives its parent.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO, Any

from tempomatch.solvers.highs import Outcome, RowModel, solve_model
from tempomatch_core.errors import LimitError

_SECONDS_BETWEEN_LOOKS = 0.02


def outcomes(
    model: RowModel, options: dict[str, Any], work: float, is_over: Callable[[], bool]
) -> Iterator[Outcome]:
    """Yield what HiGHS finds, until it is done, has used its `work`, or time is over."""
    messages: SimpleQueue[Outcome | None] = SimpleQueue()
    command = [sys.executable, "-P", "-m", __name__]
    pipe = subprocess.PIPE
    # In a session of its own, the child is not hit by a Ctrl-C that is meant for the search.
    child = subprocess.Popen(command, stdin=pipe, stdout=pipe, start_new_session=True)
    exchange = threading.Thread(
        target=_exchange, args=(child.stdin, child.stdout, (model, options, work), messages)
    )
    exchange.start()
    try:
        while not is_over():
            with suppress(Empty):
                if (outcome := messages.get(timeout=_SECONDS_BETWEEN_LOOKS)) is None:
                    break
                yield outcome
        if not is_over() and child.wait():
            raise LimitError(
                f"HiGHS ended with code {child.returncode}, most likely for lack of memory. "
                "Use the algorithm 'auto', which needs far less."
            )
    finally:
        child.kill()
        child.wait()
        exchange.join()


def _exchange(
    to_child: IO[bytes], from_child: IO[bytes], job: object, messages: SimpleQueue[Outcome | None]
) -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError), to_child, from_child:
        pickle.dump(job, to_child)
        to_child.flush()
        while True:
            messages.put(pickle.load(from_child))
    messages.put(None)


def _serve() -> None:
    model, options, work = pickle.load(sys.stdin.buffer)
    # Anything that HiGHS itself prints goes to standard error, and not among the outcomes.
    to_parent = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    threading.Thread(target=_end_with_input, daemon=True).start()
    last = None

    def send(outcome: Outcome) -> bool:
        nonlocal last
        if last != (last := (outcome.value, outcome.bound)):
            pickle.dump(outcome, to_parent)
            to_parent.flush()
        return outcome.work < work

    send(solve_model(model, options, send))
    os._exit(0)


def _end_with_input() -> None:
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    _serve()
