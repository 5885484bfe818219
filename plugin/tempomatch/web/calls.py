"""From the body of a request to a source and options, within the server's limits."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tempomatch.procedures.source import Source
from tempomatch.solvers.search import DEFAULT_TIME_LIMIT
from tempomatch.store.source import GraphSource
from tempomatch.web import fields
from tempomatch.web.service import Service
from tempomatch.web.uploads import Upload
from tempomatch_core.errors import InputError, LimitError
from tempomatch_core.options import Options
from tempomatch_core.options.declaration import OptionSet

UPLOAD = {"type": "string", "description": "The id of an upload to read, in place of Neo4j."}


@dataclass(frozen=True)
class Call:
    """The checked arguments of a procedure."""

    service: Service
    upload: Upload | None
    options: Options

    @classmethod
    def of(cls, service: Service, body: Mapping[str, Any], *groups: type[OptionSet]) -> "Call":
        values = dict(body)
        id = values.pop("upload", None)
        upload = None if id is None else service.uploads.get(id)
        ours = fields.FILE if upload else fields.GRAPH
        options = Options.parse(values, fields.FILE, fields.GRAPH, *groups, camel=True)
        others = (fields.FILE.model_fields | fields.GRAPH.model_fields).keys() - ours.model_fields
        for name in sorted(options.model_fields_set & others):
            raise InputError(
                f"{options.key_of(name)} is for reading "
                + ("Neo4j. Leave out it or upload." if upload else "a file. Give an upload too.")
            )
        return cls(service, upload, options)

    def source(self) -> Source:
        """This may wait for Neo4j, so it belongs in the job's thread."""
        return self.upload or GraphSource(self.service.graph())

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
