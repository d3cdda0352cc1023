"""What the page shows of the catalog: its state, its models, and one model."""

import functools
from typing import Any

from fastapi import APIRouter
from pydantic import Field

import pumpsel

from ..core.display import Units
from ..core.names import fold
from ..reports.blocks.catalog import models_legend, models_table, show_blocks
from .blocks import plain
from .charts import chart
from .listing import models, stamp
from .requests import Filters, Name, RequestBody, TheCatalog

router = APIRouter(prefix="/catalog")

PAGE = 25


class ModelsQuestion(Filters):
    search: Name = ""
    page: int = Field(default=0, ge=0)


class ModelQuestion(RequestBody):
    units: Units = "metric"
    model: Name


@router.get("")
def state(catalog: TheCatalog) -> dict[str, Any]:
    return _state(catalog, stamp(catalog))


@functools.lru_cache(maxsize=1)
def _state(catalog: pumpsel.Catalog, stamp: str) -> dict[str, Any]:
    listed = models(catalog).models
    return {
        "stamp": stamp,
        "count": len(listed),
        "manufacturers": sorted({model.manufacturer for model in listed if model.manufacturer}, key=fold),
        "types": sorted({model.type for model in listed if model.type}),
    }


@router.post("/models")
def search(question: ModelsQuestion, catalog: TheCatalog) -> dict[str, Any]:
    sought = fold(question.search).split()
    listed = models(catalog, question.manufacturer, question.type).models
    found = [model for model in listed if all(word in fold(model.name) for word in sought)]
    page = min(question.page, max(len(found) - 1, 0) // PAGE)
    shown = found[page * PAGE : (page + 1) * PAGE]
    table, *legend = plain([models_table(shown), *models_legend(shown)], question.units)
    return {
        "blocks": [table | {"pumps": [model.name for model in shown]}, *legend] if shown else [],
        "page": page,
        "first": page * PAGE + 1,
        "last": page * PAGE + len(shown),
        "of": len(found),
    }


@router.post("/model")
def model(question: ModelQuestion, catalog: TheCatalog) -> dict[str, Any]:
    blocks = plain(show_blocks(catalog.show(question.model)), question.units)
    try:
        return {"blocks": blocks, "chart": chart(pumpsel.curve(question.model, catalog), question.units)}
    except pumpsel.InputError as error:
        return {"blocks": [*blocks, {"kind": "warning", "text": str(error)}], "chart": None}
