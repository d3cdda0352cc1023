"""The examples that the empty page offers."""

import functools
import tomllib

from fastapi import APIRouter
from starlette.responses import FileResponse

from ...core.errors import InputError
from ...core.files import DATA

router = APIRouter(prefix="/examples")

FOLDER = DATA.parent / "examples"
CHART = "chart.pdf"


@router.get("")
@functools.cache
def projects() -> dict[str, str]:
    """The projects' titles by file. One that needs a network model is left out, since the page cannot open a path."""
    tables = {path.name: tomllib.loads(path.read_text(encoding="utf-8")) for path in sorted(FOLDER.glob("*.toml"))}
    return {name: table["name"] for name, table in tables.items() if "name" in table and "network" not in table}


@router.get("/{name}")
def example(name: str) -> FileResponse:
    if name not in (*projects(), CHART):
        raise InputError("request", "there is no such example. Choose one from the list.")
    return FileResponse(FOLDER / name)
