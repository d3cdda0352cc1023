"""The curves of all pages together: checked against the figures that the file prints, and made into rows."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from ...catalog.records import Source, fold
from ...core.errors import InputError
from ...core.units import find_unit
from ..drafts.convert import convert
from ..drafts.draft import Draft, Field
from ..drafts.titles import Titles
from ..job import Job
from ..log import Log
from ..merging.assemble import assemble
from ..rows import Rows
from ..settings import Settings
from ..words.headers import Header, Match
from .curves import Curve, is_of, misses, table_curves
from .pages import Page
from .printed import Printed

DOUBTFUL = 0.03
"""A head curve this far from most of its printed points, as a share of its highest head, draws a warning."""
WRONG = 0.08
"""And one this far is left out."""

_UNITS = {"flow": "m3/s", "head": "m", "npshr": "m", "power": "W", "efficiency": "%", "diameter": "m", "speed": "rpm"}


def check_against_print(pages: Sequence[Page], job: Job) -> None:
    """A table checks the curve of its pump. Where its pump has no curve, the table is the curve."""
    heads = [(page, curve) for page in pages for curve in page.curves if curve.quantity == "head"]
    for page in pages:
        own = [(other, curve) for other, curve in heads if other is page]
        for table in page.tables:
            found = [(other, curve) for other, curve in (heads if table.key.name else own) if is_of(table, curve)]
            if len(found) == 1:
                _compare(*found[0], table, page.number, job.log)
                page.notes += [] if own else ["Its tables were used to check the curves."]
            elif not found:
                page.curves += table_curves(table, page.facts, job.settings, page.unnamed)
                page.source = page.source or "table"
                page.notes.append(f"{table.key.name or page.unnamed} is read from a printed table.")
        if page.duty and len(own) == 1 and len(miss := misses(page.duty, own[0][1])):
            own[0][1].printed_error = max(float(miss[0]), own[0][1].printed_error or 0)
            if miss[0] > DOUBTFUL:
                message = f"the head curve misses the printed duty point by {miss[0]:.1%}. Check the overlay."
                job.log.warn(f"page {page.number}", "differs-from-print", message)


def _compare(page: Page, curve: Curve, table: Printed, where: int, log: Log) -> None:
    found = misses(table, curve)
    usual = float(np.median(found)) if len(found) else np.inf
    curve.printed_error = max(float(found.max(initial=0)), curve.printed_error or 0)
    differs = f"differs from the table on page {where}" + (f" by {usual:.1%}" if len(found) else " in its flows")
    if usual > WRONG:
        spoilt = [other for other in page.curves if other.key == curve.key]
        page.leave_out(spoilt, f"{curve.key.name}: Its head curve {differs}. Check the axes and units.")
    elif usual > DOUBTFUL:
        log.warn(f"page {page.number}", "differs-from-print", f"{curve.key.name} {differs}. Check the overlay.")


def to_rows(pages: Sequence[Page], file: str, job: Job) -> list[Rows]:
    """Rows for each model of each page. A page that contradicts an earlier one loses the curves in question."""
    own = Settings({k: v for k, v in job.settings.values.items() if k not in ("model", "speed", "diameter")})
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
                rows = convert(_draft(f"{file}, page {page.number}", curves, not earlier), Job(own, Log()))
                if earlier:
                    assemble([*earlier, rows], [Source("", "", "")] * (len(earlier) + 1), Log())
                earlier.append(rows)
            except InputError as error:
                if error.place.startswith("--set"):
                    raise
                page.leave_out(curves, f"{name}: {error.problem}")
    return [rows for own_rows in parts.values() for rows in own_rows]


def _draft(place: str, curves: Sequence[Curve], first: bool) -> Draft:
    """Attributes come from a model's first page only, since those of another speed may differ."""
    counts = [len(curve.flow) for curve in curves]
    columns = {"flow": np.concatenate([curve.flow for curve in curves])}
    for name in ("diameter", "speed", "stages"):
        columns[name] = np.repeat([getattr(curve.key, name) or np.nan for curve in curves], counts)
    for name in {curve.quantity for curve in curves}:
        scale = 100 if name == "efficiency" else 1
        columns[name] = np.concatenate([c.value * (scale if c.quantity == name else np.nan) for c in curves])
    fields = {"model": Field("model", Header("model"), np.full(sum(counts), curves[0].key.name, dtype=object))}
    for name, values in columns.items():
        if not np.isnan(values).all():
            header = Header(name, find_unit(_UNITS[name]) if name in _UNITS else None, _UNITS.get(name, ""), Match.SET)
            fields[name] = Field(name, header, np.array([x if x == x else "" for x in values.tolist()], dtype=object))
    facts = {name: text for name, text in curves[0].facts.items() if first or name in ("manufacturer", "frequency")}
    return Draft(place, np.zeros(sum(counts), dtype=np.int64), fields, titles=Titles(facts))
