"""Routes about the server itself, and about the data that it can read."""

from typing import Annotated, Any

from fastapi import APIRouter, Query, Request

import tempomatch
from tempomatch.solvers.search import DEFAULT_TIME_LIMIT
from tempomatch.solvers.table import ALGORITHMS
from tempomatch.store.overview import overview
from tempomatch.web.fields import camel_keys
from tempomatch.web.service import Served
from tempomatch_core.errors import InputError
from tempomatch_core.options import Options

router = APIRouter(tags=["Server and data"])
_FILE = {"content": {"application/octet-stream": {"schema": {"type": "string"}}}, "required": True}


@router.get("/health")
async def health() -> dict[str, str]:
    """Answers as long as the server runs. It needs neither the token nor Neo4j."""
    return {"status": "ok"}


@router.get("/server")
async def describe_server(service: Served) -> dict[str, Any]:
    """The version, the algorithms and the limits."""
    limits = service.options.model_dump(exclude={"host", "port"})
    return camel_keys(limits) | {
        "defaultTimeLimit": min(DEFAULT_TIME_LIMIT, service.options.max_time_limit),
        "version": tempomatch.__version__,
        "algorithms": [algorithm.name for algorithm in ALGORITHMS],
    }


@router.get("/types")
def list_types(service: Served) -> dict[str, list[dict[str, Any]]]:
    """The `name` and `size` of each relationship type in Neo4j, but for those of runs."""
    found = overview(service.graph(), Options())
    return {"types": [{"name": each.name, "size": each.size} for each in found]}


@router.post("/uploads", status_code=201, openapi_extra={"requestBody": _FILE})
async def upload_file(
    request: Request,
    service: Served,
    name: Annotated[
        str,
        Query(description="The file's name, for its extension and for messages.", max_length=255),
    ] = "upload",
) -> dict[str, str]:
    """Send a file as the body of the request. Give the `id` to a procedure as `upload`."""
    if request.headers.get("content-type", "").startswith("multipart/"):
        raise InputError("Send the file itself as the body, as in curl --data-binary @FILE.")
    upload = await service.uploads.add(name, request.stream())
    return {"id": upload.id, "name": upload.name}
