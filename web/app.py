"""The application: the API, the page's private routes and its files, behind the guard."""

import importlib.metadata
import mimetypes
from pathlib import Path

from fastapi import FastAPI
from starlette.responses import FileResponse
from starlette.staticfiles import StaticFiles
from starlette.types import ASGIApp, Receive, Scope, Send

import pumpsel

from ..core.arguments import front_end
from .api import routes
from .page import (
    browsing,
    collections,
    columns,
    coverage,
    diagnosing,
    editing,
    examples,
    form,
    importing,
    jobs,
    project_file,
    selecting,
)
from .plumbing.guard import Guard
from .plumbing.replies import Json, explain_errors
from .review import routes as review

STATIC = Path(__file__).parent / "static"


def _as_front_end(app: ASGIApp) -> ASGIApp:
    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        with front_end():
            await app(scope, receive, send)

    return serve


def create_app(catalog: pumpsel.Catalog, port: int) -> ASGIApp:
    # The Windows registry may call these text/plain, which a browser then refuses.
    mimetypes.add_type("text/javascript", ".js")
    mimetypes.add_type("text/css", ".css")
    app = FastAPI(
        title="pumpsel",
        summary="The command line's JSON over HTTP. Keys end in their SI unit, and null is not known.",
        version=importlib.metadata.version("pumpsel"),
        openapi_url="/api/openapi.json",
        docs_url=None,  # FastAPI's two viewers load from a CDN
        redoc_url=None,
        telemetry={"auto_configure": False, "tracing": False, "metrics": False, "logs": False},
        default_response_class=Json,
    )
    app.state.catalog = catalog
    explain_errors(app)
    app.add_middleware(_as_front_end)
    app.include_router(routes.router)
    for part in (
        form,
        project_file,
        selecting,
        diagnosing,
        browsing,
        editing,
        coverage,
        importing,
        collections,
        columns,
        review,
        examples,
        jobs,
    ):
        app.include_router(part.router, prefix="/private", include_in_schema=False)
    app.mount("/private/static", StaticFiles(directory=STATIC))
    app.add_api_route("/", lambda: FileResponse(STATIC / "index.html"), include_in_schema=False)
    return Guard(app, port)
