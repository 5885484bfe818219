"""The worker's pipes to Neo4j.

After a greeting that names the protocol, each line is a word, a space and one JSON value.

    call [procedure, argument]      from Neo4j. The worker ends it with `done`, or `failed "why"`.
    stop                            from Neo4j, when the caller's query has ended before the call.
    run [statement, parameters]     from the worker. Neo4j sends any number of `records [...]`,
                                    then `result [...]` or `refused [status code, message]`.
                                    An EXPLAIN has one record, with the names of its `operators`.
    plan [statement, parameters]    as `run`, but the result is the plan's [GQL status, text]s.
    note "text"                     from the worker, for Neo4j's log.
    progress {column: value}        from the worker, for `listProgress`.
    rows {column: values}           from the worker: a batch of the answer, after which it runs no
                                    statement. It sends the next when Neo4j has said `more`.
    done {column: values}           from the worker: the last batch, which may be empty.

values.py has the form of the values that JSON lacks.
"""

import json
import os
import sys
from collections.abc import Callable
from queue import SimpleQueue
from threading import Event, Lock, Thread
from typing import Any

from pydantic_core import from_json  # Twice as quick as json.loads on columns of numbers.

from tempomatch.relay.values import decoded, encoded

# The jar and the worker refuse each other unless they agree. Worker.java has the same number.
PROTOCOL = "2"
GREETING = f"\ntempomatch-relay {PROTOCOL}\n".encode()


class Stopped(Exception):
    """The caller's query was terminated, or has all the rows that it wants."""


class Pipe:
    """Takes standard input and output for itself, out of reach of libraries and child processes."""

    def __init__(self, on_close: Callable[[], None]) -> None:
        self.stop = Event()
        self._inbox: SimpleQueue[tuple[str, bytes]] = SimpleQueue()
        self._sending = Lock()
        # What os.dup returns is closed in any program that a child goes on to run.
        self._input, self._output = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
        _point_at_nothing(0)
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        if hasattr(os, "register_at_fork"):
            ends = (self._input.fileno(), self._output.fileno())
            os.register_at_fork(after_in_child=lambda: _point_at_nothing(*ends))
        Thread(target=self._listen, args=(on_close,), daemon=True).start()

    def greet(self) -> None:
        """Say that the worker is ready. An end before this is reported as a broken install."""
        self._write(GREETING)

    def send(self, kind: str, body: Any = None) -> None:
        self._write(f"{kind} {json.dumps(encoded(body), separators=(',', ':'))}\n".encode())

    def receive(self) -> tuple[str, Any]:
        """The next message of this call."""
        kind, body = ("stop", b"") if self.stop.is_set() else self._inbox.get()
        if kind == "stop":
            raise Stopped
        return kind, from_json(body)

    def next_call(self) -> tuple[str, Any]:
        """Wait for a procedure's name and argument, past what a stopped call left unread."""
        kind, body = self._inbox.get()
        while kind != "call":
            kind, body = self._inbox.get()
        return json.loads(body, object_hook=decoded)

    def _write(self, line: bytes) -> None:
        with self._sending:
            self._output.write(line)
            self._output.flush()

    def _listen(self, on_close: Callable[[], None]) -> None:
        try:
            for line in self._input:
                kind, _, body = line.partition(b" ")
                if kind == b"call":
                    self.stop.clear()
                elif kind == b"stop":
                    self.stop.set()
                self._inbox.put((kind.decode(), body))
        finally:
            on_close()


def _point_at_nothing(*descriptors: int) -> None:
    nothing = os.open(os.devnull, os.O_RDWR)
    for descriptor in descriptors:
        os.dup2(nothing, descriptor)
    os.close(nothing)
