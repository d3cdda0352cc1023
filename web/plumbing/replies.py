"""JSON replies, and the one shape that every refusal has."""

import json
from collections.abc import Sequence
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse

from ...core.errors import InputError, PumpselError

MOST_ERRORS = 20
"""A list of a thousand wrong flows need not be answered with a thousand errors."""


class Json(JSONResponse):
    def render(self, content: Any) -> bytes:
        # Escaped to ASCII, since a request can carry half a surrogate pair, and errors quote requests.
        return json.dumps(content, allow_nan=False).encode()


class Problem(BaseModel):
    place: str = Field(description="A dotted key of the project, or another part of the request")
    problem: str = Field(description="What is wrong, and the cure")


class Refusal(BaseModel):
    errors: list[Problem]


class Faults(Exception):
    """Several faults of one request, so that a form can mark them all at once."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        self.errors = errors


def refusal(status: int, place: str, problem: str) -> Json:
    return _refusal(status, [InputError(place, problem)])


def _refusal(status: int, errors: Sequence[InputError]) -> Json:
    return Json({"errors": [{"place": error.place, "problem": error.problem} for error in errors]}, status)


def explain_errors(app: FastAPI) -> None:
    for kind in (Faults, PumpselError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _explain)


async def _explain(request: Request, error: Exception) -> Json:
    match error:
        case Faults():
            return _refusal(400, error.errors)
        case InputError():
            return _refusal(400, [error])
        case PumpselError():
            return refusal(503, "catalog", str(error))
        case RequestValidationError():
            return _refusal(400, [_invalid(fault) for fault in error.errors()[:MOST_ERRORS]])
        case HTTPException():
            return refusal(error.status_code, "request", error.detail)
    return refusal(500, "server", "this is a fault in pumpsel. Please report it, with what the terminal shows.")


def _invalid(fault: Any) -> InputError:
    place = fault["loc"][1] if len(fault["loc"]) > 1 and isinstance(fault["loc"][1], str) else "request"
    cure = "Send a JSON object, as application/json." if place == "request" else "See /api/openapi.json."
    return InputError(place[:200], f"{fault['msg']}. {cure}")
