"""What a person's corrections make of a kept document. One that cannot be applied is set aside, with its error."""

import dataclasses
import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from ...catalog.records import Records, Source
from ...core.arrays import Floats
from ...core.errors import InputError
from ...importers.charts.evidence.corrections import find_trace
from ...importers.charts.evidence.traces import Page, Trace
from ...importers.charts.reading import decide
from ...importers.charts.report import PageOutcome
from ...importers.context import ImportContext
from ...importers.corrections import Correction, CurveCorrection, read_corrections
from ...importers.log import Log
from ...importers.settings import Settings
from ...importers.tables.merging.assemble import assemble
from .documents import KeptDocument

MAX_RETRIES = 50
"""Each correction that fails while it is applied costs another decision."""


@dataclasses.dataclass
class Decision:
    """Corrections go by their origin, such as "curve 0". `found_at` has the places of traces before any correction."""

    pages: list[Page]
    outcomes: list[PageOutcome]
    records: Records
    log: Log
    corrections: dict[Trace, CurveCorrection]
    found_at: dict[Trace, Floats]
    faults: dict[str, str]


def decided(document: KeptDocument, settings: Settings, tables: Mapping[str, Sequence[Any]]) -> Decision:
    faults: dict[str, str] = {}
    corrections = _read_each(tables, faults)
    for _ in range(MAX_RETRIES):
        try:
            return _decided(document, settings, corrections, faults)
        except InputError as error:
            origin = error.place.partition(",")[0]
            if origin not in {each.origin for each in corrections}:
                raise
            faults[origin] = error.problem
    raise InputError("corrections", f"over {MAX_RETRIES} do not fit. Undo, or open those of this document.")


def _read_each(tables: Mapping[str, Sequence[Any]], faults: dict[str, str]) -> list[Correction]:
    corrections = []
    for name, entries in tables.items():
        for index, entry in enumerate(entries):
            try:
                (correction,) = read_corrections({name: [entry]}, "")
                corrections.append(dataclasses.replace(correction, origin=f"{name} {index}"))
            except InputError as error:
                faults[f"{name} {index}"] = error.problem
    return corrections


def _decided(
    document: KeptDocument, settings: Settings, corrections: Sequence[Correction], faults: dict[str, str]
) -> Decision:
    def sound() -> Settings:
        return dataclasses.replace(settings, corrections=tuple(c for c in corrections if c.origin not in faults))

    pages = {page.number: page for page in document.pages(sound())}
    found_at = {trace: page.place_of(trace) for page in pages.values() for trace in page.traces}
    curves = [each for each in corrections if isinstance(each, CurveCorrection) and each.page in pages]
    for each in corrections:
        if each.page not in pages and not settings.get("page"):
            faults[each.origin] = f"the document has no page {each.page}. Remove this correction."
    own: dict[Trace, CurveCorrection] = {}
    for each in (each for each in curves if each.at is not None):
        try:
            own[find_trace(pages[each.page], each)] = each
        except InputError as error:
            faults[each.origin] = error.problem
    context = ImportContext(sound(), Log())
    outcomes, parts = decide(list(pages.values()), document.texts, document.name, context)
    for page in pages.values():
        added = [each for each in curves if each.page == page.number and each.at is None and each.origin not in faults]
        own |= dict(zip(page.added, added, strict=False))  # what contours give comes last
    source = Source(document.name, document.sha256, datetime.date.today().isoformat())
    records = assemble(parts, [source] * len(parts), context.log) if parts else Records.join()
    return Decision(list(pages.values()), outcomes, records, context.log, own, found_at, faults)
