"""What the page shows of an installed pump. A logger's file is sent once, and then named by its digest."""

import dataclasses
import hashlib
from typing import Annotated, Any

from fastapi import APIRouter, Body, Response

import pumpsel

from ...core.errors import InputError
from ...core.text import render
from ...reports.blocks.diagnosis import condition, installed_build, marked, parts
from ...reports.blocks.pump import title, with_commas
from ...reports.layout import Block, Paragraph, warning_blocks
from ..api.requests import Name, TheCatalog
from ..plumbing.blocks import blocks_json
from ..plumbing.charts import chart
from .selecting import DocumentRequest, document

router = APIRouter()

KEPT_LOGS = 2
_logs: dict[str, bytes] = {}


class DiagnosisRequest(DocumentRequest):
    log: Name | None = None

    def read(self) -> pumpsel.Project:
        project = super().read()
        if (installed := project.installed) is None or installed.log is None:
            return project
        if (content := _logs.get(self.log or "")) is None:
            raise InputError(
                "installed.log.file", 'the page has not been given this file. Press "Choose…" and pick it.'
            )
        log = dataclasses.replace(installed.log, path=None, content=content)
        return dataclasses.replace(project, installed=dataclasses.replace(installed, log=log))


@router.post("/diagnose/log")
async def keep_log(data: Annotated[bytes, Body()] = b"") -> dict[str, str]:
    digest = hashlib.sha256(data).hexdigest()
    _logs.pop(digest, None)
    _logs[digest] = data
    for oldest in list(_logs)[:-KEPT_LOGS]:
        del _logs[oldest]
    return {"log": digest}


@router.post("/diagnose")
def diagnose(body: DiagnosisRequest, catalog: TheCatalog) -> dict[str, Any]:
    """Give what is wrong beside the chart, what would pay below them, and then the readings and the rest."""
    result, units = body.answer(lambda: pumpsel.diagnose(body.read(), catalog)), body.units
    headed: list[list[Block]] = [[Paragraph(heading, "heading"), *blocks] for heading, blocks in parts(result).items()]
    readings, faults, options, *rest = headed
    return {
        "name": result.name,
        "title": render(with_commas(title(result.pump), installed_build(result)), units),
        "condition": render(marked(condition(result), result), units),
        "faulty": any(reading.findings for reading in result.readings),
        "beside": blocks_json([*faults, *warning_blocks(result.warnings), *options[:2]], units),
        "below": blocks_json([*options[2:], *readings, *(block for part in rest for block in part)], units),
        "chart": chart(result, units),
    }


@router.post("/diagnose/document")
def report(body: DiagnosisRequest, catalog: TheCatalog) -> Response:
    return document(body, pumpsel.diagnose(body.read(), catalog))
