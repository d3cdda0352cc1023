"""The curves of all pages together, made into the rows of an import."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...catalog.records import Source
from ...core.errors import InputError
from ...core.names import fold
from ...core.units import find_unit
from ..context import ImportContext
from ..log import Log
from ..rows import Rows
from ..settings import Settings
from ..tables.headers.headers import ColumnHeader, Match
from ..tables.merging.assemble import assemble
from ..tables.raw.convert import convert
from ..tables.raw.raw_table import Field, RawTable
from ..tables.raw.titles import Titles
from .curves import ChartCurve
from .pages import Page

_UNITS = {"flow": "m3/s", "head": "m", "npshr": "m", "power": "W", "efficiency": "%", "diameter": "m", "speed": "rpm"}


def to_rows(pages: Sequence[Page], file: str, context: ImportContext) -> list[Rows]:
    """Rows for each model of each page. A page that contradicts an earlier one loses the curves in question."""
    own = Settings({k: v for k, v in context.settings.values.items() if k not in ("model", "speed", "diameter")})
    parts: dict[str, list[Rows]] = {}
    seen: dict[tuple[object, ...], int] = {}
    for page in pages:
        for curve in list(page.curves):
            identity = (dataclasses.replace(curve.key, name=fold(curve.key.name)), curve.quantity)
            if identity in seen:
                reason = f"{curve.key.name}: Page {seen[identity]} already gave this {curve.quantity} curve."
                page.leave_out([curve], f"{reason} Read it apart, with --page and --set model=NAME.")
            seen.setdefault(identity, page.number)
        page.left_out = list(dict.fromkeys(page.left_out))
        for name in dict.fromkeys(curve.key.name for curve in page.curves):
            curves = [curve for curve in page.curves if curve.key.name == name]
            earlier = parts.setdefault(fold(name), [])
            try:
                rows = convert(_draft(f"{file}, page {page.number}", curves, not earlier), ImportContext(own, Log()))
                if earlier:
                    assemble([*earlier, rows], [Source("", "", "")] * (len(earlier) + 1), Log())
                earlier.append(rows)
            except InputError as error:
                if error.place.startswith("--set"):
                    raise
                page.leave_out(curves, f"{name}: {error.problem}")
    return [rows for own_rows in parts.values() for rows in own_rows]


def _draft(place: str, curves: Sequence[ChartCurve], first: bool) -> RawTable:
    """Attributes come from a model's first page only, since those of another speed may differ."""
    counts = [len(curve.flow) for curve in curves]
    columns = {"flow": np.concatenate([curve.flow for curve in curves])}
    for name in ("diameter", "speed", "stages"):
        columns[name] = np.repeat([getattr(curve.key, name) or np.nan for curve in curves], counts)
    for name in {curve.quantity for curve in curves}:
        scale = 100 if name == "efficiency" else 1
        columns[name] = np.concatenate([c.value * (scale if c.quantity == name else np.nan) for c in curves])
    fields = {"model": Field("model", ColumnHeader("model"), np.full(sum(counts), curves[0].key.name, dtype=object))}
    for name, values in columns.items():
        if not np.isnan(values).all():
            header = ColumnHeader(
                name, find_unit(_UNITS[name]) if name in _UNITS else None, _UNITS.get(name, ""), Match.SET
            )
            fields[name] = Field(name, header, np.array([x if x == x else "" for x in values.tolist()], dtype=object))
    facts = {name: text for name, text in curves[0].facts.items() if first or name in ("manufacturer", "frequency")}
    return RawTable(place, np.zeros(sum(counts), dtype=np.int64), fields, titles=Titles(facts))
