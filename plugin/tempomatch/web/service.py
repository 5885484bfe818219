"""What the routes of one server share."""

import threading
from typing import Annotated

from fastapi import Depends, Request

from tempomatch.api.connection import open_bolt
from tempomatch.store.bolt import Bolt
from tempomatch.web.jobs import Jobs
from tempomatch.web.uploads import Uploads
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.serve import ServeOptions


class Service:
    """The limits, the jobs, the uploads and the database."""

    def __init__(self, options: ServeOptions, connection: ConnectionOptions) -> None:
        self.options = options
        self.jobs = Jobs(options.max_jobs)
        self.uploads = Uploads()
        self._connection = connection
        self._bolt: Bolt | None = None
        self._lock = threading.Lock()

    def graph(self) -> Bolt:
        """Connect on first use: files need no Neo4j, and it may start after this server."""
        with self._lock:
            self._bolt = self._bolt or open_bolt(self._connection)
            return self._bolt

    def close(self) -> None:
        self.jobs.stop()
        self.uploads.close()
        if self._bolt:
            self._bolt.driver.close()


async def _service(request: Request) -> Service:
    return request.app.state.service


Served = Annotated[Service, Depends(_service)]
