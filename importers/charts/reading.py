"""A chart file from end to end: its pages, their printed tables as a check, the catalog's rows, and the audit."""

import contextlib
import datetime
import hashlib
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from ...catalog.audit import audit
from ...catalog.curves.fit import fit
from ...catalog.records import Finding, Points, Records, Source
from ...core.errors import InputError
from .. import limits as file_limits
from ..context import ImportContext
from ..log import Log
from ..report import ModelStatus
from ..rows import Rows
from ..settings import Settings
from ..tables.merging.assemble import assemble
from . import limits
from .checking import check_against_print
from .collect import to_rows
from .entry import Progress
from .hints import Hints
from .pages import Page, read_page, read_spread
from .report import Digitized
from .worker import DocumentWorker


def digitize_file(path: Path, settings: Mapping[str, str], wanted: str | None, progress: Progress | None) -> Digitized:
    file, log = str(path).encode(errors="replace").decode(), Log()
    checked, data = Settings.of(settings), _bytes(path, file)
    pages, parts = _read(data, file, ImportContext(checked.beside(path), log), wanted, progress)
    source = Source(Path(file).name, hashlib.sha256(data).hexdigest(), datetime.date.today().isoformat())
    records = assemble(parts, [source] * len(parts), log) if parts else Records((), Points.join([]))
    models, findings = _audited(records) if parts else ((), ())
    return Digitized(file, models, (*findings, *log.warnings), tuple(page.outcome() for page in pages), records)


def rows_for_import(data: bytes, file: str, context: ImportContext, progress: Progress | None) -> list[Rows]:
    pages, parts = _read(data, file, context, None, progress)
    if not parts:
        reasons = [f"Page {page.number}: {reason}" for page in pages for reason in page.left_out]
        raise InputError(file, " ".join(["no curve could be read.", *(reasons[:3] or ["It shows no pump chart."])]))
    for page in pages:
        place = f"{file}, page {page.number}"
        if page.curves:
            context.log.layout(file, f"chart, read from a {page.source}")
        for note in page.notes:
            context.log.note(file, f"Page {page.number}: {note}")
        for reason in page.left_out:
            context.log.warn(place, "curve-left-out", reason)
    context.log.note(file, "To see what was read, run `pumpsel digitize` with --overlay.")
    return parts


def _bytes(path: Path, file: str) -> bytes:
    try:
        if not path.is_file():
            raise InputError(file, "there is no such file. Name a PDF or a picture.")
        file_limits.refuse_beyond(file_limits.OTHER_BYTES, path.stat().st_size, "bytes", file)
        return path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(file, f"it cannot be read ({error}). Check the name and its permissions.") from None


def _read(
    data: bytes, file: str, context: ImportContext, wanted: str | None, progress: Progress | None
) -> tuple[list[Page], list[Rows]]:
    hints, name = Hints.of(context.settings), Path(file).name
    pages: list[Page] = []
    with contextlib.closing(DocumentWorker(data)) as worker:
        try:
            count = worker.call(limits.Clock(), "count")
        except limits.PageError as error:
            raise InputError(file, str(error)) from None
        wanted = context.settings.get("page") or None if wanted is None else wanted
        numbers = page_numbers(wanted, count, file)
        for number in numbers:
            if progress:
                progress(f"Reading {name}, page {number}", len(pages), len(numbers))
            pages.append(read_page(worker, number, hints, Path(file).stem + (f" page {number}" if count > 1 else "")))
        if wanted and len(pages) == 1 and not pages[0].source and not pages[0].left_out:
            pages = [read_spread(worker, pages[0], hints)]
    if progress:
        progress(f"Read {name}", len(pages), len(numbers))
    check_against_print(pages, context)
    return pages, to_rows(pages, file, context)


def page_numbers(wanted: str | None, count: int, file: str) -> Sequence[int]:
    """The pages that a text names, in order.

    >>> page_numbers("7-9, 3", 10, "a.pdf")
    [3, 7, 8, 9]
    """
    numbers: set[int] = set()
    for part in (f"1-{count}" if wanted is None else wanted).split(","):
        match = re.fullmatch(r"([0-9]{1,9})(?: ?[-–] ?([0-9]{1,9}))?", part.strip())
        if not match:
            raise InputError("--page", f'"{part.strip()}" is no page. Write a number or a range, as in 3,7-9.')
        first, last = int(match[1]), int(match[2] or match[1])
        if not 1 <= first <= last <= count:
            raise InputError(file, f"it has no page {part.strip()}. Give pages from 1 to {count}.")
        numbers |= set(range(first, last + 1))
    file_limits.refuse_beyond(limits.PAGES, len(numbers), "pages to read", file, "Choose some with --page.")
    return sorted(numbers)


def _audited(records: Records) -> tuple[tuple[ModelStatus, ...], tuple[Finding, ...]]:
    fits = fit(records.points)
    found = audit(records, fits)
    curves, points = (np.bincount(table.model, minlength=len(found)).tolist() for table in (fits, records.points))
    models = tuple(
        ModelStatus(model.manufacturer, model.model, model.origin, fitted, given, own[0].severity if own else "ok")
        for model, own, fitted, given in zip(records.models, found, curves, points, strict=True)
    )
    return models, tuple(finding for own in found for finding in own)
