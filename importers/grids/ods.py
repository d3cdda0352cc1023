"""Surveys an ODS file from its XML."""

import html
import re
import zipfile

from .archives import pieces
from .survey import Area, Survey

CONTENT = "content.xml"
_PART = re.compile(
    rb"<table:(table|table-row|table-cell|covered-table-cell)"
    rb'(\s(?:[^>"]++|"[^"]*+"){0,200}+)?/?>(\s{0,200}<text:p>(?:#|Err:))?'
)
_REPEATS = re.compile(rb'-repeated="(\d{1,12})"')
_SPAN = re.compile(rb'number-rows-spanned="(\d{1,7})"')
_NAME = re.compile(rb'table:name="([^"]*)"')


def survey(archive: zipfile.ZipFile) -> list[tuple[str, Survey]]:
    sheets = [("", Survey())]
    rows, columns = range(0), range(0)
    for piece in pieces(archive, CONTENT, b"<table:"):
        for tag, attributes, mark in _PART.findall(piece):
            count = int(repeats[1]) if (repeats := _REPEATS.search(attributes)) else 1
            if tag == b"table":
                name, rows = _NAME.search(attributes), range(0)
                sheets.append((html.unescape(name[1].decode(errors="replace")) if name else "", Survey()))
            elif tag == b"table-row":
                rows, columns = range(rows.stop, rows.stop + count), range(0)
            else:
                columns = range(columns.stop, columns.stop + count)
                if b"value-type" in attributes:
                    _add(sheets[-1][1], Area(rows, columns), attributes, bool(mark))
    return sheets


def _add(sheet: Survey, cells: Area, attributes: bytes, marked: bool) -> None:
    """LibreOffice gives errors a type of their own. OpenOffice saves them as 0, `marked` by the text that they show."""
    sheet.height, sheet.width, sheet.used = cells.rows.stop, max(sheet.width, cells.columns.stop), sheet.used + 1
    if b'value-type="error"' in attributes or (marked and b'office:value="0"' in attributes):
        sheet.errors.append(cells)
    if span := _SPAN.search(attributes):
        sheet.merged.append(Area(range(cells.rows.start, cells.rows.start + int(span[1])), cells.columns))
