"""Every refusal has one form: a status, and `{"error": "a sentence"}`."""

from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse

from tempomatch_core.errors import DatabaseError, TempomatchError

REFUSALS = (ClientDisconnect, HTTPException, RequestValidationError, TempomatchError)


class Refusal(BaseModel):
    """Why a request was not served, and the way out."""

    error: str
    job: str | None = Field(None, description="The job that failed, where it has an answer still.")


def status_of(error: Exception) -> int:
    return 503 if isinstance(error, DatabaseError) else 400


def refusal(error: Exception) -> JSONResponse:
    """The response to one of `REFUSALS`."""
    if isinstance(error, HTTPException):
        return JSONResponse({"error": error.detail}, error.status_code, error.headers)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        if first["loc"][0] == "body":
            message = "The body must be a JSON object, sent as application/json."
        else:
            message = f"{first['loc'][1]}: {first['msg']}."
        return JSONResponse({"error": message}, 400)
    return JSONResponse({"error": str(error)}, status_of(error))
