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
from .collect import collect
from .evidence.corrections import carry_to_rows, correct
from .evidence.naming import common_to, name_pumps
from .evidence.printed import adopt_rows, check_against_print
from .evidence.traces import Page
from .hints import Hints
from .labels.document_facts import DocumentFacts
from .outcome import outcome
from .page.document import Document
from .pages import read_page
from .report import Digitized, PageOutcome, Progress
from .scene import Word
from .worker import DocumentWorker


def digitize_file(
    path: Path,
    settings: Mapping[str, str],
    wanted: str | None,
    progress: Progress | None,
    corrections: str | Path | None,
) -> Digitized:
    file, log = str(path).encode(errors="replace").decode(), Log()
    checked, data = Settings.of(settings).corrected_by(corrections), _bytes(path, file)
    pages, parts = _read(data, file, ImportContext(checked.beside(path), log), wanted, progress)
    source = Source(Path(file).name, hashlib.sha256(data).hexdigest(), datetime.date.today().isoformat())
    records = assemble(parts, [source] * len(parts), log) if parts else Records((), Points.join([]))
    models, findings = _audited(records) if parts else ((), ())
    return Digitized(file, models, (*findings, *log.warnings), tuple(pages), records)


def rows_for_import(data: bytes, file: str, context: ImportContext, progress: Progress | None) -> list[Rows]:
    pages, parts = _read(data, file, context, None, progress)
    if not parts:
        reasons = [f"Page {page.page}: {reason}" for page in pages for reason in page.left_out]
        raise InputError(file, " ".join(["no curve could be read.", *(reasons[:3] or ["It shows no pump chart."])]))
    for page in pages:
        if page.curves:
            context.log.layout(file, f"chart, read from a {page.source}")
        for note in page.notes:
            context.log.note(file, f"Page {page.page}: {note}")
        for reason in page.left_out:
            context.log.warn(f"{file}, page {page.page}", "curve-left-out", reason)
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
) -> tuple[list[PageOutcome], list[Rows]]:
    return decide(*read_pages(data, file, context.settings, wanted, progress), file, context)


def read_pages(
    data: bytes, file: str, settings: Settings, wanted: str | None, progress: Progress | None, keep: bool = False
) -> tuple[list[Page], dict[int, Sequence[Word]]]:
    """The slow part: the wanted pages, and the words of the others. With `keep` they can be read again."""
    hints, name = Hints.of(settings), Path(file).name
    pages: list[Page] = []
    with contextlib.closing(DocumentWorker(data)) as worker:
        try:
            count = worker.call(Document.count)
        except limits.PageError as error:
            raise InputError(file, str(error)) from None
        wanted = settings.get("page") or None if wanted is None else wanted
        numbers = page_numbers(wanted, count, file)
        for each in (each for each in settings.corrections if each.page > count):
            raise InputError(each.origin, f"the document has no page {each.page}. Give a page from 1 to {count}.")
        read = worker.each(read_page, numbers, hints, bool(wanted) and len(numbers) == 1, keep)
        for number in numbers:
            if progress:
                progress(f"Reading {name}, page {number}", len(pages), len(numbers))
            page = next(read)
            pages.append(page if isinstance(page, Page) else Page(number, failures=[(None, str(page))]))
        others = sorted(set(range(1, min(count, limits.PAGES) + 1)) - set(numbers))
        needed = keep or settings.corrections or any(page.traces for page in pages)
        texts = worker.call(_texts, others) if others and needed else {}
    if progress:
        progress(f"Read {name}", len(pages), len(numbers))
    return pages, texts


def _texts(document: Document, numbers: Sequence[int]) -> dict[int, Sequence[Word]]:
    """The words of the pages that were not asked for. A page that is past a limit has none."""
    texts: dict[int, Sequence[Word]] = dict.fromkeys(numbers, ())
    for number in numbers:
        with contextlib.suppress(limits.PageError):
            texts[number] = document.words(number)
    return texts


def decide(
    pages: Sequence[Page], texts: Mapping[int, Sequence[Word]], file: str, context: ImportContext
) -> tuple[list[PageOutcome], list[Rows]]:
    """The steps that need the whole document. `texts` are the words of its other pages."""
    settings, words = context.settings, {**texts, **{page.number: page.words for page in pages}}
    document = DocumentFacts(words, [row for page in pages for row in page.tables], Path(file).stem)
    for page in pages:
        adopt_rows(page)
    name_pumps(pages, document, settings)
    check_against_print(pages, context.log)
    for page in pages:
        if own := [c for c in settings.corrections if c.page == page.number]:
            correct(page, own, common_to(page, document, settings))
    carry_to_rows(pages)
    curves, parts = collect(pages, file, settings)
    return list(map(outcome, pages, curves)), parts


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
