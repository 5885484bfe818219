"""From the body of a request to a source and options, within the server's limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tempomatch.procedures.source import DataSource, Source
from tempomatch.solvers.search import DEFAULT_TIME_LIMIT
from tempomatch.store.source import GraphSource
from tempomatch.web import fields
from tempomatch.web.service import Service
from tempomatch.web.uploads import Upload
from tempomatch_core.errors import InputError, LimitError, key_of
from tempomatch_core.options import Options
from tempomatch_core.options.declaration import OptionSet
from tempomatch_core.options.rules import TABLES


@dataclass(frozen=True)
class Call:
    """The checked arguments of a procedure.

    Each table in `options` is the path of an upload or a list of maps. It is never text, which
    a graph would run as Cypher.
    """

    service: Service
    upload: Upload | None
    options: Options

    @classmethod
    def of(cls, service: Service, body: Mapping[str, Any], *groups: type[OptionSet]) -> "Call":
        """A call that reads a file or a graph, and has only the options that fit its choice."""
        call = cls.unchecked(service, body, fields.FILE, fields.GRAPH, *groups)
        ours = fields.GRAPH if call.reads_graph else fields.FILE
        others = (fields.FILE.model_fields | fields.GRAPH.model_fields).keys() - ours.model_fields
        for name in sorted(call.options.model_fields_set & others):
            way_out = "Neo4j. Leave out it or upload."
            if call.reads_graph:
                way_out = "a file. Give an upload too."
            elif call.upload is None:
                way_out = "Neo4j. Give a relationshipType too."
            raise InputError(f"{key_of(name)} is for reading {way_out}")
        return call

    @classmethod
    def unchecked(
        cls, service: Service, body: Mapping[str, Any], *groups: type[OptionSet]
    ) -> "Call":
        """A call with any of the options of `groups`."""
        values = {key: value for key, value in body.items() if key != "upload"}
        options = Options.parse(values, *groups, camel=True)
        uploads, paths = service.uploads.named_in(body), {}
        for name in options.given(*TABLES):
            if isinstance(table := getattr(options, name), str):
                paths[name] = service.uploads.get(table).path
            elif not all(map(is_flat, table)):
                raise InputError(f"Each row of {key_of(name)} must be an object of plain values.")
        return cls(service, uploads.get("upload"), options.model_copy(update=paths))

    @property
    def reads_graph(self) -> bool:
        """A calendar with no other data is read like a file."""
        is_calendar = self.options.availability is not None and not self.options.relationship_type
        return self.upload is None and not is_calendar

    def source(self) -> Source:
        """This may wait for Neo4j, so it belongs in the job's thread."""
        if self.reads_graph:
            return GraphSource(self.service.graph())
        return DataSource(self.upload and self.upload.path)

    def timed(self, searches: int = 1) -> Options:
        """The options, with a time limit that keeps so many searches within the server's."""
        options, most = self.options, self.service.options.max_time_limit / searches
        if options.time_limit is None:
            if options.work_limit is None and most >= DEFAULT_TIME_LIMIT:
                return options
            return options.model_copy(update={"time_limit": most})
        if options.time_limit > most:
            each = f" for each of {searches:,} cells" if searches > 1 else ""
            raise LimitError(
                f"timeLimit may be at most {most:g} seconds{each} on this server, "
                f"not {options.time_limit:g}. Whoever starts it can raise --max-time-limit."
            )
        return options


def is_flat(row: object) -> bool:
    """Whether a row of a request is an object of text, numbers and nulls."""
    return isinstance(row, dict) and all(
        isinstance(cell, str | int | float | None) for cell in row.values()
    )
