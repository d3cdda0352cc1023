"""The stored traces of all pages together, made into the rows of an import."""

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...catalog.audit import audit
from ...catalog.curves.fit import fit
from ...catalog.precision import rounded
from ...catalog.records import Source
from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.units import find_unit
from ..context import ImportContext
from ..log import Log
from ..rows import VALUES, Rows
from ..settings import Settings
from ..tables.headers.headers import ColumnHeader, Match
from ..tables.merging.assemble import assemble
from ..tables.raw.convert import convert
from ..tables.raw.raw_table import Field, RawTable
from ..tables.raw.titles import Titles
from .evidence import weights
from .evidence.printed import pinned
from .evidence.traces import DIGITS, Page, Trace
from .keys import CurveKey, compact

_UNITS = {"flow": "m3/s", "head": "m", "npshr": "m", "power": "W", "efficiency": "%", "diameter": "m", "speed": "rpm"}
_UNITS |= {"input_power": "W", "overall_efficiency": "%"}
_POWERS = ("efficiency", "power", "input_power", "overall_efficiency")
_SUSPECTS = (("npshr",), _POWERS, ("npshr", *_POWERS))
"""The curves that an error of the audit may go with. Of power and efficiency it cannot tell which is wrong."""
_SIZE_STEPS = 10  # to a page's width; traces whose widths round to the same step are drawn equally large


@dataclasses.dataclass(frozen=True, eq=False)
class StoredCurve:
    """One pump's curve from a `trace`. Its `owner` is the head curve that has the pump's name and facts."""

    key: CurveKey
    quantity: str
    flow: Floats
    value: Floats
    trace: Trace
    owner: Trace

    @property
    def trim_label(self) -> str:
        build = self.owner.labels.get("build")
        if build and self.key.diameter == build.key.diameter and (build.oblique or self.key.angle):
            return build.word.text
        return ""


def _merged(pages: Sequence[Page]) -> Mapping[Trace, list[Trace]]:
    """For each drawn head curve, the rows of printed tables that give its figures."""
    merged: dict[Trace, list[Trace]] = {}
    for row in (row for page in pages for row in page.rows if row.quantity == "head" and row.status == "stored"):
        for head in row.serves:
            merged.setdefault(head, []).append(row)
    return merged


def _is_merged(trace: Trace) -> bool:
    """Whether a table's row of heads went into a drawn curve, and so gives no curve of its own."""
    return trace.quantity == "head" and bool(trace.serves)


def _curves(trace: Trace, merged: Mapping[Trace, list[Trace]]) -> Iterator[StoredCurve]:
    if _is_merged(trace):
        return
    flow, value = pinned(trace, merged.get(trace, [])).points
    for key, owner, factor in trace.pumps():
        scaled = value if factor == 1 else rounded(value * factor, DIGITS)
        yield StoredCurve(key, trace.quantity, flow, scaled, trace, owner)


def collect(pages: Sequence[Page], file: str, settings: Settings) -> tuple[list[list[StoredCurve]], list[Rows]]:
    """Each page's stored curves, and the rows for all. A trace that repeats or contradicts another is not stored."""
    _settle_repeats(pages)
    own = Settings({k: v for k, v in settings.values.items() if k not in ("model", "speed", "diameter")})
    stored, parts = _rows(pages, file, own)
    if _doubt_the_faulty([curve for curves in stored for curve in curves], parts):
        stored, parts = _rows(pages, file, own)
    return stored, parts


def _rows(pages: Sequence[Page], file: str, own: Settings) -> tuple[list[list[StoredCurve]], list[Rows]]:
    merged, parts, stored = _merged(pages), dict[str, list[Rows]](), []
    for page in pages:
        models: dict[str, list[StoredCurve]] = {}
        for curve in (curve for trace in page.traces if trace.status == "stored" for curve in _curves(trace, merged)):
            models.setdefault(curve.key.name, []).append(curve)
        for name, curves in models.items():
            earlier = parts.setdefault(compact(name), [])
            try:
                rows = convert(
                    _raw_table(f"{file}, page {page.number}", curves, not earlier), ImportContext(own, Log())
                )
                if earlier:
                    assemble([*earlier, rows], [Source("", "", "")] * (len(earlier) + 1), Log())
                earlier.append(rows)
            except InputError as error:
                if error.place.startswith("--set"):
                    raise
                for curve in curves:
                    curve.owner.leave_out(error.problem[0].upper() + error.problem[1:])
        stored.append([curve for curves in models.values() for curve in curves if not curve.owner.refusal])
    return stored, [rows for own_rows in parts.values() for rows in own_rows]


def _doubt_the_faulty(curves: Sequence[StoredCurve], parts: Sequence[Rows]) -> bool:
    """Doubts the curves, other than head, without which an error of the audit goes away. True if there are any."""
    if not parts:
        return False
    records = assemble(parts, [Source("", "", "")] * len(parts), Log())

    def errors(without: Sequence[str]) -> dict[str, str]:
        kept = ~np.isin(records.points.quantity, [VALUES[name] for name in without])
        some = dataclasses.replace(records, points=records.points.take(kept))
        found = zip(records.models, audit(some, fit(some.points)), strict=True)
        return {model.model: own[0].message for model, own in found if own and own[0].severity == "error"}

    faulty, doubted = errors(()), False
    for suspects in _SUSPECTS:
        if not faulty:
            break
        for name in faulty.keys() - errors(suspects).keys():
            message = faulty.pop(name)
            for curve in curves:
                if curve.key.name == name and curve.quantity in suspects and not curve.trace.corrected:
                    curve.trace.doubts, doubted = [f"The audit objects. {message}"], True
    return doubted


def _settle_repeats(pages: Sequence[Page]) -> None:
    """Of two traces for one curve, a corrected one counts, then a printed one, then the one that is drawn larger."""

    def precedence(page: Page, trace: Trace) -> tuple[bool, bool, bool, int]:
        size = round(_SIZE_STEPS * np.ptp(trace.place[:, 0]) / page.view.width)
        return trace.quantity != "head", not trace.corrected, not trace.row, -size

    traces = [(page, trace) for page in pages for trace in page.traces if not _is_merged(trace)]
    traces.sort(key=lambda pair: precedence(*pair))
    seen: dict[tuple[str, CurveKey], tuple[Page, Trace, float]] = {}
    for page, trace in traces:
        if trace.status != "stored":
            continue
        for key, _, factor in list(trace.pumps()):
            where, first, times = seen.setdefault((trace.quantity, key.named(compact(key.name))), (page, trace, factor))
            if first is trace:
                continue
            apart = np.interp(trace.flow, first.flow, first.value * times, np.nan, np.nan) - trace.value * factor
            share_flows = np.isfinite(apart).any()
            if share_flows and np.nanmax(np.abs(apart)) < weights.TABLE_AGREES * first.value.max() * times:
                trace.leave_out(f"Page {where.number} already gave this curve.", foreign=True)
            elif where is page and not first.corrected:
                for each in (trace, first):
                    each.doubts.append(f'Another curve of this page has the name "{key.name}" too.')
            else:
                trace.doubts.append(
                    f'Page {where.number} already gave another curve for "{key.name}". Give it a name of its own.'
                )
            break


def _raw_table(place: str, curves: Sequence[StoredCurve], first: bool) -> RawTable:
    """Attributes come from a model's first page only, since those of another speed may differ."""
    counts = [len(curve.flow) for curve in curves]
    columns = {"flow": np.concatenate([curve.flow for curve in curves])}
    for name in ("diameter", "speed", "stages"):
        columns[name] = np.repeat([getattr(curve.key, name) or np.nan for curve in curves], counts)
    for name in {curve.quantity for curve in curves}:
        scale = 100 if _UNITS[name] == "%" else 1
        columns[name] = np.concatenate([c.value * (scale if c.quantity == name else np.nan) for c in curves])
    fields = {}
    for name, values in columns.items():
        if not np.isnan(values).all():
            header = ColumnHeader(
                name, find_unit(_UNITS[name]) if name in _UNITS else None, _UNITS.get(name, ""), Match.SET
            )
            fields[name] = Field(
                name, header, np.array(["" if math.isnan(x) else x for x in values.tolist()], dtype=object)
            )
    texts = {
        "model": [curve.key.name for curve in curves],
        "trim_label": [curve.trim_label for curve in curves],
        "corrected": ["yes" if curve.trace.corrected else "" for curve in curves],
    }
    for name, cells in texts.items():
        if any(cells):
            fields[name] = Field(name, ColumnHeader(name), np.repeat(np.array(cells, dtype=object), counts))
    facts = {
        name: text for name, text in curves[0].owner.facts.items() if first or name in ("manufacturer", "frequency")
    }
    return RawTable(place, np.zeros(sum(counts), dtype=np.int64), fields, titles=Titles(facts))
