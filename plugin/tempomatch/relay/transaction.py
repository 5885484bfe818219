"""The caller's transaction, on the other side of the pipe."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tempomatch.relay.pipe import Pipe
from tempomatch.store.transaction import Record
from tempomatch_cypher.transaction import refusal


@dataclass(frozen=True)
class PipeTransaction:
    pipe: Pipe

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        self.pipe.send("run", [statement, dict(parameters or {})])
        records: list[Record] = []
        while True:
            kind, body = self.pipe.receive()
            if kind == "refused":
                raise refusal(*body)
            records += body
            if kind == "result":
                return records
