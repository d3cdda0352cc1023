"""Which duties a catalog serves. Each duty of a grid is a real selection, so the chart promises no more than that."""

import dataclasses
import functools
from typing import Any, Literal, NamedTuple

from fastapi import APIRouter
from pydantic import Field

import pumpsel

from ...core.display import Units, display_unit
from ...core.text import Text, render
from ...reports.blocks.pump import build_phrase, title, with_commas
from ...selector.select import select
from ..api.requests import TheCatalog
from ..plumbing.listing import models, stamp
from .browsing import Filters

router = APIRouter()

_COARSE = (1, 1.6, 2.5, 4, 6.3)
_FINE = (1, 1.25, 1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8)
"""The preferred numbers of the series R5 and R10."""
MOST_FLOWS, MOST_HEADS = 18, 11
"""The size of the grid. Each cell costs one selection."""
AXIS_STAGES = 5
"""The axis reaches this many stages of a pump whose curves are per stage."""
LOWEST_FLOW, LOWEST_HEAD = 1 / 4, 1 / 3
"""Where the axes start, as fractions of the smallest pump's maximum, since a pump works well below that."""


@dataclasses.dataclass(frozen=True)
class DutyGrid:
    """The flows and heads of the chart, written as in a project file. Flows rise and heads fall."""

    flows: list[str]
    heads: list[str]


class CoverageRequest(Filters):
    frequency: Literal["50 Hz", "60 Hz"] | None = None
    head: str | None = Field(default=None, max_length=30)


class _Search(NamedTuple):
    manufacturer: str | None
    type: str | None
    frequency: str | None


@router.post("/catalog/coverage")
def covered(body: CoverageRequest, catalog: TheCatalog) -> dict[str, Any]:
    """Give the axes and, if a head is named, that row of duties. The chart thus fills while the user reads it."""
    axes = _axes(models(catalog, body.manufacturer, body.type), body.units)
    if body.head not in axes.heads:
        return vars(axes)
    search = _Search(body.manufacturer, body.type, body.frequency)
    state = stamp(catalog)
    cells = [cell(catalog, state, search, flow, body.head, body.units) for flow in axes.flows]
    return vars(axes) | {"cells": cells}


def _axes(listing: pumpsel.ModelList, units: Units) -> DutyGrid:
    rated = [model for model in listing.models if model.max_flow_m3_s and model.max_head_m]
    if not rated:
        return DutyGrid([], [])
    flows = [model.max_flow_m3_s or 0 for model in rated]
    heads = [model.max_head_m or 0 for model in rated]
    highest = max(head * (AXIS_STAGES if model.per_stage else 1) for head, model in zip(heads, rated, strict=True))
    return DutyGrid(
        _preferred_numbers(min(flows) * LOWEST_FLOW, max(flows), MOST_FLOWS, "flow", units),
        _preferred_numbers(min(heads) * LOWEST_HEAD, highest, MOST_HEADS, "head", units)[::-1],
    )


def _preferred_numbers(minimum: float, maximum: float, count: int, kind: str, units: Units) -> list[str]:
    """Preferred numbers over the range: ten a decade where they fit, else five, else every so many of those.

    >>> _preferred_numbers(10, 45, 5, "head", "metric")
    ['10 m', '16 m', '25 m', '40 m']
    """
    unit = display_unit(kind, units)
    for steps in (_FINE, _COARSE):
        numbers = [step * 10.0**power for power in range(-2, 7) for step in steps]
        numbers = [number for number in numbers if 0.999 * minimum <= unit.to_si(number) <= 1.001 * maximum]
        if len(numbers) <= count:
            break
    every = max(round(len(numbers) / count), 1)
    return [f"{number:.10g} {unit.symbol}" for number in numbers[::every]]


@functools.lru_cache(maxsize=4000)
def cell(catalog: pumpsel.Catalog, _stamp: str, search: _Search, flow: str, head: str, units: Units) -> dict[str, Any]:
    """Select pumps for one duty. `origin` is that of the best, and published pumps rank before modelled ones."""
    tables = {"duty": {"flow": flow, "head": head}, "site": {"frequency": search.frequency}}
    try:
        project = pumpsel.Project.from_dict(tables, folder=None)
        # A tile shows neither near misses nor a suggestion, which `pumpsel.select` would search for.
        selection = select(project, catalog._shelf, 1, "energy", search.manufacturer, search.type, near_misses=0)
    except pumpsel.InputError as error:
        return {"passed": None, "origin": None, "text": error.problem}
    if not selection.candidates:
        return {"passed": 0, "origin": None, "text": "No pump passes."}
    best = selection.candidates[0]
    efficiency = Text("efficiency {value:efficiency}", value=best.efficiency) if best.efficiency else None
    text = Text(
        "Pumps that pass: {count}. Best: {pump}.",
        count=selection.passed,
        pump=with_commas(title(best), build_phrase(best), efficiency),
    )
    return {"passed": selection.passed, "origin": best.origin, "text": render(text, units)}
