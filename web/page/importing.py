"""Reviews dropped files, and imports them once the user confirms. Nothing stays on the server in between."""

import dataclasses
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, UploadFile
from pydantic import BaseModel, Json

import pumpsel

from ...core.display import Units
from ...core.errors import InputError
from ...core.names import fold
from ...importers.report import ModelStatus
from ...reports.blocks.importing import model_blocks, outcome, reading_blocks
from ..api.requests import TheCatalog
from ..plumbing.blocks import blocks_json
from ..plumbing.charts import data_url
from ..plumbing.listing import models
from ..plumbing.uploads import staged, without_folder
from . import jobs
from .digitizing import are_charts, read_charts

router = APIRouter()


class Upload(BaseModel):
    files: list[UploadFile]
    settings: Json[dict[str, str]] = {}
    action: Literal["review", "import", "skip_bad", "force"] = "review"
    units: Units = "metric"
    job: str = ""


@dataclasses.dataclass
class Review:
    models: int = 0
    bad: int = 0
    refused: bool = True
    replaces: list[str] = dataclasses.field(default_factory=list)
    audit: list[dict[str, Any]] = dataclasses.field(default_factory=list)
    reading: list[dict[str, Any]] = dataclasses.field(default_factory=list)
    pictures: list[dict[str, str]] = dataclasses.field(default_factory=list)


@router.get("/import/settings")
def settings() -> list[str]:
    from ...importers.settings import KEYS

    return list(KEYS)


@router.post("/import")
def import_(upload: Annotated[Upload, Form()], catalog: TheCatalog) -> Any:
    with staged(upload.files) as paths, jobs.running(upload.job) as job:
        files = _without_sidecars(paths)
        if upload.action == "review":
            review = _review_charts if are_charts(files) else _review_tables
            return without_folder(vars(review(files, upload, catalog, job)), paths)
        skip_bad, force = upload.action == "skip_bad", upload.action == "force"
        report = catalog.import_files(files, upload.settings, skip_bad=skip_bad, force=force, progress=job.progress)
        blocks = without_folder(blocks_json(model_blocks(report, notes=True), upload.units), paths)
        return {"blocks": blocks, "outcome": outcome(report), "written": report.written}


def _without_sidecars(paths: Sequence[Path]) -> list[Path]:
    data = [path for path in paths if path.suffix.lower() != ".toml"]
    wanted = {f"{stem}.toml" for path in data for stem in (path.name, path.stem)}
    for path in paths:
        if path not in data and path.name not in wanted:
            raise InputError(path.name, "settings apply to a file of the same name. Drop that file with it.")
    return data


def replaced(new: Sequence[ModelStatus], catalog: pumpsel.Catalog) -> list[str]:
    """The names of those models that the catalog has already."""
    known = {(fold(model.manufacturer), fold(model.model)) for model in models(catalog).models}
    return [model.name for model in new if (fold(model.manufacturer), fold(model.model)) in known]


def _review_tables(files: Sequence[Path], upload: Upload, catalog: pumpsel.Catalog, job: jobs.WatchedJob) -> Review:
    from ...reports.charts.preview import preview_bytes

    report = catalog.import_files(files, upload.settings, dry_run=True, progress=job.progress)
    job.progress("Drawing the preview", 0, 1)
    return Review(
        models=len(report.models),
        bad=sum(model.status == "error" for model in report.models),
        refused=report.refused,
        replaces=replaced(report.models, catalog),
        audit=blocks_json(model_blocks(report, notes=False), upload.units),
        reading=blocks_json(reading_blocks(report), upload.units),
        pictures=[_titled_picture("The points as read, and their fits", preview_bytes(report, "png", upload.units))],
    )


def _review_charts(files: Sequence[Path], upload: Upload, catalog: pumpsel.Catalog, job: jobs.WatchedJob) -> Review:
    """Review charts through the tables read off them, which saves a second reading.

    The import itself reads the charts, so that they are recorded as the source.
    """
    readings = read_charts(files, upload.settings, job.progress)
    with tempfile.TemporaryDirectory(dir=files[0].parent) as folder:
        tables = [Path(folder, name) for name in readings.tables]
        for table in tables:
            table.write_bytes(readings.tables[table.name].encode())
        as_read = upload.model_copy(update={"settings": {}})
        review = _review_tables(tables, as_read, catalog, job) if tables else Review()
    return dataclasses.replace(
        review,
        audit=[*review.audit, *blocks_json(readings.blocks, upload.units)],
        reading=[],
        pictures=[*(_titled_picture(*overlay) for overlay in readings.overlays.items()), *review.pictures],
    )


def _titled_picture(title: str, png: bytes) -> dict[str, str]:
    return {"title": title, "picture": data_url(png, "image/png")}
