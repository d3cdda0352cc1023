"""What the page shows of a selection: the ranked list, one pump, a comparison, and their documents."""

import dataclasses
from collections.abc import Callable
from typing import Any, Literal, TypeVar

from fastapi import APIRouter, Response
from pydantic import Field

import pumpsel

from ...core.display import Units
from ...core.errors import InputError
from ...core.text import render
from ...reports.blocks.assessment import caution_blocks, checks_table, control_blocks, detail_blocks, pump_facts
from ...reports.blocks.duty import duty_blocks
from ...reports.blocks.pump import title
from ...reports.blocks.remarks import reasons
from ...reports.blocks.selection import (
    ON_THE_PAGE,
    RANK,
    assembly_blocks,
    mention_blocks,
    miss_name,
    near_misses,
    ranking_blocks,
)
from ...reports.blocks.system import system_blocks
from ...reports.datasheet import ALTERNATIVES, datasheet_bytes
from ...reports.datasheet.comparison import comparison_table
from ...reports.datasheet.form import requisition_bytes
from ...reports.formats import MEDIA_TYPES
from ...reports.language import Language, Locale
from ...reports.layout import Table
from ..api.requests import Build, Name, SelectQuestion, TheCatalog
from ..plumbing.blocks import blocks_json
from ..plumbing.charts import chart, grade_line
from ..plumbing.replies import Faults
from .faults import wrong_values
from .network import NetworkFile, read_project

router = APIRouter()

T = TypeVar("T")
MOST_TICKED = 3
_GRAVEST_FIRST = ("fail", "warn", "unknown", "pass")


class ListRequest(SelectQuestion):
    units: Units = "metric"
    network: NetworkFile | None = None

    def read(self) -> pumpsel.Project:
        return read_project(self.project, self.network)

    def answer(self, work: Callable[[], T]) -> T:
        """What `work` gives. Every wrong value is refused at once, and any other error is in the request's units."""
        if errors := wrong_values(self.project):
            raise Faults(errors)
        try:
            return work()
        except InputError as error:
            raise InputError(error.place, render(error.problem, self.units)) from None


class DocumentRequest(ListRequest):
    format: Literal["pdf", "html", "xlsx"] = "pdf"
    language: Language = "en"


class PumpRequest(DocumentRequest, Build):
    def assess(self, catalog: pumpsel.Catalog) -> pumpsel.Assessment:
        """Check the pump as it is built in its row of the list. `check` alone would take the build of least energy."""
        selection, build = self.select(catalog), self.model_dump(include={"diameter", "speed", "stages"})
        checked = pumpsel.check(self.model, selection.project, catalog, trim=True, **build)
        listed = [pump for pump in (*selection.candidates, *selection.rejected) if pump.name == checked.pump.name]
        if (
            listed
            and all(value is None for value in build.values())
            and _build_key(listed[0]) != _build_key(checked.pump)
        ):
            own = pumpsel.check(self.model, selection.project.with_parallel(listed[0].parallel), catalog, trim=True)
            return dataclasses.replace(own, pump=listed[0], controls=(), project=selection.project)
        return checked


class CompareRequest(DocumentRequest):
    models: list[Name] = Field(min_length=2, max_length=MOST_TICKED)

    def chosen(self, selection: pumpsel.Selection) -> list[int]:
        """Find the ticked pumps' indexes among the candidates, by which they keep their ranks."""
        indexes = [index for index, pump in enumerate(selection.candidates) if pump.name in self.models]
        if len(indexes) != len(self.models):
            raise InputError("models", "one of these pumps is no longer in the list. Tick them again.")
        return indexes


def _build_key(pump: pumpsel.Pump) -> list[str]:
    figures = (pump.speed_rpm, pump.diameter_m, pump.stages, pump.parallel, pump.series)
    return [f"{figure or 0:.6g}" for figure in figures]


@router.post("/select")
def select(body: ListRequest, catalog: TheCatalog) -> dict[str, Any]:
    selection = body.answer(lambda: body.select(catalog))
    units, names = body.units, [pump.name for pump in selection.candidates]
    blocks = [*duty_blocks(selection), *ranking_blocks(selection), *mention_blocks(selection, ON_THE_PAGE)]
    return {
        "blocks": [
            part | {"pumps": names} if isinstance(block, Table) and block.columns[0] == RANK else part
            for block, part in zip(blocks, blocks_json(blocks, units), strict=True)
        ],
        "assembly": blocks_json(assembly_blocks(selection), units),
        "misses": [
            {"pump": pump.name, "title": miss_name(pump), "reasons": render(reasons(pump), units)}
            for pump in near_misses(selection)
        ],
        "candidates": names,
        "more": selection.passed - len(names),
        "system": blocks_json(system_blocks(pumpsel.system(selection.project)), units),
        "grade_line": grade_line(selection.project, units),
    }


@router.post("/pump")
def pump(body: PumpRequest, catalog: TheCatalog) -> dict[str, Any]:
    """Give what `check` prints: the figures, cautions and checks beside the chart, and the rest below it."""
    assessment = body.assess(catalog)
    chosen, units = assessment.pump, body.units
    checks = sorted(chosen.checks.items(), key=lambda item: _GRAVEST_FIRST.index(item[1].status))
    return {
        "name": chosen.name,
        "title": title(chosen),
        "statuses": [check.status for _, check in checks],
        "warnings": [render(warning, units) for warning in assessment.warnings],
        "beside": blocks_json([pump_facts(chosen), *caution_blocks(chosen), checks_table(checks)], units),
        "below": blocks_json([*detail_blocks(chosen), *control_blocks(assessment)], units),
        "chart": chart(assessment, units),
    }


@router.post("/compare")
def compare(body: CompareRequest, catalog: TheCatalog) -> dict[str, Any]:
    selection = body.select(catalog)
    indexes = body.chosen(selection)
    pumps, ranks = [selection.candidates[index] for index in indexes], [index + 1 for index in indexes]
    return {
        "blocks": blocks_json([comparison_table(pumps, ranks)], body.units),
        "chart": chart(pumps, body.units, ranks),
    }


@router.post("/pump/document")
def datasheet(body: PumpRequest, catalog: TheCatalog) -> Response:
    assessment = body.assess(catalog)
    project, filters = assessment.project, body.model_dump(include={"manufacturer", "type"})
    alternatives = pumpsel.select(project, catalog, limit=ALTERNATIVES, rank_by=body.rank_by, **filters)
    sizes = pumpsel.pipe_size(project, catalog, **filters) if project.sizing else None
    return document(body, assessment, alternatives=alternatives, sizes=sizes)


@router.post("/compare/document")
def comparison(body: CompareRequest, catalog: TheCatalog) -> Response:
    selection = body.select(catalog)
    return document(body, selection, chosen=body.chosen(selection))


@router.post("/requisition/document")
def requisition(body: DocumentRequest) -> Response:
    data = requisition_bytes(body.read(), Locale(body.units, body.language))
    return Response(data, media_type=MEDIA_TYPES["xlsx"], headers={"Content-Disposition": "attachment"})


def document(
    body: DocumentRequest, result: pumpsel.Assessment | pumpsel.Selection | pumpsel.Diagnosis, **options: Any
) -> Response:
    data = datasheet_bytes(result, body.format, units=body.units, language=body.language, **options)
    return Response(data, media_type=MEDIA_TYPES[body.format], headers={"Content-Disposition": "attachment"})
