"""The review of one chart. The browser holds the corrections, and sends them all with each question.

The chart reader is loaded by the first upload, since it needs the `charts` extra.
"""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import tomlkit
from fastapi import APIRouter, Response, UploadFile
from pydantic import Field

from ...core.display import Units, show
from ...core.errors import InputError
from ...core.extras import require_extra
from ...core.text import render
from ...importers import limits
from ...importers.corrections import MAX_CORRECTIONS, TABLES
from ...importers.report import ImportReport
from ...reports.blocks.importing import outcome
from ..api.requests import RequestBody, TheCatalog
from ..page import jobs
from ..page.importing import replaced
from ..plumbing.uploads import staged

if TYPE_CHECKING:
    from .decision import Decision

router = APIRouter(prefix="/review")

Entries = Annotated[list[dict[str, Any]], Field(max_length=MAX_CORRECTIONS)]


class Corrections(RequestBody):
    """The contents of a corrections file."""

    settings: dict[str, str] = Field(default={})
    curve: Entries = Field(default=[])
    axis: Entries = Field(default=[])
    contour: Entries = Field(default=[])

    @property
    def tables(self) -> dict[str, list[dict[str, Any]]]:
        return {"axis": self.axis, "curve": self.curve, "contour": self.contour}


class DocumentRequest(RequestBody):
    document: str


class ReviewRequest(DocumentRequest):
    corrections: Corrections = Corrections()
    page: int | None = None
    units: Units = "metric"
    job: str = ""
    action: Literal["import", "skip_bad", "force"] = "import"


@router.post("/open")
def open_(file: UploadFile) -> dict[str, Any]:
    with staged([file]) as (path,):
        require_extra("charts", path.name, "pypdfium2", "PIL", "psutil")
        from ...importers.charts.keys import QUANTITY_NOUNS
        from .documents import KeptDocument, keep
        from .drawing import UNITS

        document = KeptDocument(path.name, path.read_bytes())
    terms = {"quantities": {name: noun[0].upper() + noun[1:] for name, noun in QUANTITY_NOUNS.items()}, "units": UNITS}
    return {"document": keep(document), "name": document.name, "sha256": document.sha256, "terms": terms}


@router.post("/close")
def close(body: DocumentRequest) -> None:
    from .documents import forget

    forget(body.document)


@router.get("/picture")
def picture(document: str, page: int, turn: int = 0) -> Response:
    from .documents import find

    return Response(find(document).picture(page, turn // 90 * 90), media_type="image/jpeg")


def _decide(body: ReviewRequest) -> tuple["Decision", str]:
    from ...importers.charts.hints import Hints
    from ...importers.settings import Settings
    from .decision import decided
    from .documents import find

    document, settings = find(body.document), Settings.of(body.corrections.settings)
    Hints.of(settings)
    with jobs.running(body.job) as job, document.lock:
        document.read(settings, job.progress)
        return decided(document, settings, body.corrections.tables), document.reading


@router.post("/state")
def state(body: ReviewRequest, catalog: TheCatalog) -> dict[str, Any]:
    """The pages, with those that need attention first, one of them in full, and the audit."""
    from ...importers.ingest import import_records
    from .drawing import page_json

    decision, reading = _decide(body)
    report = (
        import_records(catalog.path, decision.records, decision.log, dry_run=True) if decision.records.models else None
    )
    models, findings = (report.models, report.findings) if report else ((), decision.log.warnings)
    pages = _pages(decision, {model.model for model in models if model.status == "error"})
    by_number = {page.number: page for page in decision.pages}
    return {
        "reading": reading,
        "pages": pages,
        "page": page_json(decision, by_number.get(body.page or 0) or by_number[pages[0]["number"]], report, body.units),
        "faults": decision.faults,
        "models": [{"name": model.model, "status": model.status} for model in models],
        "findings": [dataclasses.asdict(each) | {"message": render(each.message, body.units)} for each in findings],
        "facts": _facts(report) if report else {},
        "refused": not report or report.refused,
        "replaces": replaced(models, catalog),
    }


def _pages(decision: "Decision", faulty: set[str]) -> list[dict[str, Any]]:
    pages: list[dict[str, Any]] = [
        {
            "number": page.number,
            "status": told.status,
            "waiting": sum(trace.is_lost for trace in page.traces),
            "errors": any(curve.model in faulty for curve in told.curves),
            "models": list(dict.fromkeys(curve.model for curve in told.curves)),
        }
        for page, told in zip(decision.pages, decision.outcomes, strict=True)
    ]
    return sorted(
        pages, key=lambda p: (not p["waiting"], not p["errors"], p["status"] == "no chart", p["status"] == "read")
    )


def _facts(report: ImportReport) -> dict[str, str]:
    """What all the models have in common, to show where nothing was set."""
    models = report.records.models
    found = {
        "manufacturer": {model.manufacturer for model in models},
        "type": {model.type or "" for model in models},
        "speed": {show(speed, "speed") for speed in set(report.fits.speed.tolist())},
        "frequency": {show(model.attributes.get("frequency"), "frequency") for model in models},
    }
    return {name: texts.pop().strip("-") if len(texts) == 1 else "several" for name, texts in found.items()}


@router.post("/import")
def import_(body: ReviewRequest, catalog: TheCatalog) -> dict[str, Any]:
    from ...importers.ingest import import_records

    decision, _ = _decide(body)
    if decision.faults:
        raise InputError("corrections", "some cannot be applied. Mend or remove those that are marked.")
    if not decision.records.models:
        raise InputError("corrections", "no curve is stored yet. Accept or trace one.")
    skip_bad, force = body.action == "skip_bad", body.action == "force"
    report = import_records(catalog.path, decision.records, decision.log, skip_bad=skip_bad, force=force)
    return {"outcome": outcome(report), "written": report.written}


@router.post("/save")
def save(body: Corrections) -> dict[str, str]:
    """The corrections as TOML. A list of points has a line for each, so that no line is past the reader's limit."""
    lines = [tomlkit.dumps(body.settings)]
    for name, entries in body.tables.items():
        for entry in entries:
            lines += [f"[[{name}]]", *(f"{tomlkit.key(key).as_string()} = {_toml(v)}" for key, v in entry.items()), ""]
    return {"text": "\n".join(lines).lstrip()}


def _toml(value: Any) -> str:
    if not isinstance(value, list):
        return tomlkit.item(str(value) if value is None or isinstance(value, dict) else value).as_string()
    array = tomlkit.array()
    array.extend(value)
    return array.multiline(not all(isinstance(each, int | float) for each in value)).as_string()


@router.post("/corrections")
def corrections(file: UploadFile) -> dict[str, Any]:
    """A corrections file, once it is known to be sound."""
    from ...importers.settings import Settings, read_toml

    with staged([file]) as (path,):
        table = read_toml(path, limits.CORRECTIONS_BYTES)
        settings = Settings().over(dict(table), Path(path.name))
    return {"settings": settings.values, **{name: table.get(name, []) for name in TABLES}}
