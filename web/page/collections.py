"""Lists the collections, and adds those that the user asks for."""

from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel, Field

from ...core.display import Units
from ...core.errors import InputError
from ...reports.blocks.collections import added_blocks, summary_blocks
from ..api.requests import TheCatalog
from ..plumbing.blocks import blocks_json
from . import jobs

router = APIRouter(prefix="/collections")


class AddRequest(BaseModel):
    names: list[str] = Field(min_length=1, max_length=1000)
    folder: str = Field("", max_length=1000)
    units: Units = "metric"
    job: str = ""


@router.get("")
def collections(catalog: TheCatalog) -> list[dict[str, Any]]:
    return [
        {"name": each.name, "added": each.model_count > 0, "blocks": blocks_json(summary_blocks(each), "metric")}
        for each in catalog.collections().collections
    ]


@router.post("")
def add(body: AddRequest, catalog: TheCatalog) -> dict[str, Any]:
    """Only listed collections are taken, so that a request cannot choose what the server downloads."""
    listed = {each.name for each in catalog.collections().collections}
    if not listed.issuperset(body.names):
        raise InputError("request", "there is no such collection. Load the page again.")
    with jobs.running(body.job) as job:

        def progress(doing: str, done: int, total: int) -> None:
            if done < total:  # the last step comes after the write, when it is too late to stop
                job.progress(doing, done, total)

        report = catalog.add_collections(body.names, folder=body.folder.strip() or None, progress=progress)
    return {"blocks": blocks_json(added_blocks(report), body.units)}
