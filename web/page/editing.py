"""Edits, exports and removes one model of the catalog, or all that a search lists."""

import dataclasses
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter, Response

import pumpsel

from ...catalog.pump_types import known_types, pump_type
from ...catalog.records import ATTRIBUTES, Model, Records
from ...catalog.store import transfer as store
from ...core.display import Units, display_unit
from ...core.errors import InputError
from ...importers import limits
from ..api.requests import Name, TheCatalog
from ..plumbing.listing import stamp
from ..plumbing.replies import Faults
from .browsing import ModelsRequest, matching

router = APIRouter(prefix="/catalog")

MAX_MODELS = 2000
"""Each is looked up by its name."""
_TEXTS = ("type", "material")


class Chosen(ModelsRequest):
    """One `model`, or else those of the search. `stamp` is that of the catalog as the person saw it."""

    model: Name | None = None
    stamp: str = ""

    def names(self, catalog: pumpsel.Catalog) -> list[str]:
        if self.stamp and self.stamp != stamp(catalog):
            raise InputError(
                "catalog", "another program has changed it meanwhile. Cancel, and choose the models again."
            )
        names = [self.model] if self.model else [model.name for model in matching(self, catalog)]
        if not names:
            raise InputError("catalog", "no model matches. Change the search.")
        limits.refuse_beyond(MAX_MODELS, len(names), "models that match", "catalog", "Narrow the search.")
        return names


class EditRequest(Chosen):
    changes: dict[str, str]
    """Texts by attribute. An empty one makes it unknown."""


class ExportRequest(Chosen):
    format: Literal["csv", "xlsx"] = "csv"


@router.post("/attributes")
def attributes(body: Chosen, catalog: TheCatalog) -> dict[str, Any]:
    """Each attribute's text, or None where the models differ in it."""
    seen = stamp(catalog)
    models = store.read(catalog.path, body.names(catalog)).models
    fields = [
        {
            "name": name,
            "text": texts.pop() if len(texts := {_text(model, name, body.units) for model in models}) == 1 else None,
            "unit": display_unit(kind, body.units).symbol
            if name in ATTRIBUTES and (kind := ATTRIBUTES[name].kind)
            else "",
        }
        for name in (*_TEXTS, *ATTRIBUTES)
    ]
    return {"stamp": seen, "names": [model.name for model in models], "fields": fields, "types": known_types()}


def _text(model: Model, name: str, units: Units) -> str:
    if name in _TEXTS or name not in model.attributes:
        return getattr(model, name, None) or ""
    unit = display_unit(kind, units) if (kind := ATTRIBUTES[name].kind) else None
    return f"{unit.from_si(model.attributes[name]):.6g} {unit.symbol}" if unit else f"{model.attributes[name]:.10g}"


@router.post("/edit")
def edit(body: EditRequest, catalog: TheCatalog) -> dict[str, int]:
    """The models are audited again. A change that brings a new error is refused."""
    from ...importers.ingest import import_records
    from ...importers.log import Log

    values, faults = {}, []
    for name, text in body.changes.items():
        try:
            values[name] = _value(name, text.strip())
        except InputError as error:
            faults.append(error)
    if faults:
        raise Faults(faults)
    before = store.read(catalog.path, body.names(catalog))
    after = Records(tuple(_edited(model, values) for model in before.models), before.points)
    tried = import_records(catalog.path, after, Log(), dry_run=True)
    for old, new in zip(before.models, tried.records.models, strict=True):
        known = {finding.code for finding in old.findings}
        for finding in (each for each in new.findings if each.severity == "error" and each.code not in known):
            raise InputError(new.name, f"nothing was changed, since the audit would find an error. {finding.message}")
    report = import_records(catalog.path, after, Log(), force=True)
    return {"count": sum(model.written for model in report.models)}


def _value(name: str, text: str) -> str | float | None:
    if name not in (*_TEXTS, *ATTRIBUTES):
        raise InputError(name[:100], f"this is no attribute. Give one of {', '.join((*_TEXTS, *ATTRIBUTES))}.")
    limits.refuse_beyond(limits.CELL_LENGTH, len(text), "characters", name, "Shorten it.")
    if not text or name in _TEXTS:
        text = text.encode(errors="replace").decode()
        return (pump_type(text) if name == "type" else text) or None
    return ATTRIBUTES[name].read(text, name)


def _edited(model: Model, values: Mapping[str, Any]) -> Model:
    figures = {name: value for name, value in {**model.attributes, **values}.items() if name in ATTRIBUTES}
    texts = {name: values[name] for name in _TEXTS if name in values}
    return dataclasses.replace(model, attributes={k: v for k, v in figures.items() if v is not None}, **texts)


@router.post("/remove")
def remove(body: Chosen, catalog: TheCatalog) -> dict[str, int]:
    return {"count": len(catalog.remove(body.names(catalog)))}


@router.post("/export")
def export(body: ExportRequest, catalog: TheCatalog) -> Response:
    everything = not (body.model or body.search.strip() or body.manufacturer or body.type)
    with tempfile.TemporaryDirectory(prefix="pumpsel-") as folder:
        file = Path(folder, f"catalog.{body.format}")
        catalog.export(file, () if everything else body.names(catalog), body.units)
        return Response(file.read_bytes(), media_type="application/octet-stream")
