"""The application: its routes, its page and its guard."""

import mimetypes
import threading
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from pathlib import Path

from fastapi import Depends, FastAPI, Request, Response
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.responses import FileResponse
from fastapi.security import HTTPBearer
from fastapi.staticfiles import StaticFiles

import tempomatch
from tempomatch.charts.chart import vega_bundle
from tempomatch.solvers.preload import preload
from tempomatch.web import routes_data, routes_jobs, routes_runs
from tempomatch.web.errors import REFUSALS, Refusal, refusal
from tempomatch.web.guard import Guard
from tempomatch.web.service import Service
from tempomatch_core.options.connection import ConnectionOptions
from tempomatch_core.options.serve import ServeOptions

_STATIC = Path(__file__).with_name("static")
_DESCRIPTION = (
    "Post to a procedure to start a job, then read the job's rows and charts. Runs are matchings "
    "stored in Neo4j. If the server has a token, send it as `Authorization: Bearer TOKEN`. "
    'A refusal is `{"error": "a sentence"}`.'
)


def create_app(
    options: ServeOptions,
    connection: ConnectionOptions,
    token: str | None = None,
    allowed_hosts: Iterable[str] = (),
) -> FastAPI:
    """The dashboard and the API, on the database of `connection`."""

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        threading.Thread(target=preload, daemon=True).start()
        app.state.service = Service(options, connection)
        yield
        app.state.service.close()

    app = FastAPI(
        title="tempomatch",
        version=tempomatch.__version__,
        description=_DESCRIPTION,
        lifespan=lifespan,
        # FastAPI's own reference pages load their scripts from other hosts.
        docs_url=None,
        redoc_url=None,
        exception_handlers=dict.fromkeys(REFUSALS, _refuse),
        responses={"4XX": {"model": Refusal}, "5XX": {"model": Refusal}},
        generate_unique_id_function=lambda route: route.name,
    )
    # The guard checks the token. This only tells OpenAPI about it.
    documented = [Depends(HTTPBearer(auto_error=False))] if token else []
    for routes in (routes_jobs, routes_runs, routes_data):
        app.include_router(routes.router, prefix="/api", dependencies=documented)
    _add_page(app)
    app.add_middleware(GZipMiddleware, compresslevel=1)
    app.add_middleware(Guard, options, token, tuple(allowed_hosts))
    return app


async def _refuse(request: Request, error: Exception) -> Response:
    return refusal(error)


def _add_page(app: FastAPI) -> None:
    # Some systems' own tables call scripts plain text, which a browser will not run as a module.
    mimetypes.add_type("text/javascript", ".js")
    vega = vega_bundle()
    app.add_route("/", lambda _: FileResponse(_STATIC / "index.html"))
    app.add_route("/docs", lambda _: FileResponse(_STATIC / "reference.html"))
    app.add_route("/vega.js", lambda _: Response(vega, media_type="text/javascript"))
    app.mount("/static", StaticFiles(directory=_STATIC))
