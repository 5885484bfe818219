"""The caller's transaction, on the other side of the pipe."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tempomatch.relay.pipe import Pipe
from tempomatch.store.transaction import Record
from tempomatch_cypher.transaction import refusal, unknown_names_in


@dataclass(frozen=True)
class PipeTransaction:
    pipe: Pipe

    def run(self, statement: str, parameters: Mapping[str, Any] | None = None) -> list[Record]:
        return self._ask("run", statement, parameters)

    def unknown_names(
        self, statement: str, parameters: Mapping[str, Any] | None = None
    ) -> list[str]:
        return unknown_names_in(self._ask("plan", statement, parameters))

    def _ask(self, what: str, statement: str, parameters: Mapping[str, Any] | None) -> list[Any]:
        self.pipe.send(what, [statement, parameters or {}])
        records: list[Any] = []
        while True:
            kind, body = self.pipe.receive()
            if kind == "refused":
                raise refusal(*body)
            records += body
            if kind == "result":
                return records
