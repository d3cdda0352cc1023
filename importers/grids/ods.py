"""What the workbook reader does not tell of an ODS file, from its XML."""

import html
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from .archives import Extent, Spot, archive_with, pieces

CONTENT = "content.xml"
_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)"
    rb'(\s(?:[^>"]++|"[^"]*+"){0,200}+)?/?>(\s{0,200}<text:p>(?:#|Err:))?'
)
_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_SPAN = re.compile(rb'number-rows-spanned="(\d{1,7})"')
_NAME = re.compile(rb'table:name="([^"]*)"')


class _Run(NamedTuple):
    """A filled cell, repeated over these rows and columns. `marked` says that its text starts like an error's."""

    sheet: str
    rows: range
    columns: range
    attributes: bytes
    marked: bool


def extent(archive: zipfile.ZipFile) -> Extent:
    sizes: dict[str, Spot] = {}
    used = 0
    for run in _runs(archive):
        sizes[run.sheet] = run.rows.stop, max(sizes.get(run.sheet, (0, 0))[1], run.columns.stop)
        used += 1
    return Extent(sum(height * width for height, width in sizes.values()), used)


def error_cells(archive: zipfile.ZipFile) -> dict[str, list[Spot]]:
    """LibreOffice gives them a type of their own. OpenOffice saves them as 0, under the error's text."""
    found: dict[str, list[Spot]] = {}
    for run in _runs(archive):
        if b'value-type="error"' in run.attributes or (run.marked and b'office:value="0"' in run.attributes):
            found.setdefault(run.sheet, []).extend((row, column) for row in run.rows for column in run.columns)
    return found


def merged_cells(data: bytes) -> dict[str, list[tuple[Spot, Spot]]]:
    """The top and bottom of each cell that is merged downwards. None for another kind of workbook."""
    found: dict[str, list[tuple[Spot, Spot]]] = {}
    archive = archive_with(CONTENT, data)
    if archive and any(map(_SPAN.search, pieces(archive, CONTENT))):
        for run in _runs(archive):
            if span := _SPAN.search(run.attributes):
                top, left = run.rows.start, run.columns.start
                found.setdefault(run.sheet, []).append(((top, left), (top + int(span[1]) - 1, left)))
    return found


def _runs(archive: zipfile.ZipFile) -> Iterator[_Run]:
    sheet, rows, column = "", range(0), 0
    for piece in pieces(archive, CONTENT, b"<table:"):
        for tag, attributes, mark in _PART.findall(piece):
            count = int(repeats[1]) if (repeats := _REPEATS.search(attributes)) else 1
            if tag == b"table":
                name = _NAME.search(attributes)
                sheet, rows = html.unescape(name[1].decode(errors="replace")) if name else "", range(0)
            elif tag == b"table-row":
                rows, column = range(rows.stop, rows.stop + count), 0
            else:
                if b"value-type" in attributes:
                    yield _Run(sheet, rows, range(column, column + count), attributes, bool(mark))
                column += count
