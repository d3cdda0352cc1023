"""What the page shows of a selection: the ranked list, one pump, a comparison, and their documents."""

import dataclasses
from typing import Any, Literal

from fastapi import APIRouter, Response
from pydantic import Field

import pumpsel

from ..core.display import Units
from ..core.errors import InputError
from ..core.text import render
from ..reports.blocks.assessment import caution_blocks, checks_table, control_blocks, detail_blocks, pump_facts
from ..reports.blocks.duty import duty_blocks
from ..reports.blocks.pump import title
from ..reports.blocks.remarks import reasons
from ..reports.blocks.selection import RANK, assembly_blocks, miss_name, near_misses, ranking_blocks
from ..reports.blocks.system import system_blocks
from ..reports.datasheet import ALTERNATIVES, datasheet_bytes
from ..reports.datasheet.comparison import comparison_table
from ..reports.formats import MEDIA_TYPES
from ..reports.language import Language
from ..reports.layout import Table
from .blocks import plain
from .charts import chart
from .faults import faults
from .network import NetworkFile, read_project
from .replies import Faults
from .requests import Build, Name, SelectRequest, TheCatalog

router = APIRouter()

MOST_TICKED = 3
_GRAVEST_FIRST = ("fail", "warn", "unknown", "pass")


class ListQuestion(SelectRequest):
    units: Units = "metric"
    network: NetworkFile | None = None

    def read(self) -> pumpsel.Project:
        return read_project(self.project, self.network)


class DocumentQuestion(ListQuestion):
    format: Literal["pdf", "html", "xlsx"] = "pdf"
    language: Language = "en"


class PumpQuestion(DocumentQuestion, Build):
    def assess(self, catalog: pumpsel.Catalog) -> pumpsel.Assessment:
        """The pump as its row of the list has it, which `check` alone may not give: that ranks builds by energy."""
        selection, build = self.select(catalog), self.model_dump(include={"diameter", "speed", "stages"})
        checked = pumpsel.check(self.model, selection.project, catalog, trim=True, **build)
        listed = [pump for pump in (*selection.candidates, *selection.rejected) if pump.name == checked.pump.name]
        if listed and all(value is None for value in build.values()) and _how(listed[0]) != _how(checked.pump):
            own = pumpsel.check(self.model, selection.project.with_parallel(listed[0].parallel), catalog, trim=True)
            return dataclasses.replace(own, pump=listed[0], controls=(), project=selection.project)
        return checked


class CompareQuestion(DocumentQuestion):
    models: list[Name] = Field(min_length=2, max_length=MOST_TICKED)

    def chosen(self, selection: pumpsel.Selection) -> list[int]:
        """Places among the candidates, by which the pumps keep their ranks."""
        places = [place for place, pump in enumerate(selection.candidates) if pump.name in self.models]
        if len(places) != len(self.models):
            raise InputError("models", "one of these pumps is no longer in the list. Tick them again.")
        return places


def _how(pump: pumpsel.Pump) -> list[str]:
    figures = (pump.speed_rpm, pump.diameter_m, pump.stages, pump.parallel, pump.series)
    return [f"{figure or 0:.6g}" for figure in figures]


@router.post("/select")
def select(question: ListQuestion, catalog: TheCatalog) -> dict[str, Any]:
    if errors := faults(question.project):
        raise Faults(errors)
    try:
        selection = question.select(catalog)
    except InputError as error:
        raise InputError(error.place, render(error.problem, question.units)) from None
    units, names = question.units, [pump.name for pump in selection.candidates]
    blocks = [*duty_blocks(selection), *ranking_blocks(selection)]
    return {
        "blocks": [
            part | {"pumps": names} if isinstance(block, Table) and block.columns[0] == RANK else part
            for block, part in zip(blocks, plain(blocks, units), strict=True)
        ],
        "assembly": plain(assembly_blocks(selection), units),
        "misses": [
            {"pump": pump.name, "title": miss_name(pump), "reasons": render(reasons(pump), units)}
            for pump in near_misses(selection)
        ],
        "candidates": names,
        "more": selection.passed - len(names),
        "system": plain(system_blocks(pumpsel.system(selection.project)), units),
    }


@router.post("/pump")
def pump(question: PumpQuestion, catalog: TheCatalog) -> dict[str, Any]:
    """What `check` prints: the figures, cautions and checks beside the chart, and the rest below it."""
    assessment = question.assess(catalog)
    chosen, units = assessment.pump, question.units
    checks = sorted(chosen.checks.items(), key=lambda item: _GRAVEST_FIRST.index(item[1].status))
    return {
        "name": chosen.name,
        "title": title(chosen),
        "statuses": [check.status for _, check in checks],
        "warnings": [render(warning, units) for warning in assessment.warnings],
        "beside": plain([pump_facts(chosen), *caution_blocks(chosen), checks_table(checks)], units),
        "below": plain([*detail_blocks(chosen), *control_blocks(assessment)], units),
        "chart": chart(assessment, units),
    }


@router.post("/compare")
def compare(question: CompareQuestion, catalog: TheCatalog) -> dict[str, Any]:
    selection = question.select(catalog)
    places = question.chosen(selection)
    pumps, ranks = [selection.candidates[place] for place in places], [place + 1 for place in places]
    return {
        "blocks": plain([comparison_table(pumps, ranks)], question.units),
        "chart": chart(pumps, question.units, ranks),
    }


@router.post("/pump/document")
def datasheet(question: PumpQuestion, catalog: TheCatalog) -> Response:
    assessment = question.assess(catalog)
    project, filters = assessment.project, question.model_dump(include={"manufacturer", "type"})
    alternatives = pumpsel.select(project, catalog, limit=ALTERNATIVES, rank_by=question.rank_by, **filters)
    sizes = pumpsel.pipe_size(project, catalog, **filters) if project.sizing else None
    return _document(question, assessment, alternatives=alternatives, sizes=sizes)


@router.post("/compare/document")
def comparison(question: CompareQuestion, catalog: TheCatalog) -> Response:
    selection = question.select(catalog)
    return _document(question, selection, chosen=question.chosen(selection))


def _document(question: DocumentQuestion, result: pumpsel.Assessment | pumpsel.Selection, **options: Any) -> Response:
    data = datasheet_bytes(result, question.format, units=question.units, language=question.language, **options)
    return Response(data, media_type=MEDIA_TYPES[question.format], headers={"Content-Disposition": "attachment"})
