"""What the page shows of the catalog: its state, its models, and one model."""

import functools
from typing import Any

from fastapi import APIRouter
from pydantic import Field

import pumpsel

from ...catalog.store.listing import ModelSummary
from ...core.display import Units
from ...core.names import fold
from ...reports.blocks.catalog import models_legend, models_table, show_blocks
from ..api.requests import Name, RequestBody, TheCatalog
from ..plumbing.blocks import blocks_json
from ..plumbing.charts import chart
from ..plumbing.listing import models, stamp

router = APIRouter(prefix="/catalog")

PAGE_ROWS = 25


class Filters(RequestBody):
    """The units and filters of the page's view of the catalog."""

    units: Units = "metric"
    manufacturer: Name | None = None
    type: Name | None = None


class ModelsRequest(Filters):
    search: Name = ""
    page: int = Field(default=0, ge=0)


class ModelRequest(RequestBody):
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


def matching(body: ModelsRequest, catalog: pumpsel.Catalog) -> list[ModelSummary]:
    words = fold(body.search).split()
    listed = models(catalog, body.manufacturer, body.type).models
    return [model for model in listed if all(word in fold(model.name) for word in words)]


@router.post("/models")
def search(body: ModelsRequest, catalog: TheCatalog) -> dict[str, Any]:
    found = matching(body, catalog)
    page = min(body.page, max(len(found) - 1, 0) // PAGE_ROWS)
    shown = found[page * PAGE_ROWS : (page + 1) * PAGE_ROWS]
    table, *legend = blocks_json([models_table(shown), *models_legend(shown)], body.units)
    return {
        "blocks": [table | {"pumps": [model.name for model in shown]}, *legend] if shown else [],
        "page": page,
        "first": page * PAGE_ROWS + 1,
        "last": page * PAGE_ROWS + len(shown),
        "of": len(found),
    }


@router.post("/model")
def model(body: ModelRequest, catalog: TheCatalog) -> dict[str, Any]:
    blocks = blocks_json(show_blocks(catalog.show(body.model)), body.units)
    try:
        return {"blocks": blocks, "chart": chart(pumpsel.curve(body.model, catalog), body.units)}
    except pumpsel.InputError as error:
        return {"blocks": [*blocks, {"kind": "warning", "text": str(error)}], "chart": None}
